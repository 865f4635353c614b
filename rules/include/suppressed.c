// suppressed: the user has said that an include stays.
#include "rules/form/mark.h"
#include "rules/include/checks.h"

Hazard *check_suppressed(const Case *include)
{
    const Site *site = include->site;
    Arena *arena = include->judge->arena;
    if (site->action->kind != ACTION_INCLUDE) {
        return NULL;
    }
    if (has_keep_mark(arena, site->file, file_directive(site->file, site->action->directive))) {
        return hazard_new(arena, RULE_SUPPRESSED, "a comment says so");
    }

    const PatternList *only = &include->judge->policy->only;
    if (only->count > 0 && !patterns_match(only, pattern_name(site->found->file, site->action))) {
        return hazard_new(arena, RULE_SUPPRESSED, "%s does not match --only", include->spelled);
    }

    const char *pattern = patterns_match(&include->judge->policy->textual,
                                         pattern_name(site->found->file, site->action));
    return pattern ? hazard_new(arena, RULE_SUPPRESSED,
                                "%s matches '%s' under `textual` in the configuration",
                                pattern_name(site->found->file, site->action), pattern)
                   : NULL;
}
