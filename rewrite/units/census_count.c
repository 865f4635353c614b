// Follows the includes and imports of each source, in every branch. Build folders and ignored files
// are left out: what a build generates must not change the count midway.
#include "rewrite/units/census_count.h"

#include "rewrite/base/fields.h"
#include "rewrite/base/file.h"
#include "rewrite/base/limits.h"
#include "rewrite/base/path.h"
#include "rewrite/git/repository.h"
#include "rewrite/lex/disguise.h"
#include "rewrite/project/kinds.h"
#include "rewrite/project/library.h"
#include "rewrite/project/third_party.h"

#include <string.h>

// Every job checks the files that were read. So many show what the sources have in common.
enum { MOST_OWN_FILES = 1500, MOST_OUTSIDERS = 400 };

typedef struct Node Node;

typedef struct {
    const char *name; // as it is written, or as the library's C++ headers call it
    Node *target;     // NULL for the library's
    bool is_import;
    bool is_certain; // no conditional comes before it, but for a guard
} Line;

struct Node {
    const char *path;
    bool is_own;
    bool is_read;
    bool has_import;
    HeaderLanguage language; // of an outsider
    VEC(Line) lines;
    const Node *visitor; // the last source that came to it
};

typedef struct {
    Usage usage;
    const Node *last_user;
    const Node *last_reacher;
    Node *outsider; // the header, if the project names it
    char *marks;    // see Usage
    bool is_certain;
} Tally;

typedef struct {
    Arena *arena;
    const CensusRequest *request;
    Repository *repository; // may be NULL
    Map folders_by_entry;   // a name to the StringList of the request's folders that have it
    Map nodes;              // by path
    Map tallies_by_header;
    VEC(Tally *) tallies;
    size_t source; // the index in the sample of the one that is being counted
    size_t own_files;
    size_t outsiders;
    StringList watched;
} Count;

static bool is_generated(const Count *count, const char *path)
{
    const char *build = count->request->build;
    const char *name =
        count->repository ? path_within(repository_root(count->repository), path) : NULL;
    return (build && path_within(build, path)) ||
           (name && name[0] != '\0' && repository_ignores(count->repository, name) &&
            !repository_tracks(count->repository, name));
}

static void index_folders(Count *count)
{
    Arena *arena = count->arena;
    vec_each (folder, &count->request->folders) {
        StringList entries =
            is_generated(count, *folder) ? (StringList){0} : file_list_folder(arena, *folder);
        vec_each (entry, &entries) {
            StringList *folders =
                map_value(&count->folders_by_entry, arena, text_of(*entry), sizeof(StringList));
            vec_push(arena, folders, *folder);
        }
    }
}

// NULL if there is no such file, or it does not count.
static Node *node_at(Count *count, const char *path)
{
    path = path_normalize(count->arena, path);
    Node *node = map_get(&count->nodes, text_of(path));
    if (!node) {
        node = map_value(&count->nodes, count->arena, text_of(path), sizeof(Node));
        node->path = file_is_regular(path) && !is_generated(count, path) ? path : NULL;
        node->is_own = path_within(count->request->root, path) != NULL;
    }
    return node->path ? node : NULL;
}

// The folders are those of many commands, so the one nearest to the includer wins.
static Node *resolve(Count *count, const Node *includer, const char *name, bool is_angled)
{
    Arena *arena = count->arena;
    const char *beside = path_join(arena, path_folder(arena, includer->path), name);
    Node *best = is_angled ? NULL : node_at(count, beside);
    const StringList *folders =
        best ? NULL : map_get(&count->folders_by_entry, (Text){name, strcspn(name, "/")});
    for (size_t index = 0; folders && index < folders->count; index++) {
        Node *node = node_at(count, path_join(arena, folders->items[index], name));
        if (node && (!best || string_shared_length(node->path, includer->path) >
                                  string_shared_length(best->path, includer->path))) {
            best = node;
        }
    }
    if (!best && !is_angled && includer->is_own && !is_generated(count, beside)) {
        vec_push(arena, &count->watched, beside);
    }
    return best;
}

static void add_line(Count *count, Node *node, const HeaderLine *line)
{
    Arena *arena = count->arena;
    Text name = text_slice(line->header, 1, line->header.length - 1);
    bool is_angled = line->header.data[0] == '<';
    node->has_import |= line->is_import;
    if (is_angled && library_is_standard(name)) {
        const char *header = library_cxx_name(arena, string_copy(arena, name));
        vec_push(arena, &node->lines, (Line){header});
        return;
    }

    const char *header = string_copy(arena, name);
    Node *target = resolve(count, node, header, is_angled);
    if (target) {
        unsigned guards = file_kind_of(node->path) == FILE_CXX ? 0 : 1;
        vec_push(arena, &node->lines,
                 (Line){header, target, line->is_import, line->conditionals <= guards});
    }
}

