#include "rules/dependency/facts.h"

// A unit that reads the mended file has other facts, which are remembered apart.
static const void *topic_of(const Unit *unit, const char *mended)
{
    static const char TOPIC[] = "facts";
    const Inclusion *cured = mended ? vec_find(each, &unit->translation.inclusions,
                                               string_equal(each->file->name, mended))
                                    : NULL;
    return cured ? (const void *)cured->file : TOPIC;
}

const UnitFacts *unit_facts(Judge *judge, const Unit *unit)
{
    const char *mended = judge->policy->mended;
    const void *topic = topic_of(unit, mended);
    const UnitFacts *known = unit_recall(judge->worker, unit, topic);
    if (known) {
        return known;
    }

    Arena *arena = unit_arena(judge->worker, unit);
    UnitFacts *facts = arena_new(arena, UnitFacts);
    names_load(judge->unit_names, &unit->translation);
    find_needs(facts, arena, judge->unit_names);
    facts->definitions = find_forbidden_definition(facts, arena, judge->unit_names, mended);
    return unit_remember(judge->worker, unit, topic, facts);
}
