// A precompiled header stands for the header that it was made from. Its user also gets the macros
// and forced includes of the command that made it, which only the compilation database tells.

#include "rewrite/base/file.h"
#include "rewrite/command/database.h"
#include "rewrite/toolchain/family.h"

// The names of `first` that `second` lacks, and then `second`. It uses up `first`.
static StringList merged(Arena *arena, StringList first, const StringList *second)
{
    vec_keep(name, &first, !vec_any(other, second, string_equal(*other, *name)));
    vec_append(arena, &first, second);
    return first;
}

static bool writes(Arena *arena, const Command *command, const char *path)
{
    CommandLine line = command_read(arena, command);
    const Option *output = command_find(&line, OPTION_OUTPUT);
    return output &&
           string_equal(path_normalize(arena, path_join(arena, command->directory, output->value)),
                        path_normalize(arena, path));
}

// The command that makes the file at `path`, from the database in `directory`; or NULL.
static const Command *find_producer(Arena *arena, const char *path, const char *directory)
{
    CommandList commands = {0};
    EntryFilter filter = {.mention = path_name(path)};
    if (database_read(&commands, arena, directory, filter, IGNORE_ERROR) != 0) {
        return NULL;
    }
    return vec_find(command, &commands,
                    writes(arena, command, path) && file_is_regular(command->file));
}

// Puts what the precompiled header at `path` was made from in front of the prelude. Unless
// -include-pch names it, it takes the place of the first -include. Returns false when its header is
// not known, or it is built on another precompiled header.
static bool add_precompiled(Prelude *prelude, Arena *arena, const Flags *flags,
                            const Toolchain *toolchain, const char *path)
{
    const Command *producer = find_producer(arena, path, flags->directory);
    Flags origin = producer ? flags_read(arena, producer) : (Flags){0};
    const char *header = producer ? producer->file : toolchain_pch_source(arena, toolchain, path);
    if (header && !producer) {
        prelude->doubt =
            string_format(arena, "the command that made the precompiled header %s is not in %s",
                          path_normalize(arena, path), database_file(arena, flags->directory));
    }
    if (!header || !file_is_regular(header) || origin.precompiled_header) {
        return false;
    }

    if (!flags->precompiled_header) {
        prelude->forced_includes.items++;
        prelude->forced_includes.count--;
    }
    vec_push(arena, &origin.forced_includes, header);
    prelude->forced_includes = merged(arena, origin.forced_includes, &prelude->forced_includes);
    prelude->forced_macros = merged(arena, origin.forced_macros, &flags->forced_macros);

    vec_each (own, &flags->macros) {
        vec_keep(macro, &origin.macros,
                 own->undefine != macro->undefine || !string_equal(own->text, macro->text));
    }
    prelude->macros = origin.macros;
    prelude->inherited_macros = origin.macros.count;
    vec_append(arena, &prelude->macros, &flags->macros);
    prelude->is_precompiled = true;
    return true;
}

static void note_untraced(Prelude *prelude, Arena *arena, const char *path)
{
    prelude->doubt = string_format(arena, "the source of the precompiled header %s was not found",
                                   path_normalize(arena, path));
}

// A precompiled header that lies beside its header stands for that, and Clang may use either.
static void find_in_current_folder(Prelude *prelude, Arena *arena, const Flags *flags,
                                   const Toolchain *toolchain)
{
    const char *header = path_join(arena, flags->directory, flags->forced_includes.items[0]);
    const char *path = string_format(arena, "%s.pch", header);
    if (!file_exists(path)) {
        path = string_format(arena, "%s.gch", header);
    }

    prelude->is_precompiled = file_exists(path);
    if (prelude->is_precompiled && !add_precompiled(prelude, arena, flags, toolchain, path) &&
        !file_is_regular(header)) {
        note_untraced(prelude, arena, path);
    }
}

// Meson puts only the .gch on the search path, and it is not there until the first build.
static void find_on_search_path(Prelude *prelude, Arena *arena, const Flags *flags,
                                const Toolchain *toolchain, const SearchOrder *order)
{
    StringList folders = {0};
    vec_push(arena, &folders, flags->directory);
    vec_append_each(arena, &folders, folder, &order->folders, folder->path);

    StringList unbuilt = {0};
    vec_each (folder, &folders) {
        const char *header = path_join(arena, *folder, flags->forced_includes.items[0]);
        const char *path = string_format(arena, "%s.gch", header);
        prelude->is_precompiled = file_exists(path);
        if (file_is_regular(header)) {
            return;
        }
        if (prelude->is_precompiled) {
            if (!add_precompiled(prelude, arena, flags, toolchain, path)) {
                note_untraced(prelude, arena, path);
            }
            return;
        }
        if (path_within(flags->directory, path_normalize(arena, path)) &&
            !vec_any(other, &unbuilt, string_equal(*other, path))) {
            vec_push(arena, &unbuilt, path);
        }
    }

    vec_each (path, &unbuilt) {
        if (add_precompiled(prelude, arena, flags, toolchain, *path)) {
            return;
        }
    }
}

Prelude prelude_of(Arena *arena, const Flags *flags, const Toolchain *toolchain,
                   const SearchOrder *order)
{
    Prelude prelude = {flags->macros, flags->forced_macros, flags->forced_includes};
    if (flags->precompiled_header) {
        prelude.is_precompiled = true;
        const char *path = path_join(arena, flags->directory, flags->precompiled_header);

        // CMake names the header as well, for the tools that cannot read the precompiled one.
        bool is_also_included =
            vec_any(name, &flags->forced_includes,
                    string_equal(string_format(arena, "%s.pch", *name), flags->precompiled_header));
        if (!is_also_included && !add_precompiled(&prelude, arena, flags, toolchain, path)) {
            note_untraced(&prelude, arena, path);
        }
    } else if (flags->forced_includes.count > 0 && toolchain->family->searches_for_precompiled) {
        find_on_search_path(&prelude, arena, flags, toolchain, order);
    } else if (flags->forced_includes.count > 0) {
        find_in_current_folder(&prelude, arena, flags, toolchain);
    }
    return prelude;
}
