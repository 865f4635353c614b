// Compiles a rewrite that is not written yet. Clang is shown the new text through a virtual file
// system. GCC has none, and is given a copy of the source when nothing else that it reads changes.
#include "rewrite/base/cache.h"
#include "rewrite/base/file.h"
#include "rewrite/base/path.h"
#include "rewrite/units/compilation.h"

#include <stdlib.h>
#include <string.h>

static int compare_paths(const void *left, const void *right)
{
    return strcmp(((const Change *)left)->path, ((const Change *)right)->path);
}

static const Change *change_of(const ChangeList *changes, const char *path)
{
    return changes->count > 0 ? bsearch(&(Change){.path = path}, changes->items, changes->count,
                                        sizeof(Change), compare_paths)
                              : NULL;
}

static Presence find_changed(void *changes, const char *path)
{
    return change_of(changes, path) ? PRESENCE_REPLACED : PRESENCE_ON_DISK;
}

static int read_changed(Text *bytes, void *changes, Arena *arena, const char *path, Error *error)
{
    (void)error;
    Text after = change_of(changes, path)->after;
    *bytes = (Text){string_copy(arena, after), after.length};
    return 0;
}

static void add_yaml_string(Buffer *text, const char *string)
{
    buffer_add_char(text, '\'');
    for (; *string; string++) {
        buffer_add(text, *string == '\'' ? text_of("''") : (Text){string, 1});
    }
    buffer_add_char(text, '\'');
}

// Writes the changed files that the source reads. `copy` takes the path of the source's own, if no
// other is among them.
static int write_changes(const char **copy, Compilation *compilation)
{
    Arena *arena = compilation->arena;
    const Source *source = &compilation->source;
    const char *folder = compilation_work_folder(compilation);
    Buffer roots = {.arena = arena};
    *copy = source->found->file->path;
    for (size_t index = 0; folder && index < source->pasted->files.count; index++) {
        const File *file = source->pasted->files.items[index];
        const char *path = string_format(arena, "%s/%zu-%s", folder, index, path_name(file->path));
        const Change *change = change_of(compilation->overlay.context, file->path);
        if (!change) {
            continue;
        }
        if (file_write(path, change->after, compilation->error) != 0) {
            return -1;
        }
        *copy = index == 0 ? path : NULL;
        buffer_format(&roots, "%s{'type': 'file', 'name': ", roots.length > 0 ? ",\n" : "");
        add_yaml_string(&roots, file->path);
        buffer_add_string(&roots, ", 'external-contents': ");
        add_yaml_string(&roots, path);
        buffer_add_char(&roots, '}');
    }
    if (!folder) {
        return -1;
    }

    const char *overlay = path_join(arena, folder, "overlay.yaml");
    vec_push(arena, &compilation->overlay_flags, "-ivfsoverlay");
    vec_push(arena, &compilation->overlay_flags, overlay);
    const char *text =
        string_format(arena, "{'version': 0, 'use-external-names': false, 'roots': [\n%s]}\n",
                      buffer_string(&roots));
    return file_write(overlay, text_of(text), compilation->error);
}

// The command without its inputs and outputs.
static StringList syntax_arguments(const Compilation *compilation)
{
    StringList arguments = unit_options(compilation, compilation->source.found->file);
    vec_each (option, &compilation->line.options) {
        bool names_module = string_starts_with(option->name, "-fmodule-file") ||
                            string_starts_with(option->name, "-fprebuilt-module-path");
        if (names_module ||
            (option->kind >= OPTION_DEFINE && option->kind <= OPTION_AFTER_FOLDER)) {
            option_add_words(&arguments, compilation->arena, option);
        }
    }
    vec_push(compilation->arena, &arguments, "-fsyntax-only");
    return arguments;
}

// Where no unit can be built, a header must at least compile alone.
static int check_headers_alone(Compilation *compilation)
{
    Arena *arena = compilation->arena;
    const Reader *reader = &compilation->quick;
    vec_each (unit, &compilation->source.written->imported) {
        const char *path = (*unit)->file->path;
        if (!(*unit)->file->in_tree) {
            continue;
        }

        StringList arguments = syntax_arguments(compilation);
        strings_add_words(&arguments, arena, "-w -xc++ /dev/null -include");
        vec_push(arena, &arguments, path);
        Buffer key = {.arena = arena};
        key_add_command(&key, compilation, &arguments);
        key_add_files(&key, compilation,
                      translate(reader->worker, search_source(reader->worker, path), reader->setup,
                                WORLD_PASTED));
        const char *passed =
            cache_path(arena, compilation->store.folder, "verdicts", buffer_text(&key));
        Text nothing;
        int status = cache_load(&nothing, arena, passed)
                         ? 0
                         : compilation_run(compilation, &arguments, NULL);
        if (status != 0) {
            compilation->result->failed_header = path;
            return status;
        }
        cache_store(arena, passed, text_of(""));
    }
    return 0;
}

