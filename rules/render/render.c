#include "rules/render/render.h"

static int compare_offsets(const void *left, const void *right)
{
    return ORDER_OF((*(Fix *const *)left)->offset, (*(Fix *const *)right)->offset);
}

Change render_file(Arena *arena, Arena *scratch, const FixList *fixes)
{
    FixList moves;
    vec_copy(scratch, &moves, fixes);
    vec_keep(fix, &moves, (*fix)->kind == FIX_MOVE);
    EditList edits = {0};
    vec_each (fix, fixes) {
        vec_each (edit, &(*fix)->edits) {
            // A move takes the repair of its line along.
            bool is_carried = vec_any(move, &moves, edits_overlap(&(*move)->move->line, edit));
            if ((*fix)->kind != FIX_MOVE && !is_carried) {
                vec_push(scratch, &edits, *edit);
            }
        }
    }
    if (moves.count > 0) {
        vec_sort(&moves, compare_offsets);
        EditList together = lay_out_moves(scratch, &moves);
        vec_append(scratch, &edits, &together);
    }

    const File *file = fixes->count > 0 ? fixes->items[0]->file : NULL;
    Text text;
    if (!file || !edits_apply(&text, scratch, file->decoded, &edits)) {
        return (Change){0};
    }
    Text after = encoding_encode(scratch, text, file->encoding);
    return (Change){file->path, file->name, file->bytes, {string_copy(arena, after), after.length}};
}

ChangeList render_plan(Arena *arena, const Plan *plan)
{
    ChangeList changes = {0};
    vec_each (file, &plan->files) {
        Change change = render_file(arena, arena, &plan_for(plan, *file)->fixes);
        if (change.path) {
            vec_push(arena, &changes, change);
        }
    }
    changes_sort(&changes);
    return changes;
}
