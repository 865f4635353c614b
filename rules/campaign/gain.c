#include "rules/campaign/gain.h"

static Gain gain_over(const Outcome *outcome, const Repairs *repairs, Gain base)
{
    Gain converted = {0};
    vec_each (finding, &outcome->findings) {
        if (is_own_conversion(finding, repairs)) {
            converted.includes++;
            converted.tokens += finding->tokens;
        }
    }
    return (Gain){converted.includes - MIN(converted.includes, base.includes),
                  converted.tokens - MIN(converted.tokens, base.tokens)};
}

int suppose(Gain *gain, size_t *effort, Run *run, Gain base, Supposition supposition, Error *error)
{
    Policy policy = *run->settings->policy;
    policy.mended = supposition.mended;
    policy.is_per_source |= supposition.is_per_source;
    RunSettings settings = *run->settings;
    settings.policy = &policy;
    settings.progress = (Progress){0};

    Run trial = run_beside(run, &settings,
                           supposition.repairs ? &supposition.repairs->changes : &(ChangeList){0});
    run_survey(&trial);
    *effort += analysis_effort(trial.analysis);
    bool may_gain =
        !supposition.only_adds_candidates ||
        analysis_count_candidates(trial.analysis) != analysis_count_candidates(run->analysis);
    Outcome outcome = {0};
    int status = may_gain ? run_conclude(&outcome, &trial, error) : 0;
    *gain = gain_over(&outcome, supposition.repairs, base);
    run_stop(&trial);
    return status;
}
