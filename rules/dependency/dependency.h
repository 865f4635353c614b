// The ways in which a header can depend on a declaration that only its includer has. Each file of
// this folder looks for one, and self_contained.c makes a hazard of the first that is found.
//
// What they find is a *doubt*: one use in a header, and one declaration. It keeps an include until
// a compiler has settled it, and is no more than a warning at an import.
#pragma once

#include "rules/dependency/reach.h"
#include "rules/dependency/suppliers.h"

typedef struct {
    NameEntry supplier;  // its `declaration` is NULL when there is no dependency
    const Passage *user; // the passage of the unit that depends on it, and where
    uint32_t offset;
    const char *name;        // as the user spells it, or else as the supplier does
    const char *how;         // follows "uses NAME, "
    bool is_qualified;       // or otherwise without argument-dependent lookup
    bool is_plainly_missing; // the unit has no meaning for the name
    bool is_beyond_lookup;   // what names are bound to does not settle it
    const LockEntry *entry;  // what a compiler has said of it, or NULL
    bool is_unasked;         // --resolve could ask one
} Dependency;

static inline bool is_confirmed(const Dependency *dependency)
{
    return dependency->entry && dependency->entry->ruling == RULING_USED;
}

// One unit, held against the source that includes it.
typedef struct {
    RuleContext *context;
    const Unit *unit;
    UnitText *text;
    Dependency *first; // takes the doubt that is to be reported
} Inquiry;

typedef VEC(Dependency) DependencyList;

// The `how` of a declaration that the unit lacks, and of one that it has too.
#define LOST "and a header unit would not see the includer's declaration of it"
#define SWAPPED                                                                                    \
    "and the includer reads that and its declaration in the other order than a header unit would"

// Takes what a finder has found, and returns whether the search is over. It goes on past a doubt
// that the lock file has dispelled, and past all while --resolve collects them. (doubts.c)
bool raise_doubt(const Inquiry *inquiry, Dependency dependency);

// Whether the lock file says that it is unfounded. (doubts.c)
bool is_dispelled(const Inquiry *inquiry, const Dependency *dependency);

// The inclusion of the header around this one that can be read alone. (doubts.c)
const Inclusion *whole_header_at(const Translation *translation, const Inclusion *inclusion);

// What a repair may act on: the names that the unit plainly lacks, or else a dependency that Clang
// has confirmed. (self_contained.c)
DependencyList find_certain_dependencies(RuleContext *context, const Unit *unit);

// Returns false if no include could supply it. (self_contained.c)
bool lack_of_name(Lack *lack, const Dependency *dependency);

// (needs.c)
DependencyList find_plainly_missing_names(const Inquiry *inquiry);

// Each returns as its last call of raise_doubt.
typedef bool DependencyFinder(const Inquiry *inquiry);
DependencyFinder find_missing_name;          // (needs.c)
DependencyFinder find_competing_declaration; // of a name that the unit has too (competition.c)
DependencyFinder find_unnamed_dependency;    // one that the unit need not name (encounters.c)
DependencyFinder find_directive_dependency;  // a using-directive that adds overloads (directives.c)
DependencyFinder find_earlier_declaration;   // that adds to one of the unit (redeclarations.c)

// (needs.c)
Dependency dependency_of_use(Arena *arena, const Use *use, const Passage *user,
                             const NameEntry *supplier, const char *how);
