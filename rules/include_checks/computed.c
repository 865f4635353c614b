// computed-include: a header name from macros is written out only when no configuration changes it.
#include "rules/import_form/configurations.h"
#include "rules/include_checks/checks.h"

Hazard *check_computed(const CheckedInclude *include)
{
    const Site *site = include->site;
    if (include->is_import) {
        return NULL;
    }

    Configurations configurations = {include->source, include->arena};
    vec_each (macro, &site->action->macros) {
        MacroAnswer answer = configurations_macro(&configurations, (*macro)->name,
                                                  (Spot){site->inclusion, site->action->offset},
                                                  &(BranchChoiceList){0});
        if (answer.kind != STATE_KNOWN || answer.macro != *macro) {
            Hazard *hazard =
                hazard_new(include->arena, RULE_COMPUTED_INCLUDE,
                           "the header's name comes from %s, which depends on the configuration",
                           (*macro)->name->name);
            hazard_remark_macro(hazard, *macro);
            return hazard;
        }
    }

    const Directive *directive = file_directive(site->file, site->action->directive);
    bool only_semicolon = directive->token_count == 2 && token_is(&directive->tokens[1], ';');
    if (directive->tokens->kind == TOKEN_HEADER_NAME && directive->token_count > 1 &&
        !only_semicolon) {
        Hazard *hazard = hazard_new(include->arena, RULE_COMPUTED_INCLUDE, "more tokens follow %s",
                                    include->spelled);
        return hazard_set_remedy(hazard, "Remove them, or make them a comment.");
    }
    return NULL;
}
