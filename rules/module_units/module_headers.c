#include "rules/module_units/module_headers.h"

#include "rewrite/base/path.h"
#include "rewrite/pp/unit.h"

bool module_lists(const Policy *policy, const ModuleSpec *module, const SearchPath *search,
                  const File *header)
{
    if (file_kind_is_source(header->kind) ||
        vec_any(each, &policy->modules, string_equal(each->macros, header->name))) {
        return false;
    }
    bool is_listed = patterns_match(&module->headers, header->name) != NULL;
    for (size_t index = 0; !is_listed && !header->in_tree && index < search->folders.count;
         index++) {
        const char *name = path_within(search->folders.items[index]->path, header->path);
        is_listed = name && patterns_match(&module->headers, name);
    }
    return is_listed;
}

PointerMap module_own_files(Arena *arena, const Worker *worker, const Policy *policy,
                            const ModuleSpec *module, const Translation *translation)
{
    const SearchPath *search = translation->setup->search;
    PointerMap own = {0};
    StringList folders = {0};
    vec_each (each, &translation->files) {
        const File *file = *each;
        if (!module_lists(policy, module, search, file)) {
            continue;
        }
        pointer_map_add(&own, arena, file);
        if (!string_equal(file->folder->path, worker->engine->settings.root) &&
            !vec_contains(&search->folders, file->folder)) {
            vec_push(arena, &folders, file->folder->path);
        }
    }
    strings_sort_unique(&folders);

    vec_each (file, &translation->files) {
        if (*file != translation->main_file &&
            (vec_any(folder, &folders, path_within(*folder, (*file)->path)) ||
             (module->exports_all && (*file)->in_tree && (*file)->kind == FILE_FRAGMENT)) &&
            !vec_any(other, &policy->modules, module_lists(policy, other, search, *file))) {
            pointer_map_add(&own, arena, *file);
        }
    }
    return own;
}

// Three signs that a source is the library's own. They are added up over sources, and each
// outweighs any number of those below it.
static const uint64_t IS_NAMED_LIKE_HEADER = UINT64_C(1) << 42;
static const uint64_t NAME_ENDS_LIKE_HEADER = UINT64_C(1) << 21;
static const uint64_t INCLUDES_HEADER = 1;

// The sources with the same flags.
typedef struct {
    const Setup *setup;
    const Command *best; // that of the source with the highest score
    uint64_t best_score;
    uint64_t total_score;
} FlagGroup;

Text file_stem(const File *file)
{
    const char *name = path_name(file->path);
    return (Text){name, strcspn(name, ".")};
}

// An import stands for all of the module's headers, or the migration would change the guess.
static uint64_t score_source(Worker *worker, const Policy *policy, const ModuleSpec *module,
                             const SearchPath *search, const Found *source)
{
    const char *import = string_format(&worker->job, "import %s;", module->name);
    const File *unit = policy->is_project ? file_load_named(worker, module->interface) : NULL;
    bool imports = unit && text_contains(file_load(worker, source->file)->decoded, import);
    IncludeWalk walk = {worker, search};
    include_walk_enter(&walk, imports ? search_source(worker, unit->path) : source);
    uint64_t score = 0;
    for (const PossibleInclude *include; (include = include_walk_next(&walk));) {
        const File *header = include->found ? include->found->file : NULL;
        if (header && module_lists(policy, module, search, header)) {
            const char *stem = string_copy(&worker->job, file_stem(header));
            score |= text_is(file_stem(source->file), stem) ? IS_NAMED_LIKE_HEADER : 0;
            score |= text_ends_with(file_stem(source->file), stem) ? NAME_ENDS_LIKE_HEADER : 0;
            score |= INCLUDES_HEADER;
            if (imports) {
                include_walk_enter(&walk, include->found);
            }
        }
    }
    return score;
}

static const Command *guess_command(Worker *worker, const Policy *policy, const ModuleSpec *module,
                                    const CommandList *commands, unsigned database)
{
    VEC(FlagGroup) groups = {0};
    vec_each (command, commands) {
        const Found *source = search_source(worker, command->file);
        Flags flags = flags_read(&worker->job, command);
        if (command->database != database || flags.language != LANGUAGE_CXX || !source->file) {
            continue;
        }
        const Setup *setup = setup_for(worker, &flags);
        FlagGroup *group = vec_find(each, &groups, each->setup == setup);
        if (!group) {
            vec_push(&worker->job, &groups, (FlagGroup){setup, command});
            group = &vec_last(&groups);
        }
        uint64_t score = score_source(worker, policy, module, setup->search, source);
        group->total_score += score;
        if (score > group->best_score) {
            group->best = command;
            group->best_score = score;
        }
    }

    const FlagGroup *chosen = groups.items;
    vec_each (group, &groups) {
        chosen = group->total_score > chosen->total_score ? group : chosen;
    }
    return chosen ? chosen->best : &vec_last(commands);
}

