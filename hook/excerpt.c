#include "hook/excerpt.h"

static int read_commands(Excerpt *excerpt, Error *error)
{
    Run *run = excerpt->run;
    const Selection *files = &run->files;
    if (run->engine && files->is_limited_to_named &&
        !vec_any(name, &files->named, !strings_contain(&excerpt->loaded, *name))) {
        vec_copy(run->settings->tree->arena, &run->commands, &excerpt->commands);
        run_keep_named_commands(run);
        return 0;
    }

    int status = run->engine ? run_read_commands(run, error)
                             : run_start(run, READ_EVERYTHING, excerpt_overlay(excerpt), error);
    excerpt->loaded = files->named;
    vec_copy(run->settings->tree->arena, &excerpt->commands, &run->commands);
    return status;
}

void excerpt_turn_to(Excerpt *excerpt, const Snapshot *snapshot)
{
    Run *run = excerpt->run;
    if (snapshot != excerpt->snapshot) {
        run_stop(run);
        *excerpt = (Excerpt){run, excerpt->started, snapshot, snapshot_overlay(snapshot),
                             snapshot_names(run->settings->tree->arena, snapshot)};
    }
}

int excerpt_prepare(Excerpt *excerpt, const StringList *sources, Error *error)
{
    Run *run = excerpt->run;
    run->logs_paths = true;
    run->files = (Selection){.named = sources ? *sources : (StringList){0},
                             .all = excerpt->names,
                             .has_all = true,
                             .is_limited_to_named = sources != NULL};
    return read_commands(excerpt, error);
}
