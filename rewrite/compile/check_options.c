// The options for a check. Two builds are comparable when nothing in them depends on the time, on
// the spelling of a path or on a pass of the compiler, and they must still read the same text as
// the project's own build. So the macros of the options that go are defined by hand.
#include "rewrite/compile/compilation.h"

#include <string.h>

// The starts of options that change the form of messages.
static const char MESSAGE_OPTIONS[] =
    "-fdiagnostics-format -fdiagnostics-add-output -fdiagnostics-set-output -fmessage-length "
    "-fno-diagnostics-show-option -fno-show-source-location -fdiagnostics-show-category";

// And of those that optimise, describe or instrument the code, or write a file beside it.
static const char CODE_OPTIONS[] =
    "-O -coverage -fprofile- -fcs-profile- -fauto-profile "
    "-ftest-coverage -fcoverage- -fcondition-coverage -fbranch-probabilities -fsanitize-coverage "
    "-fno-sanitize-coverage -fmemory-profile -pg -fstack-usage -fcallgraph-info -fdump- -fopt-info "
    "-fsave-optimization-record -foptimization-record- -fverbose-asm -fembed-bitcode "
    "-ffat-lto-objects -fcompare-debug";

// Those options define these, or leave them undefined.
static const char KEPT_MACROS[] =
    "__OPTIMIZE__ __OPTIMIZE_SIZE__ __NO_INLINE__ __SANITIZE_ADDRESS__ __SANITIZE_HWADDRESS__ "
    "__SANITIZE_THREAD__";

// The date and the time keep their forms, for code that parses them.
static const char *const PINNED_MACROS[] = {
    "-D__FILE__=\"source\"",
    "-D__BASE_FILE__=\"source\"",
    "-D__DATE__=\"Jan  1 2020\"",
    "-D__TIME__=\"00:00:00\"",
    "-D__TIMESTAMP__=\"Wed Jan  1 00:00:00 2020\"",
};

static bool starts_with_any(const char *name, const char *starts)
{
    Text rest = text_of(starts);
    for (Text start; text_split(&start, &rest, ' ');) {
        if (strncmp(name, start.data, start.length) == 0) {
            return true;
        }
    }
    return false;
}

static bool is_dropped(const Option *option, CheckDepth depth)
{
    const char *name = option->name;
    bool is_for_debugger = string_starts_with(name, "-g") && !string_starts_with(name, "-gcc-");
    return starts_with_any(name, MESSAGE_OPTIONS) ||
           (depth == CHECK_PROGRAM && (is_for_debugger || starts_with_any(name, CODE_OPTIONS)));
}

// The words that give a macro the state that it has in the project's own build.
static void restate_macro(StringList *words, Arena *arena, const Toolchain *toolchain,
                          const char *name)
{
    const char *value = toolchain_macro(arena, toolchain, name);
    strings_format(words, arena, "-U%s", name);
    if (value) {
        strings_format(words, arena, "-D%s=%s", name, value);
    }
}

// -Ofast also changes what arithmetic means.
static bool is_ofast(const CommandLine *line)
{
    const char *level = "";
    vec_each (option, &line->options) {
        if (string_starts_with(option->name, "-O")) {
            level = option->words[0];
        }
    }
    return string_equal(level, "-Ofast");
}

static void add_code_words(StringList *words, const Compilation *compilation)
{
    Arena *arena = compilation->arena;
    strings_add_words(words, arena, compilation->family->code_options);
    strings_add_words(words, arena, "-O0 -Wno-builtin-macro-redefined");
    if (is_ofast(&compilation->line)) {
        vec_push(arena, words, "-ffast-math");
    }

    Text names = text_of(KEPT_MACROS);
    for (Text name; text_split(&name, &names, ' ');) {
        restate_macro(words, arena, compilation->toolchain, string_copy(arena, name));
    }
    for (size_t index = 0; index < COUNT_OF(PINNED_MACROS); index++) {
        vec_push(arena, words, PINNED_MACROS[index]);
    }
}

void use_check_options(Compilation *compilation, CheckDepth depth)
{
    Arena *arena = compilation->arena;
    StringList words = {0};
    strings_add_words(&words, arena, compilation->family->message_options);
    if (depth == CHECK_PROGRAM) {
        add_code_words(&words, compilation);
    }

    CommandLine line = compilation->line;
    compilation->line.options.count = 0;
    vec_each (option, &line.options) {
        if (!is_dropped(option, depth)) {
            vec_push(arena, &compilation->line.options, *option);
        }
    }

    // As options of no kind, they reach every unit, whether or not it reads their macros.
    vec_each (word, &words) {
        vec_push(
            arena, &compilation->line.options,
            (Option){
                .kind = OPTION_OTHER, .name = *word, .value = "", .words = word, .word_count = 1});
    }
}
