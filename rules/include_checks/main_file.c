// main-file-warning: a header is the main file of its unit, where compilers show warnings that they
// spare an included file.
#include "rules/include_checks/checks.h"

static Hazard *describe(const CheckedInclude *include, const char *why)
{
    Hazard *hazard = hazard_from(include->arena, RULE_MAIN_FILE_WARNING,
                                 (Cause){why, include->header}, "{file} {name}");
    hazard->may_be_harmless = true;
    return hazard;
}

static bool never_returns(const NameTable *names, const Symbol *name)
{
    return name->word == WORD_KEYWORD || symbol_is_one_of(name, "__builtin_trap __builtin_abort") ||
           names_any(entry, names, name, entry->declaration->is_noreturn);
}

static Hazard *check_dead_code(const CheckedInclude *include)
{
    const NameTable *names = context_source_names(include->context);
    vec_each (step, &include->alone->steps) {
        vec_each (referrer, &(*step)->referrers) {
            const Mention *end =
                (*step)->file == include->header && !referrer->is_template
                    ? vec_find(each, &referrer->mentions,
                               each->is_followed_by_code && never_returns(names, each->name))
                    : NULL;
            if (end) {
                Hazard *hazard =
                    describe(include, "has dead code, which -Wunreachable-code reports "
                                      "only in a main file");
                hazard_remark(hazard, include->header, end->offset, "nothing runs after this %s",
                              end->name->name);
                return hazard_set_remedy(hazard, "Remove the dead code.");
            }
        }
    }
    return NULL;
}

Hazard *check_main_file(const CheckedInclude *include)
{
    if (!include->header->in_tree || include->is_vouched) {
        return NULL;
    }

    // Without -Werror, a header in a system folder would cost only a warning.
    const Setup *setup = include->source->setup;
    if (include->site->found->next_start > setup->search->first_system &&
        warnings_are_errors(&setup->warning_flags)) {
        Hazard *hazard =
            describe(include, "is found in a system folder, and as a unit its warnings "
                              "would be errors");
        return hazard_set_remedy(
            hazard, "If it has no warnings, list it under `importable` in .humigrate.yaml.");
    }
    return warning_is_asked_for(&setup->warning_flags, "unreachable-code")
               ? check_dead_code(include)
               : NULL;
}
