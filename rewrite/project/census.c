// The count is cached under the names and stamps of all the files, so a launcher only lists them.
// Build folders and ignored files are left out: what a build generates must not change it midway.
#include "rewrite/project/census.h"

#include "rewrite/base/cache.h"
#include "rewrite/base/fields.h"
#include "rewrite/base/file.h"
#include "rewrite/base/limits.h"
#include "rewrite/base/path.h"
#include "rewrite/project/discover.h"
#include "rewrite/project/kinds.h"
#include "rewrite/project/library.h"

#include <string.h>
#include <unistd.h>

// Files and folders. Listing as many takes a hundredth of a short compilation for each thousand.
enum { MOST_ENTRIES = 4000 };

// Headers from outside the project. So many show which of the library's they use.
enum { MOST_OUTSIDERS = 400 };

static const char ROOT_MARKS[] = ".git .hg .humigrate.yaml";
static const char BUILD_FILES[] = "CMakeLists.txt Makefile GNUmakefile makefile meson.build";

typedef struct Node Node;

// A file of the project.
struct Node {
    const char *name;
    bool is_read;
    bool has_import;
    StringList counted;  // the headers that it names and that are counted
    VEC(Node *) reached; // the project's files that it names
    const Node *visitor; // the last source that came to it
};

typedef VEC(Node *) NodeList;

typedef struct {
    Arena *arena;
    const char *root;
    const StringList *folders;
    Map by_last_name; // to a NodeList
    Map outsiders;    // a name as it is written, to its Node; one that was not found has no name
    StringList outside_paths;
} Count;

static bool holds_any(Arena *arena, const char *folder, const char *names)
{
    StringList list = {0};
    strings_add_words(&list, arena, names);
    return vec_any(name, &list, access(path_join(arena, folder, *name), F_OK) == 0);
}

// The top of the work tree, or else the highest folder with a build file.
static const char *find_root(Arena *arena, const char *source, const char *directory)
{
    const char *folder = path_folder(arena, source);
    const char *root = path_within(directory, source) ? directory : folder;
    for (; !string_equal(folder, "/"); folder = path_folder(arena, folder)) {
        if (holds_any(arena, folder, ROOT_MARKS)) {
            return folder;
        }
        if (path_within(folder, root) && holds_any(arena, folder, BUILD_FILES)) {
            root = folder;
        }
    }
    return root;
}

// Of the files whose path ends in the name, the nearest to the includer.
static Node *resolve(const Count *count, const Node *includer, const char *name)
{
    const NodeList *nodes = map_get(&count->by_last_name, text_of(path_name(name)));
    name += strspn(name, "./");
    Node *best = NULL;
    for (size_t index = 0; nodes && index < nodes->count; index++) {
        Node *node = nodes->items[index];
        if (text_ends_with(text_of(node->name), name) &&
            (!best || string_shared_length(node->name, includer->name) >
                          string_shared_length(best->name, includer->name))) {
            best = node;
        }
    }
    return best;
}

// The header that a folder outside the project has, or NULL.
static Node *resolve_outside(Count *count, const char *name)
{
    Arena *arena = count->arena;
    Node *node = map_value(&count->outsiders, arena, text_of(name), sizeof(Node));
    for (size_t index = 0; !node->name && !node->is_read && index < count->folders->count &&
                           count->outside_paths.count < MOST_OUTSIDERS;
         index++) {
        const char *path = path_join(arena, count->folders->items[index], name);
        if (!path_within(count->root, path) && file_is_regular(path)) {
            node->name = path;
            vec_push(arena, &count->outside_paths, path);
        }
    }
    node->is_read |= !node->name;
    return node->name ? node : NULL;
}

static void read_line(Count *count, Node *node, Text line)
{
    line = text_trim(line);
    bool is_import = text_take_prefix(&line, "import");
    if (!is_import && !text_take_prefix(&line, "#")) {
        return;
    }
    line = text_trim(line);
    if (!is_import && !text_take_prefix(&line, "include")) {
        return;
    }

    line = text_trim(line);
    node->has_import |=
        is_import && (text_starts_with(line, "std;") || text_starts_with(line, "std.compat;"));
    bool is_angled = text_take_prefix(&line, "<");
    Text name;
    if ((!is_angled && !text_take_prefix(&line, "\"")) ||
        !text_split(&name, &line, is_angled ? '>' : '"')) {
        return;
    }
    const char *header = string_copy(count->arena, name);
    bool is_standard = is_angled && library_is_standard(name);
    Node *target = is_standard ? NULL : resolve(count, node, header);
    bool is_outside = !is_standard && !target;
    if (is_outside) {
        target = resolve_outside(count, header);
    }
    node->has_import |= is_import;
    if (is_import || is_standard || (is_outside && target)) {
        vec_push(count->arena, &node->counted, library_cxx_name(count->arena, header));
    }
    if (target) {
        vec_push(count->arena, &node->reached, target);
    }
}

static void read_node(Count *count, Node *node)
{
    Arena scratch = {0};
    Text text;
    Error ignored;
    const char *path = path_join(&scratch, count->root, node->name);
    if (file_read(&text, &scratch, path, LIMIT_FILE_SIZE, &ignored) == 0) {
        for (Text line; text_split(&line, &text, '\n');) {
            read_line(count, node, line);
        }
    }
    node->is_read = true;
    arena_free(&scratch);
}

