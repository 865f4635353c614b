// macro-not-inherited: a header unit sees no macro of its importer ([cpp.import]).
#include "rules/dependency/suppliers.h"
#include "rules/include_checks/checks.h"

enum { MOST_NAMES_LISTED = 2 };

static const char *list_names(Arena *arena, const Difference *difference)
{
    Buffer names = {.arena = arena};
    buffer_add_string(&names, difference->name->name);
    size_t count = difference->more_names.count;
    for (size_t index = 0; index < count && index < MOST_NAMES_LISTED; index++) {
        buffer_format(&names, "%s%s", index + 1 == count ? " and " : ", ",
                      difference->more_names.items[index]->name);
    }
    if (count > MOST_NAMES_LISTED) {
        buffer_format(&names, " and %zu more", count - MOST_NAMES_LISTED);
    }
    return buffer_string(&names);
}

static const char *consequence(const Difference *difference)
{
    bool expected = macro_is_defined(difference->expected);
    if (difference->kind == DIFFERENCE_SKIPPED) {
        return " in a branch for another configuration";
    }
    if (difference->kind == DIFFERENCE_GUARD) {
        return expected ? ", its guard, which another file defines"
                        : ", its guard, which another file undefines";
    }
    if (!macro_is_defined(difference->actual)) {
        return ", which a header unit would not see";
    }
    return expected ? ", which a header unit would define otherwise"
                    : ", which only a header unit would define";
}

static void suggest(Hazard *hazard, RuleContext *context, const Difference *difference)
{
    const Macro *macro = difference->expected;
    const char *reader = file_label(hazard->arena, difference->file);
    MissingName lack;
    if (difference->kind == DIFFERENCE_GUARD) {
        hazard_set_remedy(hazard, "Let only %s define {name}.", reader);
    } else if (macro_is_from_project(macro) && !macro_is_defined(macro)) {
        hazard_set_remedy(hazard,
                          "Move the #undef of {name} from %s to the command line (-U{name}).",
                          file_label(hazard->arena, macro->file));
    } else if (is_read_again(context, difference)) {
        hazard_set_remedy(hazard, "Give %s an include guard.", difference->file->name);
        hazard->is_repairable = true;
    } else if (missing_macro_of(&lack, context, difference) &&
               suggest_supplier(hazard, context, &lack)) {
        hazard->is_repairable = true;
    } else if (macro_is_from_project(macro)) {
        hazard_set_remedy(hazard, "Move {name} from %s to the command line (-D{name}).",
                          file_label(hazard->arena, macro->file));
    } else if (!difference->file->in_tree && macro_is_from_project(difference->actual)) {
        hazard_set_remedy(
            hazard, "Move {name} from %s to the command line (-D{name}), or include that first.",
            file_label(hazard->arena, difference->actual->file));
    } else if (!difference->file->in_tree) {
        hazard_set_remedy(hazard,
                          "Define {name} on the command line (-D{name}), or keep the include.");
    } else {
        hazard_set_remedy(
            hazard, "In %s, include the header that defines {name} before it is read.", reader);
    }
}

static Hazard *describe(RuleContext *context, const Difference *difference, const Site *site)
{
    // A system header cannot be changed, so there the cause is the definition.
    Arena *arena = context->arena;
    const Macro *origin = difference->expected ? difference->expected : difference->actual;
    Cause cause = {difference->name->name, difference->file, difference->offset};
    if (difference->kind == DIFFERENCE_SYSTEM && origin && origin->file) {
        cause = (Cause){cause.name, origin->file, origin->offset};
    }
    cause.culprit = difference_culprit(context->textual, difference);

    Hazard *hazard = hazard_from(arena, RULE_MACRO_NOT_INHERITED, cause, "%s reads %s%s",
                                 file_label(arena, difference->file), list_names(arena, difference),
                                 consequence(difference));
    hazard_remark_macro(hazard, origin);
    hazard_remark_chain(hazard, context->textual, difference->inclusion, site);
    hazard_remark(hazard, difference->file, difference->offset, "{name} is read here");
    suggest(hazard, context, difference);
    hazard->is_local = difference->kind == DIFFERENCE_SYSTEM;
    hazard->may_be_harmless = difference->kind == DIFFERENCE_SKIPPED;
    return hazard;
}

Hazard *check_inherited(const CheckedInclude *include)
{
    const Site *site = include->site;
    Difference difference = compare_readings(&include->context->reference, include->alone,
                                             site->target, site->end_step);
    switch (difference.kind) {
    case DIFFERENCE_NONE:
        return NULL;
    case DIFFERENCE_SCOPE:
        return scope_difference(include, &difference);
    case DIFFERENCE_WARNINGS:
    case DIFFERENCE_PRAGMA:
        return pragma_difference(include, &difference);
    default:
        return describe(include->context, &difference, site);
    }
}

Hazard *check_inclusion_inherits(RuleContext *context, const Unit *unit, int32_t inclusion)
{
    Difference difference =
        compare_readings(&context->reference, &unit->translation, inclusion,
                         context->textual->inclusions.items[inclusion].end_step);
    bool inherits = difference.kind == DIFFERENCE_READ || difference.kind == DIFFERENCE_GUARD ||
                    difference.kind == DIFFERENCE_SKIPPED;
    return inherits ? describe(context, &difference, NULL) : NULL;
}
