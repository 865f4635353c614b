#include "module_generator/draft.h"

#include "rewrite/base/path.h"

#include <string.h>

const char *draft_path(const ModuleDraft *draft, const char *name)
{
    return path_join(draft->arena, draft->run->settings->tree->root, name);
}

const Translation *draft_translate(const ModuleDraft *draft, const HeaderBuild *build,
                                   const char *more)
{
    Arena *arena = draft->arena;
    const char *text = string_format(arena, "%s%s", draft->generated->absolute_includes, more);
    File *file = file_from_text(draft->worker, "<module>", text_of(text));
    Found found = {file, file->folder};
    return translate(draft->worker, arena_copy(arena, &found, sizeof(found)), build->setup,
                     MODE_TEXTUAL);
}

// libclang is given the text that the engine has, so it sees git's index too.
int draft_parse(Parsed *parsed, const ModuleDraft *draft, const HeaderBuild *build, ParseGoal goal,
                const char *path, const char *text)
{
    Arena *arena = draft->arena;
    Map wanted = {0};
    ParseRequest request = {draft->libclang, goal,
                            libclang_arguments(arena, &build->command, build->translation),
                            .wanted = &wanted};
    vec_push(arena, &request.arguments, goal == PARSE_ERRORS ? "-xc++-module" : "-xc++");
    vec_push(arena, &request.files, (UnsavedFile){path, text, strlen(text)});
    map_add(&wanted, arena, text_of(path));
    vec_each (each, &build->translation->files) {
        const File *file = *each;
        if (string_equal(file->path, path) || file->path[0] != '/') {
            continue;
        }
        bool is_own = pointer_map_has(&build->own, file);
        if (is_own || (file->in_tree && goal == PARSE_EXPORTS)) {
            map_add(&wanted, arena, text_of(file->path));
        }
        if (is_own || file->in_tree) {
            vec_push(arena, &request.files,
                     (UnsavedFile){file->path, file->decoded.data, file->decoded.length});
        }
    }
    return clang_parse(parsed, arena, &request, draft->error);
}
