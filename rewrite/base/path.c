#include "rewrite/base/path.h"

#include "rewrite/base/text.h"

#include <limits.h>

const char *path_join(Arena *arena, const char *folder, const char *name)
{
    if (name[0] == '/' || folder[0] == '\0') {
        return name;
    }

    Text first = text_of(folder);
    size_t rest = strlen(name) + 1;
    char *path = arena_alloc_raw(arena, first.length + 1 + rest);
    char *end = mempcpy(path, first.data, first.length);
    if (end[-1] != '/') {
        *end++ = '/';
    }
    memcpy(end, name, rest);
    return path;
}

const char *path_normalize(Arena *arena, const char *path)
{
    bool absolute = path[0] == '/';
    VEC(Text) parts = {0};
    text_each (part, text_of(path), '/') {
        bool up = text_is(part, "..");
        if (up && parts.count > 0 && !text_is(vec_last(&parts), "..")) {
            parts.count--;
        } else if (part.length > 0 && !text_is(part, ".") && !(up && absolute)) {
            vec_push(arena, &parts, part);
        }
    }
    if (parts.count == 0) {
        return absolute ? "/" : ".";
    }

    Buffer normal = {.arena = arena};
    vec_each (each, &parts) {
        if (absolute || normal.length > 0) {
            buffer_add_char(&normal, '/');
        }
        buffer_add(&normal, *each);
    }
    return buffer_string(&normal);
}

const char *path_resolve(Arena *arena, const char *path)
{
    char resolved[PATH_MAX];
    return realpath(path, resolved) ? string_clone(arena, resolved) : NULL;
}

const char *path_folder(Arena *arena, const char *path)
{
    const char *slash = strrchr(path, '/');
    if (!slash) {
        return ".";
    }
    return slash == path ? "/" : string_copy(arena, (Text){path, (size_t)(slash - path)});
}

const char *path_name(const char *path)
{
    const char *slash = strrchr(path, '/');
    return slash ? slash + 1 : path;
}

const char *path_extension(const char *path)
{
    const char *dot = strrchr(path_name(path), '.');
    return dot ? dot + 1 : "";
}

const char *path_within(const char *folder, const char *path)
{
    size_t length = strlen(folder);
    if (length == 0) {
        return path[0] == '/' ? NULL : path;
    }
    if (strncmp(folder, path, length) != 0) {
        return NULL;
    }
    if (path[length] == '\0' || folder[length - 1] == '/') {
        return path + length;
    }
    return path[length] == '/' ? path + length + 1 : NULL;
}

const char *path_relative(Arena *arena, const char *folder, const char *path)
{
    Buffer way = {.arena = arena};
    for (; !path_within(folder, path); folder = path_folder(arena, folder)) {
        buffer_add_string(&way, "../");
    }
    buffer_add_string(&way, path_within(folder, path));
    return buffer_string(&way);
}

const char *path_with_extension(Arena *arena, const char *path, const char *extension)
{
    const char *dot = strrchr(path_name(path), '.');
    return string_format(arena, "%.*s.%s", (int)(dot ? (size_t)(dot - path) : strlen(path)), path,
                         extension);
}
