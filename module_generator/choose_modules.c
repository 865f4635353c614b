// Each library takes the headers that its sources read and no earlier library has taken, so a
// module needs only those before it. A library's other headers join it where that stays true. One
// last module has what is left, with the heaviest library from outside, such as the test framework.
#include "module_generator/draft.h"
#include "module_generator/project.h"
#include "rewrite/base/path.h"
#include "rules/context/rule_context.h"

// A module takes as long to build as a few sources do.
enum { FEWEST_SOURCES = 3, FEWEST_OUTSIDE_TOKENS = 20000 };

typedef enum { OWN_FOLDERS, ANY_FOLDER } Distance;

typedef struct Target Target;

typedef struct {
    File *file;
    FileList reach; // the project's and third parties' files that it reads alone
    size_t readers;
    const Target *implementer; // the target of the source that is named like it, or NULL
    const Target *module;      // NULL while no module has it
} ProjectHeader;

struct Target {
    const char *name;
    size_t sources;
    bool has_main;
    PointerMap files;  // all that its sources read
    size_t borrowings; // how many of those other targets implement
};

// The headers of a third party that have one first component in their names.
typedef struct {
    const char *name;
    StringList headers; // as the project's includes name them
    FileList readers;   // the sources that read one
    size_t tokens;
} OutsideLibrary;

typedef struct {
    Arena *arena;
    Worker *worker;
    const Run *run;
    const StringList *banned;
    RuleMemory memory;
    VEC(Target *) targets;
    Map by_name; // a name to its Target
    VEC(ProjectHeader *) headers;
    PointerMap by_file; // a header to its ProjectHeader, or to NULL if no module can have it
    VEC(OutsideLibrary) outside;
} ModuleChooser;

// A module would initialize such a variable for all of its importers, or for none.
static bool runs_code(const Passage *passage)
{
    return passage->in_tree &&
           vec_any(each, &passage->declarations,
                   each->is_dynamic && !each->is_computed && !each->is_template);
}

static ProjectHeader *try_header(ModuleChooser *chooser, const Inclusion *inclusion,
                                 const Setup *setup)
{
    File *file = inclusion->file;
    const Policy *policy = chooser->run->settings->policy;
    const Translation *alone =
        translate(chooser->worker, search_source(chooser->worker, file->path), setup, MODE_TEXTUAL);
    bool is_configured =
        !alone->is_guarded && alone->inclusions.items->closure != inclusion->closure;
    if (is_configured || vec_any(step, &alone->steps, runs_code(*step)) ||
        find_refusal(&chooser->worker->job, alone, &chooser->memory.unit_names) ||
        vec_any(each, &alone->files,
                strings_contain(chooser->banned, (*each)->name) ||
                    patterns_match(&policy->textual, (*each)->name))) {
        return NULL;
    }

    ProjectHeader *header = arena_new(chooser->arena, ProjectHeader);
    header->file = file;
    vec_append_if(chooser->arena, &header->reach, each, &alone->files, file_is_user_code(*each));
    vec_push(chooser->arena, &chooser->headers, header);
    return header;
}

static void note_headers(ModuleChooser *chooser, const Target *target, const Translation *source)
{
    Text stem = file_stem(source->main_file);
    vec_each (inclusion, &source->inclusions) {
        File *file = inclusion->file;
        if (file->kind != FILE_HEADER || inclusion->scope ||
            !strings_contain(&chooser->run->files.all, file->name)) {
            continue;
        }
        if (!pointer_map_has(&chooser->by_file, file)) {
            ProjectHeader *tried = try_header(chooser, inclusion, source->setup);
            pointer_map_add(&chooser->by_file, chooser->arena, file)->pointer = tried;
        }
        ProjectHeader *header = pointer_map_find(&chooser->by_file, file)->pointer;
        if (header) {
            header->readers++;
            header->implementer = text_equal(stem, file_stem(file)) ? target : header->implementer;
        }
    }
}

