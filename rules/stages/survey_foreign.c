// Sources whose preprocessing cannot be followed exactly: those in Objective-C, CUDA, assembly and
// the like, and those with a doubtful command. No file that one could reach may gain an import. So
// every branch counts as taken, and a header that is not found as each file of that name.
#include "rewrite/base/path.h"
#include "rules/stages/stages.h"

typedef struct {
    VEC(size_t) jobs;
    Map names_by_last_component; // a last component to the selected files that have it
} ForeignSources;

static bool is_like_c(const Command *command)
{
    return string_is_one_of(path_extension(command->file), "m S sx");
}

const Setup *approximate_setup(Worker *worker, const Command *command)
{
    Flags own = flags_read(&worker->job, command);
    Flags flags = {.directory = own.directory,
                   .language = is_like_c(command) ? LANGUAGE_C : LANGUAGE_CXX,
                   .folders = own.folders,
                   .macros = own.macros,
                   .forced_macros = own.forced_macros,
                   .forced_includes = own.forced_includes,
                   .precompiled_header = own.precompiled_header};

    // A computed include may depend on the macro by which the language differs from C.
    static const struct {
        const char *extensions;
        const char *macro;
    } MACROS[] = {
        {"m mm M", "__OBJC__"},
        {"cu", "__CUDACC__"},
        {"hip", "__HIPCC__"},
        {"S sx", "__ASSEMBLER__"},
    };
    for (size_t index = 0; index < COUNT_OF(MACROS); index++) {
        if (string_is_one_of(path_extension(command->file), MACROS[index].extensions)) {
            vec_push(&worker->job, &flags.macros, (MacroOption){.text = MACROS[index].macro});
        }
    }
    return setup_for(worker, &flags);
}

// A library's headers are taken not to lead back to the project.
static void enter(IncludeWalk *walk, const Found *found)
{
    if (found->file && found->file->in_tree) {
        include_walk_enter(walk, found);
    }
}

static void enter_path(IncludeWalk *walk, const char *path)
{
    Found *found = arena_new(&walk->worker->job, Found);
    found->file = file_find_in(&found->folder, walk->worker, folder_find(walk->worker, "/"), path);
    enter(walk, found);
}

// Enters each selected file whose path ends in the header's name.
static void enter_namesakes(IncludeWalk *walk, const ForeignSources *sources, const char *header)
{
    Arena *arena = &walk->worker->job;
    const StringList *names =
        map_get(&sources->names_by_last_component, text_of(path_name(header)));
    if (!names) {
        return;
    }

    Text tail = text_of(path_normalize(arena, header));
    while (text_take_prefix(&tail, "../")) {
    }
    const char *suffix = string_format(arena, "/%.*s", TEXT_ARGS(tail));
    vec_each (name, names) {
        const char *path = path_join(arena, walk->worker->engine->settings.root, *name);
        if (text_ends_with(text_of(path), suffix)) {
            enter_path(walk, path);
        }
    }
}

static const Hazard *hazard_of(Arena *arena, const SourceJob *job, const File *source)
{
    if (job->setup) {
        return check_language(arena, source, job->setup);
    }
    Hazard *hazard = hazard_from(arena, RULE_LANGUAGE_MODE, (Cause){"another language"},
                                 "%s is not compiled as C++, and can have no import", source->name);
    return hazard_set_remedy(hazard, "Keep the include.");
}

static void survey_foreign(Task *task)
{
    Worker *worker = task->worker;
    const ForeignSources *sources = task->context;
    const SourceJob *job = task_take_job(task, sources->jobs.items[task->index]);
    const Found *source = search_source(worker, job->command->file);
    if (!source->file) {
        return;
    }

    const Setup *setup = job->setup ? job->setup : approximate_setup(worker, job->command);
    IncludeWalk walk = {worker, setup->search};
    include_walk_enter(&walk, source);
    const Translation *textual = task_translate(task, source, setup, MODE_TEXTUAL);
    vec_each (file, &textual->files) {
        if ((*file)->in_tree) {
            enter_path(&walk, (*file)->path);
        }
    }

    for (const PossibleInclude *include; (include = include_walk_next(&walk));) {
        if (!include->found) {
            continue;
        }
        const File *header = include->found->file;
        enter(&walk, include->found);
        if (!header || (include->request.next && header == include->includer)) {
            enter_namesakes(&walk, sources, include->request.name->name);
        }
    }

    const Hazard *hazard = hazard_of(&worker->job, job, source->file);
    vec_each (entered, &walk.entered) {
        File *file = (*entered)->file;
        if (job->setup || is_like_c(job->command)) {
            state_file(task, file)->is_unrepairable = true;
        }
        if (file_kind_is_source(file->kind) || task->analysis->input.policy->rewrites_headers) {
            state_rank(task, &state_file(task, file)->whole_file, hazard);
        }
    }
}

void survey_foreign_sources(Analysis *analysis)
{
    Arena *arena = &analysis->arena;
    ForeignSources sources = {0};
    for (size_t job = 0; job < analysis->job_count; job++) {
        const Setup *setup = analysis->jobs[job].setup;
        if (!setup || setup->doubt) {
            vec_push(arena, &sources.jobs, job);
        }
    }

    const StringList *selected = analysis->input.selected;
    for (size_t index = 0; sources.jobs.count > 0 && index < selected->count; index++) {
        const char *name = selected->items[index];
        StringList *names = map_value(&sources.names_by_last_component, arena,
                                      text_of(path_name(name)), sizeof(StringList));
        vec_push(arena, names, name);
    }
    analysis_for_each(analysis, "reading other languages", sources.jobs.count, survey_foreign,
                      &sources);
}