const Setup *module_setup(Command *command, Worker *worker, const Policy *policy,
                          const ModuleSpec *module, const CommandList *commands, unsigned database)
{
    const char *path = path_join(&worker->job, worker->engine->settings.root, module->interface);
    const Command *own = vec_find(
        each, commands,
        each->database == database && string_equal(path_name(each->file), path_name(path)) &&
            search_source(worker, each->file)->file == search_source(worker, path)->file);
    *command = own ? *own : *guess_command(worker, policy, module, commands, database);
    Flags flags = flags_read(&worker->job, command);
    if (!toolchain_has_modules(setup_for(worker, &flags)->toolchain)) {
        StringList arguments = command->arguments;
        vec_copy(&worker->arena, &command->arguments, &arguments);
        vec_push(&worker->arena, &command->arguments,
                 flags.standard && flags.standard[0] == 'c' ? "-std=c++20" : "-std=gnu++20");
        flags = flags_read(&worker->job, command);
    }
    return setup_for_interface(worker, setup_for(worker, &flags));
}

bool is_in_purview(const Translation *interface, const File *header)
{
    const Passage **first = vec_find(step, &interface->steps, (*step)->file == header);
    return first ? first >= interface->steps.items + interface->declaration->step
                 : vec_any(site, &interface->sites,
                           site_header(site) == header && site_is_in_purview(site));
}

static void add_build(ModuleBuildList *builds, Worker *worker, const Policy *policy,
                      ModuleBuild build)
{
    const Translation *read =
        translate(worker, search_source(worker, build.unit->path), build.setup, MODE_WRITTEN);
    const Action *declaration = translation_declaration(read);
    if (!declaration || !declaration->module || !symbol_is(declaration->module, build.spec->name)) {
        return;
    }
    if (!build.spec->exports_all) {
        build.own = module_own_files(&worker->arena, worker, policy, build.spec, read);
    }
    vec_each (file, &read->files) {
        if (build.spec->exports_all && *file != build.unit && is_in_purview(read, *file)) {
            pointer_map_add(&build.own, &worker->arena, *file);
        }
    }
    if (build.macros) {
        PossibleIncludeList includes = includes_in_any_branch(
            worker, build.setup->search, search_source(worker, build.macros->path));
        build.needs_macros =
            vec_any(each, &includes, each->found && pointer_map_has(&build.own, each->found->file));
    }
    vec_each (site, &read->sites) {
        if (site->inclusion == 0 && pointer_map_has(&build.own, site_header(site))) {
            vec_push(&worker->arena, &build.headers, site->found->file);
        }
    }
    vec_push(&worker->arena, builds, build);
}

ModuleBuildList module_builds(Worker *worker, const Policy *policy, const CommandList *commands)
{
    unsigned last = 0;
    vec_each (command, commands) {
        last = MAX(last, command->database);
    }
    ModuleBuildList builds = {0};
    vec_each (module, &policy->modules) {
        File *unit = file_load_named(worker, module->interface);
        File *macros = file_load_named(worker, module->macros);
        for (unsigned database = 0; unit && database <= last; database++) {
            ModuleBuild build = {module, database, .unit = unit, macros};
            build.setup = module_setup(&build.command, worker, policy, module, commands, database);
            add_build(&builds, worker, policy, build);
        }
        worker_end_job(worker);
    }
    return builds;
}

bool is_within_reach(Worker *worker, const ModuleBuild *module, const File *header,
                     const Setup *setup)
{
    const Found *found = search_source(worker, header->path);
    const Translation *here = &unit_for(worker, found, setup, MODE_TEXTUAL)->translation;
    const Translation *there = &unit_for(worker, found, module->setup, MODE_TEXTUAL)->translation;
    bool is_public =
        vec_any(folder, &setup->search->folders, path_within((*folder)->path, header->path));
    return here->faults.count == 0 && here->inclusions.count == there->inclusions.count &&
           (is_public || here->inclusions.items->digest == there->inclusions.items->digest);
}

const char *spell_header(Arena *arena, Worker *worker, const SearchPath *search, const char *folder,
                         const File *header)
{
    const Found includer = {.folder = folder_find(worker, folder)};
    const char *best = NULL;
    vec_each (each, &search->folders) {
        const char *name = path_within((*each)->path, header->path);
        if (!name || (best && strlen(best) <= strlen(name))) {
            continue;
        }
        Request request = {worker_intern(worker, text_of(name)), !header->in_tree};
        best = search_header(worker, search, &includer, request)->file == header ? name : best;
    }
    if (best && !header->in_tree) {
        return string_format(arena, "<%s>", best);
    }
    return string_format(arena, "\"%s\"", best ? best : path_relative(arena, folder, header->path));
}

PossibleIncludeList find_outside_includes(Worker *worker, const PointerMap *own,
                                          const Translation *translation, const FoundList *starts)
{
    PossibleIncludeList outside = {0};
    IncludeWalk walk = {worker, translation->setup->search};
    vec_each (start, starts) {
        include_walk_enter(&walk, *start);
        for (const PossibleInclude *include; (include = include_walk_next(&walk));) {
            const File *file = include->found ? include->found->file : NULL;
            if (!vec_contains(&translation->files, file)) {
                continue;
            }
            if (pointer_map_has(own, file)) {
                include_walk_enter(&walk, include->found);
            } else if (!vec_any(listed, &outside, listed->found->file == file)) {
                vec_push(&worker->job, &outside, *include);
            }
        }
    }
    return outside;
}
