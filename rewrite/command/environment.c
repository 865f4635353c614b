#include "rewrite/command/command_line.h"

#include "rewrite/base/path.h"
#include "rewrite/base/process.h"

#include <unistd.h>

bool program_is_launcher(const char *path)
{
    return string_is_one_of(path_name(path), "ccache sccache distcc icecc buildcache env time");
}

static const char **find_setting(const CommandLine *line, Text name)
{
    return vec_find(setting, &line->environment, text_equal(setting_name(*setting), name));
}

static void set(CommandLine *line, Arena *arena, const char *setting)
{
    const char **earlier = find_setting(line, setting_name(setting));
    if (earlier) {
        *earlier = setting;
    } else {
        vec_push(arena, &line->environment, setting);
    }
}

// Reads an option of `env`, and returns how many words it has.
static size_t read_env_option(CommandLine *line, Arena *arena, const char *const *words)
{
    const char *word = words[0];
    if (string_is_one_of(word, "-u --unset")) {
        set(line, arena, words[1]);
        return 2;
    }

    if (string_starts_with(word, "--unset=")) {
        set(line, arena, word + strlen("--unset="));
    } else if (string_starts_with(word, "-u")) {
        set(line, arena, word + strlen("-u"));
    } else if (string_is_one_of(word, "- -i --ignore-environment")) {
        line->environment.count = 0;
        for (char **variable = environ; *variable; variable++) {
            vec_push(arena, &line->environment, string_copy(arena, setting_name(*variable)));
        }
    } else if (!string_equal(word, "--")) {
        line->fault = string_format(arena, "the option %s of env is not supported", word);
    }
    return 1;
}

// How many of `words`, which are at least two, name a launcher. 0 if they start with none.
static size_t launcher_length(const char *const *words)
{
    const char *program = path_name(words[0]);
    if ((string_equal(program, "humigrate") && string_equal(words[1], "cc")) ||
        (string_equal(program, "cmake") && string_equal(words[1], "-E"))) {
        return 2;
    }
    return program_is_launcher(program);
}

size_t environment_read(CommandLine *line, Arena *arena, const StringList *arguments)
{
    size_t at = 0;
    bool follows_env = false;
    while (at + 1 < arguments->count) {
        const char *const *words = arguments->items + at;
        if (follows_env && words[0][0] == '-') {
            at += read_env_option(line, arena, words);
        } else if (words[0][strcspn(words[0], "=/")] == '=') {
            set(line, arena, words[0]);
            at++;
        } else if (launcher_length(words) > 0) {
            follows_env = string_equal(path_name(words[0]), "env");
            at += launcher_length(words);
        } else {
            break;
        }
    }

    if (at < arguments->count) {
        line->compiler = arguments->items[at++];
    }
    return at;
}

const char *environment_get(const CommandLine *line, const char *name)
{
    const char **setting = find_setting(line, text_of(name));
    if (!setting) {
        return getenv(name);
    }
    const char *equals = strchr(*setting, '=');
    return equals ? equals + 1 : NULL;
}

void environment_add_words(StringList *arguments, Arena *arena, const CommandLine *line)
{
    if (line->environment.count == 0) {
        return;
    }

    vec_push(arena, arguments, "env");
    vec_each (setting, &line->environment) {
        if (!strchr(*setting, '=')) {
            strings_format(arguments, arena, "--unset=%s", *setting);
        }
    }
    vec_append_if(arena, arguments, setting, &line->environment, strchr(*setting, '='));
}
