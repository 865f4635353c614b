// The steps of generate_module, and what they share.
#pragma once

#include "module_generator/generator.h"
#include "rules/module_units/module_headers.h"

// The headers, as one database has them read.
typedef struct {
    const Command *command;
    const Setup *setup;
    const Translation *translation; // of all their includes
    PointerMap own;                 // see module_own_files
    EntityList entities;
} Build;

typedef struct {
    Arena *arena;
    Worker *worker;
    GeneratorInput input;
    const Policy *policy;
    const ModuleSpec *spec;
    GeneratedModule *generated;
    VEC(Build) builds;
    Error *error;
} Draft;

static inline bool build_owns(const Build *build, const File *file)
{
    return pointer_map_has(&build->own, file);
}

// reading.c

// Includes of the headers by their absolute paths, one a line.
const char *absolute_includes(Arena *arena, const FileList *headers);

// Preprocesses those includes, and then more text.
const Translation *draft_translate(const Draft *draft, const Build *build, const char *more);

// Has libclang read `text` in the place of a file.
int draft_parse(Parsed *parsed, const Draft *draft, const Build *build, ParseGoal goal,
                const char *path, const char *text);

// import_std_reversal.c

// Chooses the wrapper's headers, and fills in what each build makes of them.
int read_headers(Draft *draft);

// name_table.c

// Fills in the wrapper's two lists.
void gather_names(Draft *draft);

// The key under which entities are one name.
const char *entity_key(Arena *arena, const Entity *entity);

// conditions.c

// A condition that holds in just the builds that have the name, or NULL.
const char *find_condition(const Draft *draft, const PublicName *name);

// macro_interface.c

// The unit from its second line on. It notes the line of each name.
const char *write_interface(Arena *arena, const GeneratedModule *generated, const char *includes);

// macros.c

// The header from its second line on.
const char *write_macros(const Draft *draft);

// lacks.c

// A file of the tree that declares the module, or NULL.
File *find_own_unit(const Draft *draft);

// Adds what that unit lacks to the wrapper's `staleness`.
int find_lacks(Draft *draft, File *unit);
