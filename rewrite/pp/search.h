// Header search, in the order of GCC and Clang.
#pragma once

#include "rewrite/pp/files.h"

typedef VEC(const Folder *) FolderList;

typedef struct {
    FolderList folders;
    size_t first_angled; // the folders before this index are for "..." only
    size_t first_system;
    bool has_stand_ins; // there is no compiler, and so no standard library to find
} SearchPath;

// Equal orders get one pointer.
const SearchPath *search_path_for(Worker *worker, const SearchOrder *order,
                                  const Toolchain *toolchain);

// Where a file was found, which decides what its own includes find.
struct Found {
    File *file; // NULL when the search has failed
    const Folder *folder;
    uint32_t next_start; // where #include_next goes on; 0 when it did not come from the path
    bool is_inferred;    // there is no database, and the search path did not lead to it
};

typedef struct {
    Symbol *name;
    bool angled;
    bool next; // #include_next or __has_include_next
} Request;

// The result lives as long as the engine.
const Found *search_header(Worker *worker, const SearchPath *path, const Found *includer,
                           Request request);

// A quicker search_header, given the index of the include's directive or else NO_DIRECTIVE.
const Found *search_include(Worker *worker, const SearchPath *path, const Found *includer,
                            Request request, int32_t directive);

// Finds a source that a command names by its absolute path.
const Found *search_source(Worker *worker, const char *path);

// Spells the header's name with its quotes or brackets.
const char *request_spell(Arena *arena, Request request);
