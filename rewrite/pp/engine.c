#include "rewrite/pp/engine.h"

#include "rewrite/base/path.h"

static void index_files(Engine *engine, Arena *arena)
{
    vec_each (path, engine->settings.inferred_files) {
        Text name = text_of(path_name(*path));
        StringList *paths = map_value(&engine->files_by_name, arena, name, sizeof(StringList));
        vec_push(arena, paths, *path);
    }
}

// Some header defines or undefines each of these, in a branch that changes nothing for C++. Were
// they plain until such a header is loaded, half of the library would be preprocessed again.
static void reserve_slots(Engine *engine, Arena *arena)
{
    text_each (name, text_of("static_assert alignas alignof thread_local abs"), ' ') {
        slots_assign(&engine->slots, symbol_intern(&engine->symbols, arena, name));
    }
}

Engine *engine_new(EngineSettings settings)
{
    Arena first = {0};
    Engine *engine = arena_new(&first, Engine);
    engine->settings = settings;
    engine->workers = arena_array(&first, Worker, settings.threads);
    for (unsigned index = 0; index < settings.threads; index++) {
        engine->workers[index].engine = engine;
    }

    symbol_table_init(&engine->symbols, &first);
    engine->slots = (Slots){PTHREAD_MUTEX_INITIALIZER, FIRST_SLOT};
    reserve_slots(engine, &first);
    if (settings.inferred_files) {
        index_files(engine, &first);
    }
    engine->workers[0].arena = first;
    return engine;
}

void engine_free(Engine *engine)
{
    // The first worker's arena holds the engine itself, so it goes last.
    for (unsigned index = engine->settings.threads; index-- > 0;) {
        Worker worker = engine->workers[index];
        arena_free(&worker.job);
        arena_free(&worker.scratch);
        arena_free(&worker.units);
        arena_free(&worker.arena);
    }
}

size_t engine_size(const Engine *engine)
{
    size_t size = 0;
    for (unsigned index = 0; index < engine->settings.threads; index++) {
        size += arena_size(&engine->workers[index].arena);
    }
    return size;
}

void engine_forget_units(Engine *engine)
{
    engine->units = (SharedMap){0};
    for (unsigned index = 0; index < engine->settings.threads; index++) {
        arena_free(&engine->workers[index].units);
    }
}

void engine_trim(Engine *engine)
{
    size_t units = 0;
    for (unsigned index = 0; index < engine->settings.threads; index++) {
        units += arena_size(&engine->workers[index].units);
    }
    if (units > engine->settings.spare_memory) {
        engine_forget_units(engine);
    }
}

void worker_end_job(Worker *worker)
{
    worker->cyclic_units = (Map){0};
    arena_reset(&worker->job);
}

Symbol *worker_intern(Worker *worker, Text name)
{
    return symbol_intern(&worker->engine->symbols, &worker->arena, name);
}
