#include "rules/context/rule_context.h"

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

void rule_memory_start(RuleMemory *memory, Worker *worker)
{
    memory->system_names.arena = memory->indexes.arena = &worker->arena;
    memory->source_names.system = memory->unit_names.system = memory->library_names.system =
        &memory->system_names;
    shared_map_init(&memory->own_contacts);
    memory->contacts = &memory->own_contacts;
}

void rule_memory_free(RuleMemory *memory)
{
    arena_free(&memory->source_names.arena);
    arena_free(&memory->unit_names.arena);
    arena_free(&memory->library_names.arena);
}

RuleContext rule_context_new(Worker *worker, RuleMemory *memory, const Policy *policy,
                             const Translation *textual)
{
    Arena *arena = &worker->job;
    return (RuleContext){.worker = worker,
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

const Translation *context_with_uses(RuleContext *context)
{
    const Translation *textual = context->textual;
    if (!context->with_uses) {
        ReadingMode mode = {.is_textual = true, .keeps_every_use = true};
        context->with_uses = textual->mode.keeps_every_use
                                 ? textual
                                 : translate_again(context->worker, textual, mode);
    }
    return context->with_uses;
}

const NameTable *context_source_names(RuleContext *context)
{
    if (!context->has_source_names) {
        names_load(context->source_names, context->textual);
        context->has_source_names = true;
    }
    return context->source_names;
}

const Candidates *context_candidates(RuleContext *context)
{
    if (!context->candidates) {
        Candidates candidates = candidates_of(context->arena, context_source_names(context));
        context->candidates = arena_copy(context->arena, &candidates, sizeof(candidates));
    }
    return context->candidates;
}

Decision *context_decision(RuleContext *context, Text key)
{
    return map_value(context->decisions, &context->worker->arena, key, sizeof(Decision));
}
