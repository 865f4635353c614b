#include "cli/commands/commands.h"
#include "cli/terminal.h"
#include "launcher/launch.h"
#include "rewrite/base/path.h"

#include <malloc.h>
#include <signal.h>
#include <stdlib.h>

extern const char VERSION_LINE[]; // written by packaging/version.cmake

// Has freed blocks go back to the system. Left to itself, glibc keeps an arena's large blocks for
// the thread that made them.
static void return_large_blocks(void)
{
#ifdef M_MMAP_THRESHOLD
    mallopt(M_MMAP_THRESHOLD, 2 << 20);
#endif
}

static Status run(const Options *options, Error *error)
{
    static Status (*const COMMANDS[])(const Options *, Error *) = {
        [COMMAND_MIGRATE] = command_migrate, [COMMAND_EXPLAIN] = command_explain,
        [COMMAND_DEPS] = command_deps,       [COMMAND_PLAN] = command_plan,
        [COMMAND_HOOK] = command_hook,       [COMMAND_CC] = command_cc_cache,
        [COMMAND_MODULE] = command_module,
    };
    Status status = STATUS_DONE;
    if (options->help) {
        options_print_help(stdout);
    } else if (options->version) {
        puts(VERSION_LINE);
    } else {
        // A write past the limit on file size should fail like any other, and not end the process.
        signal(SIGXFSZ, SIG_IGN);
        status = COMMANDS[options->command](options, error);
    }

    if ((fflush(stdout) != 0 || ferror(stdout)) && status != STATUS_FAILED) {
        error_write_errno(error, "standard output", "write");
        return STATUS_FAILED;
    }
    return status;
}

static void print_error(const Options *options, const Error *error)
{
    Terminal terminal = terminal_on(stderr, options->color);
    terminal_format(&terminal, STYLE_BOLD, "humigrate: ");
    terminal_format(&terminal, STYLE_ERROR, "error: ");
    terminal_format(&terminal, STYLE_PLAIN, "%s\n", error->message);
}

// With the command that a link's name or ccache implies: humigrate-clangd is `humigrate tool
// clangd`.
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
    return_large_blocks();
    Arena arena = {0};
    StringList arguments = read_arguments(&arena, count, words);

    Options options;
    Error error;
    int status = STATUS_FAILED;
    bool has_failed = options_parse(&options, &arena, &arguments, &error) != 0;
    if (!has_failed && options_name_program(&options) && !options.help) {
        has_failed = (options.command == COMMAND_CC ? command_cc : command_tool)(
                         &status, &options.operands, &arena, &error) != 0;
    } else if (!has_failed) {
        status = (int)run(&options, &error);
        has_failed = status == STATUS_FAILED;
    }
    if (has_failed) {
        print_error(&options, &error);
    }
    arena_free(&arena);
    return status;
}
