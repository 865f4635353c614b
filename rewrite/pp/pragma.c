#include "rewrite/pp/pragma.h"

#include "rewrite/command/flags.h"

// A pragma is known by its first word, after "GCC", "clang" or "STDC".
static const struct {
    const char *words;
    PragmaFamily family;
    PragmaLookahead lookahead;
} KINDS[] = {
    {"pack options align", FAMILY_PACKING, LOOKAHEAD_BEFORE_CLANG_22},
    {"visibility", FAMILY_VISIBILITY, LOOKAHEAD_BEFORE_CLANG_22},
    {"push_options pop_options reset_options optimize target", FAMILY_OPTIONS},
    {"attribute", FAMILY_ATTRIBUTES, LOOKAHEAD_BEFORE_CLANG_22},
    {"assume_nonnull arc_cf_code_audited", FAMILY_ATTRIBUTES},
    {"FP_CONTRACT FENV_ACCESS FENV_ROUND CX_LIMITED_RANGE fp float_control fp_contract fenv_access",
     FAMILY_FLOATING_POINT, LOOKAHEAD_BEFORE_CLANG_22},
    {"ms_struct scalar_storage_order vtordisp pointers_to_members", FAMILY_LAYOUT,
     LOOKAHEAD_BEFORE_CLANG_22},
    {"section data_seg bss_seg code_seg const_seg", FAMILY_SECTIONS},
    {"omp", FAMILY_OPENMP},
    {"system_header", FAMILY_SYSTEM_HEADER},
    {"unsafe_buffer_usage", FAMILY_BUFFER_SAFETY},
    {"diagnostic", FAMILY_DIAGNOSTICS},
    {"weak redefine_extname", FAMILY_SYMBOL, LOOKAHEAD_ALWAYS},
    {"unused", FAMILY_INSTANT, LOOKAHEAD_ALWAYS},

    // Messages, notes for editors and linkers, and hints about the next statement.
    {"message error dependency region endregion mark ident comment detect_mismatch hdrstop "
     "pch_preprocess __debug loop unroll nounroll unroll_and_jam nounroll_and_jam ivdep novector "
     "acc",
     FAMILY_INSTANT},

    // These only forbid what would otherwise compile.
    {"poison deprecated final restrict_expansion max_tokens_here max_tokens_total", FAMILY_INSTANT},

    // The warnings and intrinsics of MSVC and of EDG's compilers, which GCC and Clang pass over.
    {"warning intrinsic function diag_suppress diag_default diag_warning nv_diag_suppress "
     "nv_diag_default nv_diagnostic",
     FAMILY_INSTANT},
};

static bool is_one_of(const Token *token, const char *words)
{
    return words_contain(words, token_text(token));
}

static bool has_word(TokenSpan tokens, const char *words)
{
    return vec_any(token, &tokens, is_one_of(token, words));
}

// Reads `pack(push, LABEL, N)`, `pack(pop, LABEL, N)` or a shorter form. A pop may set a value too.
static void read_packing(Pragma *pragma, TokenSpan operands, IsMacro *is_macro, void *context)
{
    pragma->pushes = has_word(operands, "push");
    pragma->pops = has_word(operands, "pop");
    pragma->resets = !has_word(operands, "push pop show");
    vec_each (token, &operands) {
        bool is_name = token->kind == TOKEN_IDENTIFIER && !is_one_of(token, "push pop show");
        if (token->kind == TOKEN_NUMBER || (is_name && is_macro(context, token))) {
            pragma->resets = token_spells(token, "0");
            pragma->sets = !pragma->resets;
        } else if (is_name) {
            pragma->label = token->symbol;
        }
    }
}

