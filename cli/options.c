// One table describes the options, for parsing and for --help.
#include "cli/options.h"

#include "rewrite/base/parallel.h"

#include <stdlib.h>
#include <string.h>

enum {
    HELP_COLUMN = 26,
    MOST_THREADS = 1024,
};

typedef enum {
    STORE_FLAG,
    STORE_STRING,
    STORE_CHOICE, // one of the words in the value's name
    STORE_NUMBER,
    STORE_LIST,
    STORE_FLAG_LIST, // as the compiler's flag, with its letter
} Storage;

typedef enum {
    GROUP_ACTION,
    GROUP_REWRITE, // from here to GROUP_BUILD, options decide the rewrite
    GROUP_BUILD,
    GROUP_OUTPUT,
} Group;

static const char *const HEADINGS[] = {"What to do", "What to rewrite", "How the project is built",
                                       "Output and resources"};

typedef struct {
    char letter;
    const char *name;
    const char *value;
    Storage storage;
    size_t field;
    const char *help;
    Group group;
} Spec;

#define FIELD(name) offsetof(Options, name)

static const Spec SPECS[] = {
    {'n', "dry-run", NULL, STORE_FLAG, FIELD(dry_run),
     "write nothing; print a patch that `git apply` takes", GROUP_ACTION},
    {0, "check", NULL, STORE_FLAG, FIELD(check), "write nothing; exit 1 if anything would change",
     GROUP_ACTION},
    {0, "patch", "FILE", STORE_STRING, FIELD(patch),
     "write the patch to FILE and leave the sources alone", GROUP_ACTION},
    {0, "force", NULL, STORE_FLAG, FIELD(force), "also rewrite files that git could not restore",
     GROUP_ACTION},
    {0, "staged", NULL, STORE_FLAG, FIELD(staged), "check only what the staged change introduces",
     GROUP_ACTION},
    {0, "since", "REV", STORE_STRING, FIELD(since),
     "check only what the commits since REV introduce", GROUP_ACTION},
    {0, "pre-commit", NULL, STORE_FLAG, FIELD(pre_commit),
     "check what the pre-commit framework asks about", GROUP_ACTION},
    {0, "commit", NULL, STORE_FLAG, FIELD(commit), "commit the rewrite", GROUP_ACTION},
    {0, "branch", "NAME", STORE_STRING, FIELD(campaign.branch), "commit it on this branch",
     GROUP_ACTION},
    {0, "batch", "N", STORE_NUMBER, FIELD(campaign.batch),
     "commit it by folder, at most N files at a time", GROUP_ACTION},
    {0, "stats", NULL, STORE_FLAG, FIELD(stats),
     "with cc, show the cache and how imports were served", GROUP_ACTION},
    {0, "clear", NULL, STORE_FLAG, FIELD(clear), "with cc, empty the cache", GROUP_ACTION},
    {0, "only", "REGEX", STORE_LIST, FIELD(only), "convert only the headers that match",
     GROUP_REWRITE},
    {0, "guard", "MACRO", STORE_STRING, FIELD(guard),
     "import only when MACRO is defined, and else include", GROUP_REWRITE},
    {0, "to-include", NULL, STORE_FLAG, FIELD(to_include), "turn imports back into includes",
     GROUP_REWRITE},
    {0, "shard", "K/N", STORE_STRING, FIELD(shard), "take only the K-th of N parts of the files",
     GROUP_REWRITE},
    {0, "headers", NULL, STORE_FLAG, FIELD(headers), "also rewrite includes inside headers",
     GROUP_REWRITE},
    {0, "third-party", NULL, STORE_FLAG, FIELD(third_party),
     "also convert the C++ headers of other libraries", GROUP_REWRITE},
    {0, "import-std", NULL, STORE_FLAG, FIELD(import_std),
     "turn library includes into `import std;`", GROUP_REWRITE},
    {0, "import-modules", NULL, STORE_FLAG, FIELD(import_modules),
     "turn includes of a module's headers into `import NAME;`", GROUP_REWRITE},
    {0, "repair", NULL, STORE_FLAG, FIELD(repair), "add the includes and guards that headers lack",
     GROUP_REWRITE},
    {0, "per-source", NULL, STORE_FLAG, FIELD(per_source),
     "keep a header textual only where it is configured", GROUP_REWRITE},
    {0, "resolve", NULL, STORE_FLAG, FIELD(resolve), "have Clang settle what the scan doubts",
     GROUP_REWRITE},
    {0, "verify", NULL, STORE_FLAG, FIELD(verify), "compile first; keep what fails or differs",
     GROUP_REWRITE},
    {0, "ignore-missing", NULL, STORE_FLAG, FIELD(ignore_missing),
     "assume that missing headers change nothing", GROUP_REWRITE},
    {0, "config", "FILE", STORE_STRING, FIELD(config), "read FILE in place of .humigrate.yaml",
     GROUP_REWRITE},
    {'p', NULL, "DIR|FILE", STORE_LIST, FIELD(databases),
     "compilation database; repeat it for more builds", GROUP_BUILD},
    {'I', NULL, "DIR", STORE_LIST, FIELD(include_folders), "add a folder to the search path",
     GROUP_BUILD},
    {'D', NULL, "NAME[=VALUE]", STORE_FLAG_LIST, FIELD(macro_flags), "define a macro", GROUP_BUILD},
    {'U', NULL, "NAME", STORE_FLAG_LIST, FIELD(macro_flags), "undefine a macro", GROUP_BUILD},
    {0, "std", "STANDARD", STORE_STRING, FIELD(standard), "the C++ standard, such as c++20",
     GROUP_BUILD},
    {0, "compiler", "PROGRAM", STORE_STRING, FIELD(compiler),
     "the GCC or Clang to ask for macros and paths", GROUP_BUILD},
    {0, "format", "text|json|sarif|p1689", STORE_CHOICE, FIELD(format),
     "the form of the report; p1689 is for deps", GROUP_OUTPUT},
    {0, "html", "FILE", STORE_STRING, FIELD(html), "with plan, also write it as a web page",
     GROUP_OUTPUT},
    {'v', "verbose", NULL, STORE_FLAG, FIELD(verbose), "list every fix and note", GROUP_OUTPUT},
    {'q', "quiet", NULL, STORE_FLAG, FIELD(quiet), "print only errors", GROUP_OUTPUT},
    {0, "color", "auto|always|never", STORE_CHOICE, FIELD(color), "use colour", GROUP_OUTPUT},
    {'j', "jobs", "N", STORE_NUMBER, FIELD(threads),
     "use N threads; the default is one a processor", GROUP_OUTPUT},
    {0, "no-cache", NULL, STORE_FLAG, FIELD(no_cache), "neither read nor write the cache",
     GROUP_OUTPUT},
    {'h', "help", NULL, STORE_FLAG, FIELD(help), "print this text", GROUP_OUTPUT},
    {0, "version", NULL, STORE_FLAG, FIELD(version), "print the version", GROUP_OUTPUT},
};

