// ccache must not see the command that the launcher runs: that names files of the moment, and hides
// the headers behind a unit. So ccache goes first, with the user's own command, and calls the
// launcher as it would call distcc: to preprocess, and on a miss to compile.
#include "launcher/strategy.h"
#include "rewrite/base/path.h"

// The program, such as distcc, that the user has told ccache to call on a miss, or "".
static const char *ask_for_prefix(Arena *arena, const char *ccache)
{
    Process process = {0};
    vec_push(arena, &process.arguments, path_resolve(arena, ccache));
    strings_add_words(&process.arguments, arena, "--get-config prefix_command");
    ProcessResult answer = {0};
    process_run(&answer, arena, &process, IGNORE_ERROR);
    const char *prefix = string_copy(arena, text_trim(answer.output));
    return program_is_launcher(prefix) ? prefix : "";
}

bool defer_to_ccache(Compilation *compilation)
{
    Arena *arena = compilation->arena;
    const CommandLine *line = &compilation->line;

    // ccache splits CCACHE_PREFIX at spaces, so the launcher's path must have none. A ccache that
    // has itself called the launcher is not called again.
    const char *self = process_own_path(arena);
    const char *ccache = find_wrapper(compilation, "ccache");
    if (!ccache || !self || strpbrk(self, " \t") || environment_get(line, "CCACHE_DISABLE") ||
        line->environment.count > 0 || environment_get(line, UNDER_CCACHE)) {
        return false;
    }
    StringList *settings = &compilation->result->settings;
    strings_format(settings, arena, "CCACHE_PREFIX=%s %s", self, ask_for_prefix(arena, ccache));
    strings_format(settings, arena, "CCACHE_PREFIX_CPP=%s", self);
    vec_push(arena, settings, UNDER_CCACHE "=1");

    // An object from a shared build would prove nothing about an exact one.
    const CompileSettings *choice = compilation->settings;
    const char *space = environment_get(line, "CCACHE_NAMESPACE");
    if (choice->units != UNITS_SHARED || choice->fallback != FALLBACK_AUTO) {
        strings_format(settings, arena, "CCACHE_NAMESPACE=%shumigrate-%d-%d", space ? space : "",
                       choice->units, choice->fallback);
    }
    return true;
}
