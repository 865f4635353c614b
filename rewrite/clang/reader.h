// What the files of this folder share while they go through one parsed text.
#pragma once

#include "rewrite/clang/entities.h"

typedef struct {
    const Libclang *clang;
    Arena *arena;
    const ParseRequest *request;
    Parsed *parsed;
    Map paths;      // of Clang's files
    Map namespaces; // by path
    Map exposures;  // of functions, by their USR
    bool is_in_export;
} ClangReader;

typedef struct {
    const char *path; // resolved; empty outside any file
    unsigned line;
    unsigned offset;
} ClangPlace;

// parse.c

// Inside a macro, that of its use.
ClangPlace reader_place(ClangReader *reader, ClangLocation location);
bool reader_wants(ClangReader *reader, Cursor cursor);
const char *reader_name(ClangReader *reader, Cursor cursor);

// entities.c
void read_entities(ClangReader *reader, Cursor unit);

// bindings.c
void read_bindings(ClangReader *reader, Cursor unit);

// exposure.c

// The name of a function or an object with internal linkage that a definition uses, or NULL.
const char *find_exposure(ClangReader *reader, Cursor definition);
