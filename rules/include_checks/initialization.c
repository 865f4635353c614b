// initialisation-order: a thread initializes all of a translation unit's thread_local variables
// together, in the order of their definitions. Clang takes the importer's before those of a unit.
#include "rules/include_checks/checks.h"

// The first thread_local variable with a dynamic initializer from `step` on, outside `unit`.
static NameEntry find_variable(const Translation *translation, uint32_t step, const Unit *unit)
{
    for (; step < translation->steps.count; step++) {
        const Passage *passage = translation->steps.items[step];
        if (!passage->has_thread_local ||
            (unit && translation_reads_file(&unit->translation, passage->file))) {
            continue;
        }
        const Declaration *variable =
            vec_find(each, &passage->declarations, each->is_dynamic_thread_local);
        if (variable) {
            return (NameEntry){variable, passage};
        }
    }
    return (NameEntry){0};
}

Hazard *check_initialization(const CheckedInclude *include)
{
    if (include->is_vouched || !include->alone->has_thread_local) {
        return NULL;
    }

    // What an earlier include has brought is in its place already.
    NameEntry first = find_variable(include->source, include->site->step, NULL);
    if (!first.declaration || names_step(context_source_names(include->context), first.passage) >=
                                  include->site->end_step) {
        return NULL;
    }
    NameEntry later = find_variable(include->source, include->site->end_step, include->unit);
    if (!later.declaration) {
        return NULL;
    }

    const char *later_name = later.declaration->name->name;
    Cause cause = declaration_cause(first.passage, first.declaration);
    Hazard *hazard = hazard_from(
        include->arena, RULE_INITIALISATION_ORDER, cause,
        "with an import, the thread_local {name} could be initialised after %s", later_name);
    hazard_remark_cause(hazard, "{name} is defined here");
    return hazard_remark(hazard, later.passage->file, later.declaration->offset, "and %s here",
                         later_name);
}
