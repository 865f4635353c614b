// Which of the listed headers the interface includes. Those that reach the most come first, and one
// that an earlier one has reached is not named again: it may be meant only for that. A header for
// another platform, or one that only a single source may include, is left out with a warning.
#include "module_generator/draft.h"
#include "rewrite/base/file.h"
#include "rules/dependency/facts.h"

enum { DEEPEST_FOLDER = 8 };

typedef struct {
    File *file;
    FileList reach;      // the listed headers that it reads in every build, itself among them
    const char *refusal; // why it is left out, or NULL
    bool is_part;        // it belongs to another header, which includes it in other configurations
} ListedHeader;

typedef VEC(ListedHeader) ListedHeaderList;

static void add_if_listed(ListedHeaderList *headers, const ModuleDraft *draft, const char *path)
{
    bool may_be_header = file_kind_of(path) == FILE_HEADER || *path_extension(path) == '\0';
    File *file = may_be_header ? file_find(draft->worker, path) : NULL;
    if (file && module_lists(draft->run->settings->policy, draft->spec, draft->search, file) &&
        !vec_any(header, headers, header->file == file)) {
        vec_push(draft->arena, headers, (ListedHeader){file_load(draft->worker, file)});
    }
}

static void add_folder(ListedHeaderList *headers, const ModuleDraft *draft, const char *folder,
                       unsigned depth)
{
    vec_each_of (name, file_list_folder(draft->arena, folder)) {
        const char *path = path_join(draft->arena, folder, *name);
        if (!file_is_folder(path)) {
            add_if_listed(headers, draft, path);
        } else if (depth < DEEPEST_FOLDER && **name != '.') {
            add_folder(headers, draft, path, depth + 1);
        }
    }
}

static ListedHeaderList list_headers(const ModuleDraft *draft)
{
    ListedHeaderList headers = {0};
    StringList matching = {0};
    vec_each (name, &draft->run->files.all) {
        const char *pattern = patterns_match(&draft->spec->headers, *name);
        if (pattern) {
            vec_push(draft->arena, &matching, pattern);
            add_if_listed(&headers, draft, draft_path(draft, *name));
        }
    }

    // The search path is gone through only for a library that the tree does not have.
    strings_sort_unique(&matching);
    if (headers.count == 0 ||
        (draft->spec->exports_all && matching.count < draft->spec->headers.count)) {
        vec_each (folder, &draft->search->folders) {
            add_folder(&headers, draft, (*folder)->path, 0);
        }
    }
    return headers;
}

const char *find_refusal(Arena *arena, const Translation *alone, NameTable *names)
{
    if (alone->faults.count > 0) {
        const Fault *fault = alone->faults.items;
        return string_format(arena,
                             fault->kind == FAULT_MISSING_HEADER
                                 ? "%s includes %s, which is not found"
                                 : "%s stops the preprocessor: %s",
                             fault->file->name, fault->message);
    }
    if (alone->has_header_imports) {
        return "it has header imports, which a module's global fragment cannot have";
    }
    names_load(names, alone);
    const Hazard *hazard = find_forbidden_definition(&(UnitFacts){0}, arena, names, NULL);
    return hazard && hazard->rule == RULE_EXTERNAL_DEFINITION ? hazard->message : NULL;
}

static void try_alone(ListedHeader *header, const ModuleDraft *draft, const ListedHeaderList *all,
                      NameTable *names)
{
    vec_append_each(draft->arena, &header->reach, other, all, other->file);
    const Found *found = search_source(draft->worker, header->file->path);
    vec_each (build, &draft->builds) {
        const Translation *alone = translate(draft->worker, found, build->setup, MODE_TEXTUAL);
        vec_keep(file, &header->reach, vec_contains(&alone->files, *file));
        header->refusal =
            header->refusal ? header->refusal : find_refusal(draft->arena, alone, names);
        worker_end_job(draft->worker);
    }
}

// Marks the headers that `outer` includes only in other configurations, and that include it in turn
// or cannot be read alone. The definitions of an optionally header-only library are such a part.
static void mark_parts(ListedHeaderList *headers, const ModuleDraft *draft,
                       const ListedHeader *outer)
{
    const Found *found = search_source(draft->worker, outer->file->path);
    PossibleIncludeList includes = includes_in_any_branch(draft->worker, draft->search, found);
    vec_each (header, headers) {
        header->is_part |=
            vec_any(include, &includes, include->found && include->found->file == header->file) &&
            !vec_contains(&outer->reach, header->file) &&
            (header->refusal || vec_contains(&header->reach, outer->file));
    }
}

static int compare_headers(const void *left_item, const void *right_item)
{
    const ListedHeader *left = left_item;
    const ListedHeader *right = right_item;
    return left->reach.count != right->reach.count ? ORDER_OF(right->reach.count, left->reach.count)
                                                   : strcmp(left->file->name, right->file->name);
}

