// Most of the time that it takes to judge a source goes to the headers, and an engine reads those
// only once. So a job that has no manifest also judges the others of its batch that have none, or
// whose files have changed, and leaves manifests for them. That only fills the cache: a source gets
// the same strategy either way.
#include "launcher/bounded.h"
#include "launcher/manifest.h"
#include "launcher/pch/plan.h"
#include "launcher/skim.h"

#include <unistd.h>

typedef struct {
    Job *lead;
    CommandList commands; // the lead's is the first
} PeerBatch;

// The database's command as the build would run it: CMake leaves out the options for a depfile.
static void add_as_launched(CommandList *commands, const Compilation *lead, Command listed)
{
    Arena *arena = lead->arena;
    if (command_has(&lead->line, "-MMD")) {
        vec_push(arena, &listed.arguments, "-MMD");
    }

    // No program is run that the build has not just named itself.
    CommandLine line = command_parse(arena, &listed.arguments);
    const Option *source = command_find(&line, OPTION_INPUT);
    if (source && line.compiler && string_equal(line.compiler, lead->line.compiler) &&
        line.environment.count == 0 && is_modest_source(listed.file)) {
        listed.file = source->value;
        vec_push(arena, commands, listed);
    }
}

// Returns false if the choice must be left to the source's own job.
static bool foresee(Strategy *strategy, Job *peer)
{
    if (!needs_reading(peer)) {
        return false;
    }
    job_read_source(peer);
    return !peer->named_imports && choose_strategy(strategy, peer);
}

static void judge_batch(void *context)
{
    const PeerBatch *batch = context;
    vec_each (command, &batch->commands) {
        Job peer;
        if (job_open_peer(&peer, batch->lead, command) && !manifest_is_fresh(&peer.compilation)) {
            Strategy strategy;
            manifest_remember(foresee(&strategy, &peer) ? &strategy : NULL, &peer);
            worker_end_job(peer.compilation.worker);
        }
    }
}

bool look_ahead(Job *lead)
{
    const Compilation *compilation = &lead->compilation;
    const Peers *peers = &lead->session->peers;
    PeerBatch batch = {lead};
    if (!judges_sources(compilation->settings) || compilation->settings->is_cache_temporary ||
        peers->count < 2 || manifest_is_fresh(compilation) ||
        command_find(&compilation->line, OPTION_PREPROCESS) ||
        !is_modest_source(compilation->source.found->file->path)) {
        return false;
    }
    pch_plan_for(lead);
    vec_push(compilation->arena, &batch.commands, *compilation->command);

    // If another job is at this one's batch, it takes the next: it must read the headers anyway.
    for (size_t passed = 0; passed < peers->batch_count; passed++) {
        size_t index = (peers->batch + passed) % peers->batch_count;
        int claim = peers_claim_batch(peers, compilation->arena, index);
        if (claim < 0) {
            continue;
        }
        CommandList listed = peers_read_batch(peers, compilation->arena, index);
        vec_each (command, &listed) {
            add_as_launched(&batch.commands, compilation, *command);
        }
        bounded_call(judge_batch, &batch);
        close(claim);
        return true;
    }
    return false;
}
