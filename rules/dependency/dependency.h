// The ways in which a header can depend on a declaration that only its includer has. Each file of
// this folder looks for one, and self_contained.c makes a hazard of the first that is found.
#pragma once

#include "rules/dependency/reach.h"
#include "rules/dependency/suppliers.h"

typedef struct {
    Known supplier; // its `declaration` is NULL when there is no dependency
    File *user;     // the file of the unit that depends on it, and where
    uint32_t offset;
    const char *name; // as the user spells it, or else as the supplier does
    const char *how;  // follows "uses NAME, "
} Dependency;

typedef VEC(Dependency) DependencyList;

// The `how` of a declaration that the unit lacks, and of one that it has too.
#define LOST "and a header unit would not see the includer's declaration of it"
#define SWAPPED                                                                                    \
    "and the includer reads that and its declaration in the other order than a header unit would"

static inline Dependency dependency_at(Meeting meeting, const Known *supplier, const char *how)
{
    return (Dependency){*supplier, meeting.node.piece->passage->file, meeting.offset,
                        supplier->declaration->name->name, how};
}

// Up to `most` names that the unit lacks, or else its first dependency of another kind.
// (self_contained.c)
DependencyList find_dependencies(Judge *judge, const Unit *unit, size_t most);

// Returns false if no include could supply it. (self_contained.c)
bool lack_of_name(Lack *lack, const Dependency *dependency);

// Names that the unit lacks. (needs.c)
DependencyList find_missing_names(Judge *judge, const Unit *unit, UnitText *text, size_t most);

// A name that the unit has, and for which the includer has a better match. (competition.c)
Dependency find_competing_declaration(Judge *judge, const Unit *unit, UnitText *text);

// A declaration of the includer that adds to one of the unit. (redeclarations.c)
Dependency find_earlier_declaration(const UnitText *text);

// An operator, overload, specialization or guide that the unit meets without naming it. (unnamed.c)
Dependency find_unnamed_dependency(Judge *judge, UnitText *text);

// Where one of `files` would meet the candidate, if that came before all of the text. (unnamed.c)
Meeting find_meeting_if_first(Judge *judge, UnitText *text, const Candidate *candidate,
                              const PointerMap *files);

// A using-directive that adds overloads to a call. (directives.c)
Dependency find_directive_dependency(UnitText *text);

// A class that the unit only declares, and treats otherwise when it is complete. (completeness.c)
Dependency find_completeness_dependency(Judge *judge, const Unit *unit, UnitText *text);

// Such as "std::vector".
const char *use_spell(Arena *arena, const Use *use);
