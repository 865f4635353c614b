// `humigrate cc COMPILER ARG...`: the compiler launcher.
#include "cli/commands/commands.h"
#include "cli/unit_cache.h"
#include "launcher/launch.h"
#include "rewrite/base/cache.h"
#include "rewrite/base/file.h"

#include <fcntl.h>
#include <time.h>

enum { NOTICE_INTERVAL_SECONDS = 12 * 3600 };

// Reads a variable that takes one of `choices`. `value` is empty if it is not set.
static int read_choice(const char **value, const char *variable, const char *choices, Error *error)
{
    const char *given = getenv(variable);
    *value = given ? given : "";
    return **value == '\0' || is_choice(*value, choices)
               ? 0
               : error_set(error, "%s takes %s, not '%s'", variable, choices, *value);
}

static int read_choices(CompileSettings *settings, Error *error)
{
    const char *fallback = NULL;
    const char *units = NULL;
    if (read_choice(&fallback, "HUMIGRATE_FALLBACK", "auto|always|never", error) != 0 ||
        read_choice(&units, "HUMIGRATE_UNITS", "shared|exact", error) != 0) {
        return -1;
    }
    if (string_is_one_of(fallback, "always never")) {
        settings->fallback = string_equal(fallback, "always") ? FALLBACK_ALWAYS : FALLBACK_NEVER;
    }
    settings->units = string_equal(units, "exact") ? UNITS_EXACT : UNITS_SHARED;
    return 0;
}

// Prints the notice of a fallback, unless another launcher has in the last half day.
static void say_once(Arena *arena, const char *cache, const char *compiler, const char *reason)
{
    const char *marker = cache_path(arena, cache, CACHE_NOTICES, text_of(compiler));
    if (time(NULL) - (time_t)file_time(marker) > NOTICE_INTERVAL_SECONDS) {
        unlink(marker);
    }
    file_make_folders(arena, path_folder(arena, marker));
    int descriptor = open(marker, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
    if (descriptor >= 0) {
        close(descriptor);
        fprintf(stderr,
                "humigrate: note: %s, so header imports are read as includes (fallback; see "
                "HUMIGRATE_FALLBACK)\n",
                reason);
    }
}

static bool wants_color(const StringList *arguments)
{
    bool is_chosen = vec_any(
        word, arguments, string_starts_with(*word, "-f") && text_contains(text_of(*word), "color"));
    return !is_chosen && terminal_on(stderr, "auto").has_color;
}

// With no `cache`, one is made for this command alone.
static int compile_with(CompileResult *result, Arena *arena, const Command *command,
                        const char *cache, Error *error)
{
    CompileSettings settings;
    if (unit_cache_open(&settings, arena, cache, error) != 0) {
        return -1;
    }
    settings.wants_color = wants_color(&command->arguments);
    settings.forwards_signals = true;
    settings.read_patterns = config_header_patterns;
    int outcome = read_choices(&settings, error) == 0
                      ? launch_command(result, arena, command, &settings, error)
                      : -1;
    if (outcome == 0 && result->fallback_reason) {
        say_once(arena, settings.cache, command->arguments.items[0], result->fallback_reason);
    }
    unit_cache_close(&settings, arena);
    return outcome;
}

static int compile(CompileResult *result, Arena *arena, const StringList *arguments, Error *error)
{
    // The compiler will complain of a response file that cannot be read.
    Command command = {.directory = path_resolve(arena, "."), .arguments = *arguments};
    if (!command.directory ||
        words_expand_responses(&command.arguments, arena, command.directory, error) != 0) {
        return 0;
    }

    // Any part of the cache may be another user's, on a full disk, or deleted meanwhile.
    const char *cache = cache_folder(arena);
    int outcome = compile_with(result, arena, &command, cache, error);
    return outcome != 0 && cache ? compile_with(result, arena, &command, NULL, error) : outcome;
}

int command_cc(int *status, const StringList *arguments, Arena *arena, Error *error)
{
    arena_keep_freed_memory();
    CompileResult result = {0};
    if (compile(&result, arena, arguments, error) != 0) {
        return -1;
    }
    if (!result.has_run) {
        *status = STATUS_NOT_STARTED;
        return process_become(arena, &(Process){*arguments, .settings = result.settings}, error);
    }

    fflush(stderr);
    file_write_all(STDOUT_FILENO, result.process.output);
    file_write_all(STDERR_FILENO, result.process.errors);
    *status = result.process.status;
    process_end_like(*status);
    return 0;
}
