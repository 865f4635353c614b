#include "rewrite/toolchain/toolchain.h"

#include "rewrite/base/cache.h"
#include "rewrite/base/fields.h"
#include "rewrite/base/file.h"
#include "rewrite/base/map.h"
#include "rewrite/toolchain/family.h"
#include "rewrite/toolchain/probe.h"

enum {
    CPLUSPLUS_17 = 201703,
    MOST_FORESEEN = 1024,
};

// The part of a toolchain that changes. The lock is held while the compiler runs, so that threads
// with the same question wait for one answer.
struct ToolchainAnswers {
    pthread_mutex_t lock;
    atomic_bool described;
    Arena arena;
    Process command;
    Map values; // question to long; written under the lock, read without it
    Buffer replies;
    const char *cache_path;
    _Atomic(const StdModules *) modules;
};

struct Toolchains {
    ToolchainSettings settings;
    pthread_mutex_t lock;
    Arena arena;
    Map by_key;
    VEC(Toolchain *) all;
    Map is_foreseen;
    StringList foreseen;
    bool is_guessing;
};

Toolchains *toolchains_new(ToolchainSettings settings)
{
    Arena arena = {0};
    Toolchains *toolchains = arena_new(&arena, Toolchains);
    toolchains->settings = settings;
    toolchains->arena = arena;
    pthread_mutex_init(&toolchains->lock, NULL);
    return toolchains;
}

void toolchains_free(Toolchains *toolchains)
{
    vec_each (toolchain, &toolchains->all) {
        arena_free(&(*toolchain)->answers->arena);
    }
    Arena arena = toolchains->arena;
    arena_free(&arena);
}

void toolchains_foresee(Toolchains *toolchains, const char *question)
{
    Arena *arena = &toolchains->arena;
    pthread_mutex_lock(&toolchains->lock);
    if (toolchains->foreseen.count < MOST_FORESEEN && probe_may_ask(question) &&
        map_add(&toolchains->is_foreseen, arena, text_of(question))) {
        vec_push(arena, &toolchains->foreseen, string_clone(arena, question));
    }
    pthread_mutex_unlock(&toolchains->lock);
}

void toolchains_guess(Toolchains *toolchains)
{
    toolchains->is_guessing = true;
}

static void learn_answers(ToolchainAnswers *answers, Text reply)
{
    text_each (line, reply, '\n') {
        Text number;
        if (text_take_prefix(&line, REPLY_ANSWER) && text_split(&number, &line, ' ')) {
            long *value = arena_new(&answers->arena, long);
            *value = strtol(number.data, NULL, 10);
            map_put(&answers->values, &answers->arena, line, value);
        }
    }
}

static long predefined_number(const Toolchain *toolchain, const char *name)
{
    const char *value = toolchain_macro(&toolchain->answers->arena, toolchain, name);
    return value ? strtol(value, NULL, 10) : 0;
}

// Clang lists the folders of its configuration among its built-in ones, but they go before a
// command's, and need not be system folders.
static void learn_configured_folders(Toolchain *toolchain)
{
    Arena *arena = &toolchain->answers->arena;
    StringList arguments = words_list(arena, "clang");
    vec_append(arena, &arguments, &toolchain->configuration);
    CommandLine line = command_parse(arena, &arguments);
    folder_options_add(&toolchain->configured_folders, arena, &line, toolchain->language);

    vec_each (folder, &toolchain->configured_folders) {
        vec_keep(built_in, &toolchain->folders, !string_equal(*built_in, folder->name));
        if (folder->name[0] != '/') {
            toolchain->doubt = string_format(
                arena, "the compiler's configuration has the relative folder %s", folder->name);
        }
    }
}

static void learn_description(Toolchain *toolchain, Text reply)
{
    Arena *arena = &toolchain->answers->arena;
    Buffer predefined = {.arena = arena};
    Error error;
    text_each (line, reply, '\n') {
        if (probe_is_macro_line(line)) {
            buffer_add(&predefined, line);
            buffer_add_char(&predefined, '\n');
        } else if (text_take_prefix(&line, REPLY_FOLDER)) {
            vec_push(arena, &toolchain->folders, string_copy(arena, line));
        } else if (text_take_prefix(&line, REPLY_IMPLIED)) {
            vec_push(arena, &toolchain->implied_includes, string_copy(arena, line));
        } else if (text_take_prefix(&line, REPLY_OPERATOR)) {
            vec_push(arena, &toolchain->operators, string_copy(arena, line));
        } else if (text_take_prefix(&line, REPLY_STAMP) && text_split(&(Text){0}, &line, ' ')) {
            vec_push(arena, &toolchain->inputs, string_copy(arena, line));
        } else if (text_take_prefix(&line, REPLY_CONFIGURATION) &&
                   clang_config_read(&toolchain->configuration, &(StringList){0}, arena,
                                     string_copy(arena, line), &error) != 0) {
            toolchain->doubt = string_clone(arena, error.message);
        }
    }
    toolchain->predefined = buffer_text(&predefined);
    toolchain->cplusplus = predefined_number(toolchain, "__cplusplus");

    // Other compilers define GCC's version macro too, so GCC comes last.
    static const Family *const FAMILIES[] = {&FAMILY_CLANG, &FAMILY_GCC};
    for (size_t index = 0; index < COUNT_OF(FAMILIES) && toolchain->major_version == 0; index++) {
        toolchain->family = FAMILIES[index];
        toolchain->major_version =
            (unsigned)predefined_number(toolchain, toolchain->family->version_macro);
    }
}

