// The merge driver: its installation, and `humigrate hook merge`, which git calls.
#include "cli/commands/commands.h"
#include "merge/merge.h"
#include "rewrite/base/file.h"

#include <limits.h>

// The operands of `hook merge`.
enum {
    MERGE_BASE = 1,
    MERGE_OURS,
    MERGE_THEIRS,
    MERGE_MARKER,
    MERGE_NAME,
    MERGE_STYLE,
    MERGE_WORDS
};

// Any status above 1 leaves the file to `git merge-file`, which can use the diff of `git merge`
// from version 2.44. Git would take the 255 that it gives for a binary file for a crash.
static const char DRIVER[] =
    "\"$program\" hook merge -- %O %A %B %L %P \"$(git config merge.conflictStyle)\"; "
    "status=$?; [ $status -gt 1 ] || exit $status; "
    "git merge-file -h 2>&1 | grep -q diff-algorithm && set -- --diff-algorithm=histogram || set "
    "--; "
    "git merge-file \"$@\" --marker-size=%L -L ours -L base -L theirs %A %O %B || exit 1";

int hook_install_merge_driver(Project *project, Error *error)
{
    Arena *arena = &project->arena;
    StringList patterns = words_list(arena, "C");
    strings_add_words(&patterns, arena, file_kind_extensions(FILE_CXX));
    strings_add_words(&patterns, arena, file_kind_extensions(FILE_HEADER));
    vec_each (extension, &patterns) {
        *extension = string_format(arena, "*.%s", *extension);
    }

    // Like the hook, the driver has this program's path. Git would expand a % in that.
    const char *self = process_own_path(arena);
    self = self && !text_contains(text_of(self), "%") ? self : "humigrate";
    const char *command = string_format(arena, "program=$(command -v humigrate) || program=%s; %s",
                                        shell_quote(arena, self), DRIVER);
    if (merge_driver_register(project->tree.repository, command, &patterns, error) != 0) {
        return -1;
    }
    terminal_print(&project->terminal, "Installed the merge driver for C++ files in this clone.\n");
    return 0;
}

int hook_merge(Project *project, Error *error)
{
    Arena *arena = &project->arena;
    const StringList *operands = &project->options->operands;
    const char *const *words = operands->items;
    unsigned long size =
        operands->count == MERGE_WORDS ? strtoul(words[MERGE_MARKER], NULL, 10) : 0;
    if (size == 0 || size > USHRT_MAX) {
        return error_set(error, "hook merge is for git to call; see hook install --merge-driver");
    }
    MergeInput input = {.marker_size = (unsigned short)size, .style = words[MERGE_STYLE]};
    if (file_read(&input.base, arena, words[MERGE_BASE], LIMIT_FILE_SIZE, error) != 0 ||
        file_read(&input.ours, arena, words[MERGE_OURS], LIMIT_FILE_SIZE, error) != 0 ||
        file_read(&input.theirs, arena, words[MERGE_THEIRS], LIMIT_FILE_SIZE, error) != 0) {
        return -1;
    }

    MergedText result;
    size_t reverted = 0;
    const char *path = path_resolve(arena, words[MERGE_OURS]);
    if (!path || !merge_imports(&result, &reverted, arena, &input)) {
        project->status = STATUS_FAILED;
        return 0;
    }
    Change change = {path, words[MERGE_NAME], input.ours, result.text};
    if (changes_write(&(ChangeList){&change, 1}, path_folder(arena, path), error) != 0) {
        return -1;
    }

    if (reverted > 0) {
        Terminal terminal = terminal_on(stderr, project->options->color);
        terminal_print(&terminal,
                       "%s: left %zu include%s unconverted, because earlier lines have changed. "
                       "Run humigrate after the merge.\n",
                       change.name, reverted, plural(reverted));
    }
    project->status = result.has_conflicts ? STATUS_FOUND : STATUS_DONE;
    return 0;
}
