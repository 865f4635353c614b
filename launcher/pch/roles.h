// A file's role says whose it is, and so what may happen to it in a precompiled header.
#pragma once

#include "rewrite/pp/translation.h"

typedef enum {
    ROLE_USER,     // the project's or another library's: a source gets it only if it reads it
    ROLE_STANDARD, // C++'s or C's library, whose headers are trusted to mean the same in any order
    ROLE_ACCEPTED, // trusted likewise, because the key `precompile` names it or its includer
} Role;

typedef struct {
    Arena *arena;
    StringList c_folders; // that hold C's library, or the compiler's part of it
    PointerMap known;     // a File to its Role, plus one
} Roles;

Roles *roles_new(Arena *arena, const Setup *setup);
Role role_of(Roles *roles, const File *file);
void roles_set(Roles *roles, const File *file, Role role);

// Gives the role to what was read for an include. A project file never gets ROLE_STANDARD.
void roles_spread(Roles *roles, const Translation *translation, const Site *site, Role role);

// A macro of the user's that reaches beyond the tokens of the user's own files.
typedef struct {
    const Passage *passage;
    const Symbol *name;
    const Macro *macro;   // its #define or #undef
    bool is_redefinition; // the passage redefines it; otherwise a trusted passage reads it
} MacroCrossing;

typedef VEC(MacroCrossing) MacroCrossingList;

MacroCrossingList find_macro_crossings(Arena *arena, const Translation *translation, Roles *roles);

// Equal for identical definitions, and 0 for none.
static inline uint64_t macro_state(const Macro *macro)
{
    return macro_is_defined(macro) ? macro->hash | 1 : 0;
}
