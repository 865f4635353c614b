// `humigrate module`: a named module around headers, which stay as they are.
#pragma once

#include "rewrite/clang/parse.h"
#include "rewrite/compile/check.h"
#include "rewrite/git/snapshot.h"
#include "rules/run/run.h"

typedef enum { FATE_EXPORTED, FATE_HIDDEN, FATE_NOT_EXPORTABLE } Fate;

// All that one namespace has of one name, since a using-declaration takes all or nothing.
typedef struct {
    const char *key;       // unique, and in the order of the interface; first, for sorting
    const char *qualified; // without inline namespaces
    const Entity *entity;  // the first, or the one that cannot be exported
    Place place;           // of `entity`
    Fate fate;
    bool is_wanted;        // the module's `hide` leaves it, or a call or a macro may need it
    bool is_precaution;    // it is hidden, and is exported only for such a call or macro
    const char *obstacle;  // why it cannot be exported, or why GCC may refuse an exported class
    const char *remedy;    // for the obstacle
    const char *condition; // for an #if, or NULL
    uint64_t builds;       // a bit for each database that has it
    unsigned line;         // in the interface
} PublicName;

typedef VEC(PublicName) PublicNameList;

typedef struct {
    const ModuleSpec *spec;
    CommandList commands;          // one for each database
    FileList headers;              // that the interface includes
    const char *absolute_includes; // of those headers, one a line
    PublicNameList names;          // sorted
    PublicNameList specialized;    // the outside templates that its headers specialize
    const char *handwritten_unit;  // the name of a unit that someone has written by hand, or NULL
    const File *old_format; // the interface, if it names no format and is only checked; else NULL
    const char *internal_name; // with `export: all`: a name that GCC refuses to export, or NULL
    FixList inline_repairs;    // what --repair would do about such names
    const char *interface;     // its text, from the second line on
    const char *failed_header; // the file with the first error, if verifying has failed
    FindingList warnings;
    FindingList staleness; // what is wrong with the files as they are
    ChangeList changes;
} GeneratedModule;

typedef VEC(GeneratedModule) GeneratedModuleList;

typedef struct {
    Run *run; // started with `wants_all_commands`
    const Libclang *libclang;
    bool only_checks; // a unit that was written by hand is examined, and is no error
} GeneratorInput;

// The result lives as long as the run.
int generate_module(GeneratedModule *generated, GeneratorInput input, const ModuleSpec *spec,
                    Error *error);

// Fails unless each database's compiler builds the new interface, and notes its warnings.
int generated_module_verify(GeneratedModule *generated, const Run *run, const ChangeList *unwritten,
                            const CompileSettings *settings, Error *error);

// Adds `stale-module` for each generated module that no longer matches its headers. With a
// revision, it checks only the modules that the change can affect; with NULL, all on disk.
int find_stale_modules(FindingList *findings, const RunSettings *settings, const Revision *revision,
                       Error *error);
