#include "rewrite/command/command_line.h"

#include "rewrite/base/file.h"
#include "rewrite/base/process.h"

static const char OWN_FOLDER[] = "<CFGDIR>";
static const char NESTED[] = "--config=";

typedef struct {
    Arena *arena;
    StringList folders; // where a name without a slash is looked for
    StringList words;
    StringList last_words; // the options marked with $, which follow the command's own
    StringList files;
    Error *error;
} ClangConfigReader;

// The text without its comment lines and line splices.
static Text strip(Arena *arena, Text text)
{
    Buffer kept = {.arena = arena};
    bool is_continued = false;
    text_each (line, text, '\n') {
        if (!is_continued && text_starts_with(text_trim(line), "#")) {
            continue;
        }
        line.length -= text_ends_with(line, "\r");
        is_continued = text_ends_with(line, "\\");
        buffer_add(&kept, text_slice(line, 0, line.length - is_continued));
        buffer_add_string(&kept, is_continued ? "" : "\n");
    }
    return buffer_text(&kept);
}

static const char *replace_own_folder(Arena *arena, const char *word, const char *folder)
{
    Buffer replaced = {.arena = arena};
    for (const char *mark = strstr(word, OWN_FOLDER); mark; mark = strstr(word, OWN_FOLDER)) {
        buffer_format(&replaced, "%.*s%s", (int)(mark - word), word, folder);
        word = mark + strlen(OWN_FOLDER);
        buffer_add_string(&replaced, word[0] == '\0' || word[0] == '/' ? "" : "/");
    }
    buffer_add_string(&replaced, word);
    return buffer_string(&replaced);
}

static int read_file(ClangConfigReader *reader, const char *path, unsigned depth);

// Reads the file that --config names, in a command or a file that stands in `base`.
static int read_named(ClangConfigReader *reader, const char *name, const char *base, unsigned depth)
{
    if (strchr(name, '/')) {
        return read_file(reader, path_join(reader->arena, base, name), depth);
    }
    vec_each (folder, &reader->folders) {
        const char *path = path_join(reader->arena, *folder, name);
        if (file_is_regular(path)) {
            return read_file(reader, path, depth);
        }
    }
    return error_set(reader->error, "the configuration file %s was not found", name);
}

static int read_file(ClangConfigReader *reader, const char *path, unsigned depth)
{
    Arena *arena = reader->arena;
    if (depth == LIMIT_RESPONSE_DEPTH) {
        return error_set(reader->error, "%s: configuration files nest past the limit of %d", path,
                         LIMIT_RESPONSE_DEPTH);
    }

    Text text;
    StringList words = {0};
    vec_push(arena, &reader->files, path);
    if (file_read(&text, arena, path, LIMIT_FILE_SIZE, reader->error) != 0) {
        return -1;
    }
    if (!words_split(&words, arena, strip(arena, text))) {
        return error_set(reader->error, "%s: a quote is never closed", path);
    }

    const char *folder = path_folder(arena, path);
    int outcome = 0;
    for (size_t index = 0; outcome == 0 && index < words.count; index++) {
        const char *word = replace_own_folder(arena, words.items[index], folder);
        if (word[0] == '@') {
            outcome = read_file(reader, path_join(arena, folder, word + 1), depth + 1);
        } else if (string_starts_with(word, NESTED)) {
            outcome = read_named(reader, word + strlen(NESTED), folder, depth + 1);
        } else if (string_starts_with(word, "$-")) {
            vec_push(arena, &reader->last_words, word + 1);
        } else {
            vec_push(arena, &reader->words, word);
        }
    }
    return outcome;
}

int clang_config_read(StringList *words, StringList *files, Arena *arena, const char *path,
                      Error *error)
{
    ClangConfigReader reader = {arena, .error = error};
    vec_push(arena, &reader.folders, path_folder(arena, path));
    int outcome = read_file(&reader, path, 0);
    vec_append(arena, words, &reader.words);
    vec_append(arena, files, &reader.files);
    return outcome;
}

// Clang looks for configuration files in the user's folder, in the system's, and beside itself.
static StringList search_folders(Arena *arena, const CommandLine *line, const char *directory)
{
    StringList names = words_list(arena, "--config-user-dir --config-system-dir");
    StringList folders = {0};
    vec_each (name, &names) {
        vec_each (option, &line->options) {
            if (string_equal(option->name, *name)) {
                vec_push(arena, &folders, path_join(arena, directory, option->value));
            }
        }
    }

    const char *program = process_find(arena, line->compiler, directory);
    const char *real = program ? path_resolve(arena, program) : NULL;
    if (real) {
        vec_push(arena, &folders, path_folder(arena, real));
    }
    return folders;
}

int clang_config_expand(StringList *arguments, Arena *arena, const CommandLine *line,
                        const char *directory, Error *error)
{
    ClangConfigReader reader = {arena, search_folders(arena, line, directory), .error = error};
    vec_each (option, &line->options) {
        if (option->kind == OPTION_CONFIGURATION &&
            read_named(&reader, option->value, directory, 0) != 0) {
            return -1;
        }
    }

    // Clang does not complain of a configured option that a command has no use for.
    vec_push(arena, arguments, line->compiler);
    vec_push(arena, arguments, "--start-no-unused-arguments");
    vec_append(arena, arguments, &reader.words);
    vec_push(arena, arguments, "--end-no-unused-arguments");
    command_add_options(arguments, arena, option, line, option->kind != OPTION_CONFIGURATION);
    if (!command_find(line, OPTION_COMPILE) && !command_find(line, OPTION_PREPROCESS)) {
        vec_append(arena, arguments, &reader.last_words);
    }
    return 0;
}