static void note_outside_include(ModuleChooser *chooser, const Translation *source,
                                 const Site *site)
{
    const char *name = site->action->header.name->name;
    const char *first = string_copy(chooser->arena, (Text){name, strcspn(name, "/.")});
    if (!vec_any(each, &chooser->outside, string_equal(each->name, first))) {
        vec_push(chooser->arena, &chooser->outside, (OutsideLibrary){first});
    }
    OutsideLibrary *library = vec_find(each, &chooser->outside, string_equal(each->name, first));
    vec_push(chooser->arena, &library->headers, name);
    if (!vec_contains(&library->readers, source->main_file)) {
        vec_push(chooser->arena, &library->readers, source->main_file);
    }
    for (uint32_t step = site->step; step < site->end_step; step++) {
        const Passage *passage = source->steps.items[step];
        library->tokens += passage->file->is_third_party ? passage->token_count : 0;
    }
}

static void read_source(ModuleChooser *chooser, const Command *command)
{
    const Translation *source = translate_command(chooser->worker, command);
    if (!source || !source->main_file->in_tree) {
        return;
    }
    const char *name = cmake_target(chooser->arena, command);
    name = name ? name : path_name(chooser->run->settings->tree->root);
    Target *target = map_value(&chooser->by_name, chooser->arena, text_of(name), sizeof(Target));
    if (!target->name) {
        target->name = name;
        vec_push(chooser->arena, &chooser->targets, target);
    }
    target->sources++;
    target->has_main |= vec_any(
        step, &source->steps,
        (*step)->in_tree && vec_any(each, &(*step)->declarations,
                                    each->name && !each->space && symbol_is(each->name, "main")));
    vec_each (file, &source->files) {
        pointer_map_add(&target->files, chooser->arena, *file);
    }
    note_headers(chooser, target, source);
    vec_each (site, &source->sites) {
        if (site_header(site) && site_header(site)->is_third_party && !site->scope) {
            note_outside_include(chooser, source, site);
        }
    }
}

static int compare_targets(const void *left_item, const void *right_item)
{
    const Target *left = *(Target *const *)left_item;
    const Target *right = *(Target *const *)right_item;
    return left->borrowings != right->borrowings ? ORDER_OF(left->borrowings, right->borrowings)
                                                 : strcmp(left->name, right->name);
}

// Whether the library's module can read the file too, and then still needs no later module.
static bool can_take(const ModuleChooser *chooser, const Target *library, const File *file,
                     Distance distance)
{
    const ProjectHeader *header = pointer_map_find(&chooser->by_file, file)->pointer;
    if (pointer_map_has(&library->files, file) || (header && header->module == library)) {
        return true;
    }
    return file->in_tree && !(header && header->module) &&
           (distance == ANY_FOLDER ||
            vec_any(other, &chooser->headers,
                    (*other)->module == library && (*other)->file->folder == file->folder));
}

static void add_to_libraries(const ModuleChooser *chooser, Distance distance)
{
    vec_each (target, &chooser->targets) {
        vec_each (header, &chooser->headers) {
            if (!(*header)->module &&
                !vec_any(file, &(*header)->reach, !can_take(chooser, *target, *file, distance))) {
                (*header)->module = *target;
            }
        }
    }
}

static void assign_to_libraries(ModuleChooser *chooser)
{
    vec_keep(target, &chooser->targets,
             !(*target)->has_main && (*target)->sources >= FEWEST_SOURCES);
    vec_each (target, &chooser->targets) {
        (*target)->borrowings =
            vec_sum(header, &chooser->headers,
                    (*header)->implementer && (*header)->implementer != *target &&
                        pointer_map_has(&(*target)->files, (*header)->file));
    }
    vec_sort(&chooser->targets, compare_targets);

    vec_each (header, &chooser->headers) {
        Target **first = vec_find(target, &chooser->targets,
                                  pointer_map_has(&(*target)->files, (*header)->file));
        (*header)->module = first ? *first : NULL;
    }
    add_to_libraries(chooser, OWN_FOLDERS);
}

// One pattern for a folder whose every header the module has, and otherwise one for each header.
static StringList patterns_of(const ModuleChooser *chooser, const Target *module)
{
    Arena *arena = chooser->arena;
    StringList patterns = {0};
    vec_each (each, &chooser->headers) {
        const char *name = (*each)->file->name;
        const char *folder = path_folder(arena, name);
        bool has_all =
            (*each)->module == module && strchr(name, '/') &&
            !vec_any(other, &chooser->run->files.all,
                     path_within(folder, *other) && !strchr(path_within(folder, *other), '/') &&
                         file_kind_of(*other) == FILE_HEADER &&
                         !vec_any(header, &chooser->headers,
                                  (*header)->module == module &&
                                      string_equal((*header)->file->name, *other)));
        const char *exact = pattern_for(arena, has_all ? folder : name);
        if (has_all) {
            strings_format(&patterns, arena, "%.*s/[^/]+\\.%s$", (int)strlen(exact) - 1, exact,
                           path_extension(name));
        } else if ((*each)->module == module) {
            vec_push(arena, &patterns, exact);
        }
    }
    return patterns;
}

