// The rules that read the scan of a unit, and what they keep of it.
#pragma once

#include "rules/context/rule_context.h"

// A use that a header alone cannot satisfy.
typedef struct {
    const Use *use;
    const Passage *passage;
    const Symbol *incomplete; // the class that lacks a definition; NULL when the name is unknown
} Need;

// What holds for a unit wherever it is imported.
typedef struct {
    VEC(Need) needs;
    VEC(const Declaration *) incomplete_classes; // that its project files declare and never define
    VEC(const Declaration *) announced_classes;  // that they declare, and define elsewhere
    PointerMap incomplete_names;                 // of the former
    VEC(NameEntry) plain_statics;                // mutable, and with a constant initializer
    const Hazard *definitions;
} UnitFacts;

const UnitFacts *unit_facts(RuleContext *context, const Unit *unit);

// These expect the unit in the judge's `unit_names`.
void find_needs(UnitFacts *facts, Arena *arena, const NameTable *names);
Hazard *find_forbidden_definition(UnitFacts *facts, Arena *arena, const NameTable *names,
                                  const char *mended);

// The declaration with which the judge's source satisfies a need, or NULL.
const NameEntry *find_supplier(RuleContext *context, const UnitFacts *facts, const Need *need);

Hazard *check_self_contained(const CheckedInclude *include); // self_contained.c
Hazard *check_definitions(const CheckedInclude *include);    // definitions.c

// premature.c

// Clang finds a unit's specializations and deduction guides even before its import.
Hazard *check_premature(const CheckedInclude *include);
BlameList check_premature_imports(RuleContext *written, const Translation *planned);
const PrematureUseList *premature_uses_of(RuleContext *context); // with no include converted
