// Pragmas whose effect lasts, and changes what later declarations mean.
#pragma once

#include "rewrite/lex/token.h"

typedef struct File File;

// Pragmas of one family share a setting and a stack.
typedef enum {
    FAMILY_PACKING,
    FAMILY_VISIBILITY,
    FAMILY_OPTIONS,
    FAMILY_ATTRIBUTES,
    FAMILY_FLOATING_POINT,
    FAMILY_LAYOUT,
    FAMILY_SECTIONS,
    FAMILY_COUNT,
} PragmaFamily;

typedef struct {
    PragmaFamily family;
    bool pushes;
    bool pops;
    bool sets;
    bool resets;
    const char *text; // without "#pragma"
    File *file;
    uint32_t offset;
} Pragma;

// Fills in all but the place. Returns false for any other pragma.
bool pragma_parse(Pragma *pragma, Arena *arena, const Token *tokens, size_t count);

typedef struct {
    const Pragma *push;
    const Pragma *setting;
} SavedSetting;

// A zeroed state has every default.
typedef struct {
    const Pragma *settings[FAMILY_COUNT];
    VEC(SavedSetting) saved;
    const Pragma *stray_pop; // one that had nothing to pop
} PragmaState;

void pragma_apply(PragmaState *state, Arena *arena, const Pragma *pragma);

// A pragma that keeps some setting from its default, or NULL.
const Pragma *pragma_in_effect(const PragmaState *state);

// One that would affect what follows: in effect, or pushed and not popped, or popped and not
// pushed.
const Pragma *pragma_unbalanced(const PragmaState *state);
