// The last stage: preprocesses a source as the plan would leave it.
#include "rules/include/macro_flow.h"
#include "rules/stages/stages.h"

static bool has_new_plan(const Analysis *analysis, const Job *job)
{
    vec_each (record, &job->rewritable) {
        if ((*record)->changed_in_round == analysis->round) {
            return true;
        }
    }
    return false;
}

void rehearse_source(Analysis *analysis, Worker *worker, size_t index, void *context)
{
    (void)context;
    const Job *job = &analysis->jobs[index];
    if (!job->needs_rehearsal || !has_new_plan(analysis, job)) {
        return;
    }

    Baseline written = {translate(worker, job->source, job->setup, WORLD_WRITTEN), &worker->job};
    const Translation *planned = translate(worker, job->source, job->setup, WORLD_PLANNED);
    Blame blame = check_macro_flow(&written, planned, ACTION_INCLUDE);
    if (blame.site) {
        ledger_keep(analysis, worker, blame.site, blame.hazard, analysis_rank(analysis, index));
    }
}
