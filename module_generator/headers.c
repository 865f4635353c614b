// Which of the listed headers the interface includes. Those that reach the most come first, and one
// that an earlier one has reached is not named again: it may be meant only for that. A header for
// another platform, or one that only a single source may include, is left out with a warning.
#include "module_generator/steps.h"
#include "rewrite/base/file.h"
#include "rewrite/base/path.h"
#include "rules/dependency/facts.h"

#include <string.h>

enum { DEEPEST_FOLDER = 8 };

typedef struct {
    File *file;
    FileList reach;      // the listed headers that it reads in every build, itself among them
    const char *refusal; // why it is left out, or NULL
    bool is_part;        // of another header, which includes it in other configurations
} Header;

typedef VEC(Header) HeaderList;

static bool has_file(const FileList *files, const File *file)
{
    return vec_contains(files, file);
}

static void add_if_listed(HeaderList *headers, const Draft *draft, const char *path)
{
    FileKind kind = file_kind_of(path);
    File *file = kind == FILE_HEADER || *path_extension(path) == '\0'
                     ? file_find(draft->worker, path)
                     : NULL;
    if (file &&
        module_lists(draft->policy, draft->spec, draft->builds.items->setup->search, file) &&
        !vec_any(known, headers, known->file == file)) {
        vec_push(draft->arena, headers, (Header){file_load(draft->worker, file)});
    }
}

static void add_folder(HeaderList *headers, const Draft *draft, const char *folder, unsigned depth)
{
    StringList names = file_list_folder(draft->arena, folder);
    vec_each (name, &names) {
        const char *path = path_join(draft->arena, folder, *name);
        if (!file_is_folder(path)) {
            add_if_listed(headers, draft, path);
        } else if (depth < DEEPEST_FOLDER && **name != '.') {
            add_folder(headers, draft, path, depth + 1);
        }
    }
}

// The search path is gone through only for a library that the tree does not have.
static HeaderList list_headers(const Draft *draft)
{
    const Run *run = draft->input.run;
    HeaderList headers = {0};
    vec_each (name, &run->files.all) {
        if (patterns_match(&draft->spec->headers, *name)) {
            add_if_listed(&headers, draft,
                          path_join(draft->arena, run->settings->tree->root, *name));
        }
    }
    bool is_outside = headers.count == 0;
    const SearchPath *search = draft->builds.items->setup->search;
    for (size_t index = 0; is_outside && index < search->folders.count; index++) {
        add_folder(&headers, draft, search->folders.items[index]->path, 0);
    }
    return headers;
}

static const char *find_refusal(const Draft *draft, const Translation *alone, NameTable *names)
{
    Arena *arena = draft->arena;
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

static void try_alone(Header *header, const Draft *draft, const HeaderList *all, NameTable *names)
{
    vec_each (other, all) {
        vec_push(draft->arena, &header->reach, other->file);
    }
    vec_each (build, &draft->builds) {
        const Translation *alone =
            translate(draft->worker, search_source(draft->worker, header->file->path), build->setup,
                      MODE_TEXTUAL);
        vec_keep(file, &header->reach, has_file(&alone->files, *file));
        header->refusal = header->refusal ? header->refusal : find_refusal(draft, alone, names);
        worker_end_job(draft->worker);
    }
}

// Such as the definitions that a library has in its headers only when it is not compiled: the two
// include each other, and the outer one does not do so now.
static void mark_parts(HeaderList *headers, const Draft *draft, const Header *outer)
{
    PossibleIncludeList includes =
        includes_in_any_branch(draft->worker, draft->builds.items->setup->search,
                               search_source(draft->worker, outer->file->path));
    vec_each (header, headers) {
        header->is_part |=
            vec_any(include, &includes, include->found && include->found->file == header->file) &&
            !has_file(&outer->reach, header->file) &&
            (header->refusal || has_file(&header->reach, outer->file));
    }
}

static int compare_headers(const void *left_item, const void *right_item)
{
    const Header *left = left_item;
    const Header *right = right_item;
    return left->reach.count != right->reach.count ? ORDER_OF(right->reach.count, left->reach.count)
                                                   : strcmp(left->file->name, right->file->name);
}

static void choose(const Draft *draft, const HeaderList *headers)
{
    PointerMap reached = pointer_map_new(draft->arena, 0);
    FileList *chosen = &draft->generated->headers;
    *chosen = (FileList){0};
    vec_each (header, headers) {
        if (header->refusal || header->is_part || pointer_map_has(&reached, header->file)) {
            continue;
        }
        vec_push(draft->arena, chosen, header->file);
        vec_each (file, &header->reach) {
            pointer_map_add(&reached, draft->arena, *file);
        }
    }
}

// Returns 1 when Clang has refused one more header, and otherwise 0 or -1.
static int read_build(Build *build, const Draft *draft, HeaderList *headers)
{
    Arena *arena = draft->arena;
    const FileList *chosen = &draft->generated->headers;
    build->translation = draft_translate(draft, build, "");
    build->own =
        module_own_files(arena, draft->worker, draft->policy, draft->spec, build->translation);

    Parsed parsed;
    if (draft_parse(&parsed, draft, build, PARSE_ENTITIES, "/humigrate-headers.cpp",
                    absolute_includes(arena, chosen)) != 0) {
        return -1;
    }
    build->entities = parsed.entities;
    if (parsed.errors.count == 0) {
        return 0;
    }

    const ClangError *first = parsed.errors.items;
    const char *name = path_within(draft->input.run->settings->tree->root, first->path);
    const char *message =
        string_format(arena, "%s:%u: %s", name ? name : first->path, first->line, first->message);
    Header *culprit = vec_find(each, headers,
                               first->main_line >= 1 && first->main_line <= chosen->count &&
                                   each->file == chosen->items[first->main_line - 1]);
    if (!culprit) {
        return error_set(draft->error, "%s", message);
    }
    culprit->refusal = message;
    return 1;
}

static void warn_of_refusals(const Draft *draft, const HeaderList *headers)
{
    vec_each (header, headers) {
        if (header->refusal && !header->is_part &&
            !vec_any(build, &draft->builds, build_owns(build, header->file))) {
            Finding finding = {
                RULE_NOT_EXPORTABLE, SEVERITY_WARNING, place_of(draft->worker, header->file, 0),
                string_format(draft->arena, "the module %s leaves this header out: %s",
                              draft->spec->name, header->refusal),
                "If that is as it should be, narrow the module's `headers`."};
            finding.place.source = (Text){0};
            vec_push(draft->arena, &draft->generated->warnings, finding);
        }
    }
}

int read_headers(Draft *draft)
{
    HeaderList headers = list_headers(draft);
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

    for (int status = 1; status != 0;) {
        choose(draft, &headers);
        if (draft->generated->headers.count == 0) {
            const Header *refused = vec_find(header, &headers, header->refusal);
            return error_set(draft->error, "no header can be in the module %s: %s",
                             draft->spec->name,
                             refused ? refused->refusal : "each is a part of another");
        }
        status = 0;
        for (size_t index = 0; status == 0 && index < draft->builds.count; index++) {
            status = read_build(&draft->builds.items[index], draft, &headers);
        }
        if (status < 0) {
            return -1;
        }
    }
    warn_of_refusals(draft, &headers);
    return 0;
}
