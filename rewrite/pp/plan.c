#include "rewrite/pp/plan.h"

const FilePlan *plan_for(const Plan *plan, const File *file)
{
    static const FilePlan EMPTY = {0};
    const FilePlan *found = pointer_map_find(&plan->by_file, file)->pointer;
    return found ? found : &EMPTY;
}

// The fixes of a file that are at one offset.
static FixList fixes_at(const Plan *plan, const File *file, uint32_t offset)
{
    const FixList *fixes = &plan_for(plan, file)->fixes;
    size_t first = vec_partition_point(fix, fixes, (*fix)->offset < offset);
    size_t end = vec_partition_point(fix, fixes, (*fix)->offset <= offset);
    return (FixList){first < end ? &fixes->items[first] : NULL, (uint32_t)(end - first)};
}

bool plan_has(const Plan *plan, const Fix *fix)
{
    FixList fixes = fixes_at(plan, fix->file, fix->offset);
    return vec_contains(&fixes, fix);
}

Fix *plan_import_at(const Plan *plan, const File *file, uint32_t offset)
{
    FixList fixes = fixes_at(plan, file, offset);
    Fix **found = vec_find(fix, &fixes, (*fix)->kind == FIX_CONVERT || (*fix)->kind == FIX_MOVE);
    return found ? *found : NULL;
}

Fix *plan_drop_at(const Plan *plan, const File *file, uint32_t offset)
{
    FixList fixes = fixes_at(plan, file, offset);
    Fix **found = vec_find(fix, &fixes, (*fix)->kind == FIX_DROP);
    return found ? *found : NULL;
}

static FilePlan *add_file(Plan *plan, const File *file)
{
    PointerCell *cell = pointer_map_add(&plan->by_file, plan->arena, file);
    if (!cell->pointer) {
        cell->pointer = arena_new(plan->arena, FilePlan);
    }
    return cell->pointer;
}

void plan_add(Plan *plan, Fix *fix)
{
    if (plan_has(plan, fix)) {
        return;
    }

    FixList *fixes = &add_file(plan, fix->file)->fixes;
    if (fixes->count == 0) {
        vec_push(plan->arena, &plan->files, fix->file);
    }
    vec_push(plan->arena, fixes, fix);
    for (Fix **at = &vec_last(fixes); at > fixes->items && at[-1]->offset > fix->offset; at--) {
        at[0] = at[-1];
        at[-1] = fix;
    }
    plan->count++;

    if (fix->header && fix->header->in_tree) {
        add_file(plan, fix->header)->is_imported = true;
    }
    vec_each (needed, &fix->needs) {
        plan_add(plan, *needed);
    }
}
