// Which header to include for a macro or a name. Repairs, `import std` and generated modules each
// have their own headers to offer, and choose among them alike.
#pragma once

#include "rewrite/pp/unit.h"

typedef struct {
    const Symbol *name;
    const File *home; // in which the source has it
    bool is_macro;
} Want;

typedef struct {
    Worker *worker;
    const Setup *setup;
    Want want;
    const Found *best; // the smallest of the offers that supply it, and of equals the first
    size_t size;
} HeaderChooser;

// Whether the header, which may be NULL or not found, gives what is wanted when it is read alone.
bool chooser_accepts(const HeaderChooser *chooser, const Found *header);

// Returns whether the header is now the best.
bool chooser_offer(HeaderChooser *chooser, const Found *header);

// The header <name>, if it is found outside the tree; else NULL. `name` may be NULL.
const Found *chooser_system_header(const HeaderChooser *chooser, const char *name);

// The name of the header that the standard has for it, if that is well known; or NULL. For a
// macro, `macro_headers` must have been filled by library_index_macros.
const char *standard_header_for(Arena *arena, const Map *macro_headers, Want want);
