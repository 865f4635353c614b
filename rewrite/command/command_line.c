// The driver's words are read first. Those that it only hands on are gathered on the way, and then
// read as command lines of their own, because an option and its value may be handed on apart.
#include "rewrite/command/command_line.h"

#include "rewrite/base/path.h"
#include "rewrite/project/file_kind.h"

// What may follow a compiler's name, besides a version. Other words make it another tool: gcc-ar.
static const char VARIANT_WORDS[] = "posix win mp devel real br_real exe EXE";

typedef struct {
    Arena *arena;
    const char *const *words;
    size_t count;
    size_t next;
    OptionRoute route;
    bool is_msvc;
    bool is_intel;
} ArgumentCursor;

// The spelling of `word`. Unless it is listed itself, -fno-x is in the family of -fx.
static const Spelling *find_gnu(Arena *arena, const char *word)
{
    static const Spelling UNLISTED_WITH_VALUE = {VALUE_JOINED, "-f", .effect = EFFECT_UNKNOWN};

    const Spelling *spelling = spelling_find(word, SYNTAX_GNU);
    if (!spelling || !string_equal(spelling->name, "-f")) {
        return spelling;
    }
    if (string_starts_with(word, "-fno-")) {
        const Spelling *positive =
            spelling_find(string_format(arena, "-f%s", word + strlen("-fno-")), SYNTAX_GNU);
        if (positive != spelling && positive->form == VALUE_JOINED &&
            positive->kind == OPTION_OTHER &&
            (positive->effect == EFFECT_NONE || positive->effect == EFFECT_PROBED)) {
            return positive;
        }
    }
    return strchr(word, '=') ? &UNLISTED_WITH_VALUE : spelling;
}

// Reads the value of the option that starts with `word`. NULL when the command ends too soon.
static const char *read_value(ArgumentCursor *cursor, const Spelling *spelling, const char *word)
{
    static const size_t WORDS_AFTER[] = {[VALUE_SEPARATE] = 1, [VALUE_EITHER] = 1,
                                         [VALUE_LONG] = 1,     [VALUE_BOTH] = 1,
                                         [VALUE_TWO] = 2,      [VALUE_THREE] = 3};

    const char *joined = word + strlen(spelling->name);
    size_t count = WORDS_AFTER[spelling->form];
    if (count == 0 || (joined[0] != '\0' && spelling->form != VALUE_BOTH)) {
        return spelling->form == VALUE_LONG ? joined + strlen("=") : joined;
    }
    if (count > cursor->count - cursor->next) {
        return NULL;
    }
    cursor->next += count;
    return cursor->words[cursor->next - count];
}

static Option option_of(const Spelling *spelling, const char *word, const char *value)
{
    bool keeps_word = spelling->kind == OPTION_OTHER && spelling->form == VALUE_JOINED;
    return (Option){.kind = spelling->kind,
                    .effect = spelling->effect,
                    .form = spelling->form,
                    .name = keeps_word ? word : spelling->name,
                    .value = value};
}

static Option resolve_alias(Arena *arena, const Spelling *alias, const char *value)
{
    const char *word = alias->alias_of;
    const Spelling *usual = find_gnu(arena, word);
    if (usual->form == VALUE_JOINED) {
        word = string_format(arena, "%s%s", word, value);
        usual = find_gnu(arena, word);
    }
    return option_of(usual, word, value);
}

// Nothing says whether an unknown option has a value. It takes the next word unless that looks like
// an option or an input.
static Option read_unknown(ArgumentCursor *cursor, const char *word)
{
    Option option = {.effect = EFFECT_UNKNOWN, .name = word, .value = ""};
    const char *next = cursor->next < cursor->count ? cursor->words[cursor->next] : "-";
    if (!text_contains(text_of(word), "=") && next[0] != '-' && file_kind_of(next) == FILE_OTHER &&
        !string_is_one_of(path_extension(next), "o a so")) {
        option.value = cursor->words[cursor->next++];
    }
    return option;
}

static Option input_of(const char *word)
{
    return (Option){.kind = OPTION_INPUT, .name = word, .value = word};
}

