// One table describes the options, for parsing and for --help.
#include "cli/options.h"

#include "rewrite/base/parallel.h"

enum {
    HELP_COLUMN = 26,
    MOST_THREADS = 1024,
};

typedef enum { STORE_FLAG, STORE_NUMBER, STORE_STRING, STORE_LIST } OptionStorage;

// An option or, with neither a letter nor a name, the heading of the options that follow.
typedef struct {
    char letter;
    const char *name;
    const char *value; // its name in capitals, or else the words to choose from
    size_t offset;     // in Options
    OptionStorage storage;
    const char *help;
    bool decides_rewrite; // set in a heading whose options go into `repeatable`
} OptionSpec;

// The offset of a field of Options, and the storage that its type calls for.
#define FIELD(name)                                                                                \
    offsetof(Options, name), _Generic((Options){0}.name,                                           \
        bool: STORE_FLAG,                                                                          \
        unsigned: STORE_NUMBER,                                                                    \
        const char *: STORE_STRING,                                                                \
        StringList: STORE_LIST)

static const OptionSpec SPECS[] = {
    {.help = "What to do"},
    {'n', "dry-run", NULL, FIELD(dry_run), "write nothing; print a patch that `git apply` takes"},
    {0, "check", NULL, FIELD(check), "write nothing; exit 1 if anything would change"},
    {0, "patch", "FILE", FIELD(patch), "write the patch to FILE and leave the sources alone"},
    {0, "force", NULL, FIELD(force), "also rewrite files that git could not restore"},
    {0, "staged", NULL, FIELD(staged), "check only what the staged change introduces"},
    {0, "since", "REV", FIELD(since), "check only what the commits since REV introduce"},
    {0, "pre-commit", NULL, FIELD(pre_commit), "check what the pre-commit framework asks about"},
    {0, "commit", NULL, FIELD(commit), "commit the rewrite"},
    {0, "branch", "NAME", FIELD(campaign.branch), "commit it on this branch"},
    {0, "batch", "N", FIELD(campaign.batch), "commit it by folder, at most N files at a time"},
    {0, "blame-ignore", NULL, FIELD(campaign.ignores_blame),
     "with --commit, list the commits in .git-blame-ignore-revs"},
    {0, "merge-driver", NULL, FIELD(merge_driver),
     "with hook install, let git merge includes with imports"},
    {0, "lock-part", "FILE", FIELD(lock_part), "write a shard's changes to the lock file there"},
    {0, "merge-locks", NULL, FIELD(merges_locks), "apply the parts in PATH... to the lock file"},
    {0, "project", NULL, FIELD(project), "with module, build the whole project from modules"},
    {0, "stats", NULL, FIELD(stats), "with cc, show the cache and how imports were served"},
    {0, "clear", NULL, FIELD(clear), "with cc, empty the cache"},

    {.help = "What to rewrite", .decides_rewrite = true},
    {0, "only", "REGEX", FIELD(only), "convert only the headers that match"},
    {0, "guard", "MACRO", FIELD(guard), "import only when MACRO is defined, and else include"},
    {0, "to-include", NULL, FIELD(to_include), "turn imports back into includes"},
    {0, "shard", "K/N", FIELD(shard), "take only the K-th of N parts of the files"},
    {0, "headers", NULL, FIELD(headers), "also rewrite includes inside headers"},
    {0, "third-party", NULL, FIELD(third_party), "also convert the C++ headers of other libraries"},
    {0, "import-std", NULL, FIELD(import_std), "turn library includes into `import std;`"},
    {0, "import-modules", NULL, FIELD(import_modules),
     "turn includes of a module's headers into `import NAME;`"},
    {0, "repair", NULL, FIELD(repair), "add the includes and guards that headers lack"},
    {0, "per-source", NULL, FIELD(per_source), "keep a header textual only where it is configured"},
    {0, "resolve", NULL, FIELD(resolve), "have Clang settle what the scan doubts"},
    {0, "verify", NULL, FIELD(verify), "compile first; keep what fails or differs"},
    {0, "ignore-missing", NULL, FIELD(ignore_missing),
     "assume that missing headers change nothing"},
    {0, "config", "FILE", FIELD(config), "read FILE in place of .humigrate.yaml"},

    {.help = "How the project is built", .decides_rewrite = true},
    {'p', NULL, "DIR|FILE", FIELD(databases), "compilation database; repeat it for more builds"},
    {'I', NULL, "DIR", FIELD(include_folders), "add a folder to the search path"},
    {'D', NULL, "NAME[=VALUE]", FIELD(macro_flags), "define a macro"},
    {'U', NULL, "NAME", FIELD(macro_flags), "undefine a macro"},
    {0, "std", "STANDARD", FIELD(standard), "the C++ standard, such as c++20"},
    {0, "compiler", "PROGRAM", FIELD(compiler), "the GCC or Clang to ask for macros and paths"},

    {.help = "Output and resources"},
    {0, "format", "text|json|sarif|p1689", FIELD(format),
     "the form of the report; p1689 is for deps"},
    {0, "html", "FILE", FIELD(html), "with plan, also write it as a web page"},
    {'v', "verbose", NULL, FIELD(verbose), "list every fix and note"},
    {'q', "quiet", NULL, FIELD(quiet), "print only errors"},
    {0, "color", "auto|always|never", FIELD(color), "use colour"},
    {'j', "jobs", "N", FIELD(threads), "use N threads; the default is one a processor"},
    {0, "no-cache", NULL, FIELD(no_cache), "neither read nor write the cache"},
    {'h', "help", NULL, FIELD(help), "print this text"},
    {0, "version", NULL, FIELD(version), "print the version"},
};

