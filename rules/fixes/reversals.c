// --to-include: header imports become includes, where the header would mean the same as text.
#include "rules/fixes/result.h"
#include "rules/import_form/comments.h"

static void reverse(FileResult *result, const ImportRecord *import)
{
    const Action *action = import->action;
    const Hazard *hazard = import->irreversible.hazard;
    if (hazard) {
        Finding *finding = result_report(result, action->offset, SEVERITY_ERROR, hazard);
        finding->message =
            string_format(result->arena,
                          "this import stays, because as an include it would not mean the same: %s",
                          hazard->message);
        return;
    }

    EditList edits = reverse_import(result->job, result->file, action->offset, action->end);
    const char *message =
        string_format(result->arena, "include %s", request_spell(result->job, action->header));
    result_reversal(result, action->offset, edits, message);
}

// Each include counts as a reversal. The first has the edits, and the others need that one.
static void unguard(FileResult *result, const ImportGuard *guard)
{
    if (report_lone_lines(result, guard)) {
        return;
    }
    uint32_t first = result->fixes.count;
    EditList edits = unguard_includes(result->job, result->file, guard);
    vec_each (line, &guard->without_macro) {
        result_reversal(result, line->start, edits, "keep only the include");
        if (result->fixes.count > first + 1) {
            vec_push(result->arena, &vec_last(&result->fixes)->needs, result->fixes.items[first]);
        }
        edits.count = 0;
    }
}

void draft_reversals(FileResult *result)
{
    const char *macro = result->policy->guard;
    vec_each (directive, &result->file->outline.directives) {
        ImportGuard guard;
        if (import_guard_read(&guard, result->job, result->file, directive, macro)) {
            unguard(result, &guard);
        }
    }
    vec_each (import, &result->record->imports) {
        if ((*import)->action->kind == ACTION_IMPORT_HEADER &&
            !is_in_import_guard(result->job, result->file, (*import)->action->offset, macro)) {
            reverse(result, *import);
        }
    }
}
