// main-file-warning: a header is the main file of its unit, where compilers show warnings that they
// spare an included file.
#include "rewrite/project/warnings.h"
#include "rules/include/checks.h"

static Hazard *describe(const Case *include, const char *why)
{
    Hazard *hazard = hazard_from(include->judge->arena, RULE_MAIN_FILE_WARNING,
                                 (Cause){why, include->header}, "{file} {name}");
    hazard->may_be_harmless = true;
    return hazard;
}

// The hazard of a header in a system folder. Without -Werror it would cost only a warning.
static Hazard *check_system_folder(const Case *include)
{
    const Setup *setup = include->judge->textual->setup;
    if (include->site->found->next_start <= setup->search->first_system ||
        !warnings_are_errors(&setup->warning_flags)) {
        return NULL;
    }

    Hazard *hazard = describe(include, "is found in a system folder, and as a unit its warnings "
                                       "would be errors");
    hazard_set_remedy(hazard,
                      "If it has no warnings, list it under `importable` in .humigrate.yaml.");
    return hazard;
}

static bool never_returns(const Names *names, const Symbol *name)
{
    if (name->word == WORD_KEYWORD ||
        words_contain("__builtin_trap __builtin_abort", symbol_text(name))) {
        return true;
    }
    names_each (known, names, name) {
        if (known->declaration->is_noreturn) {
            return true;
        }
    }
    return false;
}

static const Mention *find_dead_end(const Case *include, const Passage *passage)
{
    vec_each (referrer, &passage->referrers) {
        for (size_t index = 0; !referrer->is_template && index < referrer->mentions.count;
             index++) {
            const Mention *mention = &referrer->mentions.items[index];
            if (mention->is_followed_by_code &&
                never_returns(judge_source_names(include->judge), mention->name)) {
                return mention;
            }
        }
    }
    return NULL;
}

static Hazard *check_dead_code(const Case *include)
{
    if (!warning_is_asked_for(&include->judge->textual->setup->warning_flags, "unreachable-code")) {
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
            hazard_set_remedy(hazard, "Remove the dead code.");
            return hazard;
        }
    }
    return NULL;
}

Hazard *check_main_file(const Case *include)
{
    if (!include->header->in_tree || include->is_vouched) {
        return NULL;
    }
    Hazard *hazard = check_system_folder(include);
    return hazard ? hazard : check_dead_code(include);
}
