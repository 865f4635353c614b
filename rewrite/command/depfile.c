#include "rewrite/command/depfile.h"

#include "rewrite/base/file.h"

void depfile_add_path(Buffer *text, const char *path, DepfileStyle style)
{
    if (style == DEPFILE_NMAKE) {
        buffer_format(text, strpbrk(path, " #${}^!") ? "\"%s\"" : "%s", path);
        return;
    }
    while (*path != '\0') {
        size_t plain = strcspn(path, " \t#$");
        buffer_add(text, (Text){path, plain});
        path += plain;
        if (*path != '\0') {
            buffer_add_char(text, *path == '$' ? '$' : '\\');
            buffer_add_char(text, *path++);
        }
    }
}

void depfile_add_prerequisites(Buffer *text, const StringList *paths, DepfileStyle style)
{
    buffer_add_char(text, ':');
    vec_each (path, paths) {
        buffer_add_string(text, path == paths->items ? " " : " \\\n  ");
        depfile_add_path(text, *path, style);
    }
    buffer_add_char(text, '\n');
}

// Reads the file name that starts at `at`, and returns where it ends.
static const char *read_path(Buffer *path, const char *at)
{
    while (*at != '\0' && !is_white_space(*at) && !string_starts_with(at, "\\\n")) {
        at += (at[0] == '\\' && at[1] != '\0' && strchr(" \t#", at[1])) ||
              string_starts_with(at, "$$");
        buffer_add_char(path, *at++);
    }
    return at;
}

bool depfile_split_word(Text *word, Text *line)
{
    *line = text_trim(*line);
    size_t end = 0;
    while (end < line->length && line->data[end] != ' ') {
        end += line->data[end] == '\\' && end + 1 < line->length ? 2 : 1;
    }
    *word = text_slice(*line, 0, end);
    *line = text_slice(*line, end, line->length);
    return end > 0;
}

StringList depfile_read_lines(Arena *arena, const char *path)
{
    StringList lines = {0};
    Text rules = read_or_empty(arena, path);
    Buffer whole = {.arena = arena};
    text_each (line, rules, '\n') {
        bool goes_on = text_ends_with(line, "\\");
        buffer_add(&whole, text_slice(line, 0, line.length - goes_on));
        if (!goes_on) {
            vec_push(arena, &lines, buffer_string(&whole));
            whole = (Buffer){.arena = arena};
        }
    }
    return lines;
}

StringList depfile_read(Arena *arena, const char *path)
{
    StringList paths = {0};
    const char *colon = strchr(read_or_empty(arena, path).data, ':');
    for (const char *at = colon ? colon + 1 : ""; *at != '\0' && *at != '\n';) {
        Buffer name = {.arena = arena};
        at = read_path(&name, at);
        if (name.length > 0) {
            vec_push(arena, &paths, buffer_string(&name));
        } else {
            at += *at == '\\' ? 2 : 1;
        }
    }
    return paths;
}
