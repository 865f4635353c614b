#include "rewrite/pp/setup.h"
#include "rewrite/pp/translation.h"
#include "tests/fuzz/fuzz.h"

static void preprocess(Worker *worker, const Command *command, World world)
{
    Flags flags = flags_read(&worker->job, command);
    const Found *source = search_source(worker, command->file);
    require(source->file != NULL, "the source is found");

    const Translation *read = translate(worker, source, setup_for(worker, &flags), world);
    const Translation *replayed = translate(worker, source, setup_for(worker, &flags), world);
    require(read->files.count == replayed->files.count &&
                read->sites.count == replayed->sites.count &&
                read->faults.count == replayed->faults.count,
            "replaying passages gives what reading them gave");
    worker_end_job(worker);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    Sample sample;
    sample_open(&sample, (Text){(const char *)data, size});
    vec_each (command, &sample.commands) {
        preprocess(sample.engine->workers, command, WORLD_WRITTEN);
        preprocess(sample.engine->workers, command, WORLD_PASTED);
    }
    sample_close(&sample);
    return 0;
}
