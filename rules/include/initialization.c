// initialisation-order: a thread initializes all of a translation unit's thread_local variables
// together, in the order of their definitions. Clang takes the importer's before those of a unit.
#include "rules/include/judge.h"

// The first thread_local variable with a dynamic initializer from `step` on, outside `unit`.
static Known find_variable(const Translation *translation, uint32_t step, const Unit *unit)
{
    for (; step < translation->steps.count; step++) {
        const Passage *passage = translation->steps.items[step];
        if (!passage->has_thread_local ||
            (unit && translation_reads_file(&unit->translation, passage->file))) {
            continue;
        }
        vec_each (declaration, &passage->declarations) {
            if (declaration->is_dynamic_thread_local) {
                return (Known){declaration, passage};
            }
        }
    }
    return (Known){0};
}

Hazard *check_initialization(const Case *include)
{
    const Translation *source = include->judge->pasted;
    if (include->is_vouched || !include->unit->translation.has_thread_local) {
        return NULL;
    }

    // What an earlier include has brought is in its place already.
    Known first = find_variable(source, include->site->step, NULL);
    if (!first.declaration ||
        names_step(judge_source_names(include->judge), first.passage) >= include->site->end_step) {
        return NULL;
    }
    Known later = find_variable(source, include->site->end_step, include->unit);
    if (!later.declaration) {
        return NULL;
    }

    const char *name = first.declaration->name->name;
    const char *later_name = later.declaration->name->name;
    Hazard *hazard = hazard_new(include->judge->arena, RULE_INITIALISATION_ORDER,
                                "with an import, the thread_local %s could be initialised after %s",
                                name, later_name);
    hazard_remark(hazard, first.passage->file, first.declaration->offset, "%s is defined here",
                  name);
    hazard_remark(hazard, later.passage->file, later.declaration->offset, "and %s here",
                  later_name);
    hazard_set_cause(hazard, first.passage->file, name);
    hazard->is_contagious = true;
    return hazard;
}