// Reads `push`, `pop`, or a severity and a group. A raised severity does no harm when it is lost.
static void read_diagnostic(Pragma *pragma, Arena *arena, TokenSpan operands)
{
    pragma->pushes = has_word(operands, "push");
    pragma->pops = has_word(operands, "pop");
    if (operands.count < 2 || !text_starts_with(token_text(&operands.items[1]), "\"-W")) {
        pragma->sets = has_word(operands, "ignored_attributes");
        pragma->warning = "attributes";
        return;
    }

    Text option = token_text(&operands.items[1]);
    pragma->warning = string_copy(arena, text_slice(option, 3, option.length - 1));
    pragma->only_lowers = token_spells(operands.items, "warning");
    pragma->sets = pragma->only_lowers || token_spells(operands.items, "ignored");
    pragma->resets = !pragma->sets;
}

// Most of OpenMP concerns the next statement or declaration. Regions and requirements last.
static void read_openmp(Pragma *pragma, TokenSpan operands)
{
    bool opens_target = operands.count == 2 && token_spells(&operands.items[0], "declare") &&
                        token_spells(&operands.items[1], "target");
    TokenSpan first = {operands.items, operands.count > 0};
    pragma->pushes = opens_target || has_word(first, "begin");
    pragma->pops = has_word(first, "end");
    pragma->sets = pragma->pushes || has_word(first, "requires assumes");
}

// The other families, and the pragmas that are not known, use the same few words.
static void read_setting(Pragma *pragma, TokenSpan words, TokenSpan operands)
{
    PragmaFamily family = pragma->family;
    pragma->pushes = has_word(words, "push push_options begin");
    pragma->pops = has_word(words, "pop pop_options end");
    if (pragma->pops) {
        return;
    }
    if (family == FAMILY_UNKNOWN || family == FAMILY_SYSTEM_HEADER) {
        pragma->sets = true;
        return;
    }

    bool to_default = has_word(words, "default DEFAULT reset reset_options \"\"") ||
                      (family == FAMILY_LAYOUT && has_word(words, "off")) ||
                      (family == FAMILY_OPTIONS && has_word(words, "on"));
    bool has_value =
        vec_any(token, &operands, token->kind != TOKEN_PUNCTUATOR && !is_one_of(token, "push pop"));

    // Default visibility is a setting too: it overrides -fvisibility=hidden.
    pragma->sets = has_value && (!to_default || family == FAMILY_VISIBILITY);
    pragma->resets = !pragma->sets && (to_default || !pragma->pushes);
}

static void read_effect(Pragma *pragma, Arena *arena, TokenSpan words, IsMacro *is_macro,
                        void *context)
{
    TokenSpan operands = {words.items + 1, words.count - 1};
    if (token_spells(words.items, "pack")) {
        read_packing(pragma, operands, is_macro, context);
    } else if (pragma->family == FAMILY_PACKING) {
        // `options align=MODE` pushes, and the mode `reset` pops.
        pragma->pops = has_word(operands, "reset");
        pragma->pushes = pragma->sets = !pragma->pops;
    } else if (pragma->family == FAMILY_DIAGNOSTICS) {
        read_diagnostic(pragma, arena, operands);
    } else if (pragma->family == FAMILY_OPENMP) {
        read_openmp(pragma, operands);
    } else if (pragma_family_has_setting(pragma->family)) {
        read_setting(pragma, words, operands);
    } else if (operands.count > 0 && operands.items[0].kind == TOKEN_IDENTIFIER) {
        pragma->label = operands.items[0].symbol;
    }
}

bool pragma_parse(Pragma *pragma, Arena *arena, TokenSpan tokens, IsMacro *is_macro, void *context)
{
    TokenSpan words = tokens;
    if (words.count > 0 && is_one_of(words.items, "GCC clang STDC")) {
        words = (TokenSpan){tokens.items + 1, tokens.count - 1};
    }
    if (words.count == 0) {
        return false;
    }

    *pragma = (Pragma){.family = FAMILY_UNKNOWN};
    for (size_t kind = 0; kind < COUNT_OF(KINDS); kind++) {
        if (is_one_of(words.items, KINDS[kind].words)) {
            *pragma = (Pragma){.family = KINDS[kind].family, .lookahead = KINDS[kind].lookahead};
            break;
        }
    }
    if (pragma->family == FAMILY_INSTANT && pragma->lookahead == LOOKAHEAD_NEVER) {
        return false;
    }

    Buffer text = {.arena = arena};
    tokens_spell(&text, tokens.items, tokens.count);
    pragma->text = buffer_string(&text);
    read_effect(pragma, arena, words, is_macro, context);
    return true;
}

