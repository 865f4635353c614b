// A guard is some of the path's last components in capitals, between a prefix and a suffix. Each
// header near the file gives such a pattern, and the commonest wins.
#include "repair/guard_style.h"

#include "rewrite/base/path.h"

#include <ctype.h>
#include <string.h>

typedef struct {
    const char *prefix; // NULL for #pragma once
    const char *suffix;
    size_t components;
    bool has_extension;
    const File *sample;
    size_t votes;
} Pattern;

static const char *capitalize(Arena *arena, const char *name, const Pattern *pattern)
{
    const char *start = name + strlen(name);
    for (size_t count = 0; count < pattern->components && start > name; count++) {
        start = memrchr(name, '/', (size_t)(start - name));
        start = start ? start : name;
    }
    start += *start == '/';

    size_t extension = pattern->has_extension ? 0 : strlen(path_extension(name)) + 1;
    char *word = string_copy(arena, (Text){start, strlen(start) - extension});
    for (char *at = word; *at; at++) {
        *at = (char)(isalnum((unsigned char)*at) ? toupper((unsigned char)*at) : '_');
    }
    return word;
}

static size_t count_components(const char *name)
{
    size_t count = 1;
    for (; *name; name++) {
        count += *name == '/';
    }
    return count;
}

// Returns false for a header without a guard, or with one that is not made from its name.
static bool find_pattern(Pattern *pattern, Arena *arena, const File *header)
{
    *pattern = (Pattern){.sample = header};
    if (!header->outline.guard) {
        return vec_any(directive, &header->outline.directives, directive_is_pragma_once(directive));
    }

    const char *guard = header->outline.guard->name;
    for (size_t tried = 2 * count_components(header->name); tried > 0; tried--) {
        pattern->components = (tried + 1) / 2;
        pattern->has_extension = tried % 2 == 0;
        const char *word = capitalize(arena, header->name, pattern);
        const char *found = *word ? strstr(guard, word) : NULL;
        if (found) {
            pattern->prefix = string_copy(arena, (Text){guard, (size_t)(found - guard)});
            pattern->suffix = found + strlen(word);
            return true;
        }
    }
    return false;
}

static bool is_same(const Pattern *left, const Pattern *right)
{
    if (!left->prefix || !right->prefix) {
        return left->prefix == right->prefix;
    }
    return string_equal(left->prefix, right->prefix) && string_equal(left->suffix, right->suffix) &&
           left->components == right->components && left->has_extension == right->has_extension;
}

// Asks the headers of the file's folder, and failing that those below each folder around it.
static Pattern choose_pattern(Arena *arena, const File *file, const FileList *headers,
                              bool may_be_pragma)
{
    VEC(Pattern) patterns = {0};
    const char *folder = file->folder->path;
    for (size_t level = 0; patterns.count == 0 && level <= count_components(file->name); level++) {
        vec_each (header, headers) {
            Pattern pattern;
            bool is_near = level == 0 ? (*header)->folder == file->folder
                                      : path_within(folder, (*header)->path) != NULL;
            if (!is_near || *header == file || !find_pattern(&pattern, arena, *header) ||
                !(pattern.prefix || may_be_pragma)) {
                continue;
            }
            Pattern *same = vec_find(known, &patterns, is_same(known, &pattern));
            if (same) {
                same->votes++;
            } else {
                pattern.votes = 1;
                vec_push(arena, &patterns, pattern);
            }
        }
        folder = level == 0 ? folder : path_folder(arena, folder);
    }

    Pattern best = {"", "", SIZE_MAX, true};
    vec_each (pattern, &patterns) {
        best = pattern->votes > best.votes ? *pattern : best;
    }
    return best;
}

// The sample's own #endif, if its comment names the guard.
static const char *closing_like(Arena *arena, const File *sample, const char *macro)
{
    if (!sample) {
        return "#endif";
    }
    const Directive *endif = file_directive(sample, file_directive(sample, 0)->endif);
    const char *line =
        string_copy(arena, text_trim(text_slice(sample->decoded, endif->start, endif->next_line)));
    const char *name = strstr(line, sample->outline.guard->name);
    return name && !has_line_break(text_of(line))
               ? string_format(arena, "%.*s%s%s", (int)(name - line), line, macro,
                               name + sample->outline.guard->length)
               : "#endif";
}

Guard guard_for(Worker *worker, Arena *arena, const File *file, const FileList *headers, Map *taken,
                bool may_be_pragma)
{
    Pattern pattern = choose_pattern(&worker->job, file, headers, may_be_pragma);
    if (!pattern.prefix) {
        return (Guard){0};
    }

    const char *word = capitalize(&worker->job, file->name, &pattern);
    const char *prefix =
        *pattern.prefix || isalpha((unsigned char)*word) ? pattern.prefix : "HEADER_";
    const char *macro = string_format(arena, "%s%s%s", prefix, word, pattern.suffix);
    for (unsigned number = 2; shared_map_get(&worker->engine->symbols.map, text_of(macro)) ||
                              !map_add(taken, arena, text_of(macro));
         number++) {
        macro = string_format(arena, "%s%s_%u%s", prefix, word, number, pattern.suffix);
    }
    return (Guard){macro, closing_like(arena, pattern.sample, macro)};
}
