// The footprint of every source, in a form that is quick to store, to load and to ask. Files are
// numbered, and keep their numbers; a header name that leads to no project file counts as a file
// in the folder "?".
#pragma once

#include "rules/analysis.h"

typedef struct {
    const char *name;
    const char *id; // changes with its content; "" while that is not known
} IndexedFile;

// One source, under all its commands.
typedef struct {
    uint32_t source;
    const char *commands; // their digest
    const char *reads;    // these two are sets of files, each as the steps between their numbers
    const char *spoils;
    unsigned traits;
} IndexedSource;

// Start one with its arena.
typedef struct {
    Arena *arena;
    VEC(IndexedFile) files;
    Map numbers; // a name to its file's number
    VEC(IndexedSource) entries;
} IncludeIndex;

typedef VEC(uint32_t) NumberList;

// The number of a file, which is added if it is new.
uint32_t ledger_number(IncludeIndex *ledger, const char *name);

// The set that an entry holds for these numbers, which it sorts.
const char *ledger_set(IncludeIndex *ledger, NumberList *numbers);

// A flag for each file. It is valid until another file is added.
typedef struct {
    const IncludeIndex *ledger;
    bool *is_marked;
    Map last_components; // of the files whose namesakes are to be marked
} Marks;

Marks marks_new(const IncludeIndex *ledger);
void marks_add(Marks *marks, const char *name);

// For a file that has come or gone: any of its name may have been found in its place.
void marks_add_namesakes(Marks *marks, const char *name);

// The sorted names of the sources that read a marked file. With `traits`, they must have one of
// those too.
StringList ledger_readers(Marks *marks, unsigned traits);

// The sorted names of the sources that make a marked header textual.
StringList ledger_spoilers(const Marks *marks);

// The sorted names of the sources with one of the traits.
StringList ledger_having(const IncludeIndex *ledger, unsigned traits);

// The sorted names of the files that the sorted sources read. `traits` takes all of theirs.
StringList ledger_read_by(unsigned *traits, const IncludeIndex *ledger, const StringList *sources);

// The sorted names of the headers that some source makes textual.
StringList ledger_spoiled(const IncludeIndex *ledger);

void ledger_write(Buffer *record, const IncludeIndex *ledger);
void ledger_take(IncludeIndex *ledger, Text *record);
