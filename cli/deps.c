// `humigrate deps [PATH...]`: the files that each source reaches, as `cc -M` lists them.
#include "cli/commands.h"
#include "cli/project.h"
#include "rewrite/base/parallel.h"
#include "rewrite/base/path.h"
#include "rewrite/pp/unit.h"
#include "rewrite/project/depfile.h"

#include <string.h>

typedef struct {
    const char *rule; // NULL for a source that was not asked for
    StringList faults;
} Answer;

typedef struct {
    Project *project;
    Answer *answers;
} Scanning;

// The object file, as the command names it or as the compiler would.
static const char *target_of(Arena *arena, const Command *command)
{
    CommandLine line = command_parse(arena, &command->arguments);
    const Option *output = command_find(&line, OPTION_OUTPUT);
    const Option *input = command_find(&line, OPTION_INPUT);
    const char *name = path_name(command->file);
    if (output && input && string_equal(path_name(input->value), name)) {
        return output->value;
    }
    return string_format(arena, "%.*s.o", (int)(strlen(name) - strlen(path_extension(name)) - 1),
                         name);
}

static const char *describe_fault(Worker *worker, const Fault *fault)
{
    static const char *const BEFORE[] = {
        [FAULT_MISSING_HEADER] = "", [FAULT_ERROR_DIRECTIVE] = "#error ", [FAULT_MALFORMED] = ""};
    return string_format(&worker->arena, "%s:%u: error: %s%s%s", fault->file->name,
                         lines_number(file_lines(worker, fault->file), fault->offset),
                         BEFORE[fault->kind], fault->message,
                         fault->kind == FAULT_MISSING_HEADER ? " was not found" : "");
}

static Answer answer_for(const Project *project, Worker *worker, const Command *command,
                         const Translation *translation)
{
    Answer answer = {0};
    StringList paths = {0};
    vec_each (file, &translation->files) {
        const char *nearby = path_within(project->directory, (*file)->path);
        if ((*file)->path[0] == '/') {
            vec_push(&worker->job, &paths, nearby ? nearby : (*file)->path);
        }
    }
    Buffer rule = {.arena = &worker->job};
    depfile_add_rule(&rule, target_of(&worker->job, command), &paths);
    answer.rule = string_copy(&worker->arena, buffer_text(&rule));

    vec_each (fault, &translation->faults) {
        if (fault->kind != FAULT_MISSING_HEADER || !project->options->ignore_missing) {
            vec_push(&worker->arena, &answer.faults, describe_fault(worker, fault));
        }
    }
    return answer;
}

static void scan_source(void *context, size_t index, unsigned thread)
{
    Scanning *scanning = context;
    const Project *project = scanning->project;
    Worker *worker = &project->engine->workers[thread];
    const Command *command = &project->commands.items[index];
    const Found *source = search_source(worker, command->file);
    Flags flags = flags_read(&worker->job, command);
    if (source->file && flags.language != LANGUAGE_OTHER &&
        strings_contain(&project->selected, source->file->name)) {
        const Translation *translation =
            translate(worker, source, setup_for(worker, &flags), WORLD_PASTED);
        scanning->answers[index] = answer_for(project, worker, command, translation);
    }
    worker_end_job(worker);
}

static Status list_dependencies(Project *project)
{
    size_t count = project->commands.count;
    Scanning scanning = {project, arena_array(&project->arena, Answer, count)};
    parallel_for(count, project->options->threads, scan_source, &scanning);

    Terminal errors = terminal_on(stderr, project->options->color);
    Status status = STATUS_DONE;
    for (const Answer *answer = scanning.answers; answer < scanning.answers + count; answer++) {
        fputs(answer->rule ? answer->rule : "", stdout);
        vec_each (fault, &answer->faults) {
            terminal_format(&errors, STYLE_PLAIN, "%s\n", *fault);
            status = STATUS_FOUND;
        }
    }
    return status;
}

Status command_deps(const Options *options, Error *error)
{
    Project project;
    Status status = project_open(&project, options, &options->operands, READ_DIRECTIVES, error) == 0
                        ? list_dependencies(&project)
                        : STATUS_FAILED;
    project_close(&project);
    return status;
}
