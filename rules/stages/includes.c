// include-to-import, and the reason for each include that stays.
#include "rules/form/configurations.h"
#include "rules/form/guard.h"
#include "rules/form/line.h"
#include "rules/stages/sheet.h"

#include <string.h>

// The directive gives way from its # to the end of the header's name. Comments in it are kept.
static Edit import_edit(Sheet *sheet, const Action *action, const char *header)
{
    const File *file = sheet->file;
    const Token *name = file_directive(file, action->directive)->tokens;
    Line line = {.arena = &sheet->worker->job};
    line_add_token(&line, GAP_NONE, text_of("import"));

    Lexer lexer = lexer_start(text_slice(file->text, 0, action->end), NULL, line.arena);
    lexer.offset = action->offset;
    for (Token piece = lexer_next_piece(&lexer); piece.kind != TOKEN_END;
         piece = lexer_next_piece(&lexer)) {
        if (piece.kind == TOKEN_COMMENT) {
            line_add_comment(&line, text_slice(file->decoded, piece.offset, piece.end));
        }
        lexer.offset = piece.offset == name->offset ? name->end : lexer.offset;
    }

    // Written as it stands where possible: `header` is masked in a double-byte code page.
    Text written = text_slice(file->decoded, name->offset, name->end);
    bool is_plain = name->kind == TOKEN_HEADER_NAME && written.length == name->length;
    line_add_token(&line, GAP_SPACE, is_plain ? written : text_of(header));
    line_add_token(&line, GAP_NONE, text_of(";"));
    return (Edit){action->offset, action->end, line_finish(&line)};
}

static int compare_additions(const void *left_item, const void *right_item)
{
    const Addition *left = left_item;
    const Addition *right = right_item;
    if (left->after->offset != right->after->offset) {
        return ORDER_OF(left->after->offset, right->after->offset);
    }
    return strcmp(left->header, right->header);
}

// Different sources may have asked for one header after different imports. The first is enough.
static void settle_additions(FileRecord *record)
{
    vec_sort(&record->additions, compare_additions);
    size_t count = 0;
    vec_each (addition, &record->additions) {
        int32_t branch = branch_at(record->file, addition->after->offset);
        bool is_repeated = false;
        for (const Addition *kept = record->additions.items; kept < record->additions.items + count;
             kept++) {
            is_repeated |= string_equal(kept->header, addition->header) &&
                           branch_at(record->file, kept->after->offset) == branch;
        }
        if (!is_repeated) {
            record->additions.items[count++] = *addition;
        }
    }
    record->additions.count = count;
}

// The imports that are to follow one import.
typedef struct {
    Buffer lines; // each after a line ending
    Buffer names;
} Followers;

static Followers followers_of(Sheet *sheet, const Action *action)
{
    Text text = sheet->file->text;
    Followers followers = {{.arena = &sheet->worker->job}, {.arena = &sheet->worker->job}};
    vec_each (addition, &sheet->record->additions) {
        if (addition->after->offset == action->offset) {
            buffer_format(&followers.lines, "%.*s%.*simport %s;",
                          TEXT_ARGS(line_ending(text, action->offset)),
                          TEXT_ARGS(line_indentation(text, action->offset)), addition->header);
            buffer_format(&followers.names, "%s%s", followers.names.length > 0 ? ", " : "",
                          addition->header);
        }
    }
    return followers;
}

static Edit insertion_after(Sheet *sheet, const Action *action, const Followers *followers)
{
    uint32_t end = file_line_break(&sheet->worker->job, sheet->file, action->end).offset;
    return (Edit){end, end, buffer_string(&followers->lines)};
}

