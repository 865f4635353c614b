#include "cli/commands.h"
#include "cli/terminal.h"

#include <signal.h>

static Status run(const Options *options, Error *error)
{
    static Status (*const COMMANDS[])(const Options *, Error *) = {
        [COMMAND_MIGRATE] = command_migrate,
        [COMMAND_EXPLAIN] = command_explain,
        [COMMAND_DEPS] = command_deps,
    };
    if (options->help) {
        options_print_help(stdout);
        return STATUS_DONE;
    }
    if (options->version) {
        puts("humigrate " HUMIGRATE_VERSION);
        return STATUS_DONE;
    }
    return COMMANDS[options->command](options, error);
}

int main(int count, char **words)
{
    // A write past the limit on file size should fail like any other, and not end the process.
    signal(SIGXFSZ, SIG_IGN);
    setvbuf(stderr, NULL, _IOLBF, BUFSIZ);

    Arena arena = {0};
    StringList arguments = {0};
    for (int index = 1; index < count; index++) {
        vec_push(&arena, &arguments, words[index]);
    }

    Options options;
    Error error;
    Status status = options_parse(&options, &arena, &arguments, &error) == 0 ? run(&options, &error)
                                                                             : STATUS_FAILED;
    if ((fflush(stdout) != 0 || ferror(stdout)) && status != STATUS_FAILED) {
        error_write_errno(&error, "standard output", "write");
        status = STATUS_FAILED;
    }
    if (status == STATUS_FAILED) {
        Terminal terminal = terminal_on(stderr, options.color);
        terminal_format(&terminal, STYLE_BOLD, "humigrate: ");
        terminal_format(&terminal, STYLE_ERROR, "error: ");
        terminal_format(&terminal, STYLE_PLAIN, "%s\n", error.message);
    }
    arena_free(&arena);
    return (int)status;
}
