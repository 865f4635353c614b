// One source under one set of flags, and what the stages have seen of it.
#pragma once

#include "rules/state/records.h"

// What the survey has seen in a source that the simulation must look into.
typedef struct {
    bool needs_simulation;      // the planned program could read macros differently
    bool needs_compiler_checks; // a compiler could fail on it even if every include is converted
    bool has_premature_uses;
    bool has_once_files;
} SourceTraits;

// An import to write after another, because Clang would hide its unit.
typedef struct {
    const File *file;
    const Action *after;
    const char *header; // with its quotes or brackets
    const File *hider;  // the header with the conversion that would hide it, and where
    uint32_t hider_offset;
} AddedImport;

typedef VEC(AddedImport) AddedImportList;

typedef struct {
    const Command *command;
    const Found *source; // NULL when it is not analysed
    const Setup *setup;
    SourceTraits traits;
    bool imports_headers;
    bool imports_modules;
    bool imports_own_module; // it imports a module of the configuration, now or by the plan
    bool drops_library;
    const Action *import_line; // the line that it needs to become a module's import, or NULL
    RecordList rewritable;     // its files whose includes were judged
    FileList watched;          // the files on which its last simulation depended
    VEC(const AddedImportList *) added_imports; // what that found for it and for each of its units
} SourceJob;
