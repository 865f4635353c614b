// Chooses the sources to count, and remembers the count for as long as the files that it has read
// stay the same. A large project is counted by a sample.
#include "rewrite/units/census.h"

#include "rewrite/base/cache.h"
#include "rewrite/base/fields.h"
#include "rewrite/base/path.h"
#include "rewrite/base/watch.h"
#include "rewrite/project/discover.h"
#include "rewrite/project/kinds.h"
#include "rewrite/units/census_count.h"

#include <stdlib.h>
#include <unistd.h>

// Files and folders. Listing as many takes a hundredth of a short compilation for each thousand.
enum { MOST_ENTRIES = 4000 };

enum { LARGEST_SAMPLE = 200 };

static const char ROOT_MARKS[] = ".git .hg .humigrate.yaml";
static const char BUILD_FILES[] = "CMakeLists.txt Makefile GNUmakefile makefile meson.build";

static bool holds_any(Arena *arena, const char *folder, const char *names)
{
    StringList list = {0};
    strings_add_words(&list, arena, names);
    return vec_any(name, &list, access(path_join(arena, folder, *name), F_OK) == 0);
}

bool census_is_marked_as_root(Arena *arena, const char *folder)
{
    return holds_any(arena, folder, ROOT_MARKS);
}

const char *census_root(Arena *arena, const char *source, const char *directory)
{
    const char *real = path_resolve(arena, path_join(arena, directory, source));
    const char *folder = real ? path_folder(arena, real) : directory;
    const char *root = path_within(directory, folder) ? directory : folder;
    for (; !string_equal(folder, "/"); folder = path_folder(arena, folder)) {
        if (census_is_marked_as_root(arena, folder)) {
            return folder;
        }
        if (path_within(folder, root) && holds_any(arena, folder, BUILD_FILES)) {
            root = folder;
        }
    }
    return root;
}

bool census_samples(size_t index, size_t count)
{
    return (index * LARGEST_SAMPLE) % MAX(count, (size_t)LARGEST_SAMPLE) < LARGEST_SAMPLE;
}

// False when there are too many.
static bool list_files(StringList *paths, Arena *arena, const char *folder)
{
    Error ignored;
    StringList names = {0};
    Discovery discovery = {folder, "", .is_wanted = file_is_native, .most_entries = MOST_ENTRIES};
    if (discover_files(&names, arena, discovery, &ignored) != 0) {
        return false;
    }
    *paths = (StringList){0};
    vec_each (name, &names) {
        vec_push(arena, paths, path_join(arena, folder, *name));
    }
    return true;
}

// The project's files, or in a large one those of the highest folder above the source that can be
// listed quickly.
static StringList list_neighbourhood(Arena *arena, const CensusRequest *request)
{
    StringList paths = {0};
    if (!list_files(&paths, arena, request->root)) {
        const char *folder = path_folder(arena, request->source);
        while (!string_equal(folder, request->root) && list_files(&paths, arena, folder)) {
            folder = path_folder(arena, folder);
        }
    }
    vec_sort(&paths, string_compare);
    return paths;
}

// With no command to say so, any folder above a header may be one that is searched.
static void sample_neighbourhood(CensusRequest *request, Arena *arena)
{
    StringList paths = list_neighbourhood(arena, request);
    StringList sources = {0};
    Map known = {0};
    vec_each (path, &paths) {
        if (file_kind_of(*path) == FILE_CXX) {
            vec_push(arena, &sources, *path);
            continue;
        }
        for (const char *folder = path_folder(arena, *path);
             path_within(request->root, folder) && map_add(&known, arena, text_of(folder));
             folder = path_folder(arena, folder)) {
            vec_push(arena, &request->folders, folder);
        }
    }

    request->total = sources.count;
    vec_each (source, &sources) {
        if (census_samples((size_t)(source - sources.items), sources.count)) {
            vec_push(arena, &request->sample, *source);
        }
    }
}

static Text count_or_recall(Arena *arena, const char *cache, CensusRequest request)
{
    bool is_guessed = request.sample.count == 0;
    if (is_guessed) {
        sample_neighbourhood(&request, arena);
    }
    Buffer key = {.arena = arena};
    field_add(&key, request.root);
    field_add(&key, request.build);
    field_add_number(&key, is_guessed ? 0 : 1);
    field_add_number(&key, request.total);
    field_add_list(&key, &request.sample);
    field_add_list(&key, &request.folders);
    const char *path = cache_path(arena, cache, CACHE_PEERS, buffer_text(&key));
    Text counts;
    if (cache_load(&counts, arena, path) && watch_take(&(Watch){arena}, &counts)) {
        return counts;
    }

    StringList watched;
    counts = census_count(&watched, arena, &request, is_guessed);
    Buffer record = {.arena = arena};
    Watch watch = {arena, .started.tv_sec = time(NULL) + 1}; // it may be a little out of date
    watch_add_found(&watch, &watched);
    watch_write(&record, &watch);
    buffer_add(&record, counts);
    cache_store(arena, path, buffer_text(&record));
    return counts;
}

Census census_take(Arena *arena, const char *cache, CensusRequest request)
{
    Text counts = count_or_recall(arena, cache, request);
    Census census = {.digest = cache_digest(arena, counts)};
    census.importers = field_take_number(&counts);
    census.sources = field_take_number(&counts);
    while (counts.length > 0) {
        Usage usage = {field_take(&counts)};
        usage.users = field_take_number(&counts);
        usage.reachers = field_take_number(&counts);
        usage.first_user = field_take(&counts);
        usage.is_third_party = field_take_number(&counts);
        usage.is_doubtful = field_take_number(&counts);
        usage.marks = field_take(&counts);
        vec_push(arena, &census.usages, usage);
    }
    return census;
}

const Usage *census_usage(const Census *census, const char *header)
{
    return census->usages.count == 0 ? NULL
                                     : bsearch((const void *)&header, census->usages.items,
                                               census->usages.count, sizeof(Usage), string_compare);
}

size_t census_users(const Census *census, const char *header)
{
    const Usage *usage = census_usage(census, header);
    return usage ? usage->users : 0;
}

size_t census_users_without(const Census *census, const char *header, const StringList *others)
{
    const Usage *usage = census_usage(census, header);
    size_t all = 0;
    size_t without = 0;
    for (size_t source = 0; usage->marks[source] != '\0'; source++) {
        if (usage->marks[source] == MARK_USER) {
            all++;
            without +=
                !vec_any(other, others, census_usage(census, *other)->marks[source] == MARK_USER);
        }
    }
    return all > 0 ? usage->users * without / all : 0;
}
