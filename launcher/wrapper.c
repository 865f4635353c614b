// distcc, icecc and sccache preprocess a source on this machine, and then send or hash the result.
// They get the user's own options, and the compiler that they start gets the preloaded library. So
// what they see is a source with includes, and nothing of the launcher reaches another machine.
#include "launcher/pch/pch.h"
#include "launcher/strategy.h"
#include "rewrite/base/path.h"

#include <sys/stat.h>
#include <unistd.h>

static const char WRAPPERS[] = "distcc icecc sccache";

const char *find_wrapper(const Compilation *compilation, const char *names)
{
    const Command *command = compilation->command;
    vec_each (word, &command->arguments) {
        const char *program = process_find(compilation->arena, *word, command->directory);
        if (program && process_resolves_to(compilation->arena, program, names)) {
            return program;
        }
        if (*word == compilation->line.compiler) {
            break;
        }
    }
    return NULL;
}

// Clang knows the files of a precompiled header or a module map without opening them, and would
// take their copies for other files.
static bool needs_overlay(const Compilation *compilation)
{
    return compilation->family->has_overlay &&
           (compilation->prelude.is_precompiled ||
            vec_any(option, &compilation->line.options,
                    option_starts_with(option, "-fmodule-map-file -fmodules")));
}

bool can_use_wrapper(Compilation *compilation)
{
    const CommandLine *line = &compilation->line;
    return command_has(line, "-c -S") && compilation->mapper != MAPPER_ADOPTED &&
           !command_find(line, OPTION_PREPROCESS) && find_wrapper(compilation, WRAPPERS) &&
           !is_precompiling(compilation) && !needs_overlay(compilation) &&
           !why_no_preload(compilation);
}

// sccache does not pass LD_PRELOAD on, so its compiler is a script that sets it. It knows a
// compiler by the content of the file, so the script has the digest of the real one.
static const char *provide_script(const Compilation *compilation)
{
    Arena *arena = compilation->arena;
    const char *program = compilation->toolchain->program;
    const char *key = string_format(arena, "script %s %s", program, cache_stamp(arena, program));
    const char *path = compilation_cache_path(compilation, CACHE_COMPILERS, text_of(key));
    int lock = cache_lock(arena, path);
    if (access(path, X_OK) != 0) {
        const char *text = string_format(
            arena, "#!/bin/sh\n# %s\nLD_PRELOAD=$HUMIGRATE_LD_PRELOAD exec %s \"$@\"\n",
            cache_digest_file(arena, program), shell_quote(arena, program));
        cache_store_plain(arena, path, text_of(text));
        chmod(path, 0755);
    }
    cache_unlock(arena, path, lock);
    return path;
}

CompileStatus hand_to_wrapper(Compilation *compilation, const Strategy *strategy)
{
    Arena *arena = compilation->arena;
    const char *sccache = find_wrapper(compilation, "sccache");
    const char *wrapper =
        sccache ? path_resolve(arena, sccache) : find_wrapper(compilation, WRAPPERS);
    Invocation invocation = {.is_for_wrapper = true};
    vec_push(arena, &invocation.arguments, wrapper);

    // A link to distcc or icecc names the compiler itself.
    if (sccache || string_is_one_of(path_name(wrapper), WRAPPERS)) {
        vec_push(arena, &invocation.arguments,
                 sccache ? provide_script(compilation) : compilation->line.compiler);
    }
    command_add_options(&invocation.arguments, arena, option, &compilation->line, true);
    const Remapping *remapping = &strategy->remapping;
    if (compilation_make_work_folder(compilation) != 0 ||
        remapping_apply(&invocation, compilation, remapping, compilation->work_folder) != 0) {
        return COMPILE_FAILED;
    }

    tally_store(arena, compilation->store.folder, &strategy->tally);
    CompileStatus status = compilation_run(compilation, &invocation);

    // sccache's server may be one that cannot reach the script or the library.
    if (status == COMPILE_REFUSED && sccache) {
        compilation->result->process = (ProcessResult){0};
        return attempt(compilation, strategy);
    }
    return status;
}
