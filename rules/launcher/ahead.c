// Most of the time that it takes to judge a source goes to the library's headers, and an engine
// reads those only once. So the first job of a batch judges the other sources too, and leaves
// manifests for them. That only fills the cache: a source gets the same service either way.
#include "rewrite/base/file.h"
#include "rules/launcher/service.h"

typedef struct {
    const char *manifest; // its path
    Service service;
} Forecast;

typedef VEC(Forecast) ForecastList;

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

// Where a wrapper or the build system changes the commands, no job would find its manifest.
static bool is_run_as_listed(Compilation *lead, const CommandList *batch)
{
    const char *own = manifest_path(lead);
    vec_each (command, batch) {
        Compilation peer;
        if (file_find(lead->reader.worker, command->file) == lead->source.found->file &&
            open_peer(&peer, lead, command) && string_equal(manifest_path(&peer), own)) {
            return true;
        }
    }
    return false;
}

static bool forecast(Service *service, Compilation *peer, JudgeMemory *memory)
{
    if (!compilation_borrow_reader(peer) ||
        peer->source.found->file == peer->lead->source.found->file ||
        skim_source(peer, REACHES_LIBRARY) == REACHES_NEITHER) {
        return false;
    }
    if (!needs_reading(peer, COMMAND_WHOLE)) {
        *service = (Service){.is_only_skimmed = true};
        return true;
    }

    compilation_read_source(peer);
    Subject subject;
    subject_open(&subject, peer, memory);
    bool is_chosen = !named_imports_any(&peer->named_imports) && choose_service(service, &subject);
    subject_close(&subject);
    return is_chosen && may_be_remembered(peer);
}

static void judge_batch(Compilation *lead, size_t index, JudgeMemory *memory)
{
    CommandList batch = peers_read_batch(lead, index);
    ForecastList forecasts = {0};
    vec_each (command, &batch) {
        Compilation peer;
        Service service;
        if (open_peer(&peer, lead, command) && forecast(&service, &peer, memory)) {
            vec_push(lead->arena, &forecasts, (Forecast){manifest_path(&peer), service});
        }
        worker_end_job(lead->reader.worker);
    }

    Buffer stamps = {.arena = lead->arena};
    if (inputs_add(&stamps, lead, &lead->reader, NULL)) {
        vec_each (each, &forecasts) {
            manifest_store(lead->arena, each->manifest, &each->service, buffer_text(&stamps));
        }
    }
}

// A job that finds another at its batch has to read the headers all the same, so it takes the next.
void look_ahead(Compilation *lead, JudgeMemory *memory)
{
    if (!judges_sources(lead->settings) || lead->settings->is_cache_temporary) {
        return;
    }

    const Peers *peers = peers_for(lead);
    CommandList own = peers_read_batch(lead, peers->batch);
    if (peers->count < 2 || !is_run_as_listed(lead, &own)) {
        return;
    }

    for (size_t passed = 0; passed < peers->batch_count; passed++) {
        size_t index = (peers->batch + passed) % peers->batch_count;
        if (peers_claim_batch(lead, index)) {
            judge_batch(lead, index, memory);
            peers_finish_batch(lead, index);
            return;
        }
    }
}
