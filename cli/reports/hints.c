// The commands and settings that a report suggests for the next step.
#include "cli/reports/report.h"

#include "rewrite/base/file.h"
#include "rewrite/command/database.h"
#include "rewrite/git/patch.h"

// The path as the user would type it in the current folder.
static const char *from_here(Project *project, const char *path)
{
    const char *way = path_relative(&project->arena, project->tree.directory, path);
    return shell_quote(&project->arena, way[0] != '\0' ? way : ".");
}

// The words as a shell must be given them, each after a space.
static const char *quote_all(Arena *arena, const StringList *words)
{
    Buffer line = {.arena = arena};
    vec_each (word, words) {
        buffer_format(&line, " %s", shell_quote(arena, *word));
    }
    return buffer_string(&line);
}

static void add_operand(Buffer *line, const char *path)
{
    buffer_format(line, " %s%s", path[0] == '-' ? "./" : "", shell_quote(line->arena, path));
}

void report_database(Project *project)
{
    const StringList *taken = &project->run.databases;
    if (taken->count == 0) {
        terminal_print(&project->terminal,
                       "No compilation database was found, so the flags are a guess. Name one with "
                       "-p; CMake writes it with -DCMAKE_EXPORT_COMPILE_COMMANDS=ON.\n");
    } else if (project->options->databases.count + project->config.databases.count == 0) {
        terminal_print(&project->terminal, "Took the compilation database %s.\n",
                       from_here(project, taken->items[0]));
    }
}

const char *apply_hint(Project *project, const Outcome *outcome)
{
    const Options *options = project->options;
    Arena *arena = &project->arena;
    if (options->patch) {
        return string_format(arena, "git apply %s", shell_quote(arena, options->patch));
    }

    // A hook may run this program from where no shell looks for it.
    const char *self = process_own_path(arena);
    bool is_hook = options->staged || options->since || options->pre_commit;
    bool is_hidden = is_hook && self && !process_find(arena, "humigrate", project->tree.directory);
    const char *program = is_hidden ? shell_quote(arena, self) : "humigrate";
    if (options->staged &&
        patch_save(project->tree.repository, &outcome->changes, IGNORE_ERROR) == 0) {
        return string_format(arena, "%s hook fix", program);
    }

    Buffer paths = {.arena = arena};
    if (is_hook) {
        vec_each (change, &outcome->changes) {
            add_operand(&paths, path_relative(arena, project->tree.directory, change->path));
        }
    } else {
        vec_each (path, &options->operands) {
            add_operand(&paths, *path);
        }
    }
    return string_format(arena, "%s%s%s", program, quote_all(arena, &options->repeatable),
                         buffer_string(&paths));
}

Flags first_cxx_flags(Project *project)
{
    vec_each (command, &project->run.commands) {
        Flags flags = flags_read(&project->arena, command);
        if (flags.language == LANGUAGE_CXX && flags.compiler) {
            return flags;
        }
    }
    return (Flags){.compiler = "c++"};
}

// A file that is installed with this program, or NULL. `name` is relative to the program's folder.
static const char *installed(Arena *arena, const char *name)
{
    const char *self = process_own_path(arena);
    const char *path =
        self ? path_normalize(arena, path_join(arena, path_folder(arena, self), name)) : NULL;
    return path && file_is_regular(path) ? path : NULL;
}

static const char *cmake_script(Arena *arena)
{
    const char *script = installed(arena, "../share/humigrate/humigrate.cmake");
    return script ? script : installed(arena, "share/humigrate/humigrate.cmake");
}

// Without humigrate.cmake, CMake's scan for named modules would fail at a header import. But the
// build, whose CMakeCache.txt is `cache`, may have another use for CMAKE_PROJECT_INCLUDE.
static const char *cmake_options(Arena *arena, Text cache)
{
    const char *script = cmake_script(arena);
    if (!script || (text_contains(cache, "\nCMAKE_PROJECT_INCLUDE:") &&
                    !text_contains(cache, "/humigrate.cmake\n"))) {
        return "-DCMAKE_CXX_COMPILER_LAUNCHER=\"humigrate;cc\" -DCMAKE_CXX_SCAN_FOR_MODULES=OFF";
    }
    return string_format(arena, "-DCMAKE_PROJECT_INCLUDE=%s", shell_quote(arena, script));
}

