// The standard library's modules, as the manifest beside the library lists them.
#include "rewrite/toolchain/toolchain.h"

#include "rewrite/base/path.h"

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

bool is_std_module(Text name)
{
    return words_contain("std std.compat", name);
}
