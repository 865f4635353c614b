// Drafts the imports that follow another, because Clang would not show them through it.
#include "rules/fixes/result.h"
#include "rules/import_form/configurations.h"

#include <string.h>

static int compare_additions(const void *left_item, const void *right_item)
{
    const AddedImport *left = left_item;
    const AddedImport *right = right_item;
    if (left->after->offset != right->after->offset) {
        return ORDER_OF(left->after->offset, right->after->offset);
    }
    return strcmp(left->header, right->header);
}

// The first addition of the same header in the same branch. Different sources may have asked for it
// after different imports, and one is enough.
static const AddedImport *first_like(const FileResult *result, const AddedImport *addition)
{
    int32_t branch = branch_at(result->file, addition->after->offset);
    const AddedImport *first = result->additions.items;
    while (!string_equal(first->header, addition->header) ||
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
    vec_each (addition, &result->additions) {
        if (addition->after->offset == action->offset && first_like(result, addition) == addition) {
            buffer_format(&lines, "%.*s%.*simport %s;",
                          TEXT_ARGS(line_ending(text, action->offset)),
                          TEXT_ARGS(line_indentation(text, action->offset)), addition->header);
            buffer_format(&names, "%s%s", names.length > 0 ? ", " : "", addition->header);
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
    Arena *arena = &result->worker->arena;
    vec_sort(&result->additions, compare_additions);
    uint32_t drafted_up_to = 0;
    vec_each (addition, &result->additions) {
        const Action *after = first_like(result, addition)->after;
        if (after->kind == ACTION_INCLUDE ||
            plan_import_at(result->analysis->simulation.plan, result->file, after->offset)) {
            continue;
        }

        vec_push(arena, &result->needs, (InsertionNeed){addition, after->offset});
        if (after->offset >= drafted_up_to) {
            drafted_up_to = after->offset + 1;
            Followers followers = followers_of(result, after);
            Fix fix = {FIX_INSERT, .offset = after->offset, .edits = {&followers.insertion, 1}};
            result_fix(result, fix, RULE_INCLUDE_TO_IMPORT,
                       string_format(
                           arena,
                           "also import %s, which Clang would no longer show through this header",
                           followers.names));
        }
    }
}
