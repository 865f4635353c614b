#include "rules/dependency/facts.h"

const UnitFacts *unit_facts(RuleContext *context, const Unit *unit)
{
    // A unit that reads the mended file has other facts, which are remembered apart.
    static const char TOPIC[] = "facts";
    const char *mended = context->policy->mended;
    const Inclusion *cured = mended ? vec_find(each, &unit->translation.inclusions,
                                               string_equal(each->file->name, mended))
                                    : NULL;
    const void *topic = cured ? (const void *)cured->file : TOPIC;
    const UnitFacts *known = unit_recall(context->worker, unit, topic);
    if (known) {
        return known;
    }

    Arena *arena = unit_arena(context->worker, unit);
    UnitFacts *facts = arena_new(arena, UnitFacts);
    NameTable *names = &context->memory->unit_names;
    names_load(names, &unit->translation);
    find_unresolved_uses(facts, arena, names);
    facts->definitions = find_forbidden_definition(facts, arena, names, mended);
    return unit_remember(context->worker, unit, topic, facts);
}