static const struct {
    const char *name;
    const char *usage;
    const char *help;
    const char *formats;
} COMMANDS[] = {
    [COMMAND_MIGRATE] = {"", "[options] [PATH...]", "turn includes into imports, in place",
                         "text json sarif"},
    [COMMAND_EXPLAIN] = {"explain", "explain FILE[:LINE]|RULE",
                         "why an include is kept, or what a rule means", "text"},
    [COMMAND_DEPS] = {"deps", "deps [PATH...]", "what each source reaches, as make rules",
                      "text p1689"},
    [COMMAND_PLAN] = {"plan", "plan [PATH...]", "progress, and which fixes would free the most",
                      "text json"},
    [COMMAND_MODULE] = {"module", "module [NAME HEADER...]", "write named modules for headers",
                        "text json sarif"},
    [COMMAND_HOOK] = {"hook", "hook install|uninstall", "the git pre-commit hook", "text"},
    [COMMAND_CC] = {"cc", "cc COMPILER ARG...", "compile, and serve the header imports", "text"},
    [COMMAND_TOOL] = {"tool", "tool PROGRAM ARG...",
                      "run clangd or clang-tidy on code with imports", "text"},
};

void options_print_help(FILE *stream)
{
    fputs("Move a C++ code base to C++20 header units.\n\nUsage\n", stream);
    for (size_t index = 0; index < COUNT_OF(COMMANDS); index++) {
        fprintf(stream, "  humigrate %-*s%s\n", HELP_COLUMN, COMMANDS[index].usage,
                COMMANDS[index].help);
    }
    for (const Spec *spec = SPECS; spec < SPECS + COUNT_OF(SPECS); spec++) {
        if (spec == SPECS || spec->group != spec[-1].group) {
            fprintf(stream, "\n%s\n", HEADINGS[spec->group]);
        }
        int width = fprintf(stream, "  ");
        width += spec->letter ? fprintf(stream, "-%c%s", spec->letter, spec->name ? ", " : "") : 0;
        width += spec->name ? fprintf(stream, "--%s", spec->name) : 0;
        width += spec->value ? fprintf(stream, " %s", spec->value) : 0;
        fprintf(stream, "%*s  %s\n", width < HELP_COLUMN ? HELP_COLUMN - width : 0, "", spec->help);
    }
    fputs("\nExit status: 0 done; 1 an error was found, or a check would change something;\n"
          "2 the job could not be done, and nothing was written.\n",
          stream);
}