// Gives the counted headers that a source reaches, each once. Returns whether it reaches an import.
static bool read_source(StringList *headers, Count *count, Node *source)
{
    Arena *arena = count->arena;
    NodeList queue = {0};
    bool has_import = false;
    vec_push(arena, &queue, source);
    while (queue.count > 0) {
        Node *node = queue.items[--queue.count];
        if (node->visitor == source) {
            continue;
        }
        node->visitor = source;
        if (!node->is_read) {
            read_node(count, node);
        }
        has_import |= node->has_import;
        vec_append(arena, headers, &node->counted);
        vec_append(arena, &queue, &node->reached);
    }

    strings_sort_unique(headers);
    return has_import;
}

// The counts are the numbers of importers and of sources, and then each header with its number.
// `outsiders` takes the files from outside the project that were read.
static Text count_files(StringList *outsiders, Arena *arena, const char *root,
                        const StringList *names, const CensusRequest *request)
{
    const StringList *peers = &request->peers;
    Count count = {arena, root, &request->folders};
    Node *nodes = arena_array(arena, Node, names->count);
    for (size_t index = 0; index < names->count; index++) {
        nodes[index].name = names->items[index];
        NodeList *alike = map_value(&count.by_last_name, arena,
                                    text_of(path_name(nodes[index].name)), sizeof(NodeList));
        vec_push(arena, alike, &nodes[index]);
    }

    StringList headers = {0};
    size_t importers = 0;
    size_t sources = 0;
    for (size_t index = 0; index < names->count; index++) {
        if (file_kind_of(nodes[index].name) != FILE_CXX) {
            continue;
        }
        StringList own = {0};
        bool imports = read_source(&own, &count, &nodes[index]);
        importers += imports;
        if (peers->count > 0 ? strings_contain(peers, path_join(arena, root, nodes[index].name))
                             : imports) {
            vec_append(arena, &headers, &own);
            sources++;
        }
    }

    *outsiders = count.outside_paths;
    Buffer record = {.arena = arena};
    field_add_number(&record, importers);
    field_add_number(&record, sources);
    vec_sort(&headers, string_compare);
    for (size_t first = 0, end = 0; first < headers.count; first = end) {
        while (end < headers.count && string_equal(headers.items[end], headers.items[first])) {
            end++;
        }
        field_add(&record, headers.items[first]);
        field_add_number(&record, end - first);
    }
    return buffer_text(&record);
}

static bool is_listed(const char *name)
{
    return file_is_native(name) || string_equal(name, ".gitignore");
}

// False when there are too many.
static bool list_files(StringList *names, Arena *arena, const char *root)
{
    Error ignored;
    *names = (StringList){0};
    Discovery discovery = {root, "", .is_wanted = is_listed, .most_entries = MOST_ENTRIES};
    if (discover_files(names, arena, discovery, &ignored) != 0) {
        *names = (StringList){0};
        return false;
    }
    vec_sort(names, string_compare);
    return true;
}

static void drop_ignored(StringList *names, Arena *arena, const char *folder)
{
    Repository *repository = NULL;
    Error ignored;
    if (!vec_any(name, names, string_equal(path_name(*name), ".gitignore")) ||
        repository_open(&repository, folder, &ignored) != 0 || !repository) {
        return;
    }
    const char *below = path_within(repository_root(repository), folder);
    if (below) {
        vec_keep(name, names, !repository_ignores(repository, path_join(arena, below, *name)));
    }
    repository_close(repository);
}

// One record is kept for a folder and its peers. It has the digest of the listing that it was made
// from, the stamps of the files from outside, and the counts.
static Text count_or_recall(Arena *arena, const char *cache, const char *folder, StringList names,
                            const CensusRequest *request)
{
    Buffer listing = {.arena = arena};
    vec_each (name, &names) {
        field_add(&listing, *name);
        field_add(&listing, cache_stamp(arena, path_join(arena, folder, *name)));
    }
    const char *digest = cache_digest(arena, buffer_text(&listing));
    Buffer key = {.arena = arena};
    field_add(&key, folder);
    field_add_list(&key, &request->peers);
    field_add_list(&key, &request->folders);
    const char *path = cache_path(arena, cache, "censuses", buffer_text(&key));
    Text counts;
    if (cache_load(&counts, arena, path) && string_equal(field_take(&counts), digest) &&
        cache_stamps_hold(&counts, arena)) {
        return counts;
    }

    drop_ignored(&names, arena, folder);
    StringList outsiders;
    counts = count_files(&outsiders, arena, folder, &names, request);
    Buffer record = {.arena = arena};
    field_add(&record, digest);
    cache_add_stamps(&record, &outsiders);
    buffer_add(&record, counts);
    cache_store(arena, path, buffer_text(&record));
    return counts;
}

Census census_take(Arena *arena, const char *cache, CensusRequest request)
{
    const char *source = request.source;
    const char *folder = find_root(arena, source, request.directory);
    StringList names;
    Census census = {.is_partial = !list_files(&names, arena, folder)};
    if (census.is_partial) {
        folder = path_folder(arena, source);
        list_files(&names, arena, folder);
    }

    Text counts = count_or_recall(arena, cache, folder, names, &request);
    census.digest = string_format(arena, "%d%s", census.is_partial, cache_digest(arena, counts));
    census.importers = field_take_number(&counts);
    census.sources = field_take_number(&counts);
    while (counts.length > 0) {
        const char *header = field_take(&counts);
        size_t *users = map_value(&census.users, arena, text_of(header), sizeof(size_t));
        *users = field_take_number(&counts);
        vec_push(arena, &census.headers, header);
    }
    return census;
}

size_t census_users(const Census *census, const char *header)
{
    const size_t *users = map_get(&census->users, text_of(header));
    return users ? *users : 0;
}
