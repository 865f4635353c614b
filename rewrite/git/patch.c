#include "rewrite/git/patch.h"

#include "rewrite/base/fields.h"
#include "rewrite/base/file.h"
#include "rewrite/git/internal.h"

#include <stdio.h>

#define SAVED_NAME "humigrate-fix"
#define APPLY "apply --whitespace=nowarn --no-ignore-whitespace"

// libgit2 gives a buffer the mode 100644, and git warns when the file has another. The mode may be
// left out, and a text patch needs no hashes at all.
static void add_without_mode(Buffer *patch, Text text, bool is_binary)
{
    Text line;
    text_split(&line, &text, '\n');
    buffer_format(patch, "%.*s\n", TEXT_ARGS(line));

    Text rest = text;
    if (text_split(&line, &rest, '\n') && text_starts_with(line, "index ")) {
        text = rest;
        line.length -= text_ends_with(line, " 100644") ? strlen(" 100644") : 0;
        if (is_binary) {
            buffer_format(patch, "%.*s\n", TEXT_ARGS(line));
        }
    }
    buffer_add(patch, text);
}

static int add_change(Buffer *patch, const Change *change, Error *error)
{
    bool is_binary =
        !change_creates(change) && memchr(change->before.data, '\0', change->before.length) != NULL;
    git_diff_options options;
    git_diff_options_init(&options, GIT_DIFF_OPTIONS_VERSION);
    options.flags = is_binary ? GIT_DIFF_SHOW_BINARY | GIT_DIFF_FORCE_BINARY : GIT_DIFF_FORCE_TEXT;
    options.id_abbrev = GIT_OID_HEXSZ;

    git_patch *difference = NULL;
    git_buf text = {0};
    int result = 0;
    if (git_patch_from_buffers(&difference, change->before.data, change->before.length,
                               change->name, change->after.data, change->after.length, change->name,
                               &options) == 0 &&
        git_patch_to_buf(&text, difference) == 0) {
        add_without_mode(patch, (Text){text.ptr, text.size}, is_binary);
    } else {
        const git_error *last = git_error_last();
        result = error_set(error, "%s: %s", change->name, last ? last->message : "libgit2 failed");
    }
    git_buf_dispose(&text);
    git_patch_free(difference);
    return result;
}

int patch_write(Buffer *patch, const ChangeList *changes, Error *error)
{
    git_libgit2_init();
    bool has_failed = vec_any(change, changes, add_change(patch, change, error) != 0);
    git_libgit2_shutdown();
    return has_failed ? -1 : 0;
}

// The files with an attribute that changes more than their line endings. Git answers with a name,
// an attribute and its value.
static StringList find_filtered(Repository *repository, const ChangeList *changes)
{
    Buffer names = {.arena = &repository->arena};
    vec_each (change, changes) {
        field_add(&names, change->name);
    }

    StringList filtered = {0};
    Text answers = {0};
    git_run(&answers, repository, "check-attr -z --stdin filter ident working-tree-encoding", NULL,
            buffer_text(&names), IGNORE_ERROR);
    while (answers.length > 0) {
        const char *name = field_take(&answers);
        field_take(&answers);
        if (!string_is_one_of(field_take(&answers), "unspecified unset")) {
            vec_push(&repository->arena, &filtered, name);
        }
    }
    strings_sort_unique(&filtered);
    return filtered;
}

// Git shows a cleaned text only as an object.
static int clean(Text *text, Repository *repository, const char *name, Error *error)
{
    const char *option = string_format(&repository->arena, "--path=%s", name);
    Text output;
    if (git_run(&output, repository, "hash-object -w --stdin", option, *text, error) != 0) {
        return -1;
    }
    const char *id = string_copy(&repository->arena, text_trim(output));
    return git_run(text, repository, "cat-file blob", id, (Text){0}, error);
}

int changes_clean(ChangeList *changes, Repository *repository, Error *error)
{
    Arena *arena = &repository->arena;
    StringList filtered = changes->count > 0 ? find_filtered(repository, changes) : (StringList){0};
    const char *objects = NULL;
    if (filtered.count == 0) {
        return 0;
    }
    if (file_make_temporary_folder(&objects, arena, NULL, error) != 0) {
        return -1;
    }

    // The objects go elsewhere, because a dry run writes nothing into the repository.
    strings_format(&repository->settings, arena, "GIT_OBJECT_DIRECTORY=%s", objects);
    bool has_failed = vec_any(change, changes,
                              strings_contain(&filtered, change->name) && !change_creates(change) &&
                                  (clean(&change->before, repository, change->name, error) != 0 ||
                                   clean(&change->after, repository, change->name, error) != 0));
    repository->settings.count--;
    file_remove_tree(arena, objects);
    return has_failed ? -1 : 0;
}

// What is saved is a name and a patch for each file.
int patch_save(Repository *repository, const ChangeList *changes, Error *error)
{
    Buffer record = {.arena = &repository->arena};
    vec_each (change, changes) {
        Buffer patch = {.arena = record.arena};
        Change stored = *change;
        bool is_smudged = !repository_reads_blob(repository, change->name);
        if ((is_smudged && changes_clean(&(ChangeList){&stored, 1}, repository, error) != 0) ||
            add_change(&patch, &stored, error) != 0) {
            return -1;
        }
        field_add(&record, change->name);
        field_add(&record, buffer_string(&patch));
    }
    const char *path = path_join(record.arena, repository->folder, SAVED_NAME);
    return file_write(path, buffer_text(&record), error);
}

int patch_apply_saved(StringList *unchanged, Repository *repository, Error *error)
{
    const char *path = path_join(&repository->arena, repository->folder, SAVED_NAME);
    Text record;
    if (file_read(&record, &repository->arena, path, SIZE_MAX, error) != 0) {
        return error_set(error, "the hook has left no fix to make (%s)", error->message);
    }

    // The index lacks the lines after `git commit -a`. On disk, unstaged edits may stand beside
    // them.
    while (record.length > 0) {
        const char *name = field_take(&record);
        Text patch = text_of(field_take(&record));
        Error misfit;
        if (git_run(NULL, repository, APPLY " --cached --check", NULL, patch, &misfit) == 0 &&
            git_run(NULL, repository, APPLY " --cached", NULL, patch, error) != 0) {
            return -1;
        }
        if (git_run(NULL, repository, APPLY " -C0", NULL, patch, &misfit) != 0) {
            vec_push(&repository->arena, unchanged, name);
        }
    }
    return remove(path) == 0 ? 0 : error_from_errno(error, path, "remove");
}
