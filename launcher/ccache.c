// ccache must not see the command that the launcher runs: that names files of the moment, and hides
// the headers behind a unit. So ccache goes first, with the user's own command, and calls the
// launcher as it would call distcc: to preprocess, and on a miss to compile.
#include "launcher/strategy.h"
#include "rewrite/command/environment.h"

#include <string.h>

static bool runs_ccache(const Compilation *compilation)
{
    Arena *arena = compilation->arena;
    const Command *command = compilation->command;
    vec_each (word, &command->arguments) {
        const char *program = process_find(arena, *word, command->directory);
        if (program && process_is_ccache(arena, program)) {
            return true;
        }
        if (*word == compilation->line.compiler) {
            break;
        }
    }
    return false;
}

bool defer_to_ccache(Compilation *compilation)
{
    Arena *arena = compilation->arena;
    const CommandLine *line = &compilation->line;

    // ccache splits CCACHE_PREFIX at spaces, so the launcher's path must have none. A ccache that
    // has itself called the launcher is not called again.
    const char *self = process_own_path(arena);
    if (!self || strpbrk(self, " \t") || environment_get(line, "CCACHE_DISABLE") ||
        line->environment.count > 0 || environment_get(line, UNDER_CCACHE) ||
        !runs_ccache(compilation)) {
        return false;
    }
    StringList *settings = &compilation->result->settings;
    strings_format(settings, arena, "CCACHE_PREFIX=%s", self);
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
