// A merge driver that only one clone knows, with all its work trees: it is named in the
// repository's configuration, and given its files in info/attributes.
#include "rewrite/base/fields.h"
#include "rewrite/base/file.h"
#include "rewrite/git/internal.h"

#include <fnmatch.h>

static const char BLOCK_START[] =
    "# humigrate's merge driver; `humigrate hook uninstall` removes it";
static const char BLOCK_END[] = "# end of humigrate's merge driver";

// Puts `block` in place of the earlier one. It comes first, so that the user's own lines win.
static int set_block(Repository *repository, Text block, Error *error)
{
    Arena *arena = &repository->arena;
    Change change = {0};
    if (repository_git_path(&change.name, repository, "info/attributes", error) != 0) {
        return -1;
    }
    const char *resolved = path_resolve(arena, change.name);
    change.path = resolved ? resolved : change.name;
    if (resolved && file_read(&change.before, arena, resolved, LIMIT_FILE_SIZE, error) != 0) {
        return -1;
    }

    Buffer text = {.arena = arena};
    buffer_add(&text, block);
    bool is_inside = false;
    Text line;
    for (Text rest = change.before; text_split(&line, &rest, '\n');) {
        is_inside |= text_is(text_trim(line), BLOCK_START);
        if (!is_inside) {
            buffer_add(&text, (Text){line.data, (size_t)(rest.data - line.data)});
        }
        is_inside &= !text_is(text_trim(line), BLOCK_END);
    }
    if (is_inside) {
        return error_set(error, "%s: it lacks the line \"%s\"; take humigrate out of it by hand",
                         change.name, BLOCK_END);
    }
    change.after = buffer_text(&text);
    return text_equal(change.before, change.after)
               ? 0
               : changes_write(&(ChangeList){&change, 1}, repository->root, error);
}

// info/attributes overrules the project's .gitattributes, so it repeats what those say of merging.
static int add_exceptions(Buffer *block, Repository *repository, const StringList *patterns,
                          Error *error)
{
    Text names;
    Text answers;
    if (git_run(&names, repository, "ls-files -z", NULL, (Text){0}, error) != 0 ||
        git_run(&answers, repository, "check-attr -z --stdin merge", NULL, names, error) != 0) {
        return -1;
    }
    while (answers.length > 0) {
        const char *name = field_take(&answers);
        const char *attribute = field_take(&answers);
        const char *value = field_take(&answers);
        if (string_equal(value, "unspecified") ||
            !vec_any(pattern, patterns, fnmatch(*pattern, name, 0) == 0)) {
            continue;
        }

        // A wildcard stands for each byte that a pattern would have to quote.
        buffer_add_char(block, '/');
        for (; *name; name++) {
            buffer_format(block, "%c",
                          isgraph((unsigned char)*name) && !strchr("\\*[", *name) ? *name : '?');
        }
        bool has_value = !string_is_one_of(value, "set unset");
        buffer_format(block, " %s%s%s%s\n", string_equal(value, "unset") ? "-" : "", attribute,
                      has_value ? "=" : "", has_value ? value : "");
    }
    return 0;
}

int merge_driver_register(Repository *repository, const char *command, const StringList *patterns,
                          Error *error)
{
    Buffer block = {.arena = &repository->arena};
    buffer_format(&block, "%s\n", BLOCK_START);
    vec_each (pattern, patterns) {
        buffer_format(&block, "%s merge=humigrate\n", *pattern);
    }
    if (set_block(repository, text_of(""), error) != 0 ||
        add_exceptions(&block, repository, patterns, error) != 0 ||
        !git_line(repository, "config --local merge.humigrate.driver", command, error)) {
        return -1;
    }
    buffer_format(&block, "%s\n", BLOCK_END);
    return set_block(repository, buffer_text(&block), error);
}

int merge_driver_remove(bool *was_there, Repository *repository, Error *error)
{
    if (set_block(repository, text_of(""), error) != 0) {
        return -1;
    }
    *was_there = git_line(repository, "config --local merge.humigrate.driver", NULL, error) != NULL;
    const char *words = "config --local --remove-section merge.humigrate";
    return *was_there ? git_run(NULL, repository, words, NULL, (Text){0}, error) : 0;
}
