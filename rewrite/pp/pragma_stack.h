// The pragmas that are in effect at a point of a translation.
#pragma once

#include "rewrite/pp/pragma.h"

// A family's setting. Diagnostic pragmas add up, so theirs is a list.
typedef struct Setting Setting;

struct Setting {
    const Pragma *pragma;
    const Setting *older;
};

typedef struct {
    const Pragma *push;
    const Setting *setting;
} SavedSetting;

typedef VEC(const Pragma *) PragmaList;

// A zeroed stack has every default.
typedef struct {
    const Setting *settings[FAMILY_COUNT];
    VEC(SavedSetting) saved;
    const Pragma *stray_pop; // a pop that had nothing to pop
    PragmaList symbols;      // the pragmas of FAMILY_SYMBOL, in order
} PragmaStack;

void pragma_apply(PragmaStack *stack, Arena *arena, const Pragma *pragma);

// A pragma that keeps some setting from its default, or NULL. A pragma that silences a warning
// counts only if the command's `warning_flags` would show that warning.
const Pragma *pragma_in_effect(const PragmaStack *stack, const StringList *warning_flags);

// A pragma that would affect what follows, or NULL: one in effect, or a push or pop with no
// partner.
const Pragma *pragma_unbalanced(const PragmaStack *stack, const StringList *warning_flags);
