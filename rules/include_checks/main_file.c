// main-file-warning: a header is the main file of its unit, where compilers show warnings that they
// spare an included file.
#include "rewrite/command/warnings.h"
#include "rules/include_checks/checks.h"

static Hazard *describe(const CheckedInclude *include, const char *why)
{
    Hazard *hazard = hazard_from(include->context->arena, RULE_MAIN_FILE_WARNING,
                                 (Cause){why, include->header}, "{file} {name}");
    hazard->may_be_harmless = true;
    return hazard;
}

// The hazard of a header in a system folder. Without -Werror it would cost only a warning.
static Hazard *check_system_folder(const CheckedInclude *include)
{
    const Setup *setup = include->context->textual->setup;
    if (include->site->found->next_start <= setup->search->first_system ||
        !warnings_are_errors(&setup->warning_flags)) {
        return NULL;
    }

    Hazard *hazard = describe(include, "is found in a system folder, and as a unit its warnings "
                                       "would be errors");
    return hazard_set_remedy(
        hazard, "If it has no warnings, list it under `importable` in .humigrate.yaml.");
}

static bool never_returns(const NameTable *names, const Symbol *name)
{
    if (name->word == WORD_KEYWORD || symbol_is_one_of(name, "__builtin_trap __builtin_abort")) {
        return true;
    }
    names_each (entry, names, name) {
        if (entry->declaration->is_noreturn) {
            return true;
        }
    }
    return false;
}

static const Mention *find_dead_end(const CheckedInclude *include, const Passage *passage)
{
    vec_each (referrer, &passage->referrers) {
        for (size_t index = 0; !referrer->is_template && index < referrer->mentions.count;
             index++) {
            const Mention *mention = &referrer->mentions.items[index];
            if (mention->is_followed_by_code &&
                never_returns(context_source_names(include->context), mention->name)) {
                return mention;
            }
        }
    }
    return NULL;
}

static Hazard *check_dead_code(const CheckedInclude *include)
{
    if (!warning_is_asked_for(&include->context->textual->setup->warning_flags,
                              "unreachable-code")) {
        return NULL;
    }
    vec_each (step, &include->unit->translation.steps) {
        const Mention *end =
            (*step)->file == include->header ? find_dead_end(include, *step) : NULL;
        if (end) {
            Hazard *hazard = describe(include, "has dead code, which -Wunreachable-code reports "
                                               "only in a main file");
            hazard_remark(hazard, include->header, end->offset, "nothing runs after this %s",
                          end->name->name);
            return hazard_set_remedy(hazard, "Remove the dead code.");
        }
    }
    return NULL;
}

Hazard *check_main_file(const CheckedInclude *include)
{
    if (!include->header->in_tree || include->is_vouched) {
        return NULL;
    }
    Hazard *hazard = check_system_folder(include);
    return hazard ? hazard : check_dead_code(include);
}
