// The headers that a tool reads in place of modules. They lie in the cache. Without a cache the
// tool still runs, and fails only on a source that imports a module.
#include "cli/project.h"
#include "cli/tool/tool.h"
#include "rewrite/base/cache.h"
#include "rewrite/base/file.h"
#include "rewrite/lex/disguise.h"
#include "rewrite/toolchain/standard_library.h"

static void store(Arena *arena, const char *folder, const char *name, Text wanted)
{
    const char *path = path_join(arena, folder, name);
    if (!text_equal(read_or_empty(arena, path), wanted)) {
        cache_store_plain(arena, path, wanted);
    }
}

// The includes of a module's interface, as they would be found from anywhere. The result is empty
// if the interface has an import, or an include after a conditional. With `export: all`, the
// fragment's includes follow from the others.
static Text includes_of(Arena *arena, const char *path)
{
    Buffer text = {.arena = arena};
    const char *interface = string_copy(arena, read_or_empty(arena, path));
    const char *exported = strstr(interface, "export extern \"C++\" {");
    exported = exported && strstr(exported, "#include") ? exported : interface;
    vec_each_of (line, find_header_lines(arena, text_of(exported))) {
        const char *name = string_copy(arena, text_slice(line->header, 1, line->header.length - 1));
        const char *beside =
            path_normalize(arena, path_join(arena, path_folder(arena, path), name));
        if (line->conditionals > 0 || line->is_import) {
            return text_of("");
        }
        if (line->header.data[0] == '"' && file_is_regular(beside)) {
            buffer_format(&text, "#include \"%s\" // IWYU pragma: export\n", beside);
        } else {
            buffer_format(&text, "#include %.*s // IWYU pragma: export\n", TEXT_ARGS(line->header));
        }
    }
    return buffer_text(&text);
}

// Stores a header for each module of the current project. Returns their folder, or NULL.
static const char *offer_modules(Arena *arena, const char *cache)
{
    Project project = {&(Options){0}};
    ModuleSpecList modules =
        project_try_config(&project) ? project.config.policy.modules : (ModuleSpecList){0};
    const char *folder = NULL;
    Buffer names = {.arena = arena};
    vec_each (module, &modules) {
        Text includes = includes_of(arena, path_join(arena, project.tree.root, module->interface));
        if (includes.length == 0) {
            continue;
        }
        buffer_format(&names, "%s%s", names.length > 0 ? " " : "", module->name);
        setenv(MODULES_VARIABLE, buffer_string(&names), 1);
        folder = cache_path(arena, cache, CACHE_MODULES, text_of(project.tree.root));
        const char *header = disguise_of_module(arena, text_of(module->name));
        if (header) {
            store(arena, folder, header, includes);
        }
    }
    project_close(&project);
    return folder;
}

// A build runs some tools for every source, and opening a large repository takes time. A scan is
// shown the imports of modules as they are.
static bool may_need_modules(Arena *arena, const Process *process)
{
    const char *folder = strstr(path_name(process->arguments.items[0]), "scan-deps")
                             ? NULL
                             : path_resolve(arena, ".");
    while (folder && !file_is_regular(path_join(arena, folder, CONFIG_NAME))) {
        folder = string_equal(folder, "/") ? NULL : path_folder(arena, folder);
    }
    return folder != NULL;
}

void offer_stand_ins(Process *process, Arena *arena)
{
    const char *cache = cache_folder(arena);
    if (!cache) {
        return;
    }
    const char *library = cache_section(arena, cache, CACHE_LIBRARY);
    store(arena, library, WHOLE_LIBRARY, library_whole_text(arena));
    const char *modules = may_need_modules(arena, process) ? offer_modules(arena, cache) : NULL;
    const char *others = getenv("CPLUS_INCLUDE_PATH");
    strings_format(&process->settings, arena, "CPLUS_INCLUDE_PATH=%s%s%s%s%s", others ? others : "",
                   others && *others ? ":" : "", library, modules ? ":" : "",
                   modules ? modules : "");
}