static void choose(const ModuleDraft *draft, const ListedHeaderList *headers)
{
    PointerMap reached = {0};
    Buffer includes = {.arena = draft->arena};
    draft->generated->headers.count = 0;
    vec_each (header, headers) {
        if (header->refusal || header->is_part || pointer_map_has(&reached, header->file)) {
            continue;
        }
        vec_push(draft->arena, &draft->generated->headers, header->file);
        buffer_format(&includes, "#include \"%s\"\n", header->file->path);
        vec_each (file, &header->reach) {
            pointer_map_add(&reached, draft->arena, *file);
        }
    }
    draft->generated->absolute_includes = buffer_string(&includes);
}

// Those of the own files that the chosen headers reach without passing through another module's.
static PointerMap reached_directly(const ModuleDraft *draft, const PointerMap *own)
{
    IncludeWalk walk = {draft->worker, draft->search};
    vec_each (header, &draft->generated->headers) {
        include_walk_enter(&walk, search_source(draft->worker, (*header)->path));
    }
    for (const PossibleInclude *each; (each = include_walk_next(&walk));) {
        if (each->found && pointer_map_has(own, each->found->file)) {
            include_walk_enter(&walk, each->found);
        }
    }
    PointerMap reached = {0};
    vec_each (found, &walk.entered) {
        pointer_map_add(&reached, draft->arena, (*found)->file);
    }
    return reached;
}

// If Clang finds an error in a chosen header, that header is refused, and `refused` points to it.
static int read_build(ListedHeader **refused, HeaderBuild *build, const ModuleDraft *draft,
                      const ListedHeaderList *headers)
{
    Arena *arena = draft->arena;
    const RunSettings *settings = draft->run->settings;
    const FileList *chosen = &draft->generated->headers;
    build->translation = draft_translate(draft, build, draft->generated->absolute_includes);
    build->own =
        module_own_files(arena, draft->worker, settings->policy, draft->spec, build->translation);
    if (draft->spec->exports_all) {
        build->own = reached_directly(draft, &build->own);
        return 0;
    }

    Parsed parsed;
    if (draft_parse(&parsed, draft, build, PARSE_ENTITIES, "/humigrate-headers.cpp",
                    draft->generated->absolute_includes) != 0) {
        return -1;
    }
    build->entities = parsed.entities;
    if (parsed.errors.count == 0) {
        return 0;
    }

    const ClangError *first = parsed.errors.items;
    const char *name = path_within(settings->tree->root, first->path);
    const char *message =
        string_format(arena, "%s:%u: %s", name ? name : first->path, first->line, first->message);
    *refused = vec_find(each, headers,
                        first->main_line >= 1 && first->main_line <= chosen->count &&
                            each->file == chosen->items[first->main_line - 1]);
    if (!*refused) {
        return error_set(draft->error, "%s", message);
    }
    (*refused)->refusal = message;
    return 0;
}

// Each time that a build refuses a header, the choice starts again without it.
static int choose_and_read(ModuleDraft *draft, const ListedHeaderList *headers)
{
    choose(draft, headers);
    if (draft->generated->headers.count == 0) {
        const ListedHeader *refused = vec_find(header, headers, header->refusal);
        return error_set(draft->error, "no header can be in the module %s: %s", draft->spec->name,
                         refused ? refused->refusal : "each is a part of another");
    }
    vec_each (build, &draft->builds) {
        ListedHeader *refused = NULL;
        if (read_build(&refused, build, draft, headers) != 0) {
            return -1;
        }
        if (refused) {
            return choose_and_read(draft, headers);
        }
    }

    vec_each (header, headers) {
        if (header->refusal && !header->is_part && !draft_owns(draft, header->file)) {
            draft_warn(draft, (Place){header->file->name, 1, 1},
                       string_format(draft->arena, "the module %s leaves this header out: %s",
                                     draft->spec->name, header->refusal),
                       "If that is as it should be, narrow the module's `headers`.");
        }
    }
    return 0;
}

int read_headers(ModuleDraft *draft)
{
    ListedHeaderList headers = list_headers(draft);
    if (headers.count == 0) {
        return error_set(draft->error,
                         "the module %s has no headers: none of the project matches, and none on "
                         "the search path",
                         draft->spec->name);
    }
    RuleMemory memory = {0};
    rule_memory_start(&memory, draft->worker);
    vec_each (header, &headers) {
        try_alone(header, draft, &headers, &memory.unit_names);
    }
    rule_memory_free(&memory);
    vec_each (header, &headers) {
        mark_parts(&headers, draft, header);
    }
    vec_sort(&headers, compare_headers);
    return choose_and_read(draft, &headers);
}
