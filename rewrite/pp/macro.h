// What a #define, #undef, push_macro or pop_macro does to a name. There is one immutable Macro for
// each such directive, so a pointer also says where a name got its state.
#pragma once

#include "rewrite/lex/outline.h"
#include "rewrite/lex/token.h"

typedef struct File File;

typedef enum {
    MACRO_UNDEFINED,
    MACRO_PUSHED,
    MACRO_POPPED,
    MACRO_OBJECT,
    MACRO_FUNCTION,
    MACRO_BUILTIN,
} MacroKind;

typedef enum {
    ORIGIN_COMPILER,
    ORIGIN_COMMAND_LINE,
    ORIGIN_SYSTEM, // a file outside the work tree
    ORIGIN_PROJECT,
} MacroOrigin;

typedef struct Macro Macro;

struct Macro {
    Symbol *name;
    uint32_t slot;
    MacroKind kind;
    MacroOrigin origin;
    uint32_t offset; // of the name
    File *file;      // NULL for the compiler's and the command line's
    uint64_t hash;   // equal for definitions that [cpp.replace] calls identical

    const Token *body;
    uint32_t body_count;
    uint16_t parameter_count; // with the variadic one
    bool is_variadic;

    // Set when imports have left two different definitions active. It then acts as the later.
    const Macro *earlier;
    const Macro *later;
};

static inline bool macro_is_defined(const Macro *macro)
{
    return macro && macro->kind >= MACRO_OBJECT;
}

static inline bool macro_is_projects(const Macro *macro)
{
    return macro && macro->origin == ORIGIN_PROJECT;
}

// Fills in the name, kind, place in its file and replacement. Returns false if it is malformed.
bool macro_parse(Macro *macro, Arena *arena, const Directive *directive);

// Whether two definitions differ at most in what no use can show: the names of parameters, and
// the space around ##.
bool macros_expand_alike(const Macro *left, const Macro *right);

// Whether [cpp.import] lets a macro of this name cross an import.
bool macro_name_is_importable(const Symbol *name);
