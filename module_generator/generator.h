// `humigrate module`: a named module around headers, which stay as they are.
#pragma once

#include "rewrite/clang/entities.h"
#include "rewrite/compile/compile.h"
#include "rewrite/git/snapshot.h"
#include "rules/run/run.h"

typedef enum { FATE_EXPORTED, FATE_HIDDEN, FATE_NOT_EXPORTABLE } Fate;

// All that one namespace has of one name, since a using-declaration takes all or nothing.
typedef struct {
    const char *qualified; // without inline namespaces
    const Entity *entity;  // the first, or the one that cannot be exported
    Place place;           // of that
    Fate fate;
    bool is_precaution;   // a hidden function, exported in case a call finds it by its arguments
    const char *obstacle; // and its remedy; also of a class that is exported all the same
    const char *remedy;
    const char *condition; // for an #if, or NULL
    uint64_t builds;       // a bit for each that has it
    unsigned line;         // in the interface
} PublicName;

typedef VEC(PublicName) PublicNameList;

typedef struct {
    const ModuleSpec *spec;
    CommandList commands;       // one for each database
    FileList headers;           // that the interface includes
    PublicNameList names;       // sorted
    PublicNameList specialized; // the outside templates that its headers specialize
    const char *own_unit;       // the name of a unit that someone has written by hand, or NULL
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

// The result lives as long as the run. (generator.c)
int generate_module(GeneratedModule *generated, GeneratorInput input, const ModuleSpec *spec,
                    Error *error);

// Fails unless each database's compiler builds the new interface, and notes its warnings.
// (verify.c)
int generated_module_verify(GeneratedModule *generated, const Run *run,
                            const CompileSettings *settings, Error *error);

// Adds `stale-module` for each of the policy's modules that calls for it: on disk, or else in a
// revision and among those that its change can affect. (drift.c)
int find_drift(FindingList *findings, const RunSettings *settings, const Revision *revision,
               Error *error);
