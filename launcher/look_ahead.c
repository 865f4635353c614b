// Most of the time that it takes to judge a source goes to the headers, and an engine reads those
// only once. So a job that has no manifest also judges the others of its batch that have none, or
// whose files have changed, and leaves manifests for them. That only fills the cache: a source gets
// the same strategy either way.
#include "launcher/batch_inputs.h"
#include "launcher/bounded.h"
#include "launcher/pch/plan.h"
#include "launcher/strategy.h"
#include "rewrite/base/path.h"

#include <unistd.h>

typedef struct {
    const char *manifest; // its path
    Strategy strategy;
    SourceInputs inputs;
} Forecast;

typedef struct {
    Job *lead;
    CommandList commands; // the lead's is the first
} Batch;

static const Strategy OPEN = {.verdict = VERDICT_OPEN};

// The database's command as the build would run it: CMake leaves out the options for a depfile.
static bool add_as_launched(CommandList *commands, const Compilation *lead, Command listed)
{
    Arena *arena = lead->arena;
    if (command_has(&lead->line, "-MMD")) {
        vec_push(arena, &listed.arguments, "-MMD");
    }

    // No program is run that the build has not just named itself.
    CommandLine line = command_parse(arena, &listed.arguments);
    const Option *source = command_find(&line, OPTION_INPUT);
    if (!source || !line.compiler || !string_equal(line.compiler, lead->line.compiler) ||
        line.environment.count > 0 || !is_modest_source(listed.file)) {
        return false;
    }
    listed.file = source->value;
    vec_push(arena, commands, listed);
    return true;
}

// Where a wrapper or the build system changes the commands, no job would find its manifest.
static bool start_with_lead(Batch *batch)
{
    const Compilation *lead = &batch->lead->compilation;
    const Peers *peers = &batch->lead->session->peers;
    CommandList listed = peers_read_batch(peers, lead->arena, peers->batch);
    vec_each (command, &listed) {
        const char *real = path_resolve(lead->arena, command->file);
        Job peer;
        batch->commands.count = 0;
        if (real && string_equal(real, lead->source.found->file->path) &&
            add_as_launched(&batch->commands, lead, *command) &&
            job_open_peer(&peer, batch->lead, batch->commands.items) &&
            string_equal(manifest_path(&peer.compilation), manifest_path(lead))) {
            return true;
        }
    }
    return false;
}

static Strategy foresee(Job *peer)
{
    SkimResult reach = skim_source(peer, REACHES_MUCH_TEXT);
    if (reach == REACHES_NEITHER) {
        return OPEN;
    }
    if (!needs_reading(peer, reach)) {
        return (Strategy){.verdict = VERDICT_NO_IMPORTS};
    }

    job_read_source(peer);
    Strategy strategy;
    return !named_imports_any(&peer->compilation.named_imports) &&
                   choose_strategy(&strategy, peer) && may_be_remembered(&peer->compilation)
               ? strategy
               : OPEN;
}

static void store(const Forecast *forecast, BatchInputs *inputs)
{
    Arena scratch = {0};
    Buffer stamps = {.arena = &scratch};
    if (batch_inputs_add(&stamps, inputs, &forecast->inputs)) {
        manifest_store(&scratch, forecast->manifest, &forecast->strategy, buffer_text(&stamps));
    }
    arena_free(&scratch);
}

static void judge_batch(void *context)
{
    const Batch *batch = context;
    const Compilation *lead = &batch->lead->compilation;
    Arena *arena = lead->arena;
    VEC(Forecast) forecasts = {0};
    BatchInputs inputs = {batch->lead};
    batch_inputs_note(&inputs, batch->lead);
    vec_each (command, &batch->commands) {
        Job peer;
        if (!job_open_peer(&peer, batch->lead, command)) {
            continue;
        }
        const char *manifest = manifest_path(&peer.compilation);
        if (forecasts.count > 0 && (string_equal(manifest, forecasts.items->manifest) ||
                                    manifest_is_recent(&peer.compilation))) {
            continue;
        }
        Forecast forecast = {manifest, foresee(&peer)};
        forecast.inputs = batch_inputs_note(&inputs, &peer);
        vec_push(arena, &forecast.inputs.files, path_join(arena, lead->root, CONFIG_NAME));
        vec_push(arena, &forecasts, forecast);
        worker_end_job(lead->reader.worker);
    }

    vec_each (each, &forecasts) {
        store(each, &inputs);
    }
}

bool look_ahead(Job *lead)
{
    const Compilation *compilation = &lead->compilation;
    const Peers *peers = &lead->session->peers;
    Batch batch = {lead};
    if (!judges_sources(compilation->settings) || compilation->settings->is_cache_temporary ||
        peers->count < 2 || manifest_is_recent(compilation) || !start_with_lead(&batch)) {
        return false;
    }
    pch_plan_for(lead);

    // A job that finds another at its batch has to read the headers all the same.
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
        run_bounded(judge_batch, &batch);
        close(claim);
        return true;
    }
    return false;
}
