// A database is data from a repository, so the compiler sees only options that cannot choose a
// program for it to run or load. Each is spelled anew from its parts, with its value checked.
#include "rewrite/command/flags.h"

#include "rewrite/base/file.h"
#include "rewrite/base/process.h"

bool is_plain_word(const char *word)
{
    return string_is_alphanumeric(word, "+-_=.,:");
}

// Appends the option with `value` in place of its own.
static void add_with_value(StringList *words, Arena *arena, const Option *option, const char *value)
{
    const char *name = option->name;
    if (option->form == VALUE_SEPARATE || option->form == VALUE_EITHER) {
        option_add_routed(words, arena, option->route, name);
        option_add_routed(words, arena, option->route, value);
        return;
    }

    if (option->form == VALUE_LONG || value != option->value) {
        name = string_format(arena, "%.*s=%s", (int)strcspn(name, "="), name, value);
    }
    option_add_routed(words, arena, option->route, name);
}

static void note_doubt(Flags *flags, Arena *arena, const Option *option, const char *what)
{
    if (!flags->doubt) {
        flags->doubt =
            string_format(arena, "the option %s is %s", option_spell(arena, option), what);
    }
}

static void note_need_of_trust(Flags *flags, const char *words)
{
    if (!flags->needs_trust) {
        flags->needs_trust = words;
    }
}

// The first of `names` that GCC would find with a -B of `prefix`, or NULL.
static const char *find_with_prefix(Arena *arena, const char *prefix, const char *names)
{
    const char *slash = file_is_folder(prefix) ? "/" : "";
    text_each (name, text_of(names), ' ') {
        const char *path = string_format(arena, "%s%s%.*s", prefix, slash, TEXT_ARGS(name));
        if (file_exists(path)) {
            return path;
        }
    }
    return NULL;
}

// Most often -B only leads to a linker, and then it has no bearing on a probe.
static void add_program_prefix(Flags *flags, Arena *arena, const Option *option)
{
    const char *prefix = path_join(arena, flags->directory, option->value);
    const char *program = find_with_prefix(arena, prefix, "cc1plus cc1");
    bool changes_reading = find_with_prefix(arena, prefix, "specs include include-fixed");
    if (program || changes_reading) {
        add_with_value(&flags->trusted_flags, arena, option, prefix);
    }
    if (program) {
        flags->compiler_proper = program;
    }
    if (changes_reading) {
        note_need_of_trust(flags, option_spell(arena, option));
    }
}

static void add_trusted(Flags *flags, Arena *arena, const Option *option)
{
    if (string_equal(option->name, "-B")) {
        add_program_prefix(flags, arena, option);
        return;
    }

    // A specs file that is not in the command's folder is one of the compiler's own.
    const char *path = path_join(arena, flags->directory, option->value);
    bool is_built_in = string_equal(option->name, "-specs") && !file_is_regular(path);
    add_with_value(&flags->trusted_flags, arena, option, is_built_in ? option->value : path);
    note_need_of_trust(flags, option_spell(arena, option));
}

static void add_probed(Flags *flags, Arena *arena, const CommandLine *line, const Option *option)
{
    // A compiler that lacks the option would take a separate value for an option of its own.
    bool is_plain = is_plain_word(option->name) && is_plain_word(option->value) &&
                    (option->form == VALUE_JOINED || option->value[0] != '-');
    if (!is_plain) {
        option_add_words(&flags->trusted_flags, arena, option);
        note_need_of_trust(flags, option_spell(arena, option));
        return;
    }

    // For a GPU target Clang learns the native processor from a helper, which it also looks for in
    // the toolchain's folders.
    bool may_run_helper =
        text_ends_with(text_of(option->name), "=native") && command_find(line, OPTION_TARGET) &&
        command_has(line, "--sysroot --gcc-toolchain --gcc-install-dir -resource-dir");
    add_with_value(may_run_helper ? &flags->trusted_flags : &flags->probe_flags, arena, option,
                   option->value);
    if (may_run_helper) {
        note_need_of_trust(flags, option_spell(arena, option));
    }
}

// Clang refuses control flow integrity without -flto and -fvisibility. They are left out otherwise,
// because each further set of flags takes a further probe.
static bool is_needed_for_cfi(const CommandLine *line, const Option *option)
{
    if (!string_starts_with(option->name, "-flto") &&
        !string_starts_with(option->name, "-fvisibility=")) {
        return false;
    }
    return vec_any(other, &line->options,
                   string_starts_with(other->name, "-fsanitize=") && strstr(other->name, "cfi"));
}

static void choose_option(Flags *flags, Arena *arena, const CommandLine *line, const Option *option)
{
    switch (is_needed_for_cfi(line, option) ? EFFECT_PROBED : option->effect) {
    case EFFECT_PROBED:
        add_probed(flags, arena, line, option);
        break;
    case EFFECT_PROBED_PATH:
        add_with_value(
            &flags->probe_flags, arena, option,
            option->value[0] == '\0' ? "" : path_join(arena, flags->directory, option->value));
        break;
    case EFFECT_RUNS_CODE:
        add_trusted(flags, arena, option);
        break;
    case EFFECT_UNSUPPORTED:
        note_doubt(flags, arena, option, "not supported");
        break;
    case EFFECT_UNKNOWN:
        option_add_words(&flags->trusted_flags, arena, option);
        note_doubt(flags, arena, option, "not known");
        break;
    default:
        break;
    }
}

void probe_flags_choose(Flags *flags, Arena *arena, const CommandLine *line)
{
    vec_each (option, &line->options) {
        choose_option(flags, arena, line, option);
    }
    vec_each (setting, &line->environment) {
        if (!words_contain(DRIVER_VARIABLES, setting_name(*setting))) {
            continue;
        }
        vec_push(arena, &flags->probe_variables, *setting);
        if (strchr(*setting, '=')) {
            note_need_of_trust(flags, *setting);
        }
    }
}
