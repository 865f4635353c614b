#include "campaign/gain.h"

#include "rewrite/base/process.h"

// The input and the output of a child process.
typedef struct {
    Run *run;
    SupposedChange change;

    Gain converted;
    size_t effort;
    int status;
    Error error;
} GainTrial;

static void analyse(void *context)
{
    GainTrial *trial = context;
    SupposedChange change = trial->change;
    RunSettings settings = *trial->run->settings;
    Policy policy = *settings.policy;
    policy.mended = change.mended;
    policy.is_per_source |= change.is_per_source;
    settings.policy = &policy;
    settings.progress = (Progress){0};

    Run run = run_beside(trial->run, &settings,
                         change.repairs ? &change.repairs->changes : &(ChangeList){0});
    run_survey(&run);
    trial->effort = analysis_effort(run.analysis);
    if (change.only_adds_candidates && analysis_count_candidates(run.analysis) ==
                                           analysis_count_candidates(trial->run->analysis)) {
        return;
    }

    Outcome outcome = {0};
    trial->status = run_conclude(&outcome, &run, &trial->error);
    vec_each (finding, &outcome.findings) {
        if (is_own_conversion(finding, change.repairs)) {
            gain_add(&trial->converted, finding);
        }
    }
}

// What an analysis finds would stay in the engine's memory, so it runs in a child process.
int gain_measure(Gain *gain, GainMeter *meter, SupposedChange change, Error *error)
{
    change.repairs = meter->repairs ? meter->repairs : change.repairs;
    GainTrial trial = {meter->run, change};
    if (!process_call(analyse, &trial, sizeof(trial))) {
        return error_set(error,
                         "%s: the analysis of a fix has not ended; there may be too little memory",
                         meter->run->settings->tree->root);
    }
    gain->includes = trial.converted.includes - MIN(trial.converted.includes, meter->base.includes);
    gain->tokens = trial.converted.tokens - MIN(trial.converted.tokens, meter->base.tokens);
    meter->effort += trial.effort;
    return trial.status == 0 ? 0 : error_set(error, "%s", trial.error.message);
}
