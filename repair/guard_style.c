// A guard is some of the path's last components in capitals, between a prefix and a suffix. Each
// header near the file shows such a style, and the commonest wins.
#include "repair/repair.h"

#include "rewrite/base/path.h"

typedef struct {
    const char *prefix; // NULL for #pragma once
    const char *suffix;
    size_t components; // how many of the path's it has
    bool has_extension;
    const File *sample; // the first header with this style
    size_t count;       // of the headers with this style
} GuardStyle;

static const char *capitalize(Arena *arena, const char *name, const GuardStyle *style)
{
    const char *start = name + strlen(name);
    for (size_t count = 0; count < style->components && start > name; count++) {
        start = memrchr(name, '/', (size_t)(start - name));
        start = start ? start : name;
    }
    start += *start == '/';

    size_t extension = style->has_extension ? 0 : strlen(path_extension(name)) + 1;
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
static bool find_style(GuardStyle *style, Arena *arena, const File *header)
{
    *style = (GuardStyle){.sample = header, .count = 1};
    if (!header->outline.guard) {
        return vec_any(directive, &header->outline.directives, directive_is_pragma_once(directive));
    }

    const char *guard = header->outline.guard->name;
    for (size_t tried = 2 * count_components(header->name); tried > 0; tried--) {
        style->components = (tried + 1) / 2;
        style->has_extension = tried % 2 == 0;
        const char *word = capitalize(arena, header->name, style);
        const char *found = *word ? strstr(guard, word) : NULL;
        if (found) {
            style->prefix = string_copy(arena, (Text){guard, (size_t)(found - guard)});
            style->suffix = found + strlen(word);
            return true;
        }
    }
    return false;
}

static bool is_same(const GuardStyle *left, const GuardStyle *right)
{
    if (!left->prefix || !right->prefix) {
        return left->prefix == right->prefix;
    }
    return string_equal(left->prefix, right->prefix) && string_equal(left->suffix, right->suffix) &&
           left->components == right->components && left->has_extension == right->has_extension;
}

// Looks at the headers of the file's folder, and failing that at those below each folder around it.
static GuardStyle choose_style(Arena *arena, const File *file, const FileList *headers,
                               bool may_be_pragma)
{
    VEC(GuardStyle) styles = {0};
    const char *folder = file->folder->path;
    for (size_t level = 0; styles.count == 0 && level <= count_components(file->name); level++) {
        vec_each (header, headers) {
            GuardStyle style;
            bool is_near = level == 0 ? (*header)->folder == file->folder
                                      : path_within(folder, (*header)->path) != NULL;
            if (!is_near || *header == file || !find_style(&style, arena, *header) ||
                !(style.prefix || may_be_pragma)) {
                continue;
            }
            GuardStyle *same = vec_find(other, &styles, is_same(other, &style));
            if (same) {
                same->count++;
            } else {
                vec_push(arena, &styles, style);
            }
        }
        folder = level == 0 ? folder : path_folder(arena, folder);
    }

    GuardStyle best = {"", "", SIZE_MAX, true};
    vec_each (style, &styles) {
        best = style->count > best.count ? *style : best;
    }
    return best;
}

// If the sample's #endif has a comment that names its guard, the new one gets such a comment too.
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

IncludeGuard guard_for(Worker *worker, Arena *arena, const File *file, const FileList *headers,
                       Map *taken, bool may_be_pragma)
{
    GuardStyle style = choose_style(&worker->job, file, headers, may_be_pragma);
    if (!style.prefix) {
        return (IncludeGuard){0};
    }

    const char *word = capitalize(&worker->job, file->name, &style);
    const char *prefix = *style.prefix || isalpha((unsigned char)*word) ? style.prefix : "HEADER_";
    const char *macro = string_format(arena, "%s%s%s", prefix, word, style.suffix);
    for (unsigned number = 2; shared_map_get(&worker->engine->symbols.map, text_of(macro)) ||
                              !map_add(taken, arena, text_of(macro));
         number++) {
        macro = string_format(arena, "%s%s_%u%s", prefix, word, number, style.suffix);
    }
    return (IncludeGuard){macro, closing_like(arena, style.sample, macro)};
}
