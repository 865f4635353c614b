// Drafts the imports that follow another, because Clang would not show them through it.
#include "rules/fixes/result.h"
#include "rules/import_form/configurations.h"

static int compare_added_imports(const void *left_item, const void *right_item)
{
    const AddedImport *left = left_item;
    const AddedImport *right = right_item;
    int order = ORDER_OF(left->after->offset, right->after->offset);
    return order != 0 ? order : strcmp(left->header, right->header);
}

// The first added import of the same header in the same branch. Different sources may have asked
// for it after different imports, and one is enough.
static const AddedImport *first_like(const FileResult *result, const AddedImport *added)
{
    int32_t branch = branch_at(result->file, added->after->offset);
    const AddedImport *first = result->added_imports.items;
    while (!string_equal(first->header, added->header) ||
           branch_at(result->file, first->after->offset) != branch) {
        first++;
    }
    return first;
}

Followers followers_of(const FileResult *result, const Action *action)
{
    Text text = result->file->text;
    Buffer lines = {.arena = result->job};
    Buffer names = {.arena = result->job};
    vec_each (added, &result->added_imports) {
        if (added->after->offset == action->offset && first_like(result, added) == added) {
            buffer_format(&lines, "%.*s%.*simport %s;",
                          TEXT_ARGS(line_ending(text, action->offset)),
                          TEXT_ARGS(line_indentation(text, action->offset)), added->header);
            buffer_format(&names, "%s%s", names.length > 0 ? ", " : "", added->header);
        }
    }
    if (names.length == 0) {
        return (Followers){""};
    }
    uint32_t end = file_line_break(result->job, result->file, action->end).offset;
    return (Followers){
        buffer_string(&lines), buffer_string(&names), {end, end, buffer_string(&lines)}};
}

// A conversion or a move writes its own followers.
void draft_insertions(FileResult *result)
{
    vec_sort(&result->added_imports, compare_added_imports);
    uint32_t drafted_up_to = 0;
    vec_each (added, &result->added_imports) {
        const Action *after = first_like(result, added)->after;
        if (after->offset < drafted_up_to || after->kind == ACTION_INCLUDE ||
            plan_import_at(result->analysis->simulation.plan, result->file, after->offset)) {
            continue;
        }

        drafted_up_to = after->offset + 1;
        Followers followers = followers_of(result, after);
        Fix fix = {FIX_INSERT, .offset = after->offset, .edits = {&followers.insertion, 1}};
        const char *message = string_format(
            result->arena, "also import %s, which Clang would no longer show through this header",
            followers.names);
        result_fix(result, fix, RULE_INCLUDE_TO_IMPORT, message);
    }
}

void link_insertions(const Plan *plan, const FileResult *result)
{
    vec_each (added, &result->added_imports) {
        Fix *hider = plan_import_at(plan, added->hider, added->hider_offset);
        uint32_t offset = first_like(result, added)->after->offset;
        vec_append_if(plan->arena, &hider->needs, fix, &plan_for(plan, result->file)->fixes,
                      hider && (*fix)->kind == FIX_INSERT && (*fix)->offset == offset);
    }
}
