#include "rules/campaign/gain.h"

static bool is_added(const Finding *finding, Supposition supposition)
{
    if (!supposition.repairs || !changes_find(supposition.changes, finding->place.path)) {
        return false;
    }
    RepairList of_file = repairs_of_file(supposition.repairs, finding->place.path);
    return repairs_origin(&of_file, finding->place.offset).repair != NULL;
}

int suppose(Gain *converted, const Run *run, Supposition supposition, Error *error)
{
    Policy policy = *run->settings->policy;
    policy.mended = supposition.mended;
    policy.is_per_source |= supposition.is_per_source;
    RunSettings settings = *run->settings;
    settings.policy = &policy;
    settings.progress = (Progress){0};

    Overlay overlay = changes_overlay(supposition.changes);
    Run trial = run_beside(run, &settings, supposition.repairs ? &overlay : NULL);
    Outcome outcome;
    int status = run_analyse(&outcome, &trial, error);
    *converted = (Gain){0};
    vec_each (finding, &outcome.findings) {
        if (finding->converts_include && !is_added(finding, supposition)) {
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
