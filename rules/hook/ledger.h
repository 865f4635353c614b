// The footprint of every source, in a form that is quick to store, to load and to ask. Files are
// numbered, and keep their numbers; a header name that leads to no project file counts as a file
// in the folder "?".
#pragma once

#include "rules/analysis.h"

typedef struct {
    const char *name;
    const char *id; // changes with its content; "" while that is not known
} LedgerFile;

// One source, under all its commands.
typedef struct {
    uint32_t source;
    const char *commands; // their digest
    const char *reads;    // these two are sets of files, each as the steps between their numbers
    const char *spoils;
    unsigned traits;
} LedgerEntry;

// Start one with its arena.
typedef struct {
    Arena *arena;
    VEC(LedgerFile) files;
    Map numbers; // a name to its file's number
    VEC(LedgerEntry) entries;
} Ledger;

typedef VEC(uint32_t) NumberList;

// The number of a file, which is added if it is new.
uint32_t ledger_number(Ledger *ledger, const char *name);

// The set that an entry holds for these numbers, which it sorts.
const char *ledger_set(Ledger *ledger, NumberList *numbers);

// A flag for each file. It is valid until another file is added.
typedef struct {
    const Ledger *ledger;
    bool *is_marked;
    Map last_components; // of the files whose namesakes are to be marked
} Marks;

Marks marks_new(const Ledger *ledger);
void marks_add(Marks *marks, const char *name);

// For a file that has come or gone: any of its name may have been found in its place.
void marks_add_namesakes(Marks *marks, const char *name);

// The sorted names of the sources that read a marked file. With `traits`, they must have one of
// those too.
StringList ledger_readers(Marks *marks, unsigned traits);

// The sorted names of the sources that make a marked header textual.
StringList ledger_spoilers(const Marks *marks);

// The sorted names of the sources with one of the traits.
StringList ledger_having(const Ledger *ledger, unsigned traits);

// The sorted names of the files that the sorted sources read. `traits` takes all of theirs.
StringList ledger_read_by(unsigned *traits, const Ledger *ledger, const StringList *sources);

// The sorted names of the headers that some source makes textual.
StringList ledger_spoiled(const Ledger *ledger);

void ledger_write(Buffer *record, const Ledger *ledger);
void ledger_take(Ledger *ledger, Text *record);
