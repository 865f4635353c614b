#include "campaign/gain.h"

#include "rewrite/base/process.h"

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

typedef struct {
    Run *run;
    Gain base;
    Supposition supposition;

    Gain gain;
    size_t effort;
    int status;
    Error error;
} Trial;

static void analyse(void *context)
{
    Trial *trial = context;
    Run *run = trial->run;
    Supposition supposition = trial->supposition;
    Policy policy = *run->settings->policy;
    policy.mended = supposition.mended;
    policy.is_per_source |= supposition.is_per_source;
    RunSettings settings = *run->settings;
    settings.policy = &policy;
    settings.progress = (Progress){0};

    Run beside = run_beside(run, &settings,
                            supposition.repairs ? &supposition.repairs->changes : &(ChangeList){0});
    run_survey(&beside);
    trial->effort = analysis_effort(beside.analysis);
    bool may_gain =
        !supposition.only_adds_candidates ||
        analysis_count_candidates(beside.analysis) != analysis_count_candidates(run->analysis);
    Outcome outcome = {0};
    trial->status = may_gain ? run_conclude(&outcome, &beside, &trial->error) : 0;
    trial->gain = gain_over(&outcome, supposition.repairs, trial->base);
}

// What an analysis finds stays in its engine. In a process of its own, it is gone afterwards.
int suppose(Gain *gain, size_t *effort, Run *run, Gain base, Supposition supposition, Error *error)
{
    Trial trial = {run, base, supposition};
    if (!process_call(analyse, &trial, sizeof(trial))) {
        return error_set(error,
                         "%s: the analysis of a fix has not ended; there may be too little memory",
                         run->settings->tree->root);
    }
    *gain = trial.gain;
    *effort += trial.effort;
    return trial.status == 0 ? 0 : error_set(error, "%s", trial.error.message);
}
