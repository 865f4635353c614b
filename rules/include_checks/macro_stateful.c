// macro-stateful: state that belongs to one translation unit, which a header unit does not share.
#include "rules/include_checks/checks.h"

static bool is_counter(const StatefulUse *use)
{
    return symbol_is(use->name, "__COUNTER__");
}

// A use of __COUNTER__ in a file that the unit does not read, or NULL.
static const StatefulUse *counter_outside(File **file, const CheckedInclude *include)
{
    vec_each (visit, &include->context->textual->unusual) {
        *file = visit->passage->file;
        vec_each (use, &visit->passage->extras->stateful) {
            if (is_counter(use) && !translation_reads_file(&include->unit->translation, *file)) {
                return use;
            }
        }
    }
    return NULL;
}

static size_t counter_uses(const Translation *translation)
{
    size_t count = 0;
    vec_each (visit, &translation->unusual) {
        vec_each (use, &visit->passage->extras->stateful) {
            count += is_counter(use);
        }
    }
    return count;
}

static Hazard *describe_use(const CheckedInclude *include, File *file, const StatefulUse *use)
{
    Hazard *hazard = hazard_from(include->context->arena, RULE_MACRO_STATEFUL,
                                 (Cause){use->name->name, file, use->offset},
                                 "{file} uses {name}, which %s in a header unit",
                                 is_counter(use) ? "starts again" : "has another value");
    hazard_remark_cause(hazard, "{name} is used here");

    File *other_file = NULL;
    const StatefulUse *other = is_counter(use) ? counter_outside(&other_file, include) : NULL;
    if (other) {
        hazard_remark(hazard, other_file, other->offset, "and here, in the same translation unit");
    }
    return hazard;
}

static Hazard *find_use(const CheckedInclude *include)
{
    // A header that is alone in counting gets the same numbers as a unit.
    const Translation *alone = &include->unit->translation;
    vec_each (visit, &alone->unusual) {
        vec_each (use, &visit->passage->extras->stateful) {
            if (!is_counter(use) ||
                counter_uses(alone) != counter_uses(include->context->textual)) {
                return describe_use(include, visit->passage->file, use);
            }
        }
    }
    return NULL;
}

Hazard *check_stateful(const CheckedInclude *include)
{
    Arena *arena = include->context->arena;
    Hazard *hazard = find_use(include);
    const Macro *open = include->unit->translation.open_push;
    if (!hazard && open) {
        bool pushes = open->kind == MACRO_PUSHED;
        hazard = hazard_from(
            arena, RULE_MACRO_STATEFUL, (Cause){open->name->name, open->file, open->offset},
            "{file} has a %s of {name} without its %s, and the stack does not cross an import",
            pushes ? "push_macro" : "pop_macro", pushes ? "pop_macro" : "push_macro");
        hazard_remark_cause(hazard, "the pragma is here");
    }
    return hazard;
}
