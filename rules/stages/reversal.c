// --to-include: header imports become includes, where the header would mean the same pasted.
#include "rules/form/guard.h"
#include "rules/stages/sheet.h"
#include "rules/stages/stages.h"

static Hazard *check_line(Arena *arena, const Site *site)
{
    const Action *action = site->action;
    const File *file = site->file;
    Text written = text_slice(file->text, action->offset, action->end);
    if (action->is_exported || site->part >= PART_PURVIEW) {
        Hazard *hazard =
            hazard_new(arena, RULE_MODULE_PURVIEW, "an include here would %s",
                       action->is_exported ? "export nothing"
                                           : "attach the header's declarations to the module");
        hazard_set_remedy(hazard, "Keep the import.");
        return hazard;
    }

    Lexer lexer = lexer_start(file->text, NULL, arena);
    lexer.offset = line_start(file->text, action->offset);
    bool is_first = lexer_next(&lexer).offset == action->offset;
    lexer.offset = action->end;
    if (!is_first || lexer_next(&lexer).kind > TOKEN_NEWLINE ||
        !text_starts_with(written, "import") || has_line_break(written) ||
        text_contains(written, "[[")) {
        Hazard *hazard = hazard_new(arena, RULE_IMPORT_ONE_LINE,
                                    "it is not a plain import on a line of its own");
        hazard_set_remedy(hazard, "Run humigrate on the file first, and remove any attribute.");
        return hazard;
    }
    return NULL;
}

// What only keeps a header from being a unit is no obstacle to including it.
static bool changes_meaning(const Hazard *hazard)
{
    switch (hazard->rule) {
    case RULE_SYSTEM_HEADER:
    case RULE_INTERNAL_LINKAGE:
    case RULE_EXTERNAL_DEFINITION:
        return false;
    case RULE_UNRESOLVED_HEADER:
        return !hazard->is_harmless_here;
    default:
        return true;
    }
}

void survey_reversals(Analysis *analysis, Judge *judge, const Translation *written, size_t rank)
{
    // Only the first difference is known, so behind it any unit that undefines a macro is suspect.
    Worker *worker = judge->worker;
    Blame blame = check_macro_flow(&judge->baseline, written, SUSPECT_EVERY_IMPORT);
    vec_each (site, &judge->pasted->sites) {
        if (site->action->kind != ACTION_IMPORT_HEADER) {
            continue;
        }

        const Hazard *hazard = check_line(judge->arena, site);
        hazard = hazard ? hazard : judge_site(judge, site);
        if (blame.site && (!hazard || !changes_meaning(hazard)) && site->found->file &&
            site->found->file->in_tree) {
            const Unit *unit = unit_for(worker, site->found, written->setup, WORLD_PASTED);
            bool is_blamed = site->file == blame.site->file &&
                             site->action->offset == blame.site->action->offset;
            hazard = is_blamed || unit->translation.is_order_sensitive ? blame.hazard : NULL;
        }
        if (hazard && changes_meaning(hazard)) {
            ledger_rule(analysis, worker, &ledger_import(analysis, worker, site)->reversal, hazard,
                        rank);
        }
    }
}

static void reverse(Sheet *sheet, const ImportRecord *import)
{
    const Action *action = import->action;
    const Hazard *hazard = import->reversal.hazard;
    if (hazard) {
        Finding *finding = sheet_report(sheet, action->offset, SEVERITY_ERROR, hazard);
        finding->message =
            string_format(&sheet->worker->arena,
                          "this import stays, because as an include it would not mean the same: %s",
                          hazard->message);
        return;
    }

    uint32_t after_word = action->offset + (uint32_t)(sizeof("import") - 1);
    uint32_t semicolon = action->end - 1;
    while (sheet->file->text.data[semicolon - 1] == ' ') {
        semicolon--;
    }
    Edit edits[] = {{action->offset, after_word, "#include"}, {semicolon, action->end, ""}};
    const char *message = string_format(&sheet->worker->arena, "include %s",
                                        request_spell(&sheet->worker->job, action->header));
    Finding *finding = sheet_fix(sheet, action->offset, RULE_IMPORT_TO_INCLUDE, message,
                                 &(EditList){edits, COUNT_OF(edits)});
    if (finding) {
        finding->converts_include = true;
    }
}

void sheet_add_reversals(Sheet *sheet)
{
    Arena *job = &sheet->worker->job;
    for (int32_t index = 0; index < (int32_t)sheet->file->outline.directives.count; index++) {
        if (include_is_guarded(job, sheet->file, index)) {
            EditList edits = unguard_include(job, sheet->file, index);
            Finding *finding = sheet_fix(sheet, file_directive(sheet->file, index)->start,
                                         RULE_IMPORT_TO_INCLUDE, "keep only the include", &edits);
            if (finding) {
                finding->converts_include = true;
            }
        }
    }
    vec_each (import, &sheet->record->imports) {
        if ((*import)->action->kind == ACTION_IMPORT_HEADER &&
            !import_is_guarded(job, sheet->file, (*import)->action->offset)) {
            reverse(sheet, *import);
        }
    }
}
