#include "rules/run/run.h"

#include "rewrite/base/path.h"

// libclang has its own built-in headers, and finds the library by itself. The compiler's folders
// come after those, for a library that only it knows.
static void add_folders(StringList *words, Arena *arena, const Translation *translation)
{
    const SearchPath *search = translation->setup->search;
    for (size_t index = 0; index < search->folders.count; index++) {
        const char *path = search->folders.items[index]->path;
        bool is_built_in = vec_any(folder, &translation->setup->toolchain->folders,
                                   path_resolve(arena, *folder) &&
                                       string_equal(path_resolve(arena, *folder), path));
        const char *option = index < search->first_angled ? "-iquote" : "-I";
        vec_push(arena, words, is_built_in ? "-idirafter" : option);
        vec_push(arena, words, path);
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
    return words;
}
