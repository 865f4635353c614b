// The rules that read the scan of a unit, and the facts that they keep about it.
#pragma once

#include "rules/context/rule_context.h"

// A use that a header alone cannot satisfy.
typedef struct {
    const Use *use;
    const Passage *passage;
    const Symbol *incomplete; // the class that lacks a definition; NULL when the name is unknown
} UnresolvedUse;

// What holds for a unit wherever it is imported.
typedef struct {
    VEC(UnresolvedUse) needs;
    VEC(const Declaration *) forward_classes; // those without a definition come first
    PointerMap incomplete_names;              // of the classes that it declares and never defines
    VEC(NameEntry) plain_statics; // mutable static variables with a constant initializer
    const Hazard *definitions;    // the result of find_forbidden_definition
} UnitFacts;

const UnitFacts *unit_facts(RuleContext *context, const Unit *unit);

// These two fill in the facts of the translation that `names` has loaded.
void find_unresolved_uses(UnitFacts *facts, Arena *arena, const NameTable *names);
Hazard *find_forbidden_definition(UnitFacts *facts, Arena *arena, const NameTable *names,
                                  const char *mended);

// The declaration with which the context's source satisfies the use, or NULL.
const NameEntry *find_supplier(RuleContext *context, const UnitFacts *facts,
                               const UnresolvedUse *need);

Hazard *check_self_contained(const CheckedInclude *include);
Hazard *check_definitions(const CheckedInclude *include);

// Code that would use a specialization or a deduction guide which the source has only later. Clang
// finds those of a unit even before its import.
typedef struct {
    NameEntry later;
    File *file;
    uint32_t offset;
} PrematureUse;

typedef VEC(PrematureUse) PrematureUseList;

const PrematureUseList *premature_uses_of(RuleContext *context); // with no include converted
Hazard *check_premature(const CheckedInclude *include);
void check_premature_imports(BlameList *blames, RuleContext *written, const Translation *planned);