static Option read_option(ArgumentCursor *cursor)
{
    const char *word = cursor->words[cursor->next++];
    const Spelling *spelling = cursor->is_msvc ? spelling_find(word, SYNTAX_MSVC) : NULL;
    if (!spelling && (word[0] != '-' || word[1] == '\0')) {
        return input_of(word);
    }

    // To Intel's compilers, -xHost and -xCORE-AVX2 name a processor and no language.
    bool names_processor = cursor->is_intel && string_starts_with(word, "-x") &&
                           !string_is_one_of(word, "-x -xc -xc++ -xc-header -xc++-header -xnone");
    if (!spelling && !names_processor) {
        spelling = find_gnu(cursor->arena, word);
    }
    const char *value = spelling ? read_value(cursor, spelling, word) : NULL;
    if (!value) {
        return read_unknown(cursor, word);
    }
    if (spelling->alias_of) {
        return resolve_alias(cursor->arena, spelling, value);
    }
    return option_of(spelling, word, value);
}

// Adds the words that the driver hands on for `option` to their route. False if it hands on none.
static bool gather_forwarded(StringList *by_route, Arena *arena, const Option *option)
{
    if (string_starts_with(option->name, "-Wp,")) {
        text_each (word, text_of(option->value), ',') {
            if (word.length > 0) {
                vec_push(arena, &by_route[ROUTE_PREPROCESSOR], string_copy(arena, word));
            }
        }
        return true;
    }

    bool is_for_front_end = string_equal(option->name, "-Xclang");
    if (option->effect != EFFECT_NONE ||
        (!is_for_front_end && !string_equal(option->name, "-Xpreprocessor"))) {
        return false;
    }
    vec_push(arena, &by_route[is_for_front_end ? ROUTE_FRONT_END : ROUTE_PREPROCESSOR],
             option->value);
    return true;
}

static void read_for_driver(CommandLine *line, StringList *by_route, ArgumentCursor *cursor)
{
    bool has_only_inputs = false;
    while (cursor->next < cursor->count) {
        size_t first = cursor->next;
        if (!has_only_inputs && string_equal(cursor->words[first], "--")) {
            has_only_inputs = true;
            cursor->next++;
            continue;
        }

        Option option =
            has_only_inputs ? input_of(cursor->words[cursor->next++]) : read_option(cursor);
        option.words = cursor->words + first;
        option.word_count = cursor->next - first;

        // The table's effects are those in GCC and Clang, and no option of cl is shown to the
        // compiler that stands in for it.
        if (cursor->is_msvc && option.kind == OPTION_OTHER) {
            option.effect = EFFECT_NONE;
        }
        if (!gather_forwarded(by_route, cursor->arena, &option)) {
            vec_push(cursor->arena, &line->options, option);
        }
    }
}

static Option read_forwarded(ArgumentCursor *cursor)
{
    size_t first = cursor->next;
    Option option = read_option(cursor);
    StringList words = {0};
    if (option.kind == OPTION_DEPFILE_WANTED && cursor->next < cursor->count) {
        // The preprocessor's -MD takes the depfile, and Clang knows that only in this spelling.
        option.kind = OPTION_DEPFILE_PATH;
        option.value = cursor->words[cursor->next++];
        strings_format(&words, cursor->arena, "-Wp,%s,%s", option.name, option.value);
    } else {
        for (size_t at = first; at < cursor->next; at++) {
            option_add_routed(&words, cursor->arena, cursor->route, cursor->words[at]);
        }
    }

    if (option.kind == OPTION_INPUT) {
        option = (Option){.effect = EFFECT_UNKNOWN, .name = option.name, .value = ""};
    }
    option.route = cursor->route;
    option.words = words.items;
    option.word_count = words.count;
    return option;
}

