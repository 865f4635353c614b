// suppressed: the user has said that an include stays.
#include "rules/import_form/comments.h"
#include "rules/include_checks/checks.h"

Hazard *check_suppressed(const CheckedInclude *include)
{
    const Site *site = include->site;
    Arena *arena = include->arena;
    if (include->is_import) {
        return NULL;
    }
    if (has_keep_mark(arena, site->file, file_directive(site->file, site->action->directive))) {
        return hazard_new(arena, RULE_SUPPRESSED, "a comment says so");
    }

    const Policy *policy = include->context->policy;
    const char *name = pattern_name(include->header, site->action);
    if (policy->only.count > 0 && !patterns_match(&policy->only, name)) {
        return hazard_new(arena, RULE_SUPPRESSED, "%s does not match --only", include->spelled);
    }
    const char *pattern = patterns_match(&policy->textual, name);
    return pattern
               ? hazard_new(arena, RULE_SUPPRESSED,
                            "%s matches '%s' under `textual` in the configuration", name, pattern)
               : NULL;
}
