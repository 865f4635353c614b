// The state of one translation in progress, shared by the files of this folder.
#pragma once

#include "rewrite/pp/unit.h"

typedef struct {
    const Macro *value; // what a lookup finds
    const Macro *own;   // the active definition that no import brought, or NULL
    uint32_t run;
    uint32_t first_live_import; // imports before this one lost their definition to an #undef
    bool is_imported;
    bool outlives_undef; // see import_definition
} MacroState;

typedef struct {
    uint32_t run;
    int32_t first_inclusion;
    bool is_listed; // in the translation's files
    bool is_read;   // here, or in an imported unit
    bool is_once;
    bool is_imported; // its unit is in the translation's `imported`
} FileState;

typedef struct {
    const Macro *push;
    const Macro *value;
} PushedMacro;

typedef struct {
    const Found *found;
    int32_t inclusion; // the file's own, or that of the nearest project file around it
    unsigned depth;
} CurrentFile;

struct Preprocessor {
    // The tables are large, so they outlive a translation. An entry of an earlier run is empty.
    uint32_t run;
    VEC(MacroState) macros;    // by slot
    VEC(FileState) files;      // by id
    size_t import_epoch;       // see is_imported_again
    VEC(size_t) import_epochs; // by id: the epoch in which a system passage was last imported

    Worker *worker;
    Arena *job; // the worker's
    const Setup *setup;
    const Symbol *import_word;
    Translation *result;
    File *main_file; // NULL once the translation is finished
    CurrentFile current;
    VEC(PushedMacro) pushed;
    VEC(Undefinition) undefinitions;
    MacroList outlived; // see import_definition
    VEC(Site) moved;    // includes that the plan moves behind the module declaration
    PragmaStack pragmas;
    const Scope *scope;
    ModulePart part;
    bool has_declarations; // in this part of the module unit
    unsigned counter;
    size_t includes;
    bool reads_forced_include;
    bool has_passed_limit;
};

// preprocessor.c

// Translates a main file. The state that it returns lasts until the worker's next translation.
Preprocessor *preprocessor_run(Worker *worker, const Found *main_file, const Setup *setup,
                               ReadingMode mode);

static inline FileState *preprocessor_file(Preprocessor *preprocessor, const File *file)
{
    vec_extend(&preprocessor->worker->arena, &preprocessor->files, (size_t)file->id + 1);
    FileState *state = &preprocessor->files.items[file->id];
    if (state->run != preprocessor->run) {
        *state = (FileState){preprocessor->run, NO_INCLUSION};
    }
    return state;
}

// Whether nothing will ask for the uses in this file from its last include on. Rules look at what
// a source uses only to see if an import would hide it, or would come too late for it.
static inline bool preprocessor_skips_uses(const Preprocessor *preprocessor)
{
    const Translation *result = preprocessor->result;
    return !result->mode.keeps_every_use &&
           file_kind_is_source(preprocessor->current.found->file->kind) &&
           !result->has_module_lines &&
           (preprocessor->current.depth == 0 || !result->has_once_files);
}

// macro_table.c

static inline const Macro *preprocessor_macro(const Preprocessor *preprocessor, uint32_t slot)
{
    const MacroState *states = preprocessor->macros.items;
    return slot < preprocessor->macros.count && states[slot].run == preprocessor->run
               ? states[slot].value
               : NULL;
}

// Executes a #define, #undef, push_macro or pop_macro.
void preprocessor_write(Preprocessor *preprocessor, const Macro *macro);
void preprocessor_write_all(Preprocessor *preprocessor, const MacroList *macros);

// Imports the macros of a unit, and of the units that it imports ([cpp.import]).
void preprocessor_import(Preprocessor *preprocessor, const Unit *unit);

// replay.c

// Replays or records the passage that starts at `checkpoint`. Either way its writes are executed.
const Passage *preprocessor_read_passage(Preprocessor *preprocessor, Checkpoint *checkpoint);

// record.c

Passage *passage_record(Preprocessor *preprocessor, const Checkpoint *checkpoint);