static const char *cache_path_for(Arena *arena, const char *folder, const Process *command)
{
    Buffer key = {.arena = arena};
    vec_each (word, &command->arguments) {
        const char *path = strchr(*word, '/');
        buffer_format(&key, "%s %s\n", *word,
                      path && file_is_regular(path) ? cache_stamp(arena, path) : "");
    }
    vec_each (setting, &command->settings) {
        buffer_format(&key, "%s\n", *setting);
    }
    flags_add_variables_key(&key, DRIVER_VARIABLES);

    // Clang takes the newest libstdc++ that is installed, without changing itself.
    buffer_add_string(&key, cache_stamp(arena, "/usr/include/c++"));
    return cache_path(arena, folder, CACHE_COMPILERS, buffer_text(&key));
}

static bool recall_description(ToolchainAnswers *answers)
{
    Text cached;
    if (!cache_load(&cached, &answers->arena, answers->cache_path) ||
        !probe_reply_holds(&answers->arena, cached)) {
        return false;
    }
    buffer_add(&answers->replies, cached);
    return true;
}

static int describe_with(ToolchainAnswers *answers, const char *program, const Flags *flags,
                         const Toolchains *toolchains, Error *error)
{
    Arena *arena = &answers->arena;
    const ToolchainSettings *settings = &toolchains->settings;
    answers->command = probe_command(arena, program, flags, settings->trusts_commands);
    answers->cache_path = cache_path_for(arena, settings->cache_folder, &answers->command);

    if (recall_description(answers)) {
        return 0;
    }

    // The first jobs of a build all come here at once, and one asks for all.
    int lock = cache_lock(arena, answers->cache_path);
    int outcome = 0;
    if (!recall_description(answers)) {
        outcome =
            probe_describe(&answers->replies, &answers->command, &toolchains->foreseen, error);
        if (outcome == 0) {
            cache_store(arena, answers->cache_path, buffer_text(&answers->replies));
        }
    }
    cache_unlock(arena, answers->cache_path, lock);
    return outcome;
}

// Leaves out the probe flags that a compiler's message quotes, or all if it quotes none.
static void drop_refused(Flags *flags, Arena *arena, const char *message)
{
    StringList rest = vec_clone(arena, &flags->probe_flags);
    vec_keep(word, &rest, !strstr(message, string_format(arena, "'%s'", *word)));
    if (rest.count == flags->probe_flags.count) {
        rest.count = 0;
    }
    *flags = (Flags){.language = flags->language, .standard = flags->standard, .probe_flags = rest};
}

// Asks a compiler that has refused the flags again, with fewer. Returns the end of a notice that
// says what was done. Clears `program` if the compiler never answers.
static const char *describe_with_fewer(ToolchainAnswers *answers, const char **program, Flags flags,
                                       const Toolchains *toolchains, Error error)
{
    do {
        drop_refused(&flags, &answers->arena, error.message);
        if (describe_with(answers, *program, &flags, toolchains, &error) == 0) {
            return flags.probe_flags.count > 0 ? "it was asked without the flags that it refuses"
                                               : "it was asked without the project's flags";
        }
    } while (flags.probe_flags.count > 0);
    *program = NULL;
    return "built-in knowledge stands in for it";
}

