#include "campaign/shard.h"

static const char *leader_of(const Shard *shard, const char *name)
{
    for (const char *next; (next = map_get(&shard->leaders, text_of(name)));) {
        name = next;
    }
    return name;
}

// Joins the groups of two files. The first name leads, so every shard finds the same leaders.
static void join(Shard *shard, Arena *arena, const char *left, const char *right)
{
    left = leader_of(shard, left);
    right = leader_of(shard, right);
    int order = strcmp(left, right);
    if (order != 0) {
        map_put(&shard->leaders, arena, text_of(order < 0 ? right : left),
                (void *)(order < 0 ? left : right));
    }
}

void shard_group(Shard *shard, const Run *run, const Outcome *outcome)
{
    for (size_t command = 0; shard->count > 1 && command < run->commands.count; command++) {
        SCOPED_ARENA scratch = {0};
        FileList files = analysis_files_of(run->analysis, &scratch, command, 0);
        vec_keep(file, &files, plan_for(&outcome->plan, *file)->fixes.count > 0);
        vec_each (file, &files) {
            join(shard, run->settings->tree->arena, files.items[0]->name, (*file)->name);
        }
    }
}

bool shard_has(const Shard *shard, const char *name)
{
    return text_hash(text_of(leader_of(shard, name))) % shard->count == shard->index;
}

Outcome shard_outcome(const Shard *shard, Arena *arena, const Outcome *whole)
{
    if (shard->count == 1) {
        return *whole;
    }

    bool *is_chosen = arena_array(arena, bool, whole->findings.count + 1);
    for (size_t index = 0; index < whole->findings.count; index++) {
        const char *path = whole->findings.items[index].place.path;
        is_chosen[index] = !path || shard_has(shard, path);
    }
    Outcome outcome = outcome_select(arena, whole, is_chosen);
    outcome.totals.files += vec_sum(file, &whole->files, shard_has(shard, file->name));
    return outcome;
}
