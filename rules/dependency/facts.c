#include "rules/dependency/facts.h"

const UnitFacts *unit_facts(Judge *judge, const Unit *unit)
{
    static const char TOPIC[] = "facts";
    const UnitFacts *known = unit_recall(judge->worker, unit, TOPIC);
    if (known) {
        return known;
    }

    Arena *arena = unit_arena(judge->worker, unit);
    UnitFacts *facts = arena_new(arena, UnitFacts);
    names_load(judge->unit_names, &unit->translation);
    find_needs(facts, arena, judge->unit_names);
    facts->definitions =
        find_forbidden_definition(facts, arena, judge->unit_names, judge->policy->mended);
    return unit_remember(judge->worker, unit, TOPIC, facts);
}