bool program_is_named(const char *program, const char *names)
{
    Text name = text_of(path_name(program));
    for (;;) {
        size_t start = name.length;
        while (start > 0 && !strchr("-.\\", name.data[start - 1])) {
            start--;
        }
        Text word = text_slice(name, start, name.length);
        while (word.length > 0 && strchr("0123456789", word.data[word.length - 1])) {
            word.length--;
        }
        if (start == 0 || (word.length > 0 && !words_contain(VARIANT_WORDS, word))) {
            return words_contain(names, word);
        }
        name.length = start - 1;
    }
}

CommandLine command_parse(Arena *arena, const StringList *arguments)
{
    CommandLine line = {0};
    ArgumentCursor cursor = {arena, arguments->items, arguments->count};
    cursor.next = environment_read(&line, arena, arguments);
    if (!line.compiler) {
        return line;
    }

    StringList by_route[ROUTE_COUNT] = {0};
    line.is_msvc = program_is_named(line.compiler, MSVC_NAMES) ||
                   vec_any(word, arguments, string_equal(*word, MSVC_MODE_OPTION));
    cursor.is_msvc = line.is_msvc;
    cursor.is_intel = program_is_named(line.compiler, "icx icpx icc icpc dpcpp");
    vec_reserve(arena, &line.options, cursor.count);
    read_for_driver(&line, by_route, &cursor);

    for (OptionRoute route = 0; route < ROUTE_COUNT; route++) {
        cursor =
            (ArgumentCursor){arena, by_route[route].items, by_route[route].count, .route = route};
        while (cursor.next < cursor.count) {
            vec_push(arena, &line.options, read_forwarded(&cursor));
        }
    }
    return line;
}

CommandLine command_read(Arena *arena, const Command *command)
{
    CommandLine line = command_parse(arena, &command->arguments);
    if (!command_find(&line, OPTION_CONFIGURATION)) {
        return line;
    }

    StringList arguments = {0};
    Error error;
    if (clang_config_expand(&arguments, arena, &line, command->directory, &error) != 0) {
        line.fault = string_clone(arena, error.message);
        return line;
    }
    line.options = command_parse(arena, &arguments).options;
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
    return vec_any(option, &line->options, string_is_one_of(option->name, names));
}

const Option *command_find_input(const CommandLine *line, const char *source)
{
    return vec_find(option, &line->options,
                    option->kind == OPTION_INPUT &&
                        string_equal(path_name(option->value), path_name(source)));
}

const char *command_language_at(const CommandLine *line, const Option *input)
{
    CommandLine before = *line;
    before.options.count = input ? (uint32_t)(input - line->options.items) : line->options.count;
    const Option *language = command_find(&before, OPTION_LANGUAGE);
    return language ? language->value : "none";
}

const char *command_object(Arena *arena, const CommandLine *line, const char *source)
{
    const Option *output = command_find(line, OPTION_OUTPUT);
    return output && command_find_input(line, source)
               ? output->value
               : path_with_extension(arena, path_name(source), "o");
}

void option_add_words(StringList *arguments, Arena *arena, const Option *option)
{
    for (size_t index = 0; index < option->word_count; index++) {
        vec_push(arena, arguments, option->words[index]);
    }
}

void option_add_routed(StringList *arguments, Arena *arena, OptionRoute route, const char *word)
{
    if (route != ROUTE_DRIVER) {
        vec_push(arena, arguments, route == ROUTE_FRONT_END ? "-Xclang" : "-Xpreprocessor");
    }
    vec_push(arena, arguments, word);
}

bool option_is_for_warnings(const Option *option)
{
    const char *name = option->name;
    if (option->kind != OPTION_OTHER) {
        return false;
    }
    if (string_starts_with(name, "-W")) {
        return !string_starts_with(name, "-Wl,") && !string_starts_with(name, "-Wa,");
    }
    return string_is_one_of(name, "-w -pedantic -pedantic-errors");
}

bool option_enables_modules(const Option *option)
{
    return string_is_one_of(option->name, "-fmodules -fmodules-ts");
}

const char *option_spell(Arena *arena, const Option *option)
{
    Buffer text = {.arena = arena};
    for (size_t index = 0; index < option->word_count; index++) {
        buffer_format(&text, "%s%s", index > 0 ? " " : "", option->words[index]);
    }
    return buffer_string(&text);
}
