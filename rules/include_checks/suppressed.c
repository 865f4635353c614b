// suppressed: the user has said that an include stays.
#include "rules/import_form/comments.h"
#include "rules/include_checks/checks.h"

Hazard *check_suppressed(const CheckedInclude *include)
{
    const Site *site = include->site;
    Arena *arena = include->context->arena;
    if (!site_is_include(site)) {
        return NULL;
    }
    if (has_keep_mark(arena, site->file, file_directive(site->file, site->action->directive))) {
        return hazard_new(arena, RULE_SUPPRESSED, "a comment says so");
    }

    const PatternList *only = &include->context->policy->only;
    if (only->count > 0 && !patterns_match(only, pattern_name(site->found->file, site->action))) {
        return hazard_new(arena, RULE_SUPPRESSED, "%s does not match --only", include->spelled);
    }

    const char *pattern = patterns_match(&include->context->policy->textual,
                                         pattern_name(site->found->file, site->action));
    return pattern ? hazard_new(arena, RULE_SUPPRESSED,
                                "%s matches '%s' under `textual` in the configuration",
                                pattern_name(site->found->file, site->action), pattern)
                   : NULL;
}
