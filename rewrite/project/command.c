#include "rewrite/project/command.h"

#include "rewrite/base/path.h"
#include "rewrite/base/text.h"

#include <string.h>

typedef enum {
    VALUE_NONE,
    VALUE_JOINED,   // -std=c++20
    VALUE_SEPARATE, // -Xlinker WORD
    VALUE_EITHER,   // -Ifolder or -I folder
} ValueForm;

typedef struct {
    const char *name;
    ValueForm form;
    OptionKind kind;
} Spelling;

// Where one name starts another, the longer comes first.
static const Spelling GNU_SPELLINGS[] = {
    {"-D", VALUE_EITHER, OPTION_DEFINE},
    {"-I", VALUE_EITHER, OPTION_INCLUDE_FOLDER},
    {"-U", VALUE_EITHER, OPTION_UNDEFINE},
    {"-c", VALUE_NONE, OPTION_COMPILE},
    {"-o", VALUE_EITHER, OPTION_OUTPUT},
    {"-std=", VALUE_JOINED, OPTION_STANDARD},
    {"-isystem", VALUE_EITHER, OPTION_SYSTEM_FOLDER},
    {"-iquote", VALUE_EITHER, OPTION_QUOTE_FOLDER},
    {"-idirafter", VALUE_EITHER, OPTION_AFTER_FOLDER},
    {"-include-pch", VALUE_SEPARATE, OPTION_PRECOMPILED_HEADER},
    {"-include", VALUE_EITHER, OPTION_FORCED_INCLUDE},
    {"-imacros", VALUE_EITHER, OPTION_FORCED_MACROS},
    {"-isysroot", VALUE_EITHER, OPTION_SYSROOT},
    {"-x", VALUE_EITHER, OPTION_LANGUAGE},
    {"-S", VALUE_NONE, OPTION_COMPILE},
    {"-fsyntax-only", VALUE_NONE, OPTION_COMPILE},
    {"--precompile", VALUE_NONE, OPTION_COMPILE},
    {"-E", VALUE_NONE, OPTION_PREPROCESS},
    {"-M", VALUE_NONE, OPTION_PREPROCESS},
    {"-MM", VALUE_NONE, OPTION_PREPROCESS},
    {"-MD", VALUE_NONE, OPTION_DEPFILE_WANTED},
    {"-MMD", VALUE_NONE, OPTION_DEPFILE_WANTED},
    {"-MF", VALUE_EITHER, OPTION_DEPFILE_PATH},
    {"-MT", VALUE_EITHER, OPTION_DEPFILE_DETAIL},
    {"-MQ", VALUE_EITHER, OPTION_DEPFILE_DETAIL},
    {"-MP", VALUE_NONE, OPTION_DEPFILE_DETAIL},
    {"-MJ", VALUE_EITHER, OPTION_DEPFILE_DETAIL},
    {"-Wp,-D", VALUE_JOINED, OPTION_DEFINE},
    {"-Wp,-U", VALUE_JOINED, OPTION_UNDEFINE},
    {"-Wp,-MD,", VALUE_JOINED, OPTION_DEPFILE_PATH},
    {"-Wp,-MMD,", VALUE_JOINED, OPTION_DEPFILE_PATH},
    {"-finput-charset=", VALUE_JOINED, OPTION_CHARSET},
    {"-target", VALUE_SEPARATE, OPTION_TARGET},
    {"--target=", VALUE_JOINED, OPTION_TARGET},
    {"--std=", VALUE_JOINED, OPTION_STANDARD},
    {"--std", VALUE_SEPARATE, OPTION_STANDARD},
    {"--sysroot=", VALUE_JOINED, OPTION_SYSROOT},
    {"--sysroot", VALUE_SEPARATE, OPTION_SYSROOT},
    {"--include=", VALUE_JOINED, OPTION_FORCED_INCLUDE},
    {"--include", VALUE_SEPARATE, OPTION_FORCED_INCLUDE},
    {"--include-directory=", VALUE_JOINED, OPTION_INCLUDE_FOLDER},
    {"--define-macro=", VALUE_JOINED, OPTION_DEFINE},
    {"-cxx-isystem", VALUE_EITHER, OPTION_SYSTEM_FOLDER},
    {0},
};

static const Spelling MSVC_SPELLINGS[] = {
    {"/D", VALUE_EITHER, OPTION_DEFINE},
    {"/U", VALUE_EITHER, OPTION_UNDEFINE},
    {"/I", VALUE_EITHER, OPTION_INCLUDE_FOLDER},
    {"/FI", VALUE_EITHER, OPTION_FORCED_INCLUDE},
    {"-FI", VALUE_EITHER, OPTION_FORCED_INCLUDE},
    {"/std:", VALUE_JOINED, OPTION_STANDARD},
    {"-std:", VALUE_JOINED, OPTION_STANDARD},
    {"/external:I", VALUE_EITHER, OPTION_SYSTEM_FOLDER},
    {"-external:I", VALUE_EITHER, OPTION_SYSTEM_FOLDER},
    {"-imsvc", VALUE_EITHER, OPTION_SYSTEM_FOLDER},
    {0},
};