static const VEC(const OptionSpec) OPTIONS = {SPECS, COUNT_OF(SPECS)};

static const struct {
    const char *usage; // its first word is the name of the command
    const char *help;
    const char *formats;
} COMMANDS[] = {
    [COMMAND_MIGRATE] = {"[options] [PATH...]", "turn includes into imports, in place",
                         "text json sarif"},
    [COMMAND_EXPLAIN] = {"explain FILE[:LINE]|RULE", "why an include is kept, or what a rule means",
                         "text"},
    [COMMAND_DEPS] = {"deps [PATH...]", "what each source reaches, as make rules", "text p1689"},
    [COMMAND_PLAN] = {"plan [PATH...]", "progress, and which fixes would free the most",
                      "text json"},
    [COMMAND_MODULE] = {"module [NAME HEADER...]", "write named modules for headers",
                        "text json sarif"},
    [COMMAND_HOOK] = {"hook install|uninstall|fix", "the git pre-commit hook, and its fix", "text"},
    [COMMAND_CC] = {"cc COMPILER ARG...", "compile, and serve the header imports", "text"},
    [COMMAND_TOOL] = {"tool PROGRAM ARG...", "run clangd or clang-tidy on code with imports",
                      "text"},
};

static bool is_heading(const OptionSpec *spec)
{
    return !spec->letter && !spec->name;
}

