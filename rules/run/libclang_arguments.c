#include "rules/run/run.h"

#include "rewrite/base/file.h"

// libclang reads the compiler's libraries. Its own built-in headers take the place of the
// compiler's, whose private folder follows the C++ library, and comes last for what it lacks.
static void add_folders(StringList *words, Arena *arena, const Translation *translation)
{
    const SearchPath *search = translation->setup->search;
    const Toolchain *compiler = translation->setup->toolchain;
    const char **own =
        vec_find(each, &compiler->folders, file_is_regular(path_join(arena, *each, "stdarg.h")));
    const char *private = own && compiler->program ? path_resolve(arena, *own) : NULL;
    const char *built_in = private ? "-isystem" : "-idirafter";
    for (size_t index = 0; index < search->folders.count; index++) {
        const char *path = search->folders.items[index]->path;
        bool is_built_in = vec_any(folder, &compiler->folders,
                                   path_resolve(arena, *folder) &&
                                       string_equal(path_resolve(arena, *folder), path));
        const char *option = index < search->first_angled ? "-iquote" : "-I";
        if (private && string_equal(path, private)) {
            built_in = "-idirafter";
        } else {
            strings_format(words, arena, "%s%s", is_built_in ? built_in : option, path);
        }
    }
    if (private) {
        vec_push(arena, words, "-nostdlibinc");
        strings_format(words, arena, "-idirafter%s", private);
    }

    // GCC's folder is gcc/TARGET/VERSION/include, or the same in gcc-cross.
    const char *target = path_folder(arena, path_folder(arena, private ? private : "/"));
    if (string_is_one_of(path_name(path_folder(arena, target)), "gcc gcc-cross")) {
        strings_format(words, arena, "--target=%s", path_name(target));
    }

    // Without a database, the folders of some headers were guessed.
    vec_each (site, &translation->sites) {
        const File *file = site->found && site->found->is_inferred ? site->found->file : NULL;
        if (file && text_ends_with(text_of(file->path), site->action->header.name->name)) {
            size_t length = strlen(file->path) - strlen(site->action->header.name->name);
            strings_format(words, arena, "-idirafter%.*s", (int)length, file->path);
        }
    }
}

StringList libclang_arguments(Arena *arena, const Command *command, const Translation *translation)
{
    Flags flags = flags_read(arena, command);
    StringList words = {0};
    vec_push(arena, &words, "--no-default-config");
    vec_append(arena, &words, &flags.probe_flags);

    // To Clang, GCC's -fmodules means its own older kind.
    vec_keep(word, &words, !string_starts_with(*word, "-fmodules"));
    strings_format(&words, arena, "-std=%s", flags.standard ? flags.standard : "gnu++20");
    vec_append_each(arena, &words, macro, &flags.macros, macro_option_spell(arena, macro));
    add_folders(&words, arena, translation);

    // The driver would take a precompiled header in place of a forced include.
    strings_format(&words, arena, "-working-directory=%s", command->directory);
    vec_each (name, &translation->setup->forced_includes) {
        strings_add_words(&words, arena, "-Xclang -include -Xclang");
        vec_push(arena, &words, (*name)->name);
    }
    return words;
}
