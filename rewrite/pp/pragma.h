// What a pragma does to the text that follows it. One that is not known to be harmless is taken to
// change the rest of the translation unit.
#pragma once

#include "rewrite/lex/token.h"

typedef struct File File;

// Pragmas of one family share a setting and a stack. Of several that are in effect, the earliest
// family here is reported.
typedef enum {
    // These change what later declarations mean.
    FAMILY_PACKING,
    FAMILY_VISIBILITY,
    FAMILY_OPTIONS,
    FAMILY_ATTRIBUTES,
    FAMILY_FLOATING_POINT,
    FAMILY_LAYOUT,
    FAMILY_SECTIONS,
    FAMILY_OPENMP,
    FAMILY_UNKNOWN,

    // These change only which warnings are shown.
    FAMILY_SYSTEM_HEADER, // lasts to the end of its file
    FAMILY_BUFFER_SAFETY,
    FAMILY_DIAGNOSTICS,

    // These have no setting.
    FAMILY_SYMBOL, // `weak` and renames, which concern one name
    FAMILY_INSTANT,
    FAMILY_COUNT,
} PragmaFamily;

// Whether the setting ends with the block that it stands in, if that is a function's or a class's.
static inline bool pragma_family_ends_with_block(PragmaFamily family)
{
    return family == FAMILY_FLOATING_POINT || family == FAMILY_OPENMP || family == FAMILY_UNKNOWN;
}

static inline bool pragma_family_has_setting(PragmaFamily family)
{
    return family < FAMILY_SYMBOL;
}

// Clang's preprocessor hands some pragmas to its parser, which then looks ahead. An import that
// directly follows is lexed too early, and its header name is not recognised.
typedef enum {
    LOOKAHEAD_NEVER,
    LOOKAHEAD_BEFORE_CLANG_22,
    LOOKAHEAD_ALWAYS,
} PragmaLookahead;

typedef struct {
    PragmaFamily family;
    PragmaLookahead lookahead;
    bool pushes;
    bool pops;
    bool sets;
    bool resets;
    const Symbol *label; // of a push or pop of packing; the name that a FAMILY_SYMBOL concerns
    const char *warning; // the group that a diagnostic pragma sets or resets, without "-W"
    bool only_lowers;    // it makes that group's errors warnings, and does not silence it
    const char *text;    // without "#pragma"
    File *file;
    uint32_t offset;
} Pragma;

// Says which identifiers are macros: in `pack(push, N)`, N is a label only if it is none.
typedef bool IsMacro(void *context, const Token *name);

// Fills in all but the place. Returns false for a pragma that nothing after it can notice.
bool pragma_parse(Pragma *pragma, Arena *arena, TokenSpan tokens, IsMacro *is_macro, void *context);

static inline bool pragma_changes_meaning(const Pragma *pragma)
{
    return pragma->family <= FAMILY_UNKNOWN;
}

// Whether the pragma concerns one declaration and has no setting, as `omp declare reduction` does.
static inline bool pragma_is_openmp_declaration(const Pragma *pragma)
{
    return string_starts_with(pragma->text, "omp declare ") ||
           string_starts_with(pragma->text, "omp threadprivate");
}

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

// The pragmas that are in effect at a point of a translation. A zeroed stack has every default.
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
