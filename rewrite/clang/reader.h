// What the files of this folder share while they go through one parsed text.
#pragma once

#include "rewrite/clang/parse.h"

typedef struct {
    const Libclang *clang;
    Arena *arena;
    const ParseRequest *request;
    Parsed *parsed;
    Cursor unit;
    Map paths;      // each of Clang's files to its resolved path
    Map namespaces; // a qualified name to its Namespace
    Map exposures;  // a function's USR to the result of find_exposure, or ""
} ClangReader;

typedef struct {
    const char *path; // resolved; empty outside any file
    unsigned line;
    unsigned offset;
} ClangPlace;

typedef VEC(Cursor) CursorList;

// parse.c

// For a cursor inside a macro, this is the place where the macro is used.
ClangPlace cursor_place(ClangReader *reader, Cursor cursor);

// Whether the cursor is in one of the request's wanted files.
bool reader_wants(ClangReader *reader, Cursor cursor);

// Copies the string into the arena.
const char *reader_string(ClangReader *reader, ClangString string);
const char *cursor_name(ClangReader *reader, Cursor cursor);
CursorList cursor_children(ClangReader *reader, Cursor cursor);

// entities.c
void read_entities(ClangReader *reader, Cursor parent, bool is_exported);

// bindings.c
void read_bindings(ClangReader *reader, Cursor unit);

// exposure.c

// The name of a function or an object with internal linkage that a definition uses, or NULL.
const char *find_exposure(ClangReader *reader, Cursor definition);
