#include "rewrite/base/encoding.h"
#include "rewrite/base/path.h"
#include "rewrite/project/file_kind.h"
#include "tests/fuzz/fuzz.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_FILES = 32 };

static const char SYSTEM_FOLDER[] = "/humigrate-system";

void require(bool holds, const char *property)
{
    if (!holds) {
        fprintf(stderr, "not true: %s\n", property);
        abort();
    }
}

static bool is_well_formed(Arena *arena, Text bytes)
{
    Text text;
    Encoding encoding;
    Arena scratch = {0};
    SymbolTable *symbols = arena_new(arena, SymbolTable);
    symbol_table_init(symbols, arena);
    bytes.data = string_copy(arena, bytes);
    bool is_good = !encoding_decode(&text, &encoding, arena, bytes) &&
                   !outline_read(text, symbols, arena, &scratch).fault;
    arena_free(&scratch);
    return is_good;
}

void require_sound_changes(Arena *arena, const ChangeList *changes)
{
    vec_each (change, changes) {
        require(!text_equal(change->before, change->after), "a change changes something");
        require(is_well_formed(arena, change->after), "comments and conditionals still close");
    }
}

static const SampleFile *file_at(const Sample *sample, const char *path)
{
    vec_each (file, &sample->files) {
        if (string_equal(file->path, path)) {
            return file;
        }
    }
    return NULL;
}

static Presence find(void *context, const char *path)
{
    return file_at(context, path) ? PRESENCE_REPLACED : PRESENCE_ABSENT;
}

static int read_bytes(Text *bytes, void *context, Arena *arena, const char *path, Error *error)
{
    const SampleFile *file = file_at(context, path);
    if (!file) {
        return error_set(error, "%s: not in the sample", path);
    }
    *bytes = (Text){string_copy(arena, file->bytes), file->bytes.length};
    return 0;
}

static SampleFile *add_file(Sample *sample, const char *name)
{
    Arena *arena = &sample->arena;
    bool is_system = string_starts_with(name, "sys");
    const char *path = string_format(arena, "%s/%s", is_system ? SYSTEM_FOLDER : "", name);
    if (name[0] == '\0' || strchr(name, '/') || file_at(sample, path) ||
        sample->files.count == MOST_FILES) {
        return NULL;
    }

    if (!is_system) {
        vec_push(arena, &sample->names, name);
    }
    if (!is_system && file_kind_is_source(file_kind_of(name))) {
        Command command = {"/", path};
        const char *words[] = {"c++", "-std=c++20", "-I/", "-isystem", SYSTEM_FOLDER, path};
        for (size_t index = 0; index < COUNT_OF(words); index++) {
            vec_push(arena, &command.arguments, words[index]);
        }
        vec_push(arena, &sample->commands, command);
    }
    vec_push(arena, &sample->files, (SampleFile){path, {"", 0}});
    return &sample->files.items[sample->files.count - 1];
}

void sample_read(Sample *sample, Text input)
{
    *sample = (Sample){.overlay = {sample, find, read_bytes}};
    SampleFile *file = NULL;
    const char *end = input.data + input.length;
    Text line;
    for (Text rest = input; text_split(&line, &rest, '\n');) {
        const char *next = line.data + line.length < end ? line.data + line.length + 1 : end;
        if (text_starts_with(line, "--- ") || text_starts_with(line, "=== ")) {
            file = add_file(sample, string_copy(&sample->arena, text_slice(line, 4, line.length)));
        } else if (file) {
            const char *start = file->bytes.length > 0 ? file->bytes.data : line.data;
            file->bytes = (Text){start, (size_t)(next - start)};
        }
    }
    strings_sort_unique(&sample->names);
}

void sample_open(Sample *sample, Text input)
{
    sample_read(sample, input);
    setenv("PATH", "/nonexistent", 1);
    sample->toolchains = toolchains_new((ToolchainSettings){0});
    EngineSettings settings = {
        .root = "/", .overlay = &sample->overlay, .threads = 1, .toolchains = sample->toolchains};
    vec_push(&sample->arena, &settings.outside, SYSTEM_FOLDER);
    sample->engine = engine_new(settings);
}

static void add_step(Buffer *text, const Passage *passage)
{
    // Whether an undefined name is a read or a plain name depends on which files were loaded.
    buffer_format(text, "%s:", passage->file->path);
    vec_each (read, &passage->reads) {
        if (read->value) {
            buffer_format(text, " %s from %s:%u", read->name->name,
                          read->value->file ? read->value->file->path : "", read->value->offset);
        }
    }
    buffer_format(text, ", %u written, %u declared\n", passage->writes.count,
                  passage->declarations.count);
}

const char *sample_transcript(Sample *sample, Arena *arena, size_t command, ReadingMode mode)
{
    Worker *worker = sample->engine->workers;
    Flags flags = flags_read(&worker->job, &sample->commands.items[command]);
    const Found *source = search_source(worker, sample->commands.items[command].file);
    const Translation *read = translate(worker, source, setup_for(worker, &flags), mode);

    Buffer text = {.arena = arena};
    vec_each (passage, &read->steps) {
        add_step(&text, *passage);
    }
    vec_each (file, &read->files) {
        buffer_format(&text, "found %s\n", (*file)->path);
    }
    vec_each (inclusion, &read->inclusions) {
        buffer_format(&text, "entered %s at %u\n", inclusion->file->path, inclusion->first_step);
    }
    vec_each (visit, &read->unusual) {
        buffer_format(&text, "rare at %u\n", visit->step);
    }
    vec_each (site, &read->sites) {
        buffer_format(&text, "steps %u to %u, %s, %d %d\n", site->step, site->end_step,
                      scope_describe(arena, site->scope), site->pragma != NULL,
                      site->follows_declaration);
    }
    buffer_format(&text, "%u faults, %u leaks, %u anomalies, %u redefinitions, %d %d\n",
                  read->faults.count, read->leaks.count, read->guard_anomalies.count,
                  read->redefinitions.count, read->has_once_files, read->is_order_sensitive);
    worker_end_job(worker);
    return buffer_string(&text);
}

void sample_close(Sample *sample)
{
    engine_free(sample->engine);
    toolchains_free(sample->toolchains);
    arena_free(&sample->arena);
}
