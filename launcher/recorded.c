// Clang can write its command line into the object file. That must be the user's, and not the
// launcher's with its files of the moment, so the driver is asked what it would have written.
#include "launcher/job.h"
#include "rewrite/command/words.h"

#include <string.h>

static const char RECORDING_OPTIONS[] =
    "-frecord-command-line -frecord-gcc-switches -grecord-command-line -grecord-gcc-switches";

// The front end's, which take the text.
static const char CARRYING_OPTIONS[] = "-record-command-line -dwarf-debug-flags";

static StringList ask_driver(const Compilation *compilation)
{
    Arena *arena = compilation->arena;
    Process process = {.directory = compilation->command->directory,
                       .settings = compilation->line.environment};
    vec_push(arena, &process.arguments, compilation->toolchain->program);
    vec_push(arena, &process.arguments, "-###");
    vec_each (option, &compilation->line.options) {
        option_add_words(&process.arguments, arena, option);
    }

    ProcessResult result = {0};
    Error ignored;
    StringList words = {0};
    process_run(&result, arena, &process, &ignored);
    for (Text line; text_split(&line, &result.errors, '\n');) {
        if (text_contains(line, "\"-cc1\"")) {
            words_split(&words, arena, line);
        }
    }
    return words;
}

void add_recorded_command(StringList *arguments, const Compilation *compilation)
{
    if (!compilation->family->records_every_option ||
        !command_has(&compilation->line, RECORDING_OPTIONS)) {
        return;
    }

    Arena *arena = compilation->arena;
    StringList words = ask_driver(compilation);
    for (size_t index = 0; index + 1 < words.count; index++) {
        if (!string_is_one_of(words.items[index], CARRYING_OPTIONS)) {
            continue;
        }
        Text text = text_of(words.items[index + 1]);
        const char *asked = strstr(text.data, " -###");
        size_t before = asked ? (size_t)(asked - text.data) : text.length;
        strings_add_words(arguments, arena, "-fno-record-command-line -gno-record-command-line");
        option_add_routed(arguments, arena, ROUTE_FRONT_END, words.items[index]);
        option_add_routed(arguments, arena, ROUTE_FRONT_END,
                          string_format(arena, "%.*s%s", (int)before, text.data,
                                        asked ? asked + strlen(" -###") : ""));
    }
}
