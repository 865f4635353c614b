#include "rewrite/pp/pragma_stack.h"

#include "rewrite/command/warnings.h"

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