// Gets the description. A stand-in may well not know the flags of the compiler that it replaces.
// When a command's own compiler refuses them, nothing can be said of that command.
static void ask(Toolchain *toolchain, const Flags *flags, const Toolchains *toolchains)
{
    ToolchainAnswers *answers = toolchain->answers;
    Arena *arena = &answers->arena;
    const char *program =
        compiler_choose(&toolchain->notice, arena, flags, toolchains->settings.root);
    toolchain->program = string_clone(arena, program);

    Error error;
    if (!program || describe_with(answers, program, flags, toolchains, &error) == 0) {
        return;
    }
    const char *instead =
        describe_with_fewer(answers, &toolchain->program, *flags, toolchains, error);
    const char *refusal =
        string_format(arena, "%s refused to describe itself (%s)", program, error.message);
    if (toolchain->program && !toolchain->notice && !toolchains->settings.has_stand_in) {
        toolchain->doubt = refusal;
    }
    toolchain->notice = string_format(arena, "%s, so %s", refusal, instead);
}

// Says what the compiler was not shown, because the command is not trusted.
static void note_withheld(Toolchain *toolchain, const Flags *flags)
{
    Arena *arena = &toolchain->answers->arena;
    if (flags->needs_trust) {
        toolchain->doubt = string_format(
            arena, "%s can choose a program to run, so only --verify gives it to the compiler",
            flags->needs_trust);
    }
    if (flags->compiler_proper && !toolchain->notice) {
        toolchain->notice = string_format(arena, "the compiler %s was not run; %s stands in for it",
                                          flags->compiler_proper, toolchain->program);
    }
}

static void describe(Toolchain *toolchain, const Flags *flags, const Toolchains *toolchains)
{
    ToolchainAnswers *answers = toolchain->answers;
    answers->replies.arena = &answers->arena;
    toolchain->language = flags->language;
    toolchain->is_msvc = flags->is_msvc;
    ask(toolchain, flags, toolchains);
    toolchain->is_named = toolchain->program && !toolchain->notice && !toolchains->is_guessing;
    if (!toolchains->settings.trusts_commands) {
        note_withheld(toolchain, flags);
    }
    if (!toolchain->program) {
        answers->command.arguments.count = 0;
        answers->cache_path = NULL;
        probe_assume(&answers->replies, flags);
    }

    learn_description(toolchain, buffer_text(&answers->replies));
    learn_configured_folders(toolchain);
    learn_answers(answers, buffer_text(&answers->replies));
}

static const Toolchain *get(Toolchains *toolchains, const Flags *flags,
                            int (*lock)(pthread_mutex_t *))
{
    Arena *arena = &toolchains->arena;
    Buffer key = {.arena = arena};
    pthread_mutex_lock(&toolchains->lock);
    flags_add_probe_key(&key, flags);
    Toolchain *toolchain =
        map_value(&toolchains->by_key, arena, buffer_text(&key), sizeof(Toolchain));
    if (!toolchain->answers) {
        toolchain->answers = arena_new(arena, ToolchainAnswers);
        pthread_mutex_init(&toolchain->answers->lock, NULL);
        vec_push(arena, &toolchains->all, toolchain);
    }
    pthread_mutex_unlock(&toolchains->lock);

    ToolchainAnswers *answers = toolchain->answers;
    if (!answers->described && lock(&answers->lock) == 0) {
        if (!answers->described) {
            describe(toolchain, flags, toolchains);
            answers->described = true;
        }
        pthread_mutex_unlock(&answers->lock);
    }
    return toolchain;
}

const Toolchain *toolchains_get(Toolchains *toolchains, const Flags *flags)
{
    return get(toolchains, flags, pthread_mutex_lock);
}

void toolchains_prepare(Toolchains *toolchains, const Flags *flags)
{
    get(toolchains, flags, pthread_mutex_trylock);
}

bool toolchain_has_modules(const Toolchain *toolchain)
{
    return toolchain->cplusplus > CPLUSPLUS_17;
}

bool toolchain_merges_badly(const Toolchain *toolchain)
{
    return toolchain->is_named && toolchain->family->merges_badly;
}

bool toolchain_builds_library_units(const Toolchain *toolchain)
{
    return toolchain->major_version >= toolchain->family->first_good_version;
}

const char *toolchain_macro(Arena *arena, const Toolchain *toolchain, const char *name)
{
    const char *start = string_format(arena, REPLY_DEFINE "%s ", name);
    const char *definition = strstr(toolchain->predefined.data, start);
    const char *value = definition ? definition + strlen(start) : NULL;
    return value ? string_copy(arena, (Text){value, strcspn(value, "\n")}) : NULL;
}

// The source is the first file that the output has a line marker for.
const char *toolchain_pch_source(Arena *arena, const Toolchain *toolchain, const char *path)
{
    const char *options = toolchain->family->pch_source_options;
    if (!options || !file_is_regular(path)) {
        return NULL;
    }
    const char *output = probe_print(arena, &toolchain->answers->command, options, path);
    const char *marker = strstr(output, "\n# 1 \"/");
    const char *name = marker ? strchr(marker, '/') : NULL;
    return name ? string_copy(arena, (Text){name, strcspn(name, "\"")}) : NULL;
}

