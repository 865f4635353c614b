#include "campaign/blame.h"

#include "rewrite/base/file.h"
#include "rewrite/base/limits.h"
#include "rewrite/base/path.h"
#include "rewrite/git/repository.h"
#include "rewrite/lex/lines.h"

static const char LIST_NAME[] = ".git-blame-ignore-revs";

// The bodies that commits.c writes.
static const char OWN_MESSAGE[] = "^humigrate (converted|made) [0-9]+ [a-z]+ in [0-9]+ files?\\.";

int blame_list_read(Change *list, const Tree *tree, Error *error)
{
    *list = (Change){path_join(tree->arena, tree->root, LIST_NAME), LIST_NAME};
    const char *resolved = path_resolve(tree->arena, list->path);
    if (resolved && !string_equal(resolved, list->path)) {
        return error_set(error, "%s: it is a symbolic link. Nothing was written", LIST_NAME);
    }
    return resolved ? file_read(&list->before, tree->arena, resolved, LIMIT_FILE_SIZE, error) : 0;
}

int blame_list_extend(Change *list, const Tree *tree, Error *error)
{
    Text commits;
    if (repository_find_commits(&commits, tree->repository, OWN_MESSAGE, error) != 0) {
        return -1;
    }

    Text before = change_creates(list) ? text_of("") : list->before;
    Text ending = line_ending(before, 0);
    Buffer text = {.arena = tree->arena};
    buffer_add(&text, before);
    for (Text id, subject;
         text_split(&id, &commits, ' ') && text_split(&subject, &commits, '\n');) {
        if (text_contains(before, string_copy(tree->arena, id))) {
            continue;
        }
        if (text.length > 0 && !text_ends_with(buffer_text(&text), "\n")) {
            buffer_add(&text, ending);
        }
        buffer_format(&text, "# %.*s%.*s%.*s%.*s", TEXT_ARGS(subject), TEXT_ARGS(ending),
                      TEXT_ARGS(id), TEXT_ARGS(ending));
    }
    list->after = buffer_text(&text);
    return 0;
}
