#include "rewrite/compile/compilation.h"

#include "rewrite/base/cache.h"
#include "rewrite/base/file.h"
#include "rewrite/base/path.h"
#include "rewrite/command/environment.h"
#include "rewrite/compile/substitute.h"
#include "rewrite/compile/substitute_name.h"
#include "rewrite/project/root.h"

#include <unistd.h>

// The folders whose headers are not judged: the compiler's, and other libraries' system folders.
static StringList outside_folders(const Compilation *compilation)
{
    Arena *arena = compilation->arena;
    StringList folders = {0};
    vec_each (folder, &compilation->toolchain->folders) {
        const char *real = path_resolve(arena, *folder);
        if (real) {
            vec_push(arena, &folders, real);
        }
    }
    vec_each (folder, &compilation->search_order.folders) {
        const char *real = folder->chain >= CHAIN_SYSTEM && folder->chain != CHAIN_BUILT_IN
                               ? path_resolve(arena, folder->path)
                               : NULL;
        if (real && !path_within(compilation->root, real) &&
            !path_within(real, compilation->root) &&
            !path_within(compilation->command->directory, real) &&
            !vec_any(known, &folders, path_within(*known, real))) {
            vec_push(arena, &folders, real);
        }
    }
    return folders;
}

Reader reader_open_with(Compilation *compilation, EngineSettings settings)
{
    settings.root = "/";
    settings.outside = outside_folders(compilation);
    settings.logs_paths = true;
    settings.threads = 1;
    settings.toolchains = compilation->settings->toolchains;
    settings.double_byte = double_byte_of(compilation->flags.charset);
    Engine *engine = engine_new(settings);
    return (Reader){engine, engine->workers, setup_for(engine->workers, &compilation->flags)};
}

Reader reader_open(Compilation *compilation, ReadingDepth depth)
{
    return reader_open_with(
        compilation,
        (EngineSettings){.overlay = compilation->overlay,
                         .compares_orders = depth == READ_EVERYTHING && !compilation->overlay,
                         .depth = depth});
}

bool compilation_open(Compilation *compilation)
{
    Arena *arena = compilation->arena;
    clock_gettime(CLOCK_REALTIME, &compilation->started);
    compilation->store = (Store){arena, compilation->settings->cache};
    compilation->digests = arena_new(arena, Map);
    compilation->line = command_read(arena, compilation->command);
    compilation->flags = flags_of_line(arena, compilation->command, &compilation->line);
    if (compilation->flags.language != LANGUAGE_CXX) {
        return false;
    }

    // A compiler that could not be asked will say what is wrong when it is run.
    compilation->toolchain = toolchains_get(compilation->settings->toolchains, &compilation->flags);
    compilation->family = compilation->toolchain->family;
    compilation->search_order = search_order_of(arena, &compilation->flags, compilation->toolchain);
    compilation->prelude =
        prelude_of(arena, &compilation->flags, compilation->toolchain, &compilation->search_order);
    mapper_adopt(compilation);
    compilation->root =
        project_root_of(arena, compilation->command->file, compilation->command->directory);
    return !compilation->toolchain->notice;
}

void compilation_close(Compilation *compilation)
{
    store_close(&compilation->store, compilation->settings->cache_limit);
    if (compilation->work_folder) {
        file_remove_tree(compilation->arena, compilation->work_folder);
    }
    if (compilation->reader.engine && !compilation->borrows_reader) {
        engine_free(compilation->reader.engine);
    }
    if (compilation->full.engine) {
        engine_free(compilation->full.engine);
    }
}

static bool find_source(Compilation *compilation)
{
    const Command *command = compilation->command;
    const char *path = path_join(compilation->arena, command->directory, command->file);
    compilation->source = (Source){search_source(compilation->reader.worker, path), command->file};
    return compilation->source.found->file != NULL;
}

bool compilation_find_source(Compilation *compilation, ReadingDepth depth)
{
    compilation->reader = reader_open(compilation, depth);
    return find_source(compilation);
}

bool compilation_borrow_reader(Compilation *compilation, const Compilation *lead)
{
    Reader reader = lead->reader;
    StringList outside = outside_folders(compilation);
    if (compilation->toolchain != lead->toolchain || !string_equal(compilation->root, lead->root) ||
        !strings_equal(&outside, &reader.engine->settings.outside)) {
        return false;
    }
    reader.setup = setup_for(reader.worker, &compilation->flags);
    compilation->reader = reader;
    compilation->borrows_reader = true;
    compilation->digests = lead->digests;
    return find_source(compilation);
}