static bool is_choice(const Spec *spec, const char *value)
{
    Text choice;
    for (Text rest = text_of(spec->value); text_split(&choice, &rest, '|');) {
        if (text_is(choice, value)) {
            return true;
        }
    }
    return false;
}

static const char *spelling_of(Arena *arena, const Spec *spec)
{
    return spec->name ? string_format(arena, "--%s", spec->name)
                      : string_format(arena, "-%c", spec->letter);
}

static void note_repeatable(Options *options, Arena *arena, const Spec *spec, const char *value)
{
    if (spec->group == GROUP_REWRITE || spec->group == GROUP_BUILD) {
        vec_push(arena, &options->repeatable, spelling_of(arena, spec));
        if (value) {
            vec_push(arena, &options->repeatable, value);
        }
    }
}

static int store(Options *options, Arena *arena, const Spec *spec, const char *value, Error *error)
{
    void *field = (char *)options + spec->field;
    char *end = NULL;
    unsigned long number = spec->storage == STORE_NUMBER ? strtoul(value, &end, 10) : 1;
    if ((end && (*end != '\0' || number < 1 || number > UINT32_MAX)) || value[0] == '\0' ||
        (spec->storage == STORE_CHOICE && !is_choice(spec, value))) {
        return error_set(error, "%s takes %s, not '%s'", spelling_of(arena, spec),
                         end ? "a number above 0" : spec->value, value);
    }

    note_repeatable(options, arena, spec, value);
    if (spec->storage == STORE_NUMBER) {
        *(unsigned *)field = (unsigned)number;
    } else if (spec->storage == STORE_STRING || spec->storage == STORE_CHOICE) {
        *(const char **)field = value;
    } else {
        if (spec->storage != STORE_LIST) {
            value = string_format(arena, "-%c%s", spec->letter, value);
        }
        vec_push(arena, (StringList *)field, value);
    }
    return 0;
}

typedef struct {
    Options *options;
    Arena *arena;
    const StringList *arguments;
    size_t next;
} Parser;

// `value` is what is joined to the option, or NULL.
static int take(Parser *parser, const Spec *spec, const char *word, const char *value, Error *error)
{
    if (spec->storage == STORE_FLAG) {
        *(bool *)((char *)parser->options + spec->field) = true;
        note_repeatable(parser->options, parser->arena, spec, NULL);
        return value ? error_set(error, "--%s takes no value", spec->name) : 0;
    }

    // A bare --color means always.
    const char *following =
        parser->next < parser->arguments->count ? parser->arguments->items[parser->next] : NULL;
    if (!value && spec->field == FIELD(color) && !(following && is_choice(spec, following))) {
        value = "always";
    }
    if (!value && !following) {
        return error_set(error, "%s needs a value: %s", word, spec->value);
    }
    parser->next += value == NULL;
    return store(parser->options, parser->arena, spec, value ? value : following, error);
}

static int parse_long(Parser *parser, const char *word, Error *error)
{
    const char *start = word + strspn(word, "-");
    Text name = {start, strcspn(start, "=")};
    for (const Spec *spec = SPECS; spec < SPECS + COUNT_OF(SPECS); spec++) {
        if (spec->name && text_is(name, spec->name)) {
            return take(parser, spec, word,
                        start[name.length] == '=' ? start + name.length + 1 : NULL, error);
        }
    }
    return error_set(error, "unknown option %s; see humigrate --help", word);
}

static int parse_letters(Parser *parser, const char *word, Error *error)
{
    for (const char *letter = word + 1; *letter; letter++) {
        const Spec *spec = SPECS;
        while (spec < SPECS + COUNT_OF(SPECS) && spec->letter != *letter) {
            spec++;
        }
        if (spec == SPECS + COUNT_OF(SPECS)) {
            return error_set(error, "unknown option -%c; see humigrate --help", *letter);
        }
        if (spec->storage != STORE_FLAG) {
            return take(parser, spec, word, letter[1] != '\0' ? letter + 1 : NULL, error);
        }
        take(parser, spec, word, NULL, error);
    }
    return 0;
}

static void add_operand(Options *options, Arena *arena, const char *word)
{
    for (size_t command = COMMAND_MIGRATE + 1; command < COUNT_OF(COMMANDS); command++) {
        if (options->command == COMMAND_MIGRATE && options->operands.count == 0 &&
            string_equal(word, COMMANDS[command].name)) {
            options->command = (CommandName)command;
            return;
        }
    }
    vec_push(arena, &options->operands, word);
}

