#include "rules/dependency/facts.h"

const UnitFacts *unit_facts(Judge *judge, const Unit *unit)
{
    static const char TOPIC[] = "facts";
    const char *mended = judge->policy->mended;
    const Inclusion *cured = vec_find(each, &unit->translation.inclusions,
                                      mended && string_equal(each->file->name, mended));
    const void *topic = cured ? (const void *)cured->file : TOPIC;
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