void compilation_read_source(Compilation *compilation)
{
    const Reader *reader = &compilation->reader;
    Source *source = &compilation->source;
    ReadingMode mode = {.is_textual = true, .keeps_every_use = true};
    source->textual = source->written =
        translate(reader->worker, source->found, reader->setup, mode);
    if (source->textual->has_header_imports) {
        mode.is_textual = false;
        source->written = translate(reader->worker, source->found, reader->setup, mode);
    }
    spell_files(source, compilation);
    named_imports_gather(&compilation->named_imports, source->textual);
}

const char *compilation_work_folder(Compilation *compilation)
{
    // In the cache, where eviction clears what a killed job has left.
    const char *parent = cache_section(compilation->arena, compilation->store.folder, CACHE_WORK);
    if (!compilation->work_folder) {
        cache_make_section(compilation->arena, parent);
        if (file_make_temporary_folder(&compilation->work_folder, compilation->arena, parent,
                                       compilation->error) == 0) {
            vec_push(compilation->arena, &compilation->store.used, compilation->work_folder);
        }
    }
    return compilation->work_folder;
}

void add_allocator_setting(StringList *settings, const Compilation *compilation)
{
    const char *tunables = compilation->family->allocator_tunables;
    if (tunables && !environment_get(&compilation->line, "GLIBC_TUNABLES")) {
        strings_format(settings, compilation->arena, "GLIBC_TUNABLES=%s", tunables);
    }
}

static int run_process(ProcessResult *run, Compilation *compilation, const Process *process,
                       const ProvisionList *units)
{
    Arena *arena = compilation->arena;
    if (!units || !compilation->family->has_mapper) {
        return process_run(run, arena, process, compilation->error);
    }
    ProvisionList known;
    vec_copy(arena, &known, units);
    vec_append(arena, &known, &compilation->modules);
    return mapper_run(run, arena, *process, &known, compilation->error);
}

static int run_with_substitutes(ProcessResult *run, Compilation *compilation, Process process,
                                const Invocation *invocation)
{
    const char *folder =
        invocation->substitutes ? invocation->substitutes : compilation->substitutes;
    if (!folder) {
        return run_process(run, compilation, &process, invocation->units);
    }

    Text bytes = {(const char *)SUBSTITUTE_PRELOAD_BYTES, SUBSTITUTE_PRELOAD_SIZE};
    int library = process_preload(&process, compilation->arena, bytes, compilation->error);
    if (library < 0) {
        return -1;
    }
    strings_format(&process.settings, compilation->arena, SUBSTITUTES_VARIABLE "=%s", folder);
    int outcome = run_process(run, compilation, &process, invocation->units);
    close(library);
    return outcome;
}

int compilation_run(Compilation *compilation, const Invocation *invocation)
{
    Arena *arena = compilation->arena;
    Process process = {.directory = compilation->command->directory,
                       .forwards_signals = compilation->settings->forwards_signals};
    vec_append(arena, &process.arguments, &invocation->arguments);

    // A ccache inside a wrapper would not see what is behind a unit.
    vec_append(arena, &process.settings, &compilation->line.environment);
    vec_push(arena, &process.settings, "CCACHE_DISABLE=1");
    add_allocator_setting(&process.settings, compilation);
    if (compilation->settings->wants_color) {
        vec_push(arena, &process.arguments, "-fdiagnostics-color=always");
    }

    ProcessResult run;
    if (run_with_substitutes(&run, compilation, process, invocation) != 0) {
        return -1;
    }

    ProcessResult *whole = &compilation->result->process;
    run.errors = text_of(string_format(arena, "%.*s%.*s", (int)whole->errors.length,
                                       whole->errors.length > 0 ? whole->errors.data : "",
                                       TEXT_ARGS(run.errors)));
    *whole = run;
    return run.status;
}

bool compilation_has_crashed(const Compilation *compilation)
{
    Text errors = compilation->result->process.errors;
    return compilation->family->may_crash && (text_contains(errors, "internal compiler error") ||
                                              text_contains(errors, "confused by earlier errors"));
}

bool compilation_is_system(const Compilation *compilation, const File *file)
{
    const SearchPath *search = compilation->reader.setup->search;
    bool is_system = !file->in_tree;
    for (size_t index = search->first_system; index < search->folders.count; index++) {
        is_system |= path_within(search->folders.items[index]->path, file->path) != NULL;
    }
    return is_system;
}
