// Compares two readings of the same files: the first place where a macro answers differently.
#pragma once

#include "rewrite/pp/translation.h"

typedef struct Difference Difference;
typedef VEC(Difference) DifferenceList;

// The reading that is known to be right, with an index of its inclusions that is built on demand.
typedef struct {
    const Translation *translation;
    Arena *arena;
    const char *mended;  // the name of a file whose faults count as cured, or NULL
    DifferenceList *log; // takes every difference, and not only the gravest; may be NULL
    Map inclusions;
} Reference;

// From the mildest to the gravest.
typedef enum {
    DIFFERENCE_NONE,
    DIFFERENCE_WARNINGS, // a file was included with a warning silenced, and is no longer
    DIFFERENCE_SKIPPED,  // only a branch that neither reading takes would see the macro
    DIFFERENCE_SYSTEM,   // a project macro reaches a system header in one reading
    DIFFERENCE_PRAGMA,   // a file was included under another pragma
    DIFFERENCE_SCOPE,    // a file was included in another scope
    DIFFERENCE_GUARD,    // another file defines or undefines a file's guard
    DIFFERENCE_READ,     // a macro answers differently
} DifferenceKind;

static inline bool difference_is_graver(DifferenceKind kind, DifferenceKind other)
{
    return kind > other;
}

struct Difference {
    DifferenceKind kind;
    File *file; // the one that reads the macro, and where
    uint32_t offset;
    int32_t inclusion; // in the reference: that file's, or the project file's that led to it
    uint32_t step;     // in the other reading

    Symbol *name;
    const Macro *expected; // the macro's state in the reference
    const Macro *actual;
    bool is_indirect; // the file reads a macro of the system's that depends on this one
    const Inclusion *other_inclusion;
    VEC(Symbol *) more_names; // other macros that differ in the same way
};

// The file to change for a difference in a macro: the reader, if it could include what defines the
// macro, and else the file that configures it.
File *difference_culprit(const Translation *reference, const Difference *difference);

// Compares the files that `other` read with the reference's reading of them. Its main file
// corresponds to the reference's inclusion `root`, which may be NO_INCLUSION. System headers that
// the reference read from step `end` on do not count.
Difference compare_readings(Reference *reference, const Translation *other, int32_t root,
                            uint32_t end);

// The first inclusion of a file, or NO_INCLUSION.
int32_t reference_inclusion(Reference *reference, const File *file);

// Whether two readings of one passage, with these two states of a macro, come to the same tokens,
// and would in any other configuration too. `other` may be NULL.
bool is_indifferent(Arena *scratch, const Passage *passage, const Passage *twin, const Macro *value,
                    const Macro *other);
