#include "rewrite/toolchain/prelude.h"

#include "rewrite/base/file.h"
#include "rewrite/base/path.h"
#include "rewrite/toolchain/family.h"
#include "rewrite/toolchain/precompiled.h"

#include <unistd.h>

static bool exists(const char *path)
{
    return access(path, F_OK) == 0;
}

static bool lists(const StringList *names, const char *name)
{
    return vec_any(each, names, string_equal(*each, name));
}

static bool has_macro(const MacroOptionList *macros, const MacroOption *macro)
{
    return vec_any(each, macros,
                   each->undefine == macro->undefine && string_equal(each->text, macro->text));
}

// The names of `first` that `second` lacks, and then `second`.
static StringList merged(Arena *arena, const StringList *first, const StringList *second)
{
    StringList names = {0};
    vec_each (name, first) {
        if (!lists(second, *name)) {
            vec_push(arena, &names, *name);
        }
    }
    vec_append(arena, &names, second);
    return names;
}

// Puts what the file at `path` was made from in front. False when that is not known.
static bool add_precompiled(Prelude *prelude, Arena *arena, const Flags *flags, const char *path)
{
    Precompiled origin;
    if (!precompiled_trace(&origin, arena, path, flags->directory)) {
        return false;
    }

    MacroOptionList macros = {0};
    vec_each (macro, &origin.macros) {
        if (!has_macro(&flags->macros, macro)) {
            vec_push(arena, &macros, *macro);
        }
    }
    vec_append(arena, &macros, &flags->macros);
    vec_push(arena, &origin.forced_includes, origin.header);
    *prelude = (Prelude){macros, merged(arena, &origin.forced_macros, &prelude->forced_macros),
                         merged(arena, &origin.forced_includes, &prelude->forced_includes),
                         macros.count - flags->macros.count, true};
    return true;
}

static void note_untraced(Prelude *prelude, Arena *arena, const char *path)
{
    prelude->doubt = string_format(arena, "the source of the precompiled header %s was not found",
                                   path_normalize(arena, path));
}

// The precompiled header takes the place of the first -include.
static bool replace_first(Prelude *prelude, Arena *arena, const Flags *flags, const char *path)
{
    Prelude rest = *prelude;
    rest.forced_includes.items++;
    rest.forced_includes.count--;
    if (!add_precompiled(&rest, arena, flags, path)) {
        return false;
    }
    *prelude = rest;
    return true;
}

// One that lies beside its header stands for that, and the compiler may use either.
static void find_in_current_folder(Prelude *prelude, Arena *arena, const Flags *flags)
{
    static const char *const EXTENSIONS[] = {"pch", "gch"};
    const char *header = path_join(arena, flags->directory, flags->forced_includes.items[0]);
    for (size_t index = 0; index < COUNT_OF(EXTENSIONS); index++) {
        const char *path = string_format(arena, "%s.%s", header, EXTENSIONS[index]);
        if (!exists(path)) {
            continue;
        }
        prelude->is_precompiled = true;
        if (!replace_first(prelude, arena, flags, path) && !file_is_regular(header)) {
            note_untraced(prelude, arena, path);
        }
        return;
    }
}

// Meson puts only the .gch on the search path, and it is not there until the first build.
static void find_on_search_path(Prelude *prelude, Arena *arena, const Flags *flags,
                                const SearchOrder *order)
{
    StringList folders = {0};
    vec_push(arena, &folders, flags->directory);
    vec_each (folder, &order->folders) {
        vec_push(arena, &folders, folder->path);
    }

    StringList unbuilt = {0};
    vec_each (folder, &folders) {
        const char *header = path_join(arena, *folder, flags->forced_includes.items[0]);
        const char *path = string_format(arena, "%s.gch", header);
        prelude->is_precompiled = exists(path);
        if (file_is_regular(header)) {
            return;
        }
        if (exists(path)) {
            if (!replace_first(prelude, arena, flags, path)) {
                note_untraced(prelude, arena, path);
            }
            return;
        }
        if (path_within(flags->directory, path_normalize(arena, path)) && !lists(&unbuilt, path)) {
            vec_push(arena, &unbuilt, path);
        }
    }

    vec_each (path, &unbuilt) {
        if (replace_first(prelude, arena, flags, *path)) {
            return;
        }
    }
}

// CMake names the header as well, for the tools that cannot read the precompiled one.
static bool is_also_included(Arena *arena, const Flags *flags)
{
    return vec_any(name, &flags->forced_includes,
                   string_equal(string_format(arena, "%s.pch", *name), flags->precompiled_header));
}

Prelude prelude_of(Arena *arena, const Flags *flags, const Toolchain *toolchain,
                   const SearchOrder *order)
{
    Prelude prelude = {flags->macros, flags->forced_macros, flags->forced_includes};
    if (flags->precompiled_header) {
        prelude.is_precompiled = true;
        const char *path = path_join(arena, flags->directory, flags->precompiled_header);
        if (!is_also_included(arena, flags) && !add_precompiled(&prelude, arena, flags, path)) {
            note_untraced(&prelude, arena, path);
        }
        return prelude;
    }

    if (flags->forced_includes.count == 0) {
        return prelude;
    }
    if (toolchain->family->searches_for_precompiled) {
        find_on_search_path(&prelude, arena, flags, order);
    } else {
        find_in_current_folder(&prelude, arena, flags);
    }
    return prelude;
}
