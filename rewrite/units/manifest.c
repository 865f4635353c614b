// A command that was compiled before needs no preprocessing, as long as every path that was looked
// at then is as it was. A manifest is lines of a letter, a word, a space and a path.
#include "rewrite/base/cache.h"
#include "rewrite/base/path.h"
#include "rewrite/units/compilation.h"

#include <string.h>
#include <sys/stat.h>

enum {
    LINE_STAMP = 's',
    LINE_UNIT = 'u',
    LINE_COVERED = 'c',
    LINE_PREREQUISITE = 'p',
};

// The clock of file times ticks coarsely, so a stamp that is this new may stay the same over an
// edit.
static const double UNSETTLED_SECONDS = 0.05;

// Where a command's manifest is. Its outputs do not count, so build folders share it.
static const char *manifest_path(const Compilation *compilation)
{
    Arena *arena = compilation->arena;
    StringList words = {0};
    bool is_relative = false;
    vec_each (option, &compilation->line.options) {
        bool names_path = option->kind == OPTION_INPUT ||
                          (option->kind >= OPTION_QUOTE_FOLDER && option->kind <= OPTION_SYSROOT);
        is_relative |= names_path && option->value[0] != '/';
        if (option->kind != OPTION_OUTPUT && option->kind != OPTION_DEPFILE_DETAIL &&
            !string_equal(option->name, "-MF")) {
            option_add_words(&words, arena, option);
        }
    }
    vec_push(arena, &words, is_relative ? compilation->command->directory : "");
    vec_each (folder, &compilation->search_order.folders) {
        strings_format(&words, arena, "%d%s", folder->chain, folder->path);
    }
    add_prelude_options(&words, compilation, NULL, NULL);

    Buffer key = {.arena = arena};
    key_add_command(&key, compilation, &words);
    return cache_path(arena, compilation->store.folder, "manifests", buffer_text(&key));
}

static bool read_line(Preparation *preparation, Compilation *compilation, char kind,
                      const char *word, const char *path)
{
    Arena *arena = compilation->arena;
    if (kind == LINE_STAMP) {
        return string_equal(word, cache_stamp(arena, path));
    }
    if (kind == LINE_UNIT) {
        vec_push(arena, &preparation->units,
                 (Provision){path, store_find(&compilation->store, word)});
        return vec_last(&preparation->units).unit != NULL;
    }
    StringList *list = kind == LINE_COVERED ? &preparation->covered : &preparation->prerequisites;
    vec_push(arena, list, path);
    return true;
}

bool manifest_recall(Preparation *preparation, Compilation *compilation)
{
    Arena *arena = compilation->arena;
    Text rest;
    Text line;
    Text word;
    bool holds = cache_load(&rest, arena, manifest_path(compilation));
    while (holds && text_split(&line, &rest, '\n')) {
        holds = text_split(&word, &line, ' ') && word.length > 0 &&
                read_line(preparation, compilation, word.data[0], string_copy(arena, word) + 1,
                          string_copy(arena, line));
    }
    return holds;
}

static bool add_line(Buffer *text, char kind, const char *word, const char *path)
{
    buffer_format(text, "%c%s %s\n", kind, word, path);
    return strchr(path, '\n') == NULL;
}

static bool is_settled(const Compilation *compilation, const char *path)
{
    struct stat status;
    return stat(path, &status) != 0 ||
           (double)(compilation->started.tv_sec - status.st_ctim.tv_sec) +
                   ((double)(compilation->started.tv_nsec - status.st_ctim.tv_nsec) / 1e9) >
               UNSETTLED_SECONDS;
}

// The compiler's own folders change seldom, so each stands for all the names that it lacks.
static StringList paths_looked_at(Compilation *compilation)
{
    Worker *worker = compilation->quick.worker;
    StringList paths = {0};
    vec_each (path, &worker->found_paths) {
        vec_push(compilation->arena, &paths, *path);
    }
    vec_each (path, &worker->absent_paths) {
        bool is_outside =
            vec_any(folder, &worker->engine->settings.outside, path_within(*folder, *path) != NULL);
        vec_push(compilation->arena, &paths,
                 is_outside ? path_folder(compilation->arena, *path) : *path);
    }
    vec_push(
        compilation->arena, &paths,
        path_join(compilation->arena, compilation->command->directory, compilation->command->file));
    strings_sort_unique(&paths);
    return paths;
}

void manifest_remember(const Preparation *preparation, Compilation *compilation)
{
    Arena *arena = compilation->arena;
    Buffer text = {.arena = arena};
    bool is_sound = true;
    StringList paths = paths_looked_at(compilation);
    vec_each (path, &paths) {
        is_sound &= add_line(&text, LINE_STAMP, cache_stamp(arena, *path), *path) &&
                    is_settled(compilation, *path);
    }
    vec_each (provision, &preparation->units) {
        is_sound &= add_line(&text, LINE_UNIT, provision->unit->key, provision->header);
    }
    vec_each (path, &preparation->covered) {
        is_sound &= add_line(&text, LINE_COVERED, "", *path);
    }
    vec_each (path, &preparation->prerequisites) {
        is_sound &= add_line(&text, LINE_PREREQUISITE, "", *path);
    }
    if (is_sound) {
        cache_store(arena, manifest_path(compilation), buffer_text(&text));
    }
}
