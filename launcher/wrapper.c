// distcc, icecc and sccache preprocess a source on this machine, and then send or hash the result.
// They get the user's own command, and the compiler that they start gets the preloaded library. So
// what they see is a source with includes, and nothing of the launcher reaches another machine.
#include "launcher/pch/pch.h"
#include "launcher/strategy.h"

const char *find_wrapper(const Compilation *compilation, const char *names)
{
    Arena *arena = compilation->arena;
    const Command *command = compilation->command;
    vec_each (word, &command->arguments) {
        const char *program = process_find(arena, *word, command->directory);
        if (program && process_resolves_to(arena, program, names)) {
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
    return command_has(line, "-c -S") && !command_find(line, OPTION_PREPROCESS) &&
           find_wrapper(compilation, "distcc icecc sccache") && !is_precompiling(compilation) &&
           !needs_overlay(compilation) && !why_no_preload(compilation);
}

CompileStatus hand_to_wrapper(Compilation *compilation, const Strategy *strategy)
{
    Invocation invocation = {compilation->command->arguments, .is_users_own = true};
    if (compilation_make_work_folder(compilation) != 0 ||
        remapping_apply(&invocation, compilation, &strategy->remapping, compilation->work_folder) != 0) {
        return COMPILE_FAILED;
    }
    compilation->result->fallback_reason = strategy->fallback_reason;
    tally_store(compilation->arena, compilation->store.folder, &strategy->tally);
    return compilation_run(compilation, &invocation);
}
