#include "hook/partial_run.h"

void partial_run_switch(PartialRun *partial, const Snapshot *snapshot)
{
    Run *run = partial->run;
    if (snapshot != partial->snapshot) {
        run_stop(run);
        *partial = (PartialRun){run, partial->started, snapshot, snapshot_overlay(snapshot),
                                snapshot_names(run->settings->tree->arena, snapshot)};
    }
}

int partial_run_select(PartialRun *partial, const StringList *sources, Error *error)
{
    Run *run = partial->run;
    run->logs_paths = true;
    run->files = (Selection){.named = sources ? *sources : (StringList){0},
                             .all = partial->all_files,
                             .has_all = true,
                             .is_limited_to_named = sources != NULL};
    if (run->engine && sources &&
        !vec_any(name, sources, !strings_contain(&partial->loaded, *name))) {
        vec_copy(run->settings->tree->arena, &run->commands, &partial->commands);
        run_keep_named_commands(run);
        return 0;
    }

    const Overlay *overlay = partial->snapshot ? &partial->overlay : NULL;
    int status = run->engine ? run_read_commands(run, error)
                             : run_start(run, READ_EVERYTHING, overlay, error);
    partial->loaded = run->files.named;
    vec_copy(run->settings->tree->arena, &partial->commands, &run->commands);
    return status;
}

StringList sorted_union(Arena *arena, StringList left, StringList right)
{
    StringList both = vec_clone(arena, &left);
    vec_append(arena, &both, &right);
    strings_sort_unique(&both);
    return both;
}
