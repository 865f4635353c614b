// What all sources together say about one file and about each include and import in it, and what
// the stages have seen of each source.
//
// A place can be judged in many sources. The hazard that is kept is that of the first source in the
// order of the commands, so nothing depends on which thread came first.
#pragma once

#include "rules/hazard.h"

typedef struct {
    _Atomic(const Hazard *) hazard;
    atomic_size_t rank; // the lowest wins
} RankedHazard;

// An include or import that a module could stand for, or the import of that module.
typedef struct {
    _Atomic(File *) header;       // NULL for any other line
    _Atomic(const char *) module; // the module's name, or NULL for std
    StringList substitutes;       // the headers to include in its place; sorted for std
    bool has_substitutes;         // some source has given that list
    atomic_bool is_doubted;
    atomic_bool stays;                   // it is an import that must not go
    _Atomic(const StringList *) imports; // see Fix for these two
    atomic_uint import_follows;
} LibraryLine;

typedef struct {
    RankedHazard kept;
    RankedHazard doubt;             // what would keep the include, if --verify were not to decide
    _Atomic(const Action *) action; // NULL while no source has reached the include
    _Atomic(File *) header;
    FileList other_headers; // the headers that it finds with other flags
    atomic_size_t tokens; // the sum of what the sources read for it, if the policy weighs includes
    LibraryLine library;
} IncludeRecord;

// An import that the code has already.
typedef struct {
    const Action *action;
    atomic_bool is_in_fragment;
    RankedHazard unmovable;    // why it cannot leave the global module fragment
    RankedHazard doubt;        // what --verify is to decide
    _Atomic(File *) header;    // set only together with a doubt
    RankedHazard irreversible; // why it cannot become an include
    LibraryLine library;
} ImportRecord;

typedef VEC(ImportRecord *) ImportRecordList;

// What will become a finding, and keeps no include.
typedef struct {
    uint32_t offset;
    Severity severity;
    File *header;             // may be NULL
    EditList edits;           // if it is a repair of an import's form
    atomic_size_t supporters; // how many of the file's `form_checks` asked for just these edits
    RankedHazard ranked;
} Diagnostic;

// One way in which sources read a header. The first source that reads it so stands for all.
typedef struct {
    File *file;
    uint64_t closure;
    atomic_size_t first_reader; // 1 + the index of that source's job
} HeaderVariant;

typedef VEC(const HeaderVariant *) HeaderVariantList;

typedef struct {
    File *file;
    bool is_excluded;
    bool is_selected;
    bool has_generated_mark; // it says that it is generated, and is excluded for that alone
    bool is_in_build_folder; // set only for a file that is neither excluded nor selected
    bool defines_import_macro;
    atomic_size_t first_reader; // the rank of the first C++20 source that reads it, or 0
    atomic_size_t form_checks;  // how often the form of its imports was checked
    atomic_bool has_plain_form; // its imports need no repair, unless macros make some
    atomic_bool is_reached;
    atomic_bool is_reached_from_cxx;
    atomic_bool is_wanted; // some include of it could be converted
    atomic_bool is_malformed;
    atomic_bool is_unrepairable;         // a doubtful command, Objective-C or assembly may read it
    atomic_bool imports_module;          // it imports std, or a module of the configuration
    atomic_bool declaration_gains_std;   // `import std` is to follow its module declaration
    atomic_bool has_fragment;            // it has a global module fragment
    _Atomic(const Action *) declaration; // its module declaration, or NULL
    IncludeRecord *includes;             // one for each directive
    ImportRecordList imports;
    VEC(Diagnostic *) diagnostics;
    HeaderVariantList variants;
    RankedHazard whole_file; // what keeps every include in the file
    RankedHazard contagion;  // what keeps every include of the file
} FileRecord;

typedef VEC(FileRecord *) RecordList;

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

// One source under one set of flags.
typedef struct {
    const Command *command;
    const Found *source; // NULL when it is not analysed
    const Setup *setup;
    SourceTraits traits;
    bool imports_headers;
    bool imports_modules;
    bool imports_own_module; // it imports a module of the configuration, now or by the plan
    bool has_judged_std;     // its standard headers go or stay together with its modules' headers
    bool drops_library;
    const Action *import_line; // the line that it needs to become a module's import, or NULL
    RecordList rewritable;     // its files whose includes were judged
    FileList watched;          // the files on which its last simulation depended
    VEC(const AddedImportList *) added_imports; // what that found for it and for each of its units
} SourceJob;
