// `humigrate deps [PATH...]`: the files that each source reaches, as `cc -M` lists them.
#include "cli/commands/commands.h"
#include "cli/reports/report.h"
#include "rewrite/base/parallel.h"
#include "rewrite/base/path.h"
#include "rewrite/command/depfile.h"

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
    DependencyScan *scan = context;
    const Project *project = scan->project;
    Worker *worker = &project->run.engine->workers[thread];
    const Command *command = &project->run.commands.items[index];
    const Found *source = search_source(worker, command->file);
    Flags flags = flags_read(&worker->job, command);
    if (source->file && flags.language != LANGUAGE_OTHER &&
        strings_contain(&project->run.files.selected, source->file->name)) {
        scan->sources.items[index] = (ScannedSource){command, source, setup_for(worker, &flags)};
        describe(&scan->sources.items[index], project, worker);
    }
    worker_end_job(worker);
}

int command_deps(Project *project, Error *error)
{
    const Options *options = project->options;
    if (project_start(project, READ_DIRECTIVES, error) != 0) {
        return -1;
    }

    uint32_t count = project->run.commands.count;
    DependencyScan scan = {project, {arena_array(&project->arena, ScannedSource, count), count}};
    parallel_for(count, options->threads, scan_source, &scan);
    vec_keep(source, &scan.sources, source->found != NULL);
    bool is_for_make = string_equal(options->format, "text");
    if (!is_for_make) {
        report_p1689(&scan);
    }

    // Each reason why a command cannot be followed gets one warning.
    Terminal errors = terminal_on(stderr, options->color);
    Map warned = {0};
    vec_each (source, &scan.sources) {
        const char *doubt = source->setup ? source->setup->doubt : NULL;
        if (doubt && map_add(&warned, &project->arena, text_of(doubt))) {
            terminal_print(&errors, "%s: warning: %s [toolchain]\n", source->found->file->name,
                           doubt);
        }
    }

    vec_each (source, &scan.sources) {
        fputs(is_for_make ? source->rule : "", stdout);
        vec_each (fault, &source->faults) {
            terminal_print(&errors, "%s\n", *fault);
            project->status = STATUS_FOUND;
        }
    }
    return 0;
}
