#include "rewrite/command/command_line.h"

#include "rewrite/base/encoding.h"
#include "rewrite/base/file.h"

bool words_split(StringList *words, Arena *arena, Text line)
{
    // The words are no longer than the line, so one block holds them all.
    char *out = arena_alloc_raw(arena, line.length + 1);
    char *word = NULL;
    char quote = '\0';
    for (size_t at = 0; at < line.length; at++) {
        char byte = line.data[at];
        if (!quote && is_white_space(byte)) {
            if (word) {
                *out++ = '\0';
            }
            word = NULL;
            continue;
        }
        if (!word) {
            word = out;
            vec_push(arena, words, word);
        }

        // A backslash escapes any byte outside quotes, and only a few inside double ones.
        if (byte == '\\' && at + 1 < line.length &&
            (!quote || (quote == '"' && strchr("\"\\$`", line.data[at + 1])))) {
            *out++ = line.data[++at];
        } else if (quote ? byte == quote : byte == '"' || byte == '\'') {
            quote = quote ? '\0' : byte;
        } else {
            *out++ = byte;
        }
    }
    *out = '\0';
    return quote == '\0';
}

static int expand(StringList *expanded, Arena *arena, const StringList *words,
                  const char *directory, unsigned depth, Error *error)
{
    vec_each (word, words) {
        if ((*word)[0] != '@') {
            vec_push(arena, expanded, *word);
            continue;
        }

        // CMake names a module map that only the build will write. It holds no preprocessor flag.
        const char *path = path_join(arena, directory, *word + 1);
        if (string_equal(path_extension(path), "modmap") && !file_is_regular(path)) {
            continue;
        }
        if (depth == LIMIT_RESPONSE_DEPTH) {
            return error_set(error, "%s: response files nest past the limit of %d", path,
                             LIMIT_RESPONSE_DEPTH);
        }

        Text text;
        StringList inner = {0};
        if (file_read_text(&text, arena, path, LIMIT_FILE_SIZE, error) != 0) {
            return -1;
        }
        if (!words_split(&inner, arena, text)) {
            return error_set(error, "%s: a quote is never closed", path);
        }
        if (expand(expanded, arena, &inner, directory, depth + 1, error) != 0) {
            return -1;
        }
    }
    return 0;
}

int words_expand_responses(StringList *words, Arena *arena, const char *directory, Error *error)
{
    StringList expanded = {0};
    vec_reserve(arena, &expanded, words->count);
    if (expand(&expanded, arena, words, directory, 0, error) != 0) {
        return -1;
    }
    *words = expanded;
    return 0;
}
