// The standard library's modules, as the manifest beside the library lists them.
#include "rewrite/toolchain/toolchain.h"

#include "rewrite/base/cache.h"
#include "rewrite/base/file.h"

#include <jansson.h>

// Debian moves the manifest out of the compiler's own lib folder, and leaves its paths as they
// were.
static const char *find_source(Arena *arena, const char *manifest, const char *compiler,
                               const char *source)
{
    const char *path = path_resolve(arena, path_join(arena, path_folder(arena, manifest), source));
    const char *program = path_resolve(arena, compiler);
    if (path || !program) {
        return path;
    }
    const char *library = path_join(arena, path_folder(arena, program), "../lib");
    return path_resolve(arena, path_join(arena, library, source));
}

StdModules std_modules_read(Arena *arena, const char *manifest, const char *compiler)
{
    // A manifest's paths are relative to the file itself, and not to a link to it.
    StdModules modules = {0};
    const char *real = manifest[0] == '/' ? path_resolve(arena, manifest) : NULL;
    json_t *root = real ? json_load_file(real, 0, NULL) : NULL;
    const json_t *list = json_object_get(root, "modules");
    for (size_t index = 0; index < json_array_size(list); index++) {
        const json_t *module = json_array_get(list, index);
        const char *name = json_string_value(json_object_get(module, "logical-name"));
        const char *source = json_string_value(json_object_get(module, "source-path"));
        if (name && source && is_std_module(text_of(name))) {
            const char **path = string_equal(name, "std") ? &modules.std : &modules.compat;
            *path = find_source(arena, real, compiler, source);
        }
    }
    json_decref(root);
    return modules;
}

const char *std_module_without_char8(Arena *arena, const char *source, const char *start)
{
    Text whole = read_or_empty(arena, source);
    Buffer copy = {.arena = arena};
    text_each (line, whole, '\n') {
        bool needs_char8 = text_starts_with(text_trim(line), "using std::") &&
                           (text_contains(line, "char8_t") || text_contains(line, "::u8str") ||
                            text_contains(line, "c8rtomb") || text_contains(line, "mbrtoc8"));
        buffer_format(&copy, "%.*s\n", needs_char8 ? 0 : (int)line.length, line.data);
    }
    if (copy.length >= whole.length) {
        return source;
    }

    const char *path = string_format(arena, "%s-std.cc", start);
    if (!text_equal(read_or_empty(arena, path), buffer_text(&copy))) {
        cache_store_plain(arena, path, buffer_text(&copy));
    }
    return file_is_regular(path) ? path : source;
}

bool is_std_module(Text name)
{
    return words_contain("std std.compat", name);
}
