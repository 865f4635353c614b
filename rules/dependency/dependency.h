// The ways in which a header can depend on a declaration that only its includer has. Each finder
// looks for one way, and self_contained.c makes a hazard of the first dependency that is found.
//
// What they find is a *doubt*: one use in a header, and one declaration. It keeps an include until
// a compiler has settled it, and is no more than a warning at an import.
#pragma once

#include "rules/dependency/reachability.h"
#include "rules/dependency/suppliers.h"

typedef struct {
    NameEntry supplier;  // its `declaration` is NULL when there is no dependency
    const Passage *user; // the passage of the unit that has the use, at `offset`
    uint32_t offset;
    const char *name;        // as the user spells it, or else as the supplier does
    const char *how;         // follows "uses NAME, " in the message
    bool is_qualified;       // or has no argument-dependent lookup for another reason
    bool is_plainly_missing; // the unit has no meaning for the name
    bool is_beyond_lookup;   // knowing what names are bound to would not settle it
    const LockEntry *entry;  // the lock file's answer, or NULL
    bool is_unasked;         // there is no answer, and --resolve could get one
} Dependency;

typedef VEC(Dependency) DependencyList;

static inline bool is_confirmed(const Dependency *dependency)
{
    return dependency->entry && dependency->entry->ruling == RULING_USED;
}

// The search of one unit for dependencies on the source that includes it.
typedef struct {
    RuleContext *context;
    const Unit *unit;
    UnitText *text;
    Dependency reported; // the first doubt, or the first that Clang has confirmed
    bool is_over;        // no further doubt is of interest
} DependencySearch;

// The `how` of a declaration that the unit lacks, and of one that it has in another order.
#define LOST "and a header unit would not see the includer's declaration of it"
#define SWAPPED                                                                                    \
    "and the includer reads that and its declaration in the other order than a header unit would"

// The finders, which pass what they find to raise_doubt.
void find_missing_names(DependencySearch *search);
void find_competing_declarations(DependencySearch *search);
void find_implicit_dependencies(DependencySearch *search);
void find_directive_dependencies(DependencySearch *search);
void find_earlier_declarations(DependencySearch *search);

// A name is plainly missing if the unit lacks it whatever its importer instantiates.
typedef enum { MISSING_PERHAPS, MISSING_PLAINLY } MissingNames;
DependencyList list_missing_names(const DependencySearch *search, MissingNames wanted);

Dependency dependency_of_use(Arena *arena, const Use *use, const Passage *user,
                             const NameEntry *supplier, const char *how);

// Looks a doubt up in the lock file, and collects it for --resolve. Returns false if the lock file
// says that it is unfounded.
bool doubt_stands(const DependencySearch *search, Dependency *dependency);

// Notes a doubt that stands, and decides whether the search is over.
void raise_doubt(DependencySearch *search, Dependency dependency);

// The innermost inclusion, from this one outwards, of a header that can be read alone.
const Inclusion *whole_header_at(const Translation *translation, const Inclusion *inclusion);

// What a repair may act on: the names that the unit plainly lacks, or else a dependency that Clang
// has confirmed.
DependencyList find_certain_dependencies(RuleContext *context, const Unit *unit);

// Returns false if no include could supply the declaration.
bool missing_name_of(MissingName *lack, const Dependency *dependency);
