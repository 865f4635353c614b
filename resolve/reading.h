// One parse of a source or a header by libclang, as the engine has its files.
#pragma once

#include "rewrite/clang/entities.h"
#include "rules/state/state.h"

typedef struct {
    Bindings bindings;
    const char *error; // the first, or NULL
    Map parts;         // each header that was asked for, to the StringList of its files' paths
    uint64_t digest;   // see Inclusion
} ClangReading;

typedef struct {
    const Libclang *libclang;
    const Analysis *analysis; // that has a command with this setup
    File *file;
    const Setup *setup;
    FileList headers; // whose bindings are wanted
} ReadingRequest;

ClangReading read_with_clang(Arena *arena, Worker *worker, const ReadingRequest *request);
