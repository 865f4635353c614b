// macro-stateful: state that belongs to one translation unit, which a header unit does not share.
#include "rules/include_checks/checks.h"

static bool is_counter(const StatefulUse *use)
{
    return symbol_is(use->name, "__COUNTER__");
}

static size_t counter_uses(const Translation *translation)
{
    size_t count = 0;
    vec_each (visit, &translation->unusual) {
        count += vec_sum(use, &visit->passage->extras->stateful, is_counter(use));
    }
    return count;
}

static Hazard *describe_use(const CheckedInclude *include, File *file, const StatefulUse *use)
{
    Hazard *hazard = hazard_from(include->arena, RULE_MACRO_STATEFUL,
                                 (Cause){use->name->name, file, use->offset},
                                 "{file} uses {name}, which %s in a header unit",
                                 is_counter(use) ? "starts again" : "has another value");
    hazard_remark_cause(hazard, "{name} is used here");
    vec_each (visit, &include->source->unusual) {
        const Passage *passage = visit->passage;
        const StatefulUse *other = vec_find(each, &passage->extras->stateful, is_counter(each));
        if (is_counter(use) && other && !translation_reads_file(include->alone, passage->file)) {
            hazard_remark(hazard, passage->file, other->offset,
                          "and here, in the same translation unit");
            break;
        }
    }
    return hazard;
}

Hazard *check_stateful(const CheckedInclude *include)
{
    // A header that is alone in counting gets the same numbers as a unit.
    vec_each (visit, &include->alone->unusual) {
        vec_each (use, &visit->passage->extras->stateful) {
            if (!is_counter(use) || counter_uses(include->alone) != counter_uses(include->source)) {
                return describe_use(include, visit->passage->file, use);
            }
        }
    }

    const Macro *open = include->alone->open_push;
    if (!open) {
        return NULL;
    }
    bool pushes = open->kind == MACRO_PUSHED;
    Hazard *hazard = hazard_from(
        include->arena, RULE_MACRO_STATEFUL, (Cause){open->name->name, open->file, open->offset},
        "{file} has a %s of {name} without its %s, and the stack does not cross an import",
        pushes ? "push_macro" : "pop_macro", pushes ? "pop_macro" : "push_macro");
    return hazard_remark_cause(hazard, "the pragma is here");
}
