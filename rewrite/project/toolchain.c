#include "rewrite/project/toolchain.h"

#include "rewrite/base/cache.h"
#include "rewrite/base/map.h"
#include "rewrite/project/compiler.h"
#include "rewrite/project/probe.h"

#include <stdlib.h>
#include <string.h>

enum {
    CPLUSPLUS_17 = 201703,
    FIRST_GOOD_CLANG = 17,
    FIRST_UNTRIED_GCC = 13,
    MOST_FORESEEN = 1024,
};

// The part of a toolchain that changes. The lock is held while the compiler runs, so that threads
// with the same question wait for one answer.
struct ToolchainAnswers {
    pthread_mutex_t lock;
    atomic_bool described;
    Arena arena;
    StringList command; // empty when there is no compiler
    Map values;         // question to long; written under the lock, read without it
    Buffer replies;
    const char *cache_path;
    bool unsaved;
};

struct Toolchains {
    ToolchainSettings settings;
    pthread_mutex_t lock;
    Arena arena;
    Map by_key;
    VEC(Toolchain *) all;
    Map is_foreseen;
    StringList foreseen;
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
        ToolchainAnswers *answers = (*toolchain)->answers;
        if (answers->unsaved) {
            cache_store(&answers->arena, answers->cache_path, buffer_text(&answers->replies));
        }
        arena_free(&answers->arena);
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
        vec_push(arena, &toolchains->foreseen, string_copy(arena, text_of(question)));
    }
    pthread_mutex_unlock(&toolchains->lock);
}

static bool take_prefix(Text *line, const char *prefix)
{
    if (!text_starts_with(*line, prefix)) {
        return false;
    }
    *line = text_slice(*line, strlen(prefix), line->length);
    return true;
}

static void learn_answers(ToolchainAnswers *answers, Text reply)
{
    Text line;
    Text number;
    while (text_split(&line, &reply, '\n')) {
        if (take_prefix(&line, REPLY_ANSWER) && text_split(&number, &line, ' ')) {
            long *value = arena_new(&answers->arena, long);
            *value = strtol(number.data, NULL, 10);
            map_put(&answers->values, &answers->arena, line, value);
        }
    }
}

static long predefined_number(const Toolchain *toolchain, const char *name_and_space)
{
    const char *found = strstr(toolchain->predefined.data, name_and_space);
    return found ? strtol(found + strlen(name_and_space), NULL, 10) : 0;
}

static void learn_description(Toolchain *toolchain, Text reply)
{
    Arena *arena = &toolchain->answers->arena;
    Buffer predefined = {.arena = arena};
    Text line;
    while (text_split(&line, &reply, '\n')) {
        if (text_starts_with(line, REPLY_DEFINE)) {
            buffer_add(&predefined, line);
            buffer_add_char(&predefined, '\n');
        } else if (take_prefix(&line, REPLY_FOLDER)) {
            vec_push(arena, &toolchain->folders, string_copy(arena, line));
        } else if (take_prefix(&line, REPLY_IMPLIED)) {
            vec_push(arena, &toolchain->implied_includes, string_copy(arena, line));
        } else if (take_prefix(&line, REPLY_OPERATOR)) {
            vec_push(arena, &toolchain->operators, string_copy(arena, line));
        }
    }
    toolchain->predefined = buffer_text(&predefined);
    toolchain->cplusplus = predefined_number(toolchain, REPLY_DEFINE "__cplusplus ");

    long clang = predefined_number(toolchain, REPLY_DEFINE "__clang_major__ ");
    long gcc = predefined_number(toolchain, REPLY_DEFINE "__GNUC__ ");
    toolchain->major_version = (unsigned)(clang > 0 ? clang : gcc);
    if (toolchain->program) {
        toolchain->family = clang > 0 ? COMPILER_CLANG : COMPILER_GCC;
    }
}

static const char *cache_path_for(Arena *arena, const char *folder, const StringList *command)
{
    static const char *const VARIABLES[] = {"CPATH", "C_INCLUDE_PATH", "CPLUS_INCLUDE_PATH",
                                            "SDKROOT"};
    Buffer key = {.arena = arena};
    vec_each (word, command) {
        buffer_format(&key, "%s\n", *word);
    }
    for (size_t index = 0; index < COUNT_OF(VARIABLES); index++) {
        const char *value = getenv(VARIABLES[index]);
        buffer_format(&key, "%s\n", value ? value : "");
    }

    // Clang takes the newest libstdc++ that is installed, without changing itself.
    buffer_add_string(&key, cache_stamp(arena, command->items[0]));
    buffer_add_string(&key, cache_stamp(arena, "/usr/include/c++"));
    return cache_path(arena, folder, "compilers", buffer_text(&key));
}

