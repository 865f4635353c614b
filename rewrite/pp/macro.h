// What a #define, #undef, push_macro or pop_macro does to a name. There is one immutable Macro for
// each such directive, so a pointer also says where a name got its state.
#pragma once

#include "rewrite/lex/outline.h"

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
    File *file;      // NULL for a macro of the compiler or the command line
    uint64_t hash;   // equal for definitions that [cpp.replace] calls identical

    const Token *body;
    uint32_t body_count;
    uint16_t parameter_count; // the variadic parameter counts too
    bool is_variadic;

    // These are set where imports have left two different definitions active. The macro then
    // expands as the later one does.
    const Macro *earlier;
    const Macro *later;
};

static inline bool macro_is_defined(const Macro *macro)
{
    return macro && macro->kind >= MACRO_OBJECT;
}

static inline bool macro_is_from_project(const Macro *macro)
{
    return macro && macro->origin == ORIGIN_PROJECT;
}

// Fills in all but the slot, origin and file. Returns false if the directive is malformed.
bool macro_parse(Macro *macro, Arena *arena, const Directive *directive);

// Whether two definitions differ at most in what no use can show: the names of parameters, and
// the space around ##.
bool macros_expand_alike(const Macro *left, const Macro *right);

// Whether [cpp.import] lets a macro of this name cross an import.
bool macro_name_is_importable(const Symbol *name);