// Options whose next word is their value, and neither an input nor an option.
static const char TAKE_A_VALUE[] =
    "-Xclang -Xpreprocessor -Xassembler -Xlinker -mllvm -arch -B -F -L -T -l -u -z -wrapper -specs "
    "--param -iprefix -iwithprefix -iwithprefixbefore -iframework -ivfsoverlay -framework "
    "-dumpbase -dumpdir -dumpbase-ext -aux-info -resource-dir --config --serialize-diagnostics";

static const char LAUNCHERS[] = "ccache sccache distcc icecc buildcache env time";

typedef struct {
    const char *const *words;
    size_t count;
    size_t next;
} Cursor;

// CMake hands Clang a forced include as `-Xclang -include -Xclang FILE`.
static bool forwards(const char *word)
{
    return string_equal(word, "-Xclang") || string_equal(word, "-Xpreprocessor");
}

static bool read_spelled(Option *option, Cursor *cursor, const Spelling *spellings)
{
    size_t at = cursor->next;
    bool forwarded = forwards(cursor->words[at]) && at + 1 < cursor->count;
    at += forwarded;
    const char *word = cursor->words[at++];

    for (const Spelling *each = spellings; each->name && word[0] != '\0'; each++) {
        if (each->name[1] != word[1] || !string_starts_with(word, each->name)) {
            continue;
        }
        const char *value = word + strlen(each->name);
        bool joins = each->form == VALUE_JOINED || each->form == VALUE_EITHER;
        if (value[0] != '\0' && !joins) {
            continue;
        }
        if (value[0] == '\0' && (each->form == VALUE_SEPARATE || each->form == VALUE_EITHER)) {
            at += forwarded;
            if (at >= cursor->count) {
                return false;
            }
            value = cursor->words[at++];
        }
        *option = (Option){.kind = each->kind, .name = each->name, .value = value};
        cursor->next = at;
        return true;
    }
    return false;
}

static Option read_other(Cursor *cursor)
{
    const char *word = cursor->words[cursor->next++];
    if (word[0] != '-' || word[1] == '\0') {
        return (Option){.kind = OPTION_INPUT, .name = word, .value = word};
    }

    bool has_value = cursor->next < cursor->count && word[1] != 'W' && word[1] != 'f' &&
                     words_contain(TAKE_A_VALUE, text_of(word));
    return (Option){.name = word, .value = has_value ? cursor->words[cursor->next++] : ""};
}

static void skip_launchers(Cursor *cursor)
{
    while (cursor->next + 1 < cursor->count) {
        const char *word = cursor->words[cursor->next];
        const char *following = cursor->words[cursor->next + 1];
        bool assigns = word[strcspn(word, "=/")] == '=';
        if (string_equal(path_name(word), "humigrate") && string_equal(following, "cc")) {
            cursor->next += 2;
        } else if (assigns || words_contain(LAUNCHERS, text_of(path_name(word)))) {
            cursor->next++;
        } else {
            return;
        }
    }
}

CommandLine command_parse(Arena *arena, const StringList *arguments)
{
    CommandLine line = {0};
    Cursor cursor = {arguments->items, arguments->count, 0};
    skip_launchers(&cursor);
    if (cursor.next >= cursor.count) {
        return line;
    }

    line.compiler = cursor.words[cursor.next++];
    bool msvc = words_contain("cl cl.exe clang-cl clang-cl.exe", text_of(path_name(line.compiler)));
    vec_reserve(arena, &line.options, cursor.count);
    while (cursor.next < cursor.count) {
        size_t first = cursor.next;
        Option option;
        if (!(msvc && read_spelled(&option, &cursor, MSVC_SPELLINGS)) &&
            !read_spelled(&option, &cursor, GNU_SPELLINGS)) {
            option = read_other(&cursor);
        }
        option.words = cursor.words + first;
        option.word_count = cursor.next - first;
        vec_push(arena, &line.options, option);
    }
    return line;
}

const Option *command_find(const CommandLine *line, OptionKind kind)
{
    for (size_t index = line->options.count; index-- > 0;) {
        if (line->options.items[index].kind == kind) {
            return &line->options.items[index];
        }
    }
    return NULL;
}

bool command_has(const CommandLine *line, const char *names)
{
    vec_each (option, &line->options) {
        if (words_contain(names, text_of(option->name))) {
            return true;
        }
    }
    return false;
}

void option_add_words(StringList *arguments, Arena *arena, const Option *option)
{
    for (size_t index = 0; index < option->word_count; index++) {
        vec_push(arena, arguments, option->words[index]);
    }
}

const char *command_object(Arena *arena, const CommandLine *line, const char *source)
{
    // A borrowed command names another source, and that one's object.
    const Option *output = command_find(line, OPTION_OUTPUT);
    vec_each (option, &line->options) {
        if (output && option->kind == OPTION_INPUT &&
            string_equal(path_name(option->value), path_name(source))) {
            return output->value;
        }
    }
    return path_with_extension(arena, path_name(source), "o");
}