// A pop with a label goes back to the push that has it. The pushes of other families stay.
static void pop(PragmaStack *stack, const Pragma *pragma)
{
    for (uint32_t index = stack->saved.count; index-- > 0;) {
        const SavedSetting *saved = &stack->saved.items[index];
        if (saved->push->family == pragma->family &&
            (!pragma->label || pragma->label == saved->push->label)) {
            stack->settings[pragma->family] = saved->setting;
            vec_keep(each, &stack->saved, each < saved || each->push->family != pragma->family);
            return;
        }
    }
    stack->stray_pop = pragma;
}

void pragma_apply(PragmaStack *stack, Arena *arena, const Pragma *pragma)
{
    if (!pragma_family_has_setting(pragma->family)) {
        if (pragma->family == FAMILY_SYMBOL && pragma->label) {
            vec_push(arena, &stack->symbols, pragma);
        }
        return;
    }

    const Setting **setting = &stack->settings[pragma->family];
    if (pragma->pushes) {
        vec_push(arena, &stack->saved, (SavedSetting){pragma, *setting});
    }
    if (pragma->pops) {
        pop(stack, pragma);
    }
    if (pragma->sets || (pragma->resets && pragma->warning)) {
        *setting = arena_copy(arena, &(Setting){pragma, *setting}, sizeof(Setting));
    } else if (pragma->resets) {
        *setting = NULL;
    }
}

static bool is_overridden(const Setting *setting, const Setting *newest)
{
    for (const Setting *newer = newest; newer != setting; newer = newer->older) {
        if (string_equal(newer->pragma->warning, setting->pragma->warning)) {
            return true;
        }
    }
    return false;
}

// The oldest diagnostic pragma that hides or softens a warning of the command's, or NULL. Two
// readings of a file that agree in it differ in no pragma from outside the file.
static const Pragma *oldest_silencer(const Setting *newest, const StringList *warning_flags)
{
    const Pragma *oldest = NULL;
    for (const Setting *setting = newest; setting; setting = setting->older) {
        const Pragma *pragma = setting->pragma;
        if (pragma->sets && (!pragma->only_lowers || warnings_are_errors(warning_flags)) &&
            warning_is_on(warning_flags, pragma->warning) && !is_overridden(setting, newest)) {
            oldest = pragma;
        }
    }
    return oldest;
}

// The pragma of one family that has a visible effect, or NULL.
static const Pragma *effective_pragma(const Setting *setting, const StringList *warning_flags)
{
    switch (setting->pragma->family) {
    case FAMILY_DIAGNOSTICS:
        return oldest_silencer(setting, warning_flags);
    case FAMILY_BUFFER_SAFETY:
        return warning_is_on(warning_flags, "unsafe-buffer-usage") ? setting->pragma : NULL;
    case FAMILY_SYSTEM_HEADER:
        return warnings_are_shown(warning_flags) ? setting->pragma : NULL;
    default:
        return setting->pragma;
    }
}

const Pragma *pragma_in_effect(const PragmaStack *stack, const StringList *warning_flags)
{
    const Pragma *pragma = NULL;
    for (size_t family = 0; !pragma && family < FAMILY_COUNT; family++) {
        const Setting *setting = stack->settings[family];
        pragma = setting ? effective_pragma(setting, warning_flags) : NULL;
    }
    return pragma;
}

const Pragma *pragma_unbalanced(const PragmaStack *stack, const StringList *warning_flags)
{
    const Pragma *pragma = pragma_in_effect(stack, warning_flags);
    if (pragma) {
        return pragma;
    }
    return stack->saved.count > 0 ? stack->saved.items[0].push : stack->stray_pop;
}
