// Most of the time that it takes to judge a source goes to the headers, and an engine reads those
// only once. So a job that has no manifest also judges the others of its batch that have none, or
// whose files have changed, and leaves manifests for them. That only fills the cache: a source gets
// the same strategy either way.
#include "launcher/bounded.h"
#include "launcher/manifest.h"
#include "launcher/pch/plan.h"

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

static void judge_batch(void *context)
{
    const Job *lead = context;
    Arena *arena = lead->compilation.arena;
    CommandList listed = peers_claim_batch(&lead->session->peers, arena);
    if (listed.count == 0) {
        return;
    }
    CommandList commands = {0};
    vec_push(arena, &commands, *lead->compilation.command);
    vec_each (command, &listed) {
        add_as_launched(&commands, &lead->compilation, *command);
    }

    vec_each (command, &commands) {
        Job peer;
        if (job_open_peer(&peer, lead, command) && !manifest_is_fresh(&peer.compilation)) {
            Strategy strategy;
            manifest_remember(foresee_strategy(&strategy, &peer) ? &strategy : NULL, &peer);
            worker_end_job(peer.compilation.worker);
        }
    }
}

bool look_ahead(Job *lead)
{
    const Compilation *compilation = &lead->compilation;
    if (!judges_sources(compilation->settings) || compilation->settings->is_cache_temporary ||
        lead->session->peers.count < 2 || manifest_is_fresh(compilation) ||
        command_find(&compilation->line, OPTION_PREPROCESS) ||
        !is_modest_source(compilation->source.found->file->path)) {
        return false;
    }
    if (!compilation->has_wrapper) {
        pch_plan_for(lead);
    }
    bounded_call(judge_batch, lead);
    return true;
}
