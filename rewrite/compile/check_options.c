// The options for a check. Two builds are comparable when nothing in them depends on the time, on
// the spelling of a path or on a pass of the compiler, and they must still read the same text as
// the project's own build. So the macros of the options that go are defined by hand.
#include "rewrite/compile/check.h"
#include "rewrite/compile/options.h"

// The starts of options that change the form of messages.
static const char MESSAGE_OPTIONS[] =
    "-fdiagnostics-format -fdiagnostics-add-output -fdiagnostics-set-output -fmessage-length "
    "-fno-diagnostics-show-option -fno-show-source-location -fdiagnostics-show-category";

// The starts of options that optimise, describe or instrument the code, or write a file beside it.
static const char CODE_OPTIONS[] =
    "-O -coverage -fprofile- -fcs-profile- -fauto-profile "
    "-ftest-coverage -fcoverage- -fcondition-coverage -fbranch-probabilities -fsanitize-coverage "
    "-fno-sanitize-coverage -fmemory-profile -pg -fstack-usage -fcallgraph-info -fdump- -fopt-info "
    "-fsave-optimization-record -foptimization-record- -fverbose-asm -fembed-bitcode "
    "-ffat-lto-objects -fcompare-debug";

// The macros that CODE_OPTIONS define, or leave undefined.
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

static bool is_dropped(const Option *option, CheckDepth depth)
{
    bool is_for_debugger = option_starts_with(option, "-g") && !option_starts_with(option, "-gcc-");
    return option_starts_with(option, MESSAGE_OPTIONS) ||
           (depth == CHECK_PROGRAM &&
            (is_for_debugger || option_starts_with(option, CODE_OPTIONS)));
}

static void add_code_words(StringList *words, Arena *arena, const CommandLine *line,
                           const Toolchain *toolchain)
{
    strings_add_words(words, arena, toolchain->family->code_options);
    strings_add_words(words, arena, "-O0 -Wno-builtin-macro-redefined");

    // libstdc++ 15 asserts by itself at -O0, with messages that Clang spells otherwise in a module.
    vec_push(arena, words, "-D_GLIBCXX_NO_ASSERTIONS");

    // -Ofast also changes what arithmetic means.
    const char *level = "";
    vec_each (option, &line->options) {
        level = option_starts_with(option, "-O") ? option->words[0] : level;
    }
    if (string_equal(level, "-Ofast")) {
        vec_push(arena, words, "-ffast-math");
    }

    vec_each_of (name, words_list(arena, KEPT_MACROS)) {
        const char *value = toolchain_macro(arena, toolchain, *name);
        strings_format(words, arena, "-U%s", *name);
        if (value) {
            strings_format(words, arena, "-D%s=%s", *name, value);
        }
    }
    vec_append(arena, words, ITEMS_OF(PINNED_MACROS));
}

OptionList check_options(Arena *arena, const CommandLine *line, const Toolchain *toolchain,
                         CheckDepth depth)
{
    OptionList options = vec_clone(arena, &line->options);
    vec_keep(option, &options, !is_dropped(option, depth));

    StringList words = words_list(arena, toolchain->family->message_options);
    if (depth == CHECK_PROGRAM) {
        add_code_words(&words, arena, line, toolchain);
    }

    // As options of no kind, they reach every unit, whether or not it reads their macros.
    vec_each (word, &words) {
        Option option = {OPTION_OTHER, .name = *word, .value = "", .words = word, .word_count = 1};
        vec_push(arena, &options, option);
    }
    return options;
}
