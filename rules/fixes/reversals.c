// --to-include: header imports become includes, where the header would mean the same as text.
#include "rules/fixes/result.h"
#include "rules/import_form/comments.h"
#include "rules/import_form/guarded_import.h"
#include "rules/include_checks/macro_lost.h"

static Hazard *check_line(Arena *arena, const Site *site)
{
    const Action *action = site->action;
    if (action->is_exported || site->part >= PART_PURVIEW) {
        Hazard *hazard =
            hazard_new(arena, RULE_MODULE_PURVIEW, "an include here would %s",
                       action->is_exported ? "export nothing"
                                           : "attach the header's declarations to the module");
        return hazard_set_remedy(hazard, "Keep the import.");
    }

    if (!import_is_plain(arena, site->file, action)) {
        Hazard *hazard = hazard_new(arena, RULE_IMPORT_ONE_LINE,
                                    "it is not a plain import on a line of its own");
        return hazard_set_remedy(hazard,
                                 "Run humigrate on the file first, and remove any attribute.");
    }
    return NULL;
}

// What only keeps a header from being a unit is no obstacle to including it.
static bool changes_meaning(const Hazard *hazard)
{
    return !rule_of(hazard->rule)->is_safe_as_include && !hazard->is_waived && !hazard->is_guess;
}

void survey_reversals(const Task *task, RuleContext *context, const Translation *written)
{
    // Only the first difference is known, so behind it any unit that undefines a macro is suspect.
    Blame blame = check_macro_flow(&context->reference, written, SUSPECT_EVERY_IMPORT);
    vec_each (site, &context->textual->sites) {
        if (site->action->kind != ACTION_IMPORT_HEADER) {
            continue;
        }

        const Hazard *hazard = check_line(context->arena, site);
        if (!hazard) {
            hazard = judge_site(context, site);
        }
        if (blame.site && (!hazard || !changes_meaning(hazard)) && site->found->file &&
            site->found->file->in_tree) {
            const Unit *unit = unit_for(task->worker, site->found, written->setup, MODE_TEXTUAL);
            bool is_blamed = site->file == blame.site->file &&
                             site->action->offset == blame.site->action->offset;
            hazard = is_blamed || unit->translation.is_order_sensitive ? blame.hazard : NULL;
        }
        if (hazard && changes_meaning(hazard)) {
            state_rank(task, &state_import(task, site)->irreversible, hazard);
        }
    }
}

static void add_reversal(FileResult *result, uint32_t offset, EditList edits, const char *message)
{
    Fix fix = {FIX_REPLACE, .offset = offset, .edits = edits};
    Finding *finding = result_fix(result, fix, RULE_IMPORT_TO_INCLUDE, message);
    if (finding) {
        finding->converts_include = true;
    }
}

static void reverse(FileResult *result, const ImportRecord *import)
{
    const Action *action = import->action;
    const Hazard *hazard = import->irreversible.hazard;
    if (hazard) {
        Finding *finding = result_report(result, action->offset, SEVERITY_ERROR, hazard);
        finding->message =
            string_format(&result->worker->arena,
                          "this import stays, because as an include it would not mean the same: %s",
                          hazard->message);
        return;
    }

    uint32_t after_word = action->offset + (uint32_t)(sizeof("import") - 1);
    uint32_t semicolon = action->end - 1;
    while (result->file->text.data[semicolon - 1] == ' ') {
        semicolon--;
    }
    uint32_t end = end_of_verified_mark(result->job, result->file, action);
    Edit edits[] = {{action->offset, after_word, "#include"}, {semicolon, end, ""}};
    const char *message = string_format(&result->worker->arena, "include %s",
                                        request_spell(result->job, action->header));
    add_reversal(result, action->offset, (EditList){edits, COUNT_OF(edits)}, message);
}

void draft_reversals(FileResult *result)
{
    Arena *job = result->job;
    for (int32_t index = 0; index < (int32_t)result->file->outline.directives.count; index++) {
        if (include_is_guarded(job, result->file, index)) {
            add_reversal(result, file_directive(result->file, index)->start,
                         unguard_include(job, result->file, index), "keep only the include");
        }
    }
    vec_each (import, &result->record->imports) {
        if ((*import)->action->kind == ACTION_IMPORT_HEADER &&
            !import_is_guarded(job, result->file, (*import)->action->offset)) {
            reverse(result, *import);
        }
    }
}
