#include "cli/reports/report.h"

#include "rewrite/base/file.h"
#include "rewrite/base/limits.h"
#include "rewrite/base/path.h"
#include "rewrite/base/process.h"

static bool has_file(Project *project, const char *folder, const char *name)
{
    return file_is_regular(path_join(&project->arena, folder, name));
}

static const char *from_here(Project *project, const char *path)
{
    const char *way = path_relative(&project->arena, project->tree.directory, path);
    return shell_quote(&project->arena, way[0] != '\0' ? way : ".");
}

static const char *compiler_of(Project *project)
{
    vec_each (command, &project->run.commands) {
        Flags flags = flags_read(&project->arena, command);
        if (flags.language == LANGUAGE_CXX && flags.compiler) {
            return flags.compiler;
        }
    }
    return "c++";
}

// A file that is installed with this program, or NULL. `name` is relative to the program's folder.
static const char *installed(Arena *arena, const char *name)
{
    const char *self = process_own_path(arena);
    const char *path =
        self ? path_normalize(arena, path_join(arena, path_folder(arena, self), name)) : NULL;
    return path && file_is_regular(path) ? path : NULL;
}

static bool has_own_project_include(Arena *arena, const char *folder)
{
    Text cache;
    Error ignored;
    return file_read(&cache, arena, path_join(arena, folder, "CMakeCache.txt"), LIMIT_FILE_SIZE,
                     &ignored) == 0 &&
           text_contains(cache, "\nCMAKE_PROJECT_INCLUDE:") &&
           !text_contains(cache, "/humigrate.cmake\n");
}

// Without humigrate.cmake, CMake's scan for named modules would fail at a header import.
static const char *cmake_options(Arena *arena, const char *configured)
{
    const char *script = installed(arena, "../share/humigrate/humigrate.cmake");
    script = script ? script : installed(arena, "share/humigrate/humigrate.cmake");
    if (!script || (configured && has_own_project_include(arena, configured))) {
        return "-DCMAKE_CXX_COMPILER_LAUNCHER=\"humigrate;cc\" -DCMAKE_CXX_SCAN_FOR_MODULES=OFF";
    }
    return string_format(arena, "-DCMAKE_PROJECT_INCLUDE=%s", shell_quote(arena, script));
}

// A folder that is configured already keeps its compiler and its standard.
static const char *cmake_hint(Project *project)
{
    Arena *arena = &project->arena;
    const char *database = project->run.databases.count > 0
                               ? path_resolve(arena, project->run.databases.items[0])
                               : NULL;
    const char *folder =
        database && !file_is_folder(database) ? path_folder(arena, database) : database;
    bool is_configured = folder && has_file(project, folder, "CMakeCache.txt");
    const char *build =
        from_here(project, is_configured ? folder : path_join(arena, project->tree.root, "build"));
    const char *compiler = !is_configured && project->options->compiler
                               ? string_format(arena, " -DCMAKE_CXX_COMPILER=%s",
                                               shell_quote(arena, compiler_of(project)))
                               : "";
    return string_format(arena, "cmake -S %s -B %s%s%s %s && cmake --build %s",
                         from_here(project, project->tree.root), build, compiler,
                         is_configured ? "" : " -DCMAKE_CXX_STANDARD=20",
                         cmake_options(arena, is_configured ? folder : NULL), build);
}

// The database's own command for the file has the folders and macros that it needs.
static const char *compile_hint(Project *project, const char *launcher, const char *path)
{
    Arena *arena = &project->arena;
    const Command *command =
        vec_find(each, &project->run.commands,
                 project->run.databases.count > 0 && string_equal(each->file, path));

    // One that is borrowed from a neighbour names the neighbour.
    if (!command ||
        !vec_any(word, &command->arguments, string_equal(path_name(*word), path_name(path)))) {
        return string_format(arena, "%s -std=c++20 -c %s", launcher, from_here(project, path));
    }

    Buffer hint = {.arena = arena};
    const char *folder = from_here(project, command->directory);
    if (!string_equal(folder, ".")) {
        buffer_format(&hint, "env -C %s ", folder);
    }
    buffer_add_string(&hint, "humigrate cc");
    vec_each (word, &command->arguments) {
        buffer_format(&hint, " %s", shell_quote(arena, *word));
    }
    return buffer_string(&hint);
}

const char *build_hint(Project *project, const Change *example)
{
    Arena *arena = &project->arena;
    const char *root = project->tree.root;
    const char *launcher =
        string_format(arena, "humigrate cc %s", shell_quote(arena, compiler_of(project)));
    if (has_file(project, root, "CMakeLists.txt")) {
        return cmake_hint(project);
    }
    if (has_file(project, root, "meson.build")) {
        const char *build = from_here(project, path_join(arena, root, "build-units"));
        return string_format(arena, "CXX=%s meson setup %s %s && meson compile -C %s",
                             shell_quote(arena, launcher), build, from_here(project, root), build);
    }
    if (has_file(project, root, "Makefile") || has_file(project, root, "GNUmakefile") ||
        has_file(project, root, "makefile")) {
        return string_format(arena, "make -C %s CXX=%s", from_here(project, root),
                             shell_quote(arena, launcher));
    }
    return compile_hint(project, launcher, example->path);
}

const char *editor_hint(Arena *arena)
{
    const char *link = installed(arena, "humigrate-clangd");
    return link ? string_format(arena, "set the path of clangd to %s", link)
                : "start clangd as `humigrate tool clangd`";
}