static void read_node(Count *count, Node *node)
{
    Arena scratch = {0};
    Text text;
    Error ignored;
    node->is_read = true;
    vec_push(count->arena, &count->watched, node->path);
    if (file_read(&text, &scratch, node->path, LIMIT_FILE_SIZE, &ignored) == 0) {
        node->language = node->is_own ? HEADER_CXX : header_language(&scratch, node->path, text);
        HeaderLineList lines = find_header_lines(&scratch, text);
        vec_each (line, &lines) {
            add_line(count, node, line);
        }
    }
    arena_free(&scratch);
}

static bool may_read(Count *count, const Node *node)
{
    return node->is_own ? count->own_files++ < MOST_OWN_FILES : count->outsiders++ < MOST_OUTSIDERS;
}

typedef VEC(Node *) NodeList;

// The files that a source reaches, the nearest first.
static NodeList reach(Count *count, Node *source)
{
    NodeList reached = {0};
    source->visitor = source;
    vec_push(count->arena, &reached, source);
    for (size_t index = 0; index < reached.count; index++) {
        Node *node = reached.items[index];
        if (!node->is_read && (index == 0 || may_read(count, node))) {
            read_node(count, node);
        }
        vec_each (line, &node->lines) {
            if (line->target && line->target->visitor != source) {
                line->target->visitor = source;
                vec_push(count->arena, &reached, line->target);
            }
        }
    }
    return reached;
}

static void add_user(Count *count, const Node *source, const Node *node, const Line *line)
{
    Tally *tally =
        map_value(&count->tallies_by_header, count->arena, text_of(line->name), sizeof(Tally));
    if (!tally->last_reacher) {
        tally->usage.header = line->name;
        vec_push(count->arena, &count->tallies, tally);
    }
    tally->usage.reachers += tally->last_reacher != source;
    tally->last_reacher = source;
    if (line->is_import || !line->target || !line->target->is_own) {
        tally->usage.first_user = tally->last_user ? tally->usage.first_user : source->path;
        tally->usage.users += tally->last_user != source;
        tally->last_user = source;
    }
    if (node->is_own && line->target && !line->target->is_own) {
        tally->outsider = line->target;
        tally->is_certain |= line->is_certain;
        size_t sample = count->request->sample.count;
        if (!tally->marks) {
            tally->marks = memset(arena_alloc(count->arena, sample + 1), MARK_OTHER, sample);
        }
        tally->marks[count->source] = MARK_USER;
    }
}

// A header that only gathers others is looked through, for a few steps.
static bool has_cxx(Count *count, Node *node, unsigned steps)
{
    if (!node->is_read) {
        read_node(count, node);
    }
    return node->language == HEADER_CXX ||
           (node->language == HEADER_GATHERING && steps > 0 &&
            vec_any(line, &node->lines, line->target && has_cxx(count, line->target, steps - 1)));
}

static int compare_tallies(const void *left, const void *right)
{
    return strcmp((*(Tally *const *)left)->usage.header, (*(Tally *const *)right)->usage.header);
}

static size_t scaled(const CensusRequest *request, size_t in_sample)
{
    return request->sample.count > 0 ? in_sample * request->total / request->sample.count : 0;
}

static void add_usages(Buffer *record, Count *count)
{
    enum { MOST_GATHERING_STEPS = 3 };
    vec_sort(&count->tallies, compare_tallies);
    vec_each (each, &count->tallies) {
        const Tally *tally = *each;
        field_add(record, tally->usage.header);
        field_add_number(record, scaled(count->request, tally->usage.users));
        field_add_number(record, scaled(count->request, tally->usage.reachers));
        field_add(record, tally->usage.first_user);
        field_add_number(record, tally->outsider && !header_is_private(tally->usage.header) &&
                                     has_cxx(count, tally->outsider, MOST_GATHERING_STEPS));
        field_add_number(record, tally->outsider && !tally->is_certain);
        field_add(record, tally->marks);
    }
}

Text census_count(StringList *watched, Arena *arena, const CensusRequest *request,
                  bool counts_only_importers)
{
    Count count = {arena, request};
    Error ignored;
    repository_open(&count.repository, request->root, &ignored);
    index_folders(&count);

    size_t importers = 0;
    size_t sources = 0;
    vec_each (path, &request->sample) {
        Node *source = node_at(&count, *path);
        NodeList reached = source && source->is_own ? reach(&count, source) : (NodeList){0};
        bool imports = vec_any(node, &reached, (*node)->has_import);
        importers += imports;
        if (reached.count == 0 || (counts_only_importers && !imports)) {
            continue;
        }
        sources++;
        count.source = (size_t)(path - request->sample.items);
        vec_each (node, &reached) {
            vec_each (line, &(*node)->lines) {
                if ((*node)->is_own || !line->target) {
                    add_user(&count, source, *node, line);
                }
            }
        }
    }

    Buffer record = {.arena = arena};
    field_add_number(&record, scaled(request, importers));
    field_add_number(&record, scaled(request, sources));
    add_usages(&record, &count);
    repository_close(count.repository);
    strings_sort_unique(&count.watched);
    *watched = count.watched;
    return buffer_text(&record);
}
