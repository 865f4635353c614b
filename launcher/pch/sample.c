// The sources that stand for a build when its precompiled headers are planned.
#include "launcher/pch/usage.h"
#include "rewrite/base/fields.h"
#include "rewrite/base/path.h"
#include "rewrite/project/discover.h"

// Listing a thousand files and folders takes a hundredth of a short compilation.
enum { MOST_ENTRIES = 4000 };

// Spreads the sample evenly over `count` sources.
static bool is_sampled(size_t index, size_t count)
{
    return (index * LARGEST_SAMPLE) % MAX(count, (size_t)LARGEST_SAMPLE) < LARGEST_SAMPLE;
}

static bool is_cxx_source(const char *name)
{
    return file_kind_of(name) == FILE_CXX;
}

// Returns false when the folder has too many entries.
static bool list_sources(StringList *paths, Arena *arena, const char *folder)
{
    StringList names = {0};
    Discovery discovery = {folder, "", .is_wanted = is_cxx_source, .most_entries = MOST_ENTRIES};
    if (discover_files(&names, arena, discovery, IGNORE_ERROR) != 0) {
        return false;
    }
    *paths = (StringList){0};
    vec_append_each(arena, paths, name, &names, path_join(arena, folder, *name));
    return true;
}

// The project's sources, or in a large one those of the highest folder above the job's that can be
// listed quickly.
static StringList list_neighbours(const Compilation *compilation)
{
    Arena *arena = compilation->arena;
    StringList paths = {0};
    if (!list_sources(&paths, arena, compilation->root)) {
        const char *folder = path_folder(arena, compilation->source.found->file->path);
        while (path_within(compilation->root, folder) && !string_equal(folder, compilation->root) &&
               list_sources(&paths, arena, folder)) {
            folder = path_folder(arena, folder);
        }
    }
    vec_sort(&paths, string_compare);
    return paths;
}

// The job's options that its neighbours are likely to have too. A macro that has the source's name
// in its value is not among them.
static StringList common_options(const Compilation *compilation)
{
    Arena *arena = compilation->arena;
    const char *name = path_name(compilation->command->file);
    const char *stem = string_copy(arena, (Text){name, strcspn(name, ".")});
    StringList words = {0};
    vec_push(arena, &words, compilation->line.compiler);
    add_unit_options(&words, arena, &compilation->line, WITHOUT_WARNINGS);
    vec_each (option, &compilation->line.options) {
        const char *value = strchr(option->value, '=');
        if (option_is_for_search(option) || option_is_for_prelude(option) ||
            option->kind == OPTION_UNDEFINE ||
            (option->kind == OPTION_DEFINE && !(value && strstr(value, stem)))) {
            option_add_words(&words, arena, option);
        }
    }
    return words;
}

Buffer sample_key(const Job *job)
{
    const Compilation *compilation = &job->compilation;
    const Peers *peers = &job->session->peers;
    StringList words = peers->count > 0 ? (StringList){0} : common_options(compilation);
    Buffer key = key_of_command(compilation, &words);
    if (peers->count > 0) {
        field_add(&key, peers->record);
        field_add(&key, cache_stamp(key.arena, peers->database));
        return key;
    }
    StringList neighbours = list_neighbours(compilation);
    field_add_list(&key, &neighbours);
    vec_each (folder, &compilation->search_order.folders) {
        field_add(&key, folder->path);
    }
    return key;
}

static PeerSample sample_neighbours(const Compilation *compilation)
{
    Arena *arena = compilation->arena;
    StringList neighbours = list_neighbours(compilation);
    StringList options = common_options(compilation);
    PeerSample sample = {.total = neighbours.count};
    for (size_t index = 0; index < neighbours.count; index++) {
        if (is_sampled(index, neighbours.count)) {
            Command command = {compilation->command->directory, neighbours.items[index]};
            vec_append(arena, &command.arguments, &options);
            vec_push(arena, &command.arguments, command.file);
            vec_push(arena, &sample.commands, command);
        }
    }
    return sample;
}

PeerSample sample_take(const Job *job)
{
    const Compilation *compilation = &job->compilation;
    const Peers *peers = &job->session->peers;
    if (peers->count == 0) {
        return sample_neighbours(compilation);
    }

    Arena *arena = compilation->arena;
    PeerSample sample = {.total = peers->count};
    size_t index = 0;
    for (size_t batch = 0; batch < peers->batch_count; batch++) {
        vec_each_of (command, peers_read_batch(peers, arena, batch)) {
            if (is_sampled(index++, peers->count)) {
                CommandLine line = command_parse(arena, &command->arguments);
                Command own = {command->directory, command->file};
                vec_push(arena, &own.arguments, compilation->toolchain->program);
                command_add_options(&own.arguments, arena, option, &line, true);
                vec_push(arena, &sample.commands, own);
            }
        }
    }
    return sample;
}
