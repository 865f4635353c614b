// Reads the command line, runs its command, and prints the error if that fails.
#include "cli/commands/commands.h"
#include "launcher/launch.h"
#include "rewrite/base/path.h"

#include <malloc.h>
#include <signal.h>

extern const char VERSION_LINE[]; // written by packaging/version.cmake

static int run(Project *project, Error *error)
{
    static int (*const COMMANDS[])(Project *, Error *) = {
        [COMMAND_MIGRATE] = command_migrate, [COMMAND_EXPLAIN] = command_explain,
        [COMMAND_DEPS] = command_deps,       [COMMAND_PLAN] = command_plan,
        [COMMAND_HOOK] = command_hook,       [COMMAND_CC] = command_cc_cache,
        [COMMAND_MODULE] = command_module,
    };
    Options *options = project->options;
    command_module_or_folder(options, &project->arena);
    if (options->help) {
        options_print_help(stdout);
    } else if (options_check(options, error) != 0) {
        return -1;
    } else if (options_name_program(options)) {
        return (options->command == COMMAND_CC ? command_cc : command_tool)(
            &project->status, &options->operands, &project->arena, error);
    } else if (options->version) {
        puts(VERSION_LINE);
    } else {
        // A write past the limit on file size should fail like any other, and not end the process.
        signal(SIGXFSZ, SIG_IGN);
        project->terminal = terminal_on(stdout, options->color);
        if (COMMANDS[options->command](project, error) != 0) {
            return -1;
        }
    }
    return fflush(stdout) != 0 || ferror(stdout)
               ? error_from_errno(error, "standard output", "write")
               : 0;
}

// The arguments, after the command that a link's name or ccache implies: humigrate-clangd is
// `humigrate tool clangd`.
static StringList read_arguments(Arena *arena, int count, char **words)
{
    StringList arguments = {0};
    Text name = text_of(count > 0 ? path_name(words[0]) : "");
    if (text_take_prefix(&name, "humigrate-") && text_starts_with(name, "clang")) {
        vec_push(arena, &arguments, "tool");
        vec_push(arena, &arguments, name.data);
    } else if (getenv(UNDER_CCACHE) && count > 1 && !string_equal(words[1], "cc")) {
        vec_push(arena, &arguments, "cc");
    }
    for (int index = 1; index < count; index++) {
        vec_push(arena, &arguments, words[index]);
    }
    return arguments;
}

int main(int count, char **words)
{
    setvbuf(stderr, NULL, _IOLBF, BUFSIZ);
#ifdef M_MMAP_THRESHOLD
    // Left to itself, glibc keeps an arena's large blocks for the thread that made them.
    mallopt(M_MMAP_THRESHOLD, 2 << 20);
#endif

    Options options;
    Project project = {&options};
    StringList arguments = read_arguments(&project.arena, count, words);

    Error error;
    bool has_failed = options_parse(&options, &project.arena, &arguments, &error) != 0 ||
                      run(&project, &error) != 0;
    project_close(&project);
    if (!has_failed) {
        return project.status;
    }

    Terminal terminal = terminal_on(stderr, options.color);
    terminal_styled(&terminal, STYLE_BOLD, "humigrate: ");
    terminal_styled(&terminal, STYLE_ERROR, "error: ");
    terminal_print(&terminal, "%s\n", error.message);
    return project.status == STATUS_NOT_STARTED ? STATUS_NOT_STARTED : STATUS_FAILED;
}