void options_print_help(FILE *stream)
{
    fputs("Move a C++ code base to C++20 header units.\n\nUsage\n", stream);
    for (size_t index = 0; index < COUNT_OF(COMMANDS); index++) {
        fprintf(stream, "  humigrate %-*s  %s\n", HELP_COLUMN, COMMANDS[index].usage,
                COMMANDS[index].help);
    }
    vec_each (spec, &OPTIONS) {
        if (is_heading(spec)) {
            fprintf(stream, "\n%s\n", spec->help);
            continue;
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

bool is_choice(const char *word, const char *choices)
{
    text_each (choice, text_of(choices), '|') {
        if (text_is(choice, word)) {
            return true;
        }
    }
    return false;
}

static const char *spelling_of(Arena *arena, const OptionSpec *spec)
{
    return spec->name ? string_format(arena, "--%s", spec->name)
                      : string_format(arena, "-%c", spec->letter);
}

// The nearest heading above an option answers for it.
static bool decides_rewrite(const OptionSpec *spec)
{
    return is_heading(spec) ? spec->decides_rewrite : decides_rewrite(spec - 1);
}

static int store(Options *options, Arena *arena, const OptionSpec *spec, const char *value,
                 Error *error)
{
    char *end = NULL;
    unsigned long number = spec->storage == STORE_NUMBER ? strtoul(value, &end, 10) : 1;
    if ((end && (*end != '\0' || number < 1 || number > UINT32_MAX)) || value[0] == '\0' ||
        (islower((unsigned char)spec->value[0]) && !is_choice(value, spec->value))) {
        return error_set(error, "%s takes %s, not '%s'", spelling_of(arena, spec),
                         end ? "a number above 0" : spec->value, value);
    }

    if (decides_rewrite(spec)) {
        vec_push(arena, &options->repeatable, value);
    }
    void *field = (char *)options + spec->offset;
    if (spec->storage == STORE_NUMBER) {
        *(unsigned *)field = (unsigned)number;
    } else if (spec->storage == STORE_STRING) {
        *(const char **)field = value;
    } else if (field == &options->macro_flags) {
        strings_format(&options->macro_flags, arena, "-%c%s", spec->letter, value);
    } else {
        vec_push(arena, (StringList *)field, value);
    }
    return 0;
}

typedef struct {
    Options *options;
    Arena *arena;
    const StringList *arguments;
    size_t next;
} OptionParser;

// Takes the option that `word` names. `value` is what is joined to its name, or NULL.
static int take(OptionParser *parser, const OptionSpec *spec, const char *word, const char *value,
                Error *error)
{
    if (decides_rewrite(spec)) {
        vec_push(parser->arena, &parser->options->repeatable, spelling_of(parser->arena, spec));
    }
    if (spec->storage == STORE_FLAG) {
        *(bool *)((char *)parser->options + spec->offset) = true;
        return value ? error_set(error, "--%s takes no value", spec->name) : 0;
    }

    // A bare --color means always.
    const char *following =
        parser->next < parser->arguments->count ? parser->arguments->items[parser->next] : NULL;
    if (!value && spec->offset == offsetof(Options, color) &&
        !(following && is_choice(following, spec->value))) {
        value = "always";
    }
    if (!value && !following) {
        return error_set(error, "%s needs a value: %s", word, spec->value);
    }
    parser->next += value == NULL;
    return store(parser->options, parser->arena, spec, value ? value : following, error);
}

static int parse_long(OptionParser *parser, const char *word, Error *error)
{
    const char *start = word + strspn(word, "-");
    Text name = {start, strcspn(start, "=")};
    const char *value = start[name.length] == '=' ? start + name.length + 1 : NULL;
    const OptionSpec *spec = vec_find(each, &OPTIONS, each->name && text_is(name, each->name));
    return spec ? take(parser, spec, word, value, error)
                : error_set(error, "unknown option %s; see humigrate --help", word);
}

static int parse_letters(OptionParser *parser, const char *word, Error *error)
{
    for (const char *letter = word + 1; *letter; letter++) {
        const OptionSpec *spec = vec_find(each, &OPTIONS, each->letter == *letter);
        if (!spec) {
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
    bool may_be_command = options->command == COMMAND_MIGRATE && options->operands.count == 0;
    for (size_t command = 0; may_be_command && command < COUNT_OF(COMMANDS); command++) {
        const char *usage = COMMANDS[command].usage;
        if (command != COMMAND_MIGRATE && text_is((Text){usage, strcspn(usage, " ")}, word)) {
            options->command = (CommandName)command;
            return;
        }
    }
    vec_push(arena, &options->operands, word);
}

static int check_combination(const Options *options, Error *error)
{
    bool checks_change = options->staged || options->since || options->pre_commit;
    bool is_rewrite = options->command == COMMAND_MIGRATE;
    bool is_rewrite_or_plan = is_rewrite || options->command == COMMAND_PLAN;
    bool is_for_cache = options->stats || options->clear;
    const struct {
        bool holds;
        const char *message;
    } misuses[] = {
        {options->staged && options->since, "--staged and --since exclude each other"},
        {options->pre_commit && (options->staged || options->since),
         "--pre-commit chooses between --staged and --since itself"},
        {options->commit && !options_write_files(options),
         "--commit writes, so it cannot go with a check, a dry run or a patch"},
        {checks_change && (options->verify || options->shard || options->to_include),
         "--staged and --since cannot go with --verify, --shard or --to-include"},
        {options->to_include && (options->guard || options->verify || options->only.count > 0 ||
                                 options->import_std || options->import_modules),
         "--to-include cannot go with --guard, --verify, --only, --import-std or --import-modules"},
        {options->repair && (checks_change || options->to_include),
         "--repair cannot go with --staged, --since or --to-include"},
        {options->repair && !is_rewrite_or_plan && !options->project,
         "--repair belongs to the rewrite, to humigrate plan and to module --project"},
        {options->project && (options->command != COMMAND_MODULE || options->operands.count > 0 ||
                              options->config || options->campaign.batch > 0),
         "--project belongs to humigrate module, without a name, --config or --batch"},
        {options->resolve && (checks_change || options->to_include || !is_rewrite_or_plan),
         "--resolve belongs to the rewrite and to humigrate plan, without --staged, --since or "
         "--to-include"},
        {is_for_cache && (options->command != COMMAND_CC || options->operands.count > 0),
         "--stats and --clear belong to humigrate cc, with no compiler after them"},
        {options->campaign.ignores_blame && (!options->commit || !is_rewrite),
         "--blame-ignore lists the commits of a rewrite, so it needs --commit, --branch or "
         "--batch"},
        {options->merge_driver && options->command != COMMAND_HOOK,
         "--merge-driver belongs to humigrate hook install"},
        {options->lock_part && (!is_rewrite || !(options->verify || options->resolve)),
         "--lock-part belongs to a rewrite with --verify or --resolve"},
        {options->merges_locks && (!is_rewrite || options->operands.count == 0 ||
                                   !options_write_files(options) || options->commit),
         "--merge-locks takes the files of --lock-part, and no command, check, dry run or commit"},
        {options->html && options->command != COMMAND_PLAN, "--html belongs to humigrate plan"},
        {!is_rewrite &&
             (checks_change || options->shard || options->to_include ||
              ((options->commit || options->verify) && options->command != COMMAND_MODULE)),
         "--commit, --staged, --since, --verify, --shard and --to-include belong to the rewrite, "
         "not to this command"},
        {options->command == COMMAND_CC && options->operands.count == 0 && !is_for_cache,
         "cc takes a compiler and its arguments"},
        {options->command == COMMAND_TOOL && options->operands.count == 0,
         "tool takes a program and its arguments"},
    };
    for (size_t index = 0; index < COUNT_OF(misuses); index++) {
        if (misuses[index].holds) {
            return error_set(error, "%s", misuses[index].message);
        }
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
    OptionParser parser = {options, arena, arguments, 0};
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
    return result;
}

int options_check(Options *options, Error *error)
{
    if (!string_is_one_of(options->format, COMMANDS[options->command].formats)) {
        return error_set(error, "this command has no format %s; it has: %s", options->format,
                         COMMANDS[options->command].formats);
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
