// The ways in which a header can depend on a declaration that only its includer has. Each file of
// this folder looks for one, and self_contained.c makes a hazard of the first that is found.
//
// The rules are blunt, because --verify can overrule them. What they find keeps an include. An
// import that is there already is held to less: it is at fault only where there is *evidence*,
// which is the plainest form of each finding.
#pragma once

#include "rules/dependency/reach.h"
#include "rules/dependency/suppliers.h"

typedef enum { PROOF_SUSPICION, PROOF_EVIDENCE } Proof;

// One unit, held against the source that includes it.
typedef struct {
    Judge *judge;
    const Unit *unit;
    UnitText *text;
    bool wants_evidence;
} Inquiry;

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
DependencyList find_dependencies(Judge *judge, const Unit *unit, Proof proof, size_t most);

// Returns false if no include could supply it. (self_contained.c)
bool lack_of_name(Lack *lack, const Dependency *dependency);

// Names that the unit lacks. (needs.c)
DependencyList find_missing_names(const Inquiry *inquiry, size_t most);

typedef Dependency DependencyFinder(const Inquiry *inquiry);
DependencyFinder find_competing_declaration; // of a name that the unit has too (competition.c)
DependencyFinder find_unnamed_dependency;    // an operator, overload or specialization (unnamed.c)
DependencyFinder find_directive_dependency;  // a using-directive that adds overloads (directives.c)
DependencyFinder find_earlier_declaration;   // that adds to one of the unit (redeclarations.c)
DependencyFinder find_completeness_dependency; // a class that it only declares (completeness.c)

// Where one of `files` would meet the candidate, if that came before all of the text. (unnamed.c)
Meeting find_meeting_if_first(const Inquiry *inquiry, const Candidate *candidate,
                              const PointerMap *files);

// Such as "std::vector".
const char *use_spell(Arena *arena, const Use *use);
