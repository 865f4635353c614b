// include-to-import, and the reason for each include that stays.
#include "rules/stages/sheet.h"

// The directive gives way from its # to the end of the header's name. Comments in it are kept.
static Edit import_edit(Sheet *sheet, const Action *action, const char *header)
{
    Arena *arena = &sheet->worker->job;
    const File *file = sheet->file;
    const Token *name = file_directive(file, action->directive)->tokens;
    Buffer line = {.arena = arena};
    buffer_add_string(&line, "import ");

    Lexer lexer = lexer_start(text_slice(file->text, 0, action->end), NULL, arena);
    lexer.offset = action->offset;
    for (Token piece = lexer_next_piece(&lexer); piece.kind != TOKEN_END;
         piece = lexer_next_piece(&lexer)) {
        if (piece.kind == TOKEN_COMMENT) {
            buffer_format(&line, "%.*s ",
                          TEXT_ARGS(text_slice(file->decoded, piece.offset, piece.end)));
        }
        lexer.offset = piece.offset == name->offset ? name->end : lexer.offset;
    }

    // Written as it stands where possible: `header` is masked in a double-byte code page.
    Text written = text_slice(file->decoded, name->offset, name->end);
    bool is_plain = name->kind == TOKEN_HEADER_NAME && written.length == name->length;
    buffer_format(&line, "%.*s;", TEXT_ARGS(is_plain ? written : text_of(header)));
    return (Edit){action->offset, action->end, buffer_string(&line)};
}

static Finding *convert(Sheet *sheet, const Action *action)
{
    const char *header = request_spell(&sheet->worker->job, action->header);
    EditList edits = {0};
    vec_push(&sheet->worker->job, &edits, import_edit(sheet, action, header));
    return sheet_fix(sheet, action->offset, RULE_INCLUDE_TO_IMPORT,
                     string_format(&sheet->worker->arena, "import %s", header), &edits);
}

static Hazard why_unreached(Sheet *sheet, const Directive *directive)
{
    const FileRecord *record = sheet->record;
    if (has_keep_comment(&sheet->worker->job, sheet->file, directive)) {
        return (Hazard){RULE_SUPPRESSED, "a comment says so"};
    }
    if (!file_kind_is_source(sheet->file->kind)) {
        return (Hazard){RULE_IN_HEADER, "it is in a header"};
    }
    if (record->is_reached) {
        return (Hazard){RULE_INACTIVE_BRANCH, "no known configuration takes this branch"};
    }
    if (sheet->file->kind == FILE_C) {
        return (Hazard){RULE_LANGUAGE_MODE, "this file is C, which has no import",
                        "Keep the include.", "C"};
    }
    return (Hazard){RULE_NOT_IN_DATABASE, "the compilation database lacks this source"};
}

static Finding *keep(Sheet *sheet, const Directive *directive, const Hazard *hazard)
{
    bool is_excused = hazard->rule == RULE_UNRESOLVED_HEADER && hazard->is_harmless_here;
    Finding *finding =
        sheet_report(sheet, directive->start,
                     is_excused ? SEVERITY_NOTE : rule_of(hazard->rule)->severity, hazard);
    finding->message = string_format(&sheet->worker->arena, "kept: %s", hazard->message);
    finding->keeps_include = true;
    return finding;
}

void sheet_add_includes(Sheet *sheet)
{
    const File *file = sheet->file;
    for (int32_t index = 0; index < (int32_t)file->outline.directives.count; index++) {
        const Directive *directive = file_directive(file, index);
        const Verdict *verdict = &sheet->record->verdicts[index];
        if (!directive_includes(directive)) {
            continue;
        }

        const Hazard *hazard = ledger_hazard(sheet->analysis, sheet->record, verdict);
        Finding *finding = NULL;
        if (hazard) {
            finding = keep(sheet, directive, hazard);
        } else if (verdict->action) {
            finding = convert(sheet, verdict->action);
        } else {
            Hazard reason = why_unreached(sheet, directive);
            finding = keep(sheet, directive, &reason);
        }
        if (finding && verdict->header) {
            finding->header = verdict->header->name;
        }
    }
}
