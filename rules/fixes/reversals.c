// --to-include: header imports become includes, where the header would mean the same as text.
#include "rules/fixes/result.h"
#include "rules/import_form/comments.h"
#include "rules/import_form/guarded_import.h"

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

    uint32_t after_word = action->offset + (uint32_t)(sizeof("import") - 1);
    uint32_t semicolon = action->end - 1;
    while (result->file->text.data[semicolon - 1] == ' ') {
        semicolon--;
    }
    uint32_t end = end_of_verified_mark(result->job, result->file, action);
    Edit edits[] = {{action->offset, after_word, "#include"}, {semicolon, end, ""}};
    const char *message =
        string_format(result->arena, "include %s", request_spell(result->job, action->header));
    result_reversal(result, action->offset, (EditList){edits, COUNT_OF(edits)}, message);
}

void draft_reversals(FileResult *result)
{
    Arena *job = result->job;
    for (int32_t index = 0; index < (int32_t)result->file->outline.directives.count; index++) {
        if (include_is_guarded(job, result->file, index)) {
            result_reversal(result, file_directive(result->file, index)->start,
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
