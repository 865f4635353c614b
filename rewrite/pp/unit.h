// Header units: a header preprocessed alone, and the macros that an import of it brings.
#pragma once

#include "rewrite/pp/translation.h"

// An #undef, in a unit, of a name that the unit had imported. It is the point of undefinition of
// that name's definitions from the first `import_count` units that it imported.
typedef struct {
    const Macro *write; // the #undef, or a #define or pop_macro that acts as one
    uint32_t slot;
    uint32_t import_count;
} Undefinition;

struct Unit {
    // The translation has no `files`, and no sites for includes that were read as text.
    Translation translation;
    File *file;

    // Its own definitions that are active at its end: all in the steps that are marked whole, and
    // the loose ones. Nearly all steps are whole, so units share their storage.
    const bool *step_is_whole;
    MacroList loose_macros;
    VEC(Undefinition) undefinitions;
};

// The header unit of `found`, in one reading mode. NULL when the worker is already reading that
// unit, which is a cycle. A unit that has part in a cycle lives until worker_end_job; any other
// until engine_forget_units.
const Unit *unit_for(Worker *worker, const Found *found, const Setup *setup, ReadingMode mode);

// Reads the source of a named module. Returns NULL if `source` is NULL or no module.
const Unit *unit_of_library(Worker *worker, const Setup *setup, const char *source);

// An arena of the worker's that lives as long as the unit does.
Arena *unit_arena(Worker *worker, const Unit *unit);

// A memo of what was worked out about a unit, which lasts as long as the unit does. `topic` is any
// address that is the caller's own. Recalling gives NULL when there is none, and remembering gives
// the first that any thread has made.
const void *unit_recall(Worker *worker, const Unit *unit, const void *topic);
const void *unit_remember(Worker *worker, const Unit *unit, const void *topic, const void *memo);

// The unit's own definition of the macro in `slot`, if it is active at the end; else NULL.
const Macro *unit_definition(const Unit *unit, uint32_t slot);

// Appends all of the unit's own definitions that are active at its end.
void unit_add_definitions(MacroList *macros, Arena *arena, const Unit *unit);
