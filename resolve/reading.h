// One parse of a source or a header by libclang, which is shown the files as the engine has them.
#pragma once

#include "rewrite/clang/parse.h"
#include "rules/run/run.h"

typedef struct {
    Bindings bindings;
    const char *error; // the first error, or NULL
    Map parts;         // each header that was asked about, to the StringList of its files' paths
    uint64_t digest;   // that of the main file's Inclusion
} ClangReading;

// Reads the bindings of the headers that the witness's questions are about.
ClangReading read_with_clang(Arena *arena, const Libclang *libclang, const Run *run,
                             unsigned thread, const Witness *witness);
