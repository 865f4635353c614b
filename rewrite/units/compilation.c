#include "rewrite/units/compilation.h"

#include "rewrite/base/file.h"
#include "rewrite/base/path.h"

static void open_reader(Reader *reader, Compilation *compilation, ReadingDepth depth)
{
    EngineSettings settings = {.root = "/",
                               .overlay =
                                   compilation->overlay.context ? &compilation->overlay : NULL,
                               .logs_paths = depth == READ_DIRECTIVES,
                               .depth = depth,
                               .threads = 1,
                               .toolchains = compilation->settings->toolchains,
                               .double_byte = double_byte_of(compilation->flags.charset)};
    vec_each (folder, &compilation->toolchain->folders) {
        const char *real = path_resolve(compilation->arena, *folder);
        if (real) {
            vec_push(compilation->arena, &settings.outside, real);
        }
    }
    reader->engine = engine_new(settings);
    reader->worker = reader->engine->workers;
    reader->setup = setup_for(reader->worker, &compilation->flags);
}

bool compilation_open(Compilation *compilation)
{
    Arena *arena = compilation->arena;
    clock_gettime(CLOCK_REALTIME, &compilation->started);
    compilation->store = (Store){arena, compilation->settings->cache};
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
    return !compilation->toolchain->notice && toolchain_has_modules(compilation->toolchain);
}

void compilation_close(Compilation *compilation)
{
    store_close(&compilation->store, compilation->settings->cache_limit);
    if (compilation->work_folder) {
        file_remove_tree(compilation->arena, compilation->work_folder);
    }
    if (compilation->quick.engine) {
        engine_free(compilation->quick.engine);
    }
    if (compilation->full.engine) {
        engine_free(compilation->full.engine);
    }
}

bool compilation_read_source(Compilation *compilation)
{
    Reader *reader = &compilation->quick;
    const Command *command = compilation->command;
    open_reader(reader, compilation, READ_DIRECTIVES);
    const Found *found = search_source(
        reader->worker, path_join(compilation->arena, command->directory, command->file));
    if (!found->file) {
        return false;
    }

    const Translation *textual = translate(reader->worker, found, reader->setup, WORLD_TEXTUAL);
    const Translation *written =
        textual->has_header_imports ? translate(reader->worker, found, reader->setup, WORLD_WRITTEN)
                                    : textual;
    compilation->source = (Source){found, command->file, written, textual};
    compilation->result->has_imports = textual->has_header_imports;
    return true;
}

const Reader *compilation_full_reader(Compilation *compilation)
{
    if (!compilation->full.engine) {
        open_reader(&compilation->full, compilation, READ_EVERYTHING);
    }
    return &compilation->full;
}

const char *compilation_work_folder(Compilation *compilation)
{
    // In the cache, where eviction clears what a killed job has left.
    const char *parent = path_join(compilation->arena, compilation->settings->cache, "work");
    if (!compilation->work_folder) {
        file_make_folders(compilation->arena, parent);
        file_make_temporary_folder(&compilation->work_folder, compilation->arena, parent,
                                   compilation->error);
    }
    return compilation->work_folder;
}

int compilation_run(Compilation *compilation, const StringList *arguments,
                    const ProvisionList *units)
{
    Arena *arena = compilation->arena;
    Process process = {.directory = compilation->command->directory,
                       .settings = compilation->line.environment};
    vec_append(arena, &process.arguments, arguments);
    if (compilation->settings->wants_color) {
        vec_push(arena, &process.arguments, "-fdiagnostics-color=always");
    }

    ProcessResult run;
    bool maps = units && compilation->family->has_mapper;
    if ((maps ? mapper_run(&run, arena, process, units, compilation->error)
              : process_run(&run, arena, &process, compilation->error)) != 0) {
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
    const SearchPath *search = compilation->quick.setup->search;
    bool is_system = !file->in_tree;
    for (size_t index = search->first_system; index < search->folders.count; index++) {
        is_system |= path_within(search->folders.items[index]->path, file->path) != NULL;
    }
    return is_system;
}