static int check_combination(const Options *options, Error *error)
{
    if (!words_contain(COMMANDS[options->command].formats, text_of(options->format))) {
        return error_set(error, "this command has no format %s; it has: %s", options->format,
                         COMMANDS[options->command].formats);
    }
    bool judges_revision = options->staged || options->since || options->pre_commit;
    bool is_for_cache = options->stats || options->clear;
    const struct {
        bool holds;
        const char *fault;
    } clashes[] = {
        {options->staged && options->since, "--staged and --since exclude each other"},
        {options->pre_commit && (options->staged || options->since),
         "--pre-commit chooses between --staged and --since itself"},
        {options->commit && !options_write_files(options),
         "--commit writes, so it cannot go with a check, a dry run or a patch"},
        {judges_revision && (options->verify || options->shard || options->to_include),
         "--staged and --since cannot go with --verify, --shard or --to-include"},
        {options->to_include && (options->guard || options->verify || options->only.count > 0 ||
                                 options->import_std || options->import_modules),
         "--to-include cannot go with --guard, --verify, --only, --import-std or --import-modules"},
        {options->repair && (judges_revision || options->to_include),
         "--repair cannot go with --staged, --since or --to-include"},
        {options->repair && options->command != COMMAND_MIGRATE && options->command != COMMAND_PLAN,
         "--repair belongs to the rewrite and to humigrate plan"},
        {options->resolve &&
             (judges_revision || options->to_include ||
              (options->command != COMMAND_MIGRATE && options->command != COMMAND_PLAN)),
         "--resolve belongs to the rewrite and to humigrate plan, without --staged, --since or "
         "--to-include"},
        {is_for_cache && (options->command != COMMAND_CC || options->operands.count > 0),
         "--stats and --clear belong to humigrate cc, with no compiler after them"},
        {options->html && options->command != COMMAND_PLAN, "--html belongs to humigrate plan"},
        {options->command != COMMAND_MIGRATE &&
             (judges_revision || options->shard || options->to_include ||
              ((options->commit || options->verify) && options->command != COMMAND_MODULE)),
         "--commit, --staged, --since, --verify, --shard and --to-include belong to the rewrite, "
         "not to this command"},
    };
    for (size_t index = 0; index < COUNT_OF(clashes); index++) {
        if (clashes[index].holds) {
            return error_set(error, "%s", clashes[index].fault);
        }
    }
    if (options->command == COMMAND_CC && options->operands.count == 0 && !is_for_cache) {
        return error_set(error, "cc takes a compiler and its arguments");
    }
    if (options->command == COMMAND_TOOL && options->operands.count == 0) {
        return error_set(error, "tool takes a program and its arguments");
    }
    return 0;
}

static int read_shard(Options *options, Error *error)
{
    char *slash = NULL;
    char *end = NULL;
    unsigned long number = strtoul(options->shard ? options->shard : "1/1", &slash, 10);
    unsigned long count = *slash == '/' ? strtoul(slash + 1, &end, 10) : 0;
    if (number < 1 || number > count || count > UINT32_MAX || *end != '\0') {
        return error_set(error, "--shard takes K/N, with K from 1 to N, not '%s'", options->shard);
    }
    options->shard_number = (unsigned)number;
    options->shard_count = (unsigned)count;
    return 0;
}

int options_parse(Options *options, Arena *arena, const StringList *arguments, Error *error)
{
    *options = (Options){
        .until = "HEAD", .format = "text", .color = "auto", .threads = parallel_processors()};
    Parser parser = {options, arena, arguments, 0};
    bool only_operands = false;
    int result = 0;
    while (parser.next < arguments->count && result == 0) {
        const char *word = arguments->items[parser.next++];
        // What follows a program's name is that program's.
        if (only_operands || options_name_program(options)) {
            vec_push(arena, &options->operands, word);
        } else if (string_equal(word, "--")) {
            only_operands = true;
        } else if (string_starts_with(word, "--") || string_starts_with(word, "-std=")) {
            result = parse_long(&parser, word, error);
        } else if (word[0] == '-' && word[1] != '\0') {
            result = parse_letters(&parser, word, error);
        } else {
            add_operand(options, arena, word);
        }
    }
    options->check |= options->staged || options->since || options->pre_commit;
    options->commit |= options->campaign.branch || options->campaign.batch > 0;
    options->threads = MIN(options->threads, MOST_THREADS);
    if (result != 0 || options->help) {
        return result;
    }
    return check_combination(options, error) == 0 ? read_shard(options, error) : -1;
}

bool options_name_program(const Options *options)
{
    return (options->command == COMMAND_CC || options->command == COMMAND_TOOL) &&
           options->operands.count > 0;
}

bool options_write_files(const Options *options)
{
    return !options->dry_run && !options->check && !options->patch;
}

bool options_format_is(const Options *options, const char *format)
{
    return string_equal(options->format, format);
}
