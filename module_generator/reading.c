// libclang reads the text that the engine has, so it sees git's index too.
#include "module_generator/steps.h"
#include "rules/run/libclang_arguments.h"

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
        string_format(arena, "%s%s", absolute_includes(arena, &draft->generated->headers), more);
    File *file = file_from_text(draft->worker, "<module>", text_of(text));
    Found found = {file, file->folder};
    return translate(draft->worker, arena_copy(arena, &found, sizeof(found)), build->setup,
                     MODE_TEXTUAL);
}

int draft_parse(Parsed *parsed, const Draft *draft, const Build *build, ParseGoal goal,
                const char *path, const char *text)
{
    Arena *arena = draft->arena;
    Map wanted = {0};
    ParseRequest request = {draft->input.libclang, goal,
                            libclang_arguments(arena, build->command, build->translation),
                            .wanted = &wanted};
    vec_push(arena, &request.arguments, goal == PARSE_ERRORS ? "-xc++-module" : "-xc++");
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
