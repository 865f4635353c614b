#include "rules/campaign/gain.h"

int suppose(Gain *converted, Run *run, Supposition supposition, Error *error)
{
    Policy policy = *run->settings->policy;
    policy.mended = supposition.mended;
    policy.is_per_source |= supposition.is_per_source;
    RunSettings settings = *run->settings;
    settings.policy = &policy;
    settings.progress = (Progress){0};

    Run trial = run_beside(run, &settings,
                           supposition.repairs ? &supposition.repairs->changes : &(ChangeList){0});
    Outcome outcome;
    int status = run_analyse(&outcome, &trial, error);
    *converted = (Gain){0};
    vec_each (finding, &outcome.findings) {
        if (is_own_conversion(finding, supposition.repairs)) {
            converted->includes++;
            converted->tokens += finding->tokens;
        }
    }
    run_stop(&trial);
    return status;
}

Gain gain_over(Gain converted, Gain base)
{
    return (Gain){converted.includes - MIN(converted.includes, base.includes),
                  converted.tokens - MIN(converted.tokens, base.tokens)};
}