static int describe_with(ToolchainAnswers *answers, const char *program, const Flags *flags,
                         const Toolchains *toolchains, Error *error)
{
    answers->command = probe_command(&answers->arena, program, flags);
    vec_each (word, &answers->command) {
        *word = string_copy(&answers->arena, text_of(*word));
    }
    answers->cache_path =
        cache_path_for(&answers->arena, toolchains->settings.cache_folder, &answers->command);

    Text cached;
    if (cache_load(&cached, &answers->arena, answers->cache_path)) {
        buffer_add(&answers->replies, cached);
        return 0;
    }
    answers->unsaved =
        probe_describe(&answers->replies, &answers->command, &toolchains->foreseen, error) == 0;
    return answers->unsaved ? 0 : -1;
}

static void describe(Toolchain *toolchain, const Flags *flags, const Toolchains *toolchains)
{
    ToolchainAnswers *answers = toolchain->answers;
    Arena *arena = &answers->arena;
    answers->replies.arena = arena;
    CompilerChoice choice = compiler_choose(arena, flags, toolchains->settings.root);

    // A stand-in may not know the flags of the compiler that it stands in for.
    Error error;
    Flags plain = {.language = flags->language, .standard = flags->standard};
    if (choice.program && describe_with(answers, choice.program, flags, toolchains, &error) != 0) {
        Error again;
        bool answered = describe_with(answers, choice.program, &plain, toolchains, &again) == 0;
        choice.notice = string_format(arena, "%s refused to describe itself (%s), so %s",
                                      choice.program, error.message,
                                      answered ? "it was asked without the project's flags"
                                               : "built-in knowledge stands in for it");
        choice.program = answered ? choice.program : NULL;
    }
    if (!choice.program) {
        answers->command.count = 0;
        answers->cache_path = NULL;
        probe_assume(&answers->replies, flags);
    }

    toolchain->program = choice.program ? string_copy(arena, text_of(choice.program)) : NULL;
    toolchain->notice = choice.notice;
    toolchain->language = flags->language;
    learn_description(toolchain, buffer_text(&answers->replies));
    learn_answers(answers, buffer_text(&answers->replies));
}

static Toolchain *find_or_add(Toolchains *toolchains, const Flags *flags)
{
    Arena *arena = &toolchains->arena;
    Buffer key = {.arena = arena};
    flags_add_probe_key(&key, flags);

    Toolchain *toolchain = map_get(&toolchains->by_key, buffer_text(&key));
    if (!toolchain) {
        toolchain = arena_new(arena, Toolchain);
        toolchain->answers = arena_new(arena, ToolchainAnswers);
        pthread_mutex_init(&toolchain->answers->lock, NULL);
        map_put(&toolchains->by_key, arena, buffer_text(&key), toolchain);
        vec_push(arena, &toolchains->all, toolchain);
    }
    return toolchain;
}

static const Toolchain *get(Toolchains *toolchains, const Flags *flags,
                            int (*lock)(pthread_mutex_t *))
{
    pthread_mutex_lock(&toolchains->lock);
    Toolchain *toolchain = find_or_add(toolchains, flags);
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

bool toolchain_copes(const Toolchain *toolchain)
{
    return toolchain->major_version >=
           (toolchain->family == COMPILER_CLANG ? FIRST_GOOD_CLANG : FIRST_UNTRIED_GCC);
}

const char *toolchain_name(Arena *arena, const Toolchain *toolchain)
{
    return string_format(arena, "%s %u", toolchain->family == COMPILER_CLANG ? "Clang" : "GCC",
                         toolchain->major_version);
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
    Arena scratch = {0};
    pthread_mutex_lock(&answers->lock);

    Map asked = {0};
    StringList fresh = {0};
    vec_each (question, questions) {
        if (!map_get(&answers->values, text_of(*question)) &&
            map_add(&asked, &scratch, text_of(*question))) {
            vec_push(&scratch, &fresh, *question);
        }
    }
    if (fresh.count > 0) {
        Buffer reply = {.arena = &scratch};
        probe_ask(&reply, &answers->command, &fresh);
        learn_answers(answers, buffer_text(&reply));
        buffer_add(&answers->replies, buffer_text(&reply));
        answers->unsaved = true;
    }

    pthread_mutex_unlock(&answers->lock);
    arena_free(&scratch);
}
