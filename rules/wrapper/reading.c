// libclang is given the options that are safe to give a compiler unasked (project/probe_flags.c),
// and the macros and folders. It reads the text that the engine has, so it sees git's index too.
#include "rewrite/base/path.h"
#include "rules/wrapper/steps.h"

#include <string.h>

const char *absolute_includes(Arena *arena, const FileList *headers)
{
    Buffer text = {.arena = arena};
    vec_each (header, headers) {
        buffer_format(&text, "#include \"%s\"\n", (*header)->path);
    }
    return buffer_string(&text);
}

const Translation *draft_translate(const Draft *draft, const Build *build, const char *more)
{
    Arena *arena = draft->arena;
    const char *text =
        string_format(arena, "%s%s", absolute_includes(arena, &draft->wrapper->headers), more);
    File *file = file_from_text(draft->worker, "<module>", text_of(text));
    Found found = {file, file->folder};
    return translate(draft->worker, arena_copy(arena, &found, sizeof(found)), build->setup,
                     WORLD_TEXTUAL);
}

// libclang has its own built-in headers, and finds the library by itself. The compiler's folders
// come after those, for a library that only it knows.
static void add_folders(StringList *words, Arena *arena, const Build *build)
{
    const SearchPath *search = build->setup->search;
    for (size_t index = 0; index < search->folders.count; index++) {
        const char *path = search->folders.items[index]->path;
        bool is_built_in = vec_any(folder, &build->setup->toolchain->folders,
                                   path_resolve(arena, *folder) &&
                                       string_equal(path_resolve(arena, *folder), path));
        const char *option = index < search->first_angled ? "-iquote" : "-I";
        vec_push(arena, words, is_built_in ? "-idirafter" : option);
        vec_push(arena, words, path);
    }

    // Those that were guessed, where there is no database.
    vec_each (site, &build->translation->sites) {
        const File *file = site->found && site->found->is_inferred ? site->found->file : NULL;
        if (file && text_ends_with(text_of(file->path), site->action->header.name->name)) {
            size_t length = strlen(file->path) - strlen(site->action->header.name->name);
            strings_format(words, arena, "-idirafter%.*s", (int)length, file->path);
        }
    }
}

static StringList arguments_of(Arena *arena, const Build *build, ParseGoal goal)
{
    Flags flags = flags_read(arena, build->command);
    StringList words = {0};
    strings_add_words(&words, arena, "--no-default-config");
    vec_push(arena, &words, goal == PARSE_ERRORS ? "-xc++-module" : "-xc++");
    vec_append(arena, &words, &flags.probe_flags);

    // To Clang, GCC's -fmodules means its own older kind.
    vec_keep(word, &words, !string_starts_with(*word, "-fmodules"));
    strings_format(&words, arena, "-std=%s", flags.standard ? flags.standard : "gnu++20");
    vec_each (macro, &flags.macros) {
        vec_push(arena, &words, macro_option_spell(arena, macro));
    }
    add_folders(&words, arena, build);
    return words;
}

int draft_parse(Parsed *parsed, const Draft *draft, const Build *build, ParseGoal goal,
                const char *path, const char *text)
{
    Arena *arena = draft->arena;
    Map wanted = {0};
    ParseRequest request = {draft->input.libclang, goal, arguments_of(arena, build, goal),
                            .wanted = &wanted};
    vec_push(arena, &request.files, (UnsavedFile){path, text, strlen(text)});
    map_add(&wanted, arena, text_of(path));
    vec_each (each, &build->translation->files) {
        const File *file = *each;
        if (string_equal(file->path, path) || file->path[0] != '/') {
            continue;
        }
        if (build_owns(build, file) || (file->in_tree && goal == PARSE_EXPORTS)) {
            map_add(&wanted, arena, text_of(file->path));
        }
        if (file->in_tree || build_owns(build, file)) {
            vec_push(arena, &request.files,
                     (UnsavedFile){file->path, file->decoded.data, file->decoded.length});
        }
    }
    return clang_parse(parsed, arena, &request, draft->error);
}
