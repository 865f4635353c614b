#include "rewrite/pp/pragma.h"

#include <string.h>

// Each is known by its first word, after "GCC", "clang" or "STDC".
static const char *const FAMILY_WORDS[FAMILY_COUNT] = {
    [FAMILY_PACKING] = "pack options align",
    [FAMILY_VISIBILITY] = "visibility",
    [FAMILY_OPTIONS] = "push_options pop_options reset_options optimize target",
    [FAMILY_ATTRIBUTES] = "attribute assume_nonnull",
    [FAMILY_FLOATING_POINT] = "FP_CONTRACT FENV_ACCESS FENV_ROUND CX_LIMITED_RANGE fp "
                              "float_control fp_contract fenv_access",
    [FAMILY_LAYOUT] = "ms_struct scalar_storage_order vtordisp pointers_to_members",
    [FAMILY_SECTIONS] = "section data_seg bss_seg code_seg const_seg",
};

static bool has_word(const Token *tokens, size_t count, const char *words)
{
    for (size_t index = 0; index < count; index++) {
        if (words_contain(words, token_text(&tokens[index]))) {
            return true;
        }
    }
    return false;
}

// Whether anything but punctuation and the words of the stack follows the pragma's name.
static bool has_value(const Token *tokens, size_t count)
{
    for (size_t index = 1; index < count; index++) {
        if (tokens[index].kind != TOKEN_PUNCTUATOR &&
            !has_word(&tokens[index], 1, "push pop show")) {
            return true;
        }
    }
    return false;
}

static void read_effect(Pragma *pragma, const Token *tokens, size_t count)
{
    pragma->pushes = has_word(tokens, count, "push push_options begin");
    pragma->pops = has_word(tokens, count, "pop pop_options end");
    if (pragma->pops || has_word(tokens, count, "show")) {
        return;
    }

    bool to_default = has_word(tokens, count, "default DEFAULT reset reset_options \"\"") ||
                      (pragma->family == FAMILY_LAYOUT && has_word(tokens, count, "off")) ||
                      (pragma->family == FAMILY_OPTIONS && has_word(tokens, count, "on"));

    // Default visibility is a setting too: it overrides -fvisibility=hidden.
    pragma->sets = has_value(tokens, count) && (!to_default || pragma->family == FAMILY_VISIBILITY);
    pragma->resets = !pragma->sets && (to_default || !pragma->pushes);
}

bool pragma_parse(Pragma *pragma, Arena *arena, const Token *tokens, size_t count)
{
    size_t first = count > 0 && has_word(tokens, 1, "GCC clang STDC") ? 1 : 0;
    for (size_t family = 0; first < count && family < FAMILY_COUNT; family++) {
        if (has_word(tokens + first, 1, FAMILY_WORDS[family])) {
            Buffer text = {.arena = arena};
            tokens_spell(&text, tokens, count);
            *pragma = (Pragma){.family = (PragmaFamily)family, .text = buffer_string(&text)};
            read_effect(pragma, tokens + first, count - first);
            return true;
        }
    }
    return false;
}

static void pop(PragmaState *state, const Pragma *pragma)
{
    for (size_t index = state->saved.count; index-- > 0;) {
        SavedSetting *saved = &state->saved.items[index];
        if (saved->push->family == pragma->family) {
            state->settings[pragma->family] = saved->setting;
            state->saved.count--;
            memmove(saved, saved + 1, (state->saved.count - index) * sizeof(*saved));
            return;
        }
    }
    state->stray_pop = pragma;
}

void pragma_apply(PragmaState *state, Arena *arena, const Pragma *pragma)
{
    const Pragma **setting = &state->settings[pragma->family];
    if (pragma->pushes) {
        vec_push(arena, &state->saved, (SavedSetting){pragma, *setting});
    }
    if (pragma->pops) {
        pop(state, pragma);
    }
    if (pragma->sets || pragma->resets) {
        *setting = pragma->sets ? pragma : NULL;
    }
}

const Pragma *pragma_in_effect(const PragmaState *state)
{
    for (size_t family = 0; family < FAMILY_COUNT; family++) {
        if (state->settings[family]) {
            return state->settings[family];
        }
    }
    return NULL;
}

const Pragma *pragma_unbalanced(const PragmaState *state)
{
    const Pragma *pragma = pragma_in_effect(state);
    if (pragma) {
        return pragma;
    }
    return state->saved.count > 0 ? state->saved.items[0].push : state->stray_pop;
}
