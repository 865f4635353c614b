// When a unit defines a macro that one of its imports defines too, as two headers with a common
// include do, Clang lets the outer definition replace the inner one as soon as the unit is loaded.
// An importer of the inner unit then has no such macro until it imports the outer one as well.
#include "rules/compiler_faults/faults.h"

const Macro *const *find_shadowed_macros(Worker *worker, const Unit *outer)
{
    static const char TOPIC[] = "shadowed macros";
    const Macro *const *known = (const Macro *const *)unit_recall(worker, outer, TOPIC);
    if (known) {
        return known;
    }

    VEC(bool) is_written = {0};
    vec_each (passage, &outer->translation.steps) {
        vec_each (macro, &(*passage)->writes) {
            vec_extend(&worker->job, &is_written, (size_t)(*macro)->slot + 1);
            is_written.items[(*macro)->slot] = true;
        }
    }

    // Forced includes are in every compilation, and so are their macros.
    PassageList forced = {outer->translation.steps.items, outer->translation.forced_steps};
    const UnitList *imported = &outer->translation.imported;
    const Macro **shadowed = arena_array(unit_arena(worker, outer), const Macro *, imported->count);
    for (size_t index = 0; index < imported->count; index++) {
        MacroList macros = {0};
        unit_add_definitions(&macros, &worker->job, imported->items[index]);
        const Macro **first =
            vec_find(macro, &macros,
                     (*macro)->slot < is_written.count && is_written.items[(*macro)->slot] &&
                         !vec_any(step, &forced, (*step)->file == (*macro)->file));
        shadowed[index] = first ? *first : NULL;
    }
    return (const Macro *const *)unit_remember(worker, outer, TOPIC, (const void *)shadowed);
}
