// --resolve: has Clang settle each distinct doubt of the scan once.
#pragma once

#include "rewrite/clang/parse.h"
#include "rules/run/run.h"

typedef struct {
    size_t doubts;
    size_t rulings; // how many the lock has gained
    size_t parses;
    const char *failure; // why some doubts are left without a ruling, or NULL
} Resolution;

// Puts the rulings in the lock of the run's policy, and marks those that it has met as current. The
// run has then been surveyed, with the lock as it was.
Resolution resolve_doubts(Run *run, Policy *policy, const Libclang *libclang);

// One parse of a source or a header by libclang, which is shown the files as the engine has them.
// (reading.c)

typedef struct {
    Bindings bindings;
    const char *error; // the first error, or NULL
    Map parts;         // each header that was asked about, to the StringList of its files' paths
    uint64_t digest;   // that of the main file's Inclusion
} ClangReading;

// Reads the bindings of the headers that the witness's questions are about.
ClangReading read_with_clang(Arena *arena, const Libclang *libclang, const Run *run,
                             unsigned thread, const Witness *witness);