static void add_entry(Buffer *text, const char *title, StringList patterns)
{
    char *name =
        string_format(text->arena, "%s%s", isalpha((unsigned char)*title) ? "" : "m", title);
    for (char *letter = name; *letter; letter++) {
        *letter = isalnum((unsigned char)*letter) ? *letter : '_';
    }
    char *kind = strrchr(name, '_');
    if (kind && string_is_one_of(kind, "_static _shared _object _lib")) {
        *kind = '\0';
    }
    while (string_is_one_of(name, "std module import export") ||
           text_contains(buffer_text(text), string_format(text->arena, "name: %s\n", name))) {
        name = string_format(text->arena, "%s_headers", name);
    }

    strings_sort_unique(&patterns);
    vec_keep(pattern, &patterns, !strpbrk(*pattern, "'\r\n"));
    if (patterns.count > 0) {
        buffer_format(text, "  - name: %s\n    export: all\n    headers:\n", name);
    }
    vec_each (pattern, &patterns) {
        buffer_format(text, "      - '%s'\n", *pattern);
    }
}

// As gmock is with gtest. `heaviest` may be NULL.
static bool is_used_with(const OutsideLibrary *library, const OutsideLibrary *heaviest)
{
    return heaviest &&
           vec_any(reader, &library->readers, vec_contains(&heaviest->readers, *reader)) &&
           (library->tokens >= FEWEST_OUTSIDE_TOKENS || library->readers.count >= FEWEST_SOURCES);
}

static const OutsideLibrary *find_heaviest(const ModuleChooser *chooser)
{
    const OutsideLibrary *heaviest = NULL;
    vec_each (library, &chooser->outside) {
        if (library->readers.count >= FEWEST_SOURCES &&
            library->tokens / library->readers.count >= FEWEST_OUTSIDE_TOKENS &&
            (!heaviest || library->tokens > heaviest->tokens)) {
            heaviest = library;
        }
    }

    // Of two that are used together, the one with more readers is the base.
    vec_each (library, &chooser->outside) {
        if (heaviest && library->readers.count > heaviest->readers.count &&
            is_used_with(library, heaviest)) {
            heaviest = library;
        }
    }
    return heaviest;
}

static StringList last_patterns(const ModuleChooser *chooser, const OutsideLibrary *heaviest)
{
    StringList patterns = patterns_of(chooser, NULL);
    vec_each (library, &chooser->outside) {
        if (is_used_with(library, heaviest)) {
            vec_append_each(chooser->arena, &patterns, header, &library->headers,
                            pattern_for(chooser->arena, *header));
        }
    }
    return patterns;
}

const char *choose_modules(const Run *run, const StringList *banned)
{
    ModuleChooser chooser = {run->settings->tree->arena, run->engine->workers, run, banned};
    rule_memory_start(&chooser.memory, chooser.worker);
    vec_each (command, &run->commands) {
        read_source(&chooser, command);
        worker_end_job(chooser.worker);
    }
    rule_memory_free(&chooser.memory);

    assign_to_libraries(&chooser);
    const OutsideLibrary *heaviest = find_heaviest(&chooser);
    bool has_last = heaviest || vec_any(header, &chooser.headers,
                                        !(*header)->module && (*header)->readers >= FEWEST_SOURCES);
    if (!has_last) {
        add_to_libraries(&chooser, ANY_FOLDER);
    }

    Buffer text = {.arena = chooser.arena};
    vec_each (target, &chooser.targets) {
        add_entry(&text, (*target)->name, patterns_of(&chooser, *target));
    }
    if (has_last) {
        add_entry(&text, heaviest ? heaviest->name : path_name(run->settings->tree->root),
                  last_patterns(&chooser, heaviest));
    }
    return buffer_string(&text);
}