static Finding *convert(Sheet *sheet, const Action *action)
{
    Arena *job = &sheet->worker->job;
    const char *header = request_spell(job, action->header);
    Followers followers = followers_of(sheet, action);
    Buffer message = {.arena = &sheet->worker->arena};
    buffer_format(&message, "import %s", header);

    const char *guard = sheet->analysis->input.policy->guard;
    if (guard) {
        const char *imports =
            string_format(job, "import %s;%s", header, buffer_string(&followers.lines));
        EditList edits = guard_include(job, sheet->file, action->directive, guard, imports);
        buffer_format(&message, " when %s is defined", guard);
        return sheet_fix(sheet, action->offset, RULE_INCLUDE_TO_IMPORT, buffer_string(&message),
                         &edits);
    }

    EditList edits = {0};
    if (sheet->file->states[action->directive].plan == PLAN_IMPORT_LATER) {
        vec_push(job, &sheet->departures,
                 (Departure){import_edit(sheet, action, header), buffer_string(&followers.lines)});
        buffer_add_string(&message, " after the module declaration");
    } else {
        vec_push(job, &edits, import_edit(sheet, action, header));
    }
    if (followers.names.length > 0) {
        buffer_format(&message, ", and %s, which Clang would not show through it",
                      buffer_string(&followers.names));
    }
    if (followers.names.length > 0 && edits.count > 0) {
        vec_push(job, &edits, insertion_after(sheet, action, &followers));
    }
    return sheet_fix(sheet, action->offset, RULE_INCLUDE_TO_IMPORT, buffer_string(&message),
                     &edits);
}

// Those that follow an import which was there already.
static void add_other_additions(Sheet *sheet)
{
    vec_each (addition, &sheet->record->additions) {
        const Action *after = addition->after;
        bool is_first = addition == sheet->record->additions.items ||
                        addition[-1].after->offset != after->offset;
        if (is_first && after->kind != ACTION_INCLUDE) {
            Followers followers = followers_of(sheet, after);
            Edit edit = insertion_after(sheet, after, &followers);
            const char *message = string_format(
                &sheet->worker->arena,
                "also import %s, which Clang would no longer show through this header",
                buffer_string(&followers.names));
            sheet_fix(sheet, after->offset, RULE_INCLUDE_TO_IMPORT, message,
                      &(EditList){&edit, 1, 1});
        }
    }
}

static Hazard why_unreached(Sheet *sheet, const Directive *directive)
{
    const FileRecord *record = sheet->record;
    if (has_keep_comment(&sheet->worker->job, sheet->file, directive)) {
        return (Hazard){RULE_SUPPRESSED, "a comment says so"};
    }
    if (sheet->file->kind == FILE_FRAGMENT) {
        return (Hazard){RULE_IN_HEADER, "it is in a fragment", "Keep the include."};
    }
    if (!file_kind_is_source(sheet->file->kind) &&
        !sheet->analysis->input.policy->rewrites_headers) {
        return (Hazard){RULE_IN_HEADER, "it is in a header"};
    }
    if (!file_kind_is_source(sheet->file->kind) && !record->is_reached) {
        return (Hazard){RULE_INACTIVE_BRANCH, "no known source includes this header"};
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
    settle_additions(sheet->record);
    add_other_additions(sheet);
    for (int32_t index = 0; index < (int32_t)file->outline.directives.count; index++) {
        const Directive *directive = file_directive(file, index);
        const Verdict *verdict = &sheet->record->verdicts[index];
        if (!directive_includes(directive)) {
            continue;
        }

        const Hazard *hazard = ledger_hazard(sheet->analysis, sheet->record, verdict);

        // The guarded form is done. It needs a word only if its import has become unsafe.
        if (include_is_guarded(&sheet->worker->job, file, index) &&
            !(hazard && rule_of(hazard->rule)->severity == SEVERITY_WARNING)) {
            sheet->imports++;
            continue;
        }

        Finding *finding = NULL;
        if (hazard) {
            finding = keep(sheet, directive, hazard);
        } else if (verdict->action) {
            finding = convert(sheet, verdict->action);
        } else {
            Hazard reason = why_unreached(sheet, directive);
            finding = keep(sheet, directive, &reason);
        }
        if (finding) {
            finding->converts_include = !finding->keeps_include;
        }
        if (finding && verdict->header) {
            finding->header = verdict->header->name;
            finding->pattern_name = pattern_name(verdict->header, verdict->action);
        }
    }
}