const char *toolchain_name(Arena *arena, const Toolchain *toolchain)
{
    return string_format(arena, "%s %u", toolchain->family->name, toolchain->major_version);
}

bool toolchain_recall(long *answer, const Toolchain *toolchain, const char *question)
{
    const long *value = map_get(&toolchain->answers->values, text_of(question));
    if (value) {
        *answer = *value;
    }
    return value != NULL;
}

void toolchain_ask(const Toolchain *toolchain, const StringList *questions)
{
    ToolchainAnswers *answers = toolchain->answers;
    SCOPED_ARENA scratch = {0};
    pthread_mutex_lock(&answers->lock);

    // Another job of the build may be asking the same.
    int lock = cache_lock(&scratch, answers->cache_path);
    Text cached;
    if (cache_load(&cached, &scratch, answers->cache_path) &&
        cached.length > answers->replies.length &&
        memcmp(cached.data, answers->replies.data, answers->replies.length) == 0) {
        Text added = text_slice(cached, answers->replies.length, cached.length);
        learn_answers(answers, added);
        buffer_add(&answers->replies, added);
    }

    Map asked = {0};
    StringList fresh = {0};
    vec_append_if(&scratch, &fresh, question, questions,
                  !map_get(&answers->values, text_of(*question)) &&
                      map_add(&asked, &scratch, text_of(*question)));
    if (fresh.count > 0) {
        Buffer reply = {.arena = &scratch};
        probe_ask(&reply, &answers->command, &fresh);
        learn_answers(answers, buffer_text(&reply));
        buffer_add(&answers->replies, buffer_text(&reply));
        cache_store(&scratch, answers->cache_path, buffer_text(&answers->replies));
    }

    cache_unlock(&scratch, answers->cache_path, lock);
    pthread_mutex_unlock(&answers->lock);
}

// The absence of a manifest is not cached, because one may be installed at any time.
static StdModules find_std_modules(const Toolchain *toolchain)
{
    ToolchainAnswers *answers = toolchain->answers;
    Arena *arena = &answers->arena;
    const char *known = text_line_after(arena, buffer_text(&answers->replies), REPLY_MANIFEST);
    StdModules modules =
        known ? std_modules_read(arena, known, toolchain->program) : (StdModules){0};
    if (modules.std || !toolchain->program) {
        return modules;
    }

    const char *manifest =
        probe_print(arena, &answers->command, toolchain->family->manifest_option, NULL);
    modules = std_modules_read(arena, manifest, toolchain->program);
    if (modules.std) {
        buffer_format(&answers->replies, REPLY_MANIFEST "%s\n", manifest);
        cache_store(arena, answers->cache_path, buffer_text(&answers->replies));
    }
    return modules;
}

const StdModules *toolchain_std_modules(const Toolchain *toolchain)
{
    ToolchainAnswers *answers = toolchain->answers;
    if (!answers->modules) {
        pthread_mutex_lock(&answers->lock);
        if (!answers->modules) {
            StdModules modules = find_std_modules(toolchain);
            if (modules.std && answers->cache_path &&
                !toolchain_macro(&answers->arena, toolchain, "__cpp_char8_t")) {
                modules.std =
                    std_module_without_char8(&answers->arena, modules.std, answers->cache_path);
            }
            answers->modules = arena_copy(&answers->arena, &modules, sizeof(modules));
        }
        pthread_mutex_unlock(&answers->lock);
    }
    return answers->modules;
}

const char *toolchain_try_std(Arena *arena, const Toolchain *toolchain, const StringList *options)
{
    ToolchainAnswers *answers = toolchain->answers;
    StringList words = vec_clone(arena, options);
    strings_add_words(&words, arena, toolchain->family->module_trial_options);
    vec_push(arena, &words, toolchain_std_modules(toolchain)->std);
    Buffer key = {.arena = arena};
    field_add_list(&key, &words);
    field_add(&key, cache_stamp(arena, vec_last(&words)));
    const char *start =
        string_format(arena, REPLY_TRIAL "%s ", cache_digest(arena, buffer_text(&key)));

    pthread_mutex_lock(&answers->lock);
    const char *known = text_line_after(arena, buffer_text(&answers->replies), start);
    const char *error = known ? known : probe_compile(arena, &answers->command, &words);
    if (error && !known) {
        buffer_format(&answers->replies, "%s%s\n", start, error);
        cache_store(arena, answers->cache_path, buffer_text(&answers->replies));
    }
    pthread_mutex_unlock(&answers->lock);
    return error && error[0] != '\0' ? error : NULL;
}
