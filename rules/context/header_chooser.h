// Which header to include for a macro or a name. Repairs, `import std` and generated modules each
// have their own headers to offer, and choose among them alike.
#pragma once

#include "rewrite/pp/unit.h"

typedef struct {
    const Symbol *name;
    const File *home; // the file in which the source defines or declares it
    bool is_macro;
} Want;

typedef struct {
    Worker *worker;
    const Setup *setup;
    Want want;
    const Found *best; // the smallest offered header that supplies the name; of equals, the first
    size_t size;       // the number of passages in its unit
} HeaderChooser;

// Returns whether the header is the best so far. The first offer is the best if the header, read
// alone, gives what is wanted. `header` may be NULL or not found.
bool chooser_offer(HeaderChooser *chooser, const Found *header);

// The header <name>, if it is found outside the tree; else NULL. `name` may be NULL.
const Found *chooser_system_header(const HeaderChooser *chooser, const char *name);

// The standard header for the wanted name, or NULL if that is not well known. For a macro,
// `macro_headers` must have been filled by library_index_macros.
const char *standard_header_for(Arena *arena, const Map *macro_headers, Want want);
