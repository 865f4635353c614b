#include "cli/shard.h"

#include <stdlib.h>
#include <string.h>

static const char *leader_of(const Shard *shard, const char *name)
{
    for (const char *next = map_get(&shard->leaders, text_of(name)); next;
         next = map_get(&shard->leaders, text_of(name))) {
        name = next;
    }
    return name;
}

// The first by name leads, so every shard comes to the same leaders.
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

int shard_open(Shard *shard, Project *project, const Outcome *outcome, Error *error)
{
    const char *given = project->options->shard;
    char *slash = NULL;
    char *end = NULL;
    unsigned long number = strtoul(given ? given : "1/1", &slash, 10);
    unsigned long count = *slash == '/' ? strtoul(slash + 1, &end, 10) : 0;
    if (number < 1 || number > count || count > UINT32_MAX || *end != '\0') {
        return error_set(error, "--shard takes K/N, with K from 1 to N, not '%s'", given);
    }

    *shard = (Shard){(unsigned)number - 1, (unsigned)count};
    for (size_t command = 0; count > 1 && command < project->commands.count; command++) {
        Arena scratch = {0};
        StringList names = analysis_files_of(project->analysis, &scratch, command, 0);
        const char *first = NULL;
        vec_each (name, &names) {
            if (outcome_change(outcome, *name)) {
                first = first ? first : *name;
                join(shard, &project->arena, first, *name);
            }
        }
        arena_free(&scratch);
    }
    return 0;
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

    FindingList findings = {0};
    vec_each (finding, &whole->findings) {
        if (!finding->place.path || shard_has(shard, finding->place.path)) {
            vec_push(arena, &findings, *finding);
        }
    }
    Outcome outcome = outcome_with_findings(arena, whole, &findings);
    vec_each (file, &whole->files) {
        outcome.totals.files += shard_has(shard, file->name);
    }
    return outcome;
}
