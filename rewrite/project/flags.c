#include "rewrite/project/flags.h"

#include "rewrite/base/path.h"
#include "rewrite/project/kinds.h"

#include <string.h>

// A database is data from a repository, so the compiler sees only flags that are known to load no
// code and write no file. These are whole words; an -f flag may also have "no-" in front.
static const char SAFE_FLAGS[] =
    "-ansi -pthread -nostdinc -nostdinc++ -nostdlibinc -nobuiltininc -undef -pedantic-errors";
static const char SAFE_FEATURES[] =
    "exceptions cxx-exceptions rtti pic PIC pie PIE openmp openmp-simd fast-math math-errno "
    "finite-math-only signed-char unsigned-char short-wchar short-enums char8_t coroutines "
    "concepts sized-deallocation aligned-new aligned-allocation ms-extensions ms-compatibility "
    "freestanding hosted builtin stack-protector stack-protector-strong stack-protector-all "
    "threadsafe-statics gnu-keywords gnu89-inline blocks declspec inline cf-protection "
    "experimental-library operator-names modules-ts";

// These take a value, which must be a plain word.
static const char *const SAFE_PREFIXES[] = {
    "-O",
    "-m",
    "-stdlib=",
    "-fsanitize=",
    "-fno-sanitize=",
    "-fcf-protection=",
    "-fabi-version=",
    "-fgnuc-version=",
    "-fms-compatibility-version=",
    "-fopenmp=",
    "-fexec-charset=",
};

static bool is_plain_word(const char *word)
{
    return string_is_alphanumeric(word, "+-_=.,:");
}

static bool is_safe_to_probe(const Option *option)
{
    const char *word = option->name;
    if (option->word_count > 1 || word[1] == 'W' || !is_plain_word(word)) {
        return false;
    }
    for (size_t index = 0; index < COUNT_OF(SAFE_PREFIXES); index++) {
        if (string_starts_with(word, SAFE_PREFIXES[index])) {
            return !string_starts_with(word, "-mllvm") && !string_starts_with(word, "-module");
        }
    }
    if (word[1] == 'f') {
        const char *feature = word + strlen(string_starts_with(word, "-fno-") ? "-fno-" : "-f");
        return words_contain(SAFE_FEATURES, text_of(feature));
    }
    return words_contain(SAFE_FLAGS, text_of(word));
}

static Language language_of(const CommandLine *line, const char *file)
{
    const Option *named = command_find(line, OPTION_LANGUAGE);
    if (named && !string_equal(named->value, "none")) {
        if (string_starts_with(named->value, "c++")) {
            return LANGUAGE_CXX;
        }
        return words_contain("c c-header", text_of(named->value)) ? LANGUAGE_C : LANGUAGE_OTHER;
    }

    switch (file_kind_of(file)) {
    case FILE_OTHER:
        return LANGUAGE_OTHER;
    case FILE_C:
        // A C++ driver compiles a .c file as C++, but the file is C all the same.
        return LANGUAGE_C;
    default:
        return LANGUAGE_CXX;
    }
}

static StringList *folders_of(Flags *flags, OptionKind kind)
{
    switch (kind) {
    case OPTION_QUOTE_FOLDER:
        return &flags->quote_folders;
    case OPTION_INCLUDE_FOLDER:
        return &flags->include_folders;
    case OPTION_SYSTEM_FOLDER:
        return &flags->system_folders;
    case OPTION_AFTER_FOLDER:
        return &flags->after_folders;
    default:
        return NULL;
    }
}

static void read_standard(Flags *flags, const char *standard)
{
    bool fits = (strstr(standard, "++") != NULL) == (flags->language == LANGUAGE_CXX);
    if (fits && is_plain_word(standard)) {
        flags->standard = string_equal(standard, "c++latest") ? "c++2b" : standard;
    }
}

