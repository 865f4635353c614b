// `humigrate deps [PATH...]`: the files that each source reaches, as `cc -M` lists them.
#include "cli/commands/commands.h"
#include "cli/reports/p1689.h"
#include "rewrite/base/parallel.h"
#include "rewrite/base/path.h"
#include "rewrite/command/depfile.h"

typedef struct {
    Project *project;
    ScannedSource *sources;
} Scanning;

static const char *describe_fault(Worker *worker, const Fault *fault)
{
    static const char *const BEFORE[] = {
        [FAULT_MISSING_HEADER] = "", [FAULT_ERROR_DIRECTIVE] = "#error ", [FAULT_MALFORMED] = ""};
    return string_format(&worker->arena, "%s:%u: error: %s%s%s", fault->file->name,
                         lines_number(file_lines(worker, fault->file), fault->offset),
                         BEFORE[fault->kind], fault->message,
                         fault->kind == FAULT_MISSING_HEADER ? " was not found" : "");
}

static void describe(ScannedSource *source, const Project *project, Worker *worker)
{
    const Translation *textual = translate(worker, source->found, source->setup, MODE_TEXTUAL);
    StringList paths = {0};
    vec_each (file, &textual->files) {
        const char *nearby = path_within(project->tree.directory, (*file)->path);
        if ((*file)->path[0] == '/') {
            vec_push(&worker->job, &paths, nearby ? nearby : (*file)->path);
        }
    }

    CommandLine line = command_parse(&worker->job, &source->command->arguments);
    source->object = command_object(&worker->arena, &line, source->command->file);
    Buffer rule = {.arena = &worker->job};
    depfile_add_path(&rule, source->object, DEPFILE_MAKE);
    depfile_add_prerequisites(&rule, &paths, DEPFILE_MAKE);
    source->rule = string_copy(&worker->arena, buffer_text(&rule));

    vec_each (fault, &textual->faults) {
        if (fault->kind != FAULT_MISSING_HEADER || !project->options->ignore_missing) {
            vec_push(&worker->arena, &source->faults, describe_fault(worker, fault));
        }
    }
}

static void scan_source(void *context, size_t index, unsigned thread)
{
    Scanning *scanning = context;
    const Project *project = scanning->project;
    Worker *worker = &project->run.engine->workers[thread];
    const Command *command = &project->run.commands.items[index];
    const Found *source = search_source(worker, command->file);
    Flags flags = flags_read(&worker->job, command);
    if (source->file && flags.language != LANGUAGE_OTHER &&
        strings_contain(&project->run.files.selected, source->file->name)) {
        scanning->sources[index] = (ScannedSource){command, source, setup_for(worker, &flags)};
        describe(&scanning->sources[index], project, worker);
    }
    worker_end_job(worker);
}

// Warns of each command that cannot be followed, once for each reason.
static void warn_of_doubts(Terminal *errors, Project *project, const ScannedSource *sources)
{
    Map said = {0};
    for (size_t index = 0; index < project->run.commands.count; index++) {
        const char *doubt = sources[index].setup ? sources[index].setup->doubt : NULL;
        if (doubt && map_add(&said, &project->arena, text_of(doubt))) {
            terminal_format(errors, STYLE_PLAIN, "%s: warning: %s [toolchain]\n",
                            sources[index].found->file->name, doubt);
        }
    }
}

static Status list_dependencies(Project *project)
{
    size_t count = project->run.commands.count;
    Scanning scanning = {project, arena_array(&project->arena, ScannedSource, count)};
    parallel_for(count, project->options->threads, scan_source, &scanning);
    bool is_for_make = options_format_is(project->options, "text");
    if (!is_for_make) {
        write_p1689(stdout, project, scanning.sources);
    }

    Terminal errors = terminal_on(stderr, project->options->color);
    warn_of_doubts(&errors, project, scanning.sources);
    Status status = STATUS_DONE;
    for (const ScannedSource *source = scanning.sources; source < scanning.sources + count;
         source++) {
        fputs(source->rule && is_for_make ? source->rule : "", stdout);
        vec_each (fault, &source->faults) {
            terminal_format(&errors, STYLE_PLAIN, "%s\n", *fault);
            status = STATUS_FOUND;
        }
    }
    return status;
}

Status command_deps(const Options *options, Error *error)
{
    Project project;
    bool is_ready = project_locate(&project, options, &options->operands, error) == 0 &&
                    project_start(&project, READ_DIRECTIVES, error) == 0;
    Status status = is_ready ? list_dependencies(&project) : STATUS_FAILED;
    project_close(&project);
    return status;
}
