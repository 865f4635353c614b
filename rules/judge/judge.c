#include "rules/judge/judge.h"

#include "rewrite/base/path.h"

const char *pattern_name(const File *header, const Action *action)
{
    return header && header->in_tree ? header->name : action->header.name->name;
}

bool site_matches(const char *root, const PatternList *patterns, const Site *site)
{
    const File *header = site->found->file;
    const char *name = pattern_name(header, site->action);
    if (root && header && header->in_tree) {
        const char *inside = path_within(root, header->path);
        name = inside ? inside : site->action->header.name->name;
    }
    return patterns_match(patterns, name) != NULL;
}

bool is_vouched_for(const Policy *policy, const Site *site)
{
    return site_matches(policy->root, &policy->importable, site);
}

void judge_memory_start(JudgeMemory *memory, Worker *worker)
{
    memory->system_names.arena = memory->indexes.arena = &worker->arena;
    memory->source_names.system = memory->unit_names.system = memory->library_names.system =
        &memory->system_names;
    shared_map_init(&memory->own_contacts);
    memory->contacts = &memory->own_contacts;
}

void judge_memory_free(JudgeMemory *memory)
{
    arena_free(&memory->source_names.arena);
    arena_free(&memory->unit_names.arena);
    arena_free(&memory->library_names.arena);
}

Judge judge_new(Worker *worker, JudgeMemory *memory, const Policy *policy,
                const Translation *textual)
{
    Arena *arena = &worker->job;
    return (Judge){.worker = worker,
                   .arena = arena,
                   .policy = policy,
                   .textual = textual,
                   .reference = {textual, arena, policy->mended},
                   .source_names = &memory->source_names,
                   .unit_names = &memory->unit_names,
                   .library_names = &memory->library_names,
                   .indexes = &memory->indexes,
                   .decisions = &memory->decisions,
                   .contacts = memory->contacts,
                   .first_setups = &memory->first_setups,
                   .headers = pointer_map_new(arena, 0),
                   .checks = &memory->checks,
                   .self_containment = pointer_map_new(arena, 0)};
}

const Translation *judge_with_uses(Judge *judge)
{
    const Translation *textual = judge->textual;
    if (!judge->with_uses) {
        World world = {.is_textual = true, .keeps_every_use = true};
        judge->with_uses = textual->world.keeps_every_use
                               ? textual
                               : translate_again(judge->worker, textual, world);
    }
    return judge->with_uses;
}

const Names *judge_source_names(Judge *judge)
{
    if (!judge->has_source_names) {
        names_load(judge->source_names, judge->textual);
        judge->has_source_names = true;
    }
    return judge->source_names;
}

const Candidates *judge_candidates(Judge *judge)
{
    if (!judge->candidates) {
        Candidates candidates = candidates_of(judge->arena, judge_source_names(judge));
        judge->candidates = arena_copy(judge->arena, &candidates, sizeof(candidates));
    }
    return judge->candidates;
}

Decision *judge_decision(Judge *judge, Text key)
{
    return map_value(judge->decisions, &judge->worker->arena, key, sizeof(Decision));
}
