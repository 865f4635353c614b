#include "cli/verify.h"

#include "cli/unit_cache.h"
#include "rewrite/base/cache.h"
#include "rules/verify/verify.h"

static bool is_in_shard(const void *shard, const char *name)
{
    return shard_has(shard, name);
}

int verify_project(Outcome *outcome, Project *project, const Shard *shard, Error *error)
{
    UnitCache cache;
    if (unit_cache_open(&cache, &project->arena,
                        project->options->no_cache ? NULL : cache_folder(&project->arena),
                        error) != 0) {
        return -1;
    }

    VerifyInput input = {.analysis = project->analysis,
                         .root = project->root,
                         .policy = &project->config.policy,
                         .commands = &project->commands,
                         .settings = &cache.settings,
                         .threads = project->options->threads,
                         .is_wanted = is_in_shard,
                         .wanted_context = shard,
                         .progress = project_show_progress,
                         .progress_context = project};
    int result = verify_outcome(outcome, &input, error);
    progress_clear(&project->progress);
    unit_cache_close(&cache, &project->arena);
    return result;
}