// A folder that is configured already keeps its sources, its compiler and its standard.
static const char *cmake_hint(Project *project)
{
    Arena *arena = &project->arena;
    const char *root = project->tree.root;
    const char *first = project->run.databases.count > 0 ? project->run.databases.items[0] : NULL;
    const char *database = first ? path_resolve(arena, database_file(arena, first)) : NULL;
    const char *folder = database ? path_folder(arena, database) : NULL;
    const char *cache = folder ? path_join(arena, folder, "CMakeCache.txt") : "";
    bool is_configured = file_is_regular(cache);
    const char *source = is_configured ? database_cmake_source(arena, database) : "";
    const char *build =
        from_here(project, is_configured ? folder : path_join(arena, root, "build"));
    const char *compiler = !is_configured && project->options->compiler
                               ? string_format(arena, " -DCMAKE_CXX_COMPILER=%s",
                                               shell_quote(arena, project->settings.compiler))
                               : "";
    return string_format(arena, "cmake -S %s -B %s%s%s %s && cmake --build %s",
                         from_here(project, source[0] != '\0' ? source : root), build, compiler,
                         is_configured ? "" : " -DCMAKE_CXX_STANDARD=20",
                         cmake_options(arena, read_or_empty(arena, cache)), build);
}

// The database's own command for the file has the folders and macros that it needs.
static const char *compile_hint(Project *project, const char *launcher, const char *path)
{
    Arena *arena = &project->arena;
    const Command *command =
        vec_find(each, &project->run.commands,
                 project->run.databases.count > 0 && string_equal(each->file, path));

    // A command that is borrowed from another source names that source, and is of no use here.
    if (!command || command->is_borrowed) {
        return string_format(arena, "%s -std=c++20 -c %s", launcher, from_here(project, path));
    }

    const char *folder = from_here(project, command->directory);
    const char *start = string_equal(folder, ".") ? "" : string_format(arena, "env -C %s ", folder);
    return string_format(arena, "%shumigrate cc%s", start, quote_all(arena, &command->arguments));
}

const char *build_hint(Project *project, const Change *example)
{
    Arena *arena = &project->arena;
    const char *root = project->tree.root;
    const char *launcher = string_format(arena, "humigrate cc %s",
                                         shell_quote(arena, first_cxx_flags(project).compiler));
    if (folder_holds_any(arena, root, "CMakeLists.txt")) {
        return cmake_hint(project);
    }
    if (folder_holds_any(arena, root, "meson.build")) {
        const char *build = from_here(project, path_join(arena, root, "build-units"));
        return string_format(arena, "CXX=%s meson setup %s %s && meson compile -C %s",
                             shell_quote(arena, launcher), build, from_here(project, root), build);
    }
    if (folder_holds_any(arena, root, "Makefile GNUmakefile makefile")) {
        return string_format(arena, "make -C %s CXX=%s", from_here(project, root),
                             shell_quote(arena, launcher));
    }
    return compile_hint(project, launcher, example->path);
}

const char *superbuild_hint(Project *project)
{
    Arena *arena = &project->arena;
    Text lists = read_or_empty(arena, path_join(arena, project->tree.root, "CMakeLists.txt"));
    const char *script = text_contains(lists, "ExternalProject") ? cmake_script(arena) : NULL;
    return script ? string_format(arena,
                                  "add -DCMAKE_PROJECT_INCLUDE=%s to the CMAKE_ARGS of each "
                                  "ExternalProject_Add that builds your sources",
                                  script)
                  : NULL;
}

const char *fallback_hint(Project *project)
{
    Arena *arena = &project->arena;
    const char *script = cmake_script(arena);
    Text lists = read_or_empty(arena, path_join(arena, project->tree.root, "CMakeLists.txt"));
    if (text_contains(lists, "humigrate.cmake")) {
        return NULL;
    }
    if (!script || lists.length == 0 || project->config.policy.rewrites_headers) {
        return "convert with --guard MACRO, which keeps the includes beside the imports";
    }
    return string_format(
        arena, "copy %s into cmake/, and add include(cmake/humigrate.cmake) after project()",
        script);
}

const char *editor_hint(Arena *arena)
{
    const char *link = installed(arena, "humigrate-clangd");
    return link ? string_format(arena, "set the path of clangd to %s", link)
                : "start clangd as `humigrate tool clangd`";
}
