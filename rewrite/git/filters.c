// `git apply` cleans a file before it patches it, so a patch must be between the cleaned texts.
#include "rewrite/base/fields.h"
#include "rewrite/base/file.h"
#include "rewrite/git/patch.h"
#include "rewrite/git/state.h"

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
    Error ignored;
    git_run(&answers, repository, "check-attr -z --stdin filter ident working-tree-encoding", NULL,
            buffer_text(&names), &ignored);
    Text name;
    Text value;
    while (text_split(&name, &answers, '\0') && text_split(&value, &answers, '\0') &&
           text_split(&value, &answers, '\0')) {
        if (!words_contain("unspecified unset", value)) {
            vec_push(&repository->arena, &filtered, name.data);
        }
    }
    strings_sort_unique(&filtered);
    return filtered;
}

// Git shows a cleaned text only as an object.
static int clean(Text *text, Repository *repository, const char *name, Error *error)
{
    const char *word = string_format(&repository->arena, "--path=%s", name);
    StringList operand = one_operand(&word);
    Text id;
    if (git_run(&id, repository, "hash-object -w --stdin", &operand, *text, error) != 0) {
        return -1;
    }
    word = string_copy(&repository->arena, text_trim(id));
    return git_run(text, repository, "cat-file blob", &operand, (Text){0}, error);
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
