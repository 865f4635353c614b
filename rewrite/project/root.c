// Where a source's project starts, for a command that names nothing but the source.
#include "rewrite/project/discover.h"

#include "rewrite/base/file.h"

static const char ROOT_MARKS[] = ".git .hg .humigrate.yaml";
static const char BUILD_FILES[] = "CMakeLists.txt Makefile GNUmakefile makefile meson.build";

bool folder_is_marked_as_root(Arena *arena, const char *folder)
{
    return folder_holds_any(arena, folder, ROOT_MARKS);
}

const char *project_root_of(Arena *arena, const char *source, const char *directory)
{
    const char *real = path_resolve(arena, path_join(arena, directory, source));
    const char *folder = real ? path_folder(arena, real) : directory;
    const char *root = path_within(directory, folder) ? directory : folder;
    for (; !string_equal(folder, "/"); folder = path_folder(arena, folder)) {
        if (folder_is_marked_as_root(arena, folder)) {
            return folder;
        }
        if (path_within(folder, root) && folder_holds_any(arena, folder, BUILD_FILES)) {
            root = folder;
        }
    }
    return root;
}
