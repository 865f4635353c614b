// Most of the time that it takes to judge a source goes to the library's headers, and an engine
// reads those only once. So a job that has no manifest also judges the others of its batch that
// have none, or whose files have changed, and leaves manifests for them. That only fills the cache:
// a source gets the same service either way.
#include "rewrite/base/file.h"
#include "rewrite/base/path.h"
#include "rewrite/units/batch_inputs.h"
#include "rules/launcher/service.h"

#include <unistd.h>

typedef struct {
    const char *manifest; // its path
    Service service;
    SourceInputs inputs;
} Forecast;

typedef VEC(Forecast) ForecastList;

static const Service OPEN = {.verdict = VERDICT_OPEN};

// The database's command as the build would run it: CMake leaves out the options for a depfile.
static const Command *as_launched(const Compilation *lead, const Command *listed)
{
    Arena *arena = lead->arena;
    Command *command = arena_copy(arena, listed, sizeof(Command));
    vec_copy(arena, &command->arguments, &listed->arguments);
    if (command_has(&lead->line, "-MMD")) {
        vec_push(arena, &command->arguments, "-MMD");
    }

    // No program is run that the build has not just named itself.
    CommandLine line = command_parse(arena, &command->arguments);
    const Option *source = command_find(&line, OPTION_INPUT);
    if (!source || !line.compiler || !string_equal(line.compiler, lead->line.compiler) ||
        line.environment.count > 0 || !file_is_regular(listed->file)) {
        return NULL;
    }
    command->file = source->value;
    return command;
}

static bool open_peer(Compilation *peer, Compilation *lead, const Command *listed)
{
    *peer = (Compilation){lead->arena,
                          lead->settings,
                          as_launched(lead, listed),
                          .lead = lead,
                          .result = arena_new(lead->arena, CompileResult),
                          .error = lead->error};
    return peer->command && compilation_open(peer);
}

static bool has_source(const Command *listed, const Compilation *lead)
{
    const char *real = path_resolve(lead->arena, listed->file);
    return real && string_equal(real, lead->source.found->file->path);
}

// Where a wrapper or the build system changes the commands, no job would find its manifest.
static bool is_run_as_listed(Compilation *lead, const CommandList *batch)
{
    const char *own = manifest_path(lead);
    vec_each (command, batch) {
        Compilation peer;
        if (has_source(command, lead) && open_peer(&peer, lead, command) &&
            string_equal(manifest_path(&peer), own)) {
            return true;
        }
    }
    return false;
}

static Service foresee(Compilation *peer, JudgeMemory *memory)
{
    SkimResult reach = skim_source(peer, REACHES_LIBRARY);
    if (reach == REACHES_NEITHER) {
        return OPEN;
    }
    if (!needs_reading(peer, reach, COMMAND_WHOLE)) {
        return (Service){.verdict = VERDICT_NO_IMPORTS};
    }

    compilation_read_source(peer);
    Subject subject;
    Service service;
    subject_open(&subject, peer, memory);
    bool is_chosen = !named_imports_any(&peer->named_imports) && choose_service(&service, &subject);
    subject_close(&subject);
    return is_chosen && may_be_remembered(peer) ? service : OPEN;
}

static bool store(const Forecast *forecast, BatchInputs *inputs)
{
    Arena scratch = {0};
    Buffer stamps = {.arena = &scratch};
    bool is_settled = batch_inputs_add(&stamps, inputs, &forecast->inputs);
    if (is_settled) {
        manifest_store(&scratch, forecast->manifest, &forecast->service, buffer_text(&stamps));
    }
    arena_free(&scratch);
    return is_settled;
}

// Tells other jobs that the source needs no forecast. Returns false if one of its files is too new,
// as a header is that has just been generated: that would spoil the others' manifests too.
static bool announce(Compilation *lead)
{
    BatchInputs inputs = {lead};
    return store(&(Forecast){manifest_path(lead), OPEN, batch_inputs_note(&inputs, lead)}, &inputs);
}

static void judge_batch(Compilation *lead, const CommandList *batch, JudgeMemory *memory)
{
    Arena *arena = lead->arena;
    ForecastList forecasts = {0};
    BatchInputs inputs = {lead};
    batch_inputs_note(&inputs, lead);
    vec_each (command, batch) {
        Compilation peer;
        if (!open_peer(&peer, lead, command) || manifest_is_recent(&peer) ||
            !compilation_borrow_reader(&peer)) {
            continue;
        }
        Forecast forecast = {manifest_path(&peer), foresee(&peer, memory)};
        forecast.inputs = batch_inputs_note(&inputs, &peer);
        vec_push(arena, &forecast.inputs.files, path_join(arena, lead->root, CONFIG_NAME));
        vec_push(arena, &forecasts, forecast);
        worker_end_job(lead->reader.worker);
    }

    vec_each (each, &forecasts) {
        store(each, &inputs);
    }
}

void look_ahead(Compilation *lead, JudgeMemory *memory)
{
    if (!judges_sources(lead->settings) || lead->settings->is_cache_temporary) {
        return;
    }
    const Peers *peers = peers_for(lead);
    CommandList own = peers_read_batch(lead, peers->batch);
    if (peers->count < 2 || !is_run_as_listed(lead, &own) || !announce(lead)) {
        return;
    }

    // A job that finds another at its batch has to read the headers all the same.
    for (size_t passed = 0; passed < peers->batch_count; passed++) {
        size_t index = (peers->batch + passed) % peers->batch_count;
        int claim = peers_claim_batch(lead, index);
        if (claim >= 0) {
            CommandList batch = passed == 0 ? own : peers_read_batch(lead, index);
            judge_batch(lead, &batch, memory);
            close(claim);
            return;
        }
    }
}
