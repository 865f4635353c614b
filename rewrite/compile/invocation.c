#include "rewrite/compile/invocation.h"

#include "rewrite/compile/remap_preload.h"

#include <unistd.h>

void add_allocator_setting(StringList *settings, const Compilation *compilation)
{
    const char *tunables = compilation->family->allocator_tunables;
    if (tunables && !environment_get(&compilation->line, "GLIBC_TUNABLES")) {
        strings_format(settings, compilation->arena, "GLIBC_TUNABLES=%s", tunables);
    }
}

static int run_process(ProcessResult *run, Compilation *compilation, Process process,
                       const Invocation *invocation)
{
    const char *folder =
        invocation->preload_folder ? invocation->preload_folder : compilation->preload_folder;
    int library = -1;
    if (folder) {
        Text bytes = {(const char *)REMAP_PRELOAD_BYTES, REMAP_PRELOAD_SIZE};
        library = process_preload(&process, compilation->arena, bytes, compilation->error);
        if (library < 0) {
            return -1;
        }
        const char *preload = vec_last(&process.settings); // sccache's script needs a copy
        strings_format(&process.settings, compilation->arena, "HUMIGRATE_%s", preload);
        strings_format(&process.settings, compilation->arena, REMAP_VARIABLE "=%s", folder);
    }

    int outcome = invocation->units && compilation->family->has_mapper
                      ? mapper_run(run, compilation, process, invocation->units)
                      : process_run(run, compilation->arena, &process, compilation->error);
    if (folder) {
        close(library);
    }
    return outcome;
}

CompileStatus compilation_run(Compilation *compilation, const Invocation *invocation)
{
    Arena *arena = compilation->arena;
    Process process = {.directory = compilation->command->directory,
                       .forwards_signals = compilation->settings->forwards_signals};
    vec_append(arena, &process.arguments, &invocation->arguments);
    if (invocation->is_for_wrapper) {
        // With this, distcc's pump mode would send the files as they are on disk.
        vec_push(arena, &process.settings, "INCLUDE_SERVER_PORT");
    } else if (compilation->settings->wants_color) {
        vec_push(arena, &process.arguments, "-fdiagnostics-color=always");
    }

    // A ccache inside a wrapper script would not see what is behind a unit.
    vec_append(arena, &process.settings, &compilation->line.environment);
    vec_push(arena, &process.settings, "CCACHE_DISABLE=1");
    add_allocator_setting(&process.settings, compilation);

    ProcessResult run;
    if (run_process(&run, compilation, process, invocation) != 0) {
        return COMPILE_FAILED;
    }

    run.errors = text_concatenate(arena, compilation->result->process.errors, run.errors);
    compilation->result->process = run;
    if (run.status == 0) {
        return COMPILE_OK;
    }
    return compiler_was_killed(compilation) ? COMPILE_KILLED : COMPILE_REFUSED;
}

bool compiler_has_crashed(const Compilation *compilation)
{
    Text errors = compilation->result->process.errors;
    return compilation->family->may_crash && (text_contains(errors, "internal compiler error") ||
                                              text_contains(errors, "confused by earlier errors"));
}
