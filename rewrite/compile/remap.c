#include "rewrite/compile/remap.h"

#include "rewrite/base/fields.h"
#include "rewrite/base/file.h"
#include "rewrite/compile/options.h"
#include "rewrite/compile/remap_preload.h"

#include <fcntl.h>

// The include that takes the place of an import. It has the same line endings, as splices, and
// where it can be the same length: `#include"h"` is as long as `import "h";`.
static const char *spell_include(Arena *arena, const Site *import)
{
    const Action *action = import->action;
    Buffer line = {.arena = arena};
    buffer_add_string(&line, "#include");
    for (uint32_t at = action->offset; at < action->end; at++) {
        buffer_add_string(&line, import->file->text.data[at] == '\n' ? "\\\n" : "");
    }
    buffer_add_string(&line, request_spell(arena, action->header));
    while (line.length < action->end - action->offset) {
        buffer_add_char(&line, ' ');
    }
    return buffer_string(&line);
}

static void add_import(Remapping *remapping, Arena *arena, const Site *import)
{
    RemappedFile *copy = vec_find(each, remapping, each->path == import->file->path);
    if (!copy) {
        vec_push(arena, remapping, (RemappedFile){import->file->path, import->file->decoded});
        copy = &vec_last(remapping);
    }

    Edit edit = {import->action->offset, import->action->end, spell_include(arena, import)};
    Edit *earlier = vec_find(each, &copy->edits, each->start == edit.start);
    if (!earlier) {
        vec_push(arena, &copy->edits, edit);
    } else if (!string_equal(earlier->text, edit.text)) {
        // A computed import that names several headers must go on computing.
        earlier->text = string_copy(arena, text_slice(copy->text, edit.start, edit.end));
    }
}

// Clang refuses other text for a precompiled file. GCC needs it, because it knows a `#pragma once`
// file again by its content.
Remapping remap_imports(const Compilation *compilation, const Translation *textual,
                        const Map *precompiled)
{
    Remapping remapping = {0};
    vec_each (site, &textual->sites) {
        bool is_left = compilation->family->has_overlay &&
                       (site->step < translation_precompiled_steps(textual) ||
                        (precompiled && map_get(precompiled, text_of(site->file->path))));
        if (site->action->kind == ACTION_IMPORT_HEADER && !is_left) {
            add_import(&remapping, compilation->arena, site);
        }
    }
    return remapping;
}

// The copy gets the file's times, for __TIMESTAMP__.
int preload_write_copy(const char *folder, const char *path, Text text, Error *error)
{
    struct stat original;
    char name[PATH_MAX];
    if (stat(path, &original) != 0) {
        return error_from_errno(error, path, "read");
    }
    if (!name_copy(name, folder, &original)) {
        return error_set(error, "%s: the path is too long", folder);
    }
    if (file_write(name, text, error) != 0) {
        return -1;
    }
    const struct timespec times[] = {original.st_atim, original.st_mtim};
    return utimensat(AT_FDCWD, name, times, 0) == 0 ? 0 : error_from_errno(error, name, "write");
}

// Whether the compiler preprocesses a file that has an error and whose copy has none, and the
// loader does not complain.
static bool takes_preload(Compilation *compilation)
{
    Arena *arena = compilation->arena;
    if (compilation_make_work_folder(compilation) != 0) {
        return false;
    }
    const char *path = path_join(arena, compilation->work_folder, "trial.cpp");
    if (file_write(path, text_of("#error\n"), compilation->error) != 0 ||
        preload_write_copy(compilation->work_folder, path, text_of(""), compilation->error) != 0) {
        return false;
    }

    Invocation trial = {.preload_folder = compilation->work_folder};
    vec_push(arena, &trial.arguments, compilation->toolchain->program);
    add_option(&trial.arguments, arena, "-E -nostdinc", path);
    ProcessResult earlier = compilation->result->process;
    compilation->result->process = (ProcessResult){0};
    bool takes = compilation_run(compilation, &trial) == COMPILE_OK &&
                 !text_contains(compilation->result->process.errors, "LD_PRELOAD");
    compilation->result->process = earlier;
    return takes;
}

const char *why_no_preload(Compilation *compilation)
{
    Arena *arena = compilation->arena;
    const char *program = compilation->toolchain->program;
    const char *proof =
        compilation_cache_path(compilation, CACHE_VERDICTS, text_of(cache_stamp(arena, program)));
    Text nothing;
    if (cache_load(&nothing, arena, proof)) {
        return NULL;
    }
    if (!takes_preload(compilation)) {
        return string_format(arena,
                             "%s cannot be shown other text for a file, because LD_PRELOAD has no "
                             "effect on it",
                             program);
    }
    cache_store(arena, proof, text_of(""));
    return NULL;
}

// Clang's -remap-file parts its two paths with a semicolon.
static bool needs_preload(const Compilation *compilation, const RemappedFile *copy)
{
    return !compilation->family->has_overlay || strchr(copy->path, ';');
}

const char *why_no_remapping(Compilation *compilation, const Remapping *remapping)
{
    return vec_any(copy, remapping, needs_preload(compilation, copy)) ? why_no_preload(compilation)
                                                                      : NULL;
}

static int show_copy(Invocation *invocation, Compilation *compilation, const RemappedFile *copy,
                     const char *folder)
{
    Arena *arena = compilation->arena;
    Text text;
    if (!edits_apply(&text, arena, copy->text, &copy->edits)) {
        return error_set(compilation->error,
                         "%s: its imports are not in the one-line form; run humigrate on it",
                         copy->path);
    }
    if (invocation->is_for_wrapper || needs_preload(compilation, copy)) {
        invocation->preload_folder = folder;
        return preload_write_copy(folder, copy->path, text, compilation->error);
    }

    const char *path = string_format(arena, "%s/%u#%s", folder, invocation->arguments.count,
                                     path_name(copy->path));
    strings_add_words(&invocation->arguments, arena, "-Xclang -remap-file -Xclang");
    strings_format(&invocation->arguments, arena, "%s;%s", copy->path, path);
    return file_write(path, text, compilation->error);
}

int remapping_apply(Invocation *invocation, Compilation *compilation, const Remapping *remapping,
                    const char *folder)
{
    const char *why = why_no_remapping(compilation, remapping);
    if (why) {
        return error_set(compilation->error, "%s: %s", compilation->command->file, why);
    }
    return vec_any(copy, remapping, show_copy(invocation, compilation, copy, folder) != 0) ? -1 : 0;
}

void remapping_add_fields(Buffer *record, const Remapping *remapping)
{
    field_add_number(record, remapping->count);
    vec_each (copy, remapping) {
        field_add(record, copy->path);
        field_add_number(record, copy->edits.count);
        vec_each (edit, &copy->edits) {
            field_add_number(record, edit->start);
            field_add_number(record, edit->end);
            field_add(record, edit->text);
        }
    }
}

bool remapping_take_fields(Remapping *remapping, Text *record, Arena *arena)
{
    for (uint64_t files = field_take_number(record); files > 0; files--) {
        RemappedFile copy = {field_take(record)};
        for (uint64_t edits = field_take_number(record); edits > 0; edits--) {
            Edit edit = {(uint32_t)field_take_number(record)};
            edit.end = (uint32_t)field_take_number(record);
            edit.text = field_take(record);
            vec_push(arena, &copy.edits, edit);
        }

        if (file_read_text(&copy.text, arena, copy.path, LIMIT_FILE_SIZE, IGNORE_ERROR) != 0) {
            return false;
        }
        vec_push(arena, remapping, copy);
    }
    return true;
}