// The short spelling of an option that controls warnings, or NULL for any other.
static const char *warning_flag_of(Arena *arena, const char *word)
{
    static const char *const LONG_SPELLINGS[][2] = {
        {"--all-warnings", "-Wall"},
        {"--extra-warnings", "-Wextra"},
        {"--no-warnings", "-w"},
        {"--pedantic", "-pedantic"},
        {"--pedantic-errors", "-pedantic-errors"},
        {"-W", "-Wextra"},
    };
    for (size_t index = 0; index < COUNT_OF(LONG_SPELLINGS); index++) {
        if (string_equal(word, LONG_SPELLINGS[index][0])) {
            return LONG_SPELLINGS[index][1];
        }
    }
    if (string_starts_with(word, "--warn-")) {
        return string_format(arena, "-W%s", word + strlen("--warn-"));
    }
    if (string_starts_with(word, "-W")) {
        return words_contain("-Wl -Wa -Wp", (Text){word, strcspn(word, ",")}) ? NULL : word;
    }
    return words_contain("-w -pedantic -pedantic-errors", text_of(word)) ? word : NULL;
}

static void read_other(Flags *flags, Arena *arena, const Option *option)
{
    const char *warning = warning_flag_of(arena, option->name);
    if (warning) {
        vec_push(arena, &flags->warning_flags, warning);
    }
    if (is_safe_to_probe(option)) {
        vec_push(arena, &flags->probe_flags, option->name);
    }
}

static void read_option(Flags *flags, Arena *arena, const Option *option)
{
    const char *value = option->value;
    StringList *folders = folders_of(flags, option->kind);
    if (folders) {
        vec_push(arena, folders, path_join(arena, flags->directory, value));
        return;
    }

    switch (option->kind) {
    case OPTION_STANDARD:
        read_standard(flags, value);
        break;
    case OPTION_CHARSET:
        flags->charset = value;
        break;
    case OPTION_DEFINE:
    case OPTION_UNDEFINE:
        vec_push(arena, &flags->macros, (MacroOption){option->kind == OPTION_UNDEFINE, value});
        break;
    case OPTION_FORCED_INCLUDE:
        vec_push(arena, &flags->forced_includes, value);
        break;
    case OPTION_SYSROOT:
        vec_push(arena, &flags->probe_flags, "-isysroot");
        vec_push(arena, &flags->probe_flags, path_join(arena, flags->directory, value));
        break;
    case OPTION_TARGET:
        if (is_plain_word(value)) {
            vec_push(arena, &flags->probe_flags, string_format(arena, "--target=%s", value));
        }
        break;
    case OPTION_OTHER:
        read_other(flags, arena, option);
        break;
    default:
        break;
    }
}

Flags flags_read(Arena *arena, const Command *command)
{
    CommandLine line = command_parse(arena, &command->arguments);
    Flags flags = {
        .directory = command->directory,
        .compiler = line.compiler && line.compiler[0] != '\0' ? line.compiler : NULL,
        .language = language_of(&line, command->file),
    };
    vec_each (option, &line.options) {
        if (option->kind == OPTION_FORCED_MACROS) {
            vec_push(arena, &flags.forced_includes, option->value);
        }
    }
    vec_each (option, &line.options) {
        read_option(&flags, arena, option);
    }
    return flags;
}

static void add_field(Buffer *key, const char *field)
{
    buffer_add_string(key, field ? field : "");
    buffer_add_char(key, '\0');
}

static void add_list(Buffer *key, const StringList *list)
{
    vec_each (field, list) {
        add_field(key, *field);
    }
    buffer_add_char(key, '\n');
}

void flags_add_probe_key(Buffer *key, const Flags *flags)
{
    bool relative = flags->compiler && flags->compiler[0] != '/' && strchr(flags->compiler, '/');
    add_field(key, relative ? flags->directory : NULL);
    add_field(key, flags->compiler);
    add_field(key, flags->language == LANGUAGE_C ? "c" : "c++");
    add_field(key, flags->standard);
    add_list(key, &flags->probe_flags);
}

void flags_add_key(Buffer *key, const Flags *flags)
{
    flags_add_probe_key(key, flags);
    add_list(key, &flags->quote_folders);
    add_list(key, &flags->include_folders);
    add_list(key, &flags->system_folders);
    add_list(key, &flags->after_folders);
    add_list(key, &flags->warning_flags);
    add_list(key, &flags->forced_includes);
    add_field(key, flags->forced_includes.count > 0 ? flags->directory : NULL);
    vec_each (macro, &flags->macros) {
        buffer_add_char(key, macro->undefine ? 'U' : 'D');
        add_field(key, macro->text);
    }
}
