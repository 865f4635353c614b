#include "rules/render/render.h"

#include "rules/import_form/import_guard.h"

static int compare_offsets(const void *left, const void *right)
{
    return ORDER_OF((*(Fix *const *)left)->offset, (*(Fix *const *)right)->offset);
}

Change render_file(Arena *arena, Arena *scratch, const FixList *fixes)
{
    if (fixes->count == 0) {
        return (Change){0};
    }
    const File *file = fixes->items[0]->file;
    FixList sorted = vec_clone(scratch, fixes);
    vec_sort(&sorted, compare_offsets);

    // Moves share their conditionals, and guarded includes their guards.
    FixList moves = {0};
    GuardedIncludeList guarded = {0};
    vec_each (fix, &sorted) {
        if ((*fix)->kind == FIX_MOVE) {
            vec_push(scratch, &moves, *fix);
        } else if ((*fix)->guarded) {
            vec_push(scratch, &guarded, (*fix)->guarded);
        }
    }

    EditList edits = {0};
    vec_each (fix, fixes) {
        vec_each (edit, &(*fix)->edits) {
            // A move takes the repair of its line along.
            bool is_carried = vec_any(move, &moves, edits_overlap(&(*move)->move->line, edit));
            if ((*fix)->kind != FIX_MOVE && !(*fix)->guarded && !is_carried) {
                vec_push(scratch, &edits, *edit);
            }
        }
    }
    EditList guards = guard_includes(scratch, file, &guarded);
    vec_append(scratch, &edits, &guards);
    EditList moved = moves.count > 0 ? lay_out_moves(scratch, &moves) : (EditList){0};
    vec_append(scratch, &edits, &moved);

    Text text;
    if (!edits_apply(&text, scratch, file->decoded, &edits)) {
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
