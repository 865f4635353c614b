// What a macro is at one place, in every configuration and not only in the one that was run.
// The answers come from the directives of the project files that a translation reads.
#pragma once

#include "rewrite/pp/translation.h"

// A place in a translation.
typedef struct {
    int32_t inclusion;
    uint32_t offset;
} Spot;

// One way through a conditional. `branch` is its #endif for the way that takes no branch.
typedef struct {
    int32_t inclusion;
    int32_t opening;
    int32_t branch;
} BranchChoice;

typedef VEC(BranchChoice) BranchChoiceList;

// A #define or #undef.
typedef struct {
    const Macro *macro;
    Spot spot;
} MacroDirective;

typedef VEC(MacroDirective) MacroDirectiveList;

typedef struct {
    const Translation *translation;
    Arena *arena;
    Map written; // a name to its MacroDirectiveList, as they are asked for
} Configurations;

typedef enum {
    STATE_KNOWN,
    STATE_UNDECIDED,    // it depends on a conditional for which there is no choice yet
    STATE_UNCONTROLLED, // the command line, or a default for it, decides
} StateKind;

typedef struct {
    StateKind kind;
    const Macro *macro;     // when known: the definition, or NULL
    BranchChoice undecided; // when undecided: the conditional, without a branch
} MacroAnswer;

// Each #define and #undef of the name, in any branch.
const MacroDirectiveList *configurations_written(Configurations *configurations,
                                                 const Symbol *name);

MacroAnswer configurations_macro(Configurations *configurations, const Symbol *name, Spot use,
                                 const BranchChoiceList *choices);

// Returns NULL if the conditions of a conditional, up to that of `last`, would mean the same when
// written at `use`. Otherwise it returns a name whose meaning would change.
const Symbol *configurations_moved_condition(Configurations *configurations, BranchChoice last,
                                             Spot use);

// The branch of a conditional that the use stands in, or NO_DIRECTIVE when it is outside.
int32_t branch_of_use(const Translation *translation, BranchChoice conditional, Spot use);

// The #if, #elif or #else around a place in a file, or NO_DIRECTIVE.
int32_t branch_at(const File *file, uint32_t offset);