static int check_source(Compilation *compilation)
{
    Arena *arena = compilation->arena;
    const Source *source = &compilation->source;
    const char *copy = NULL;
    if (write_changes(&copy, compilation) != 0) {
        return -1;
    }
    bool is_clang = compilation->toolchain->family == COMPILER_CLANG;
    if (source->pasted->has_header_imports &&
        (why_fall_back(compilation) || (!is_clang && !copy))) {
        return check_headers_alone(compilation);
    }

    ProvisionList units = {0};
    int status = provide_units(&units, compilation, source->written, UNITS_PLAIN, &(StringList){0});
    StringList arguments = syntax_arguments(compilation);
    if (source->pasted->has_module_lines) {
        add_unit_arguments(&arguments, compilation, &units);
    }
    if (is_clang) {
        vec_append(arena, &arguments, &compilation->overlay_flags);
    } else {
        vec_push(arena, &arguments, string_format(arena, "-iquote%s", source->found->folder->path));
    }
    vec_push(arena, &arguments,
             is_clang && source->written->declaration ? "-xc++-module" : "-xc++");
    vec_push(arena, &arguments, is_clang || !copy ? source->found->file->path : copy);
    status = status == 0 ? compilation_run(compilation, &arguments,
                                           source->pasted->has_module_lines ? &units : NULL)
                         : status;

    // The launcher would fall back.
    if (status > 0 && !is_clang && compilation_has_crashed(compilation)) {
        *compilation->result = (CompileResult){.has_imports = true};
        return check_headers_alone(compilation);
    }
    return status;
}

// A verdict is the status, the header at fault, and the errors, with a NUL after the first two.
static int check_or_recall(Compilation *compilation)
{
    Arena *arena = compilation->arena;
    CompileResult *result = compilation->result;
    StringList arguments = syntax_arguments(compilation);
    Buffer key = {.arena = arena};
    key_add_command(&key, compilation, &arguments);
    key_add_files(&key, compilation, compilation->source.pasted);
    const char *path = cache_path(arena, compilation->store.folder, "verdicts", buffer_text(&key));

    Text verdict;
    Text status;
    Text header;
    if (cache_load(&verdict, arena, path) && text_split(&status, &verdict, '\0') &&
        text_split(&header, &verdict, '\0')) {
        result->process = (ProcessResult){.status = !text_is(status, "0"), .errors = verdict};
        result->failed_header = header.length > 0 ? header.data : NULL;
        return 0;
    }
    if (check_source(compilation) < 0) {
        return -1;
    }

    // A compiler that was killed has given no verdict.
    if (result->process.status >= SIGNAL_STATUS) {
        return error_set(compilation->error, "%s: the compiler was killed while checking it",
                         compilation->command->file);
    }
    Buffer record = {.arena = arena};
    const char *failed = result->failed_header ? result->failed_header : "";
    buffer_add(&record, (Text){result->process.status == 0 ? "0" : "1", 2});
    buffer_add(&record, (Text){failed, strlen(failed) + 1});
    buffer_add(&record, result->process.errors);
    cache_store(arena, path, buffer_text(&record));
    result->failed_header = result->failed_header ? string_copy(arena, text_of(failed)) : NULL;
    return 0;
}

int compile_check(CompileResult *result, Arena *arena, const Command *command,
                  const ChangeList *changes, const CompileSettings *settings, Error *error)
{
    *result = (CompileResult){0};
    Compilation compilation = {arena,
                               settings,
                               command,
                               .overlay = {(void *)changes, find_changed, read_changed},
                               .result = result,
                               .error = error};
    int outcome = 0;
    if (compilation_open(&compilation)) {
        outcome = compilation_read_source(&compilation) && !compilation.source.written->has_cycle
                      ? check_or_recall(&compilation)
                      : 0;
    } else if (compilation.toolchain && compilation.toolchain->notice) {
        outcome = error_set(error, "--verify needs the project's compiler, but %s",
                            compilation.toolchain->notice);
    }
    compilation_close(&compilation);
    return outcome;
}
