// The state of one translation in progress, shared by the files of this folder.
#pragma once

#include "rewrite/pp/unit.h"

typedef struct {
    const Macro *value;         // what a lookup finds
    const Macro *own;           // the active definition that no import brought, or NULL
    uint32_t first_live_import; // imports before this one lost their definition to an #undef
    bool is_imported;
    bool outlives_undef; // see import_definition
    bool is_touched;
} MacroState;

typedef struct {
    int32_t first_inclusion;
    bool is_touched;
    bool is_listed; // in the translation's files
    bool is_read;   // here, or in an imported unit
    bool is_once;
    bool may_have_lost_macro; // one of its definitions was written over
} FileState;

typedef struct {
    const Macro *push;
    const Macro *value;
} PushedMacro;

// A file that is being read.
typedef struct {
    const Found *found;
    int32_t inclusion; // its own, or that of the nearest project file around it
    unsigned depth;
} Reading;

struct Machine {
    // These outlive a translation. Between two, the macros and files are all zeros.
    Worker *worker;
    const Symbol *import_word;
    VEC(MacroState) macros; // by slot
    VEC(uint32_t) touched;
    VEC(FileState) files; // by id
    VEC(uint32_t) touched_files;
    size_t import_epoch;       // see is_imported_again
    VEC(size_t) import_epochs; // in which each system passage was last imported, by id

    Translation *result;
    File *main_file;
    VEC(PushedMacro) pushed;
    VEC(Undefinition) undefinitions;
    MacroList outlived; // see import_definition
    VEC(Site) moved;    // includes that the plan moves behind the module declaration
    Map imported;       // the units in result->imported
    PragmaStack pragmas;
    const Scope *scope;
    ModulePart part;
    bool has_declarations; // in this part
    unsigned counter;
    size_t includes;
    bool reads_forced_include;
    bool has_passed_limit;
};

// machine.c

// Takes the worker's next machine, which is then run once, over a main file.
Machine *machine_acquire(Worker *worker);
void machine_run(Machine *machine, const Found *main_file, const Setup *setup, ReadingMode mode);
void machine_release(Machine *machine);
FileState *machine_touch_file(Machine *machine, const File *file);

static inline FileState *machine_file(Machine *machine, const File *file)
{
    return file->id < machine->files.count && machine->files.items[file->id].is_touched
               ? &machine->files.items[file->id]
               : machine_touch_file(machine, file);
}

// Whether nothing will ask for the uses in this file from its last include on. Rules look at what
// a source uses only to see if an import would hide it, or would come too late for it.
static inline bool machine_spares_uses(const Machine *machine, const Reading *reading)
{
    const Translation *result = machine->result;
    return !result->mode.keeps_every_use && file_kind_is_source(reading->found->file->kind) &&
           !result->has_module_lines && (reading->depth == 0 || !result->has_once_files);
}

// walk.c

// Reads the forced includes, and the main file.
void machine_walk(Machine *machine, const Found *main_file);

// table.c

static inline const Macro *machine_macro(const Machine *machine, uint32_t slot)
{
    return slot < machine->macros.count ? machine->macros.items[slot].value : NULL;
}

// Executes a #define, #undef, push_macro or pop_macro.
void machine_write(Machine *machine, const Macro *macro);
void machine_write_all(Machine *machine, const MacroList *macros);

// The point of macro import of [cpp.import].
void machine_import(Machine *machine, const Unit *unit);

// replay.c

// The passage from `checkpoint`, recorded now or before. Its writes have been executed.
const Passage *machine_pass(Machine *machine, const Reading *reading, Checkpoint *checkpoint);

// record.c

Passage *passage_record(Machine *machine, const Reading *reading, const Checkpoint *checkpoint);
