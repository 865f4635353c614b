#include "rules/context/rule_context.h"

#include "rewrite/base/path.h"

UnitList unit_with_imports(Arena *arena, const Unit *unit)
{
    UnitList units = {0};
    vec_push(arena, &units, unit);
    vec_append(arena, &units, &unit->translation.imported);
    return units;
}

bool has_site_for(const Translation *translation, const char *name, uint32_t step)
{
    return vec_any(site, &translation->sites,
                   site->step <= step && site->found && symbol_is(site->action->header.name, name));
}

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

bool file_is_under(const File *file, const char *folders)
{
    Text part;
    for (Text rest = text_of(file->name); text_split(&part, &rest, '/') && rest.length > 0;) {
        if (words_contain(folders, part)) {
            return true;
        }
    }
    return false;
}

void rule_memory_start(RuleMemory *memory, Worker *worker)
{
    memory->index.arena = &worker->arena;
    memory->source_names.index = memory->unit_names.index = memory->library_names.index =
        &memory->index;
    memory->shared_memos = arena_new(&worker->arena, SharedMap);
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
    return (RuleContext){.worker = worker,
                         .arena = &worker->job,
                         .policy = policy,
                         .textual = textual,
                         .reference = {textual, &worker->job, policy->mended},
                         .memory = memory};
}

const NameTable *context_source_names(RuleContext *context)
{
    if (!context->source_names) {
        names_load(&context->memory->source_names, context->textual);
        context->source_names = &context->memory->source_names;
    }
    return context->source_names;
}

const Candidates *context_candidates(RuleContext *context)
{
    if (!context->candidates) {
        context->candidates = candidates_of(context->arena, context_source_names(context));
    }
    return context->candidates;
}

const void *context_recall(const RuleContext *context, uint64_t subject, uint64_t topic)
{
    const uint64_t key[] = {subject, topic};
    return shared_map_get(context->memory->shared_memos, KEY_OF(key));
}

const void *context_remember(RuleContext *context, uint64_t subject, uint64_t topic,
                             const void *memo)
{
    const uint64_t key[] = {subject, topic};
    return shared_map_add(context->memory->shared_memos, &context->worker->arena, KEY_OF(key),
                          (void *)memo);
}
