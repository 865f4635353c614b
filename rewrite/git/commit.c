#include "rewrite/git/commit.h"

#include "rewrite/base/path.h"
#include "rewrite/git/state.h"

int repository_check_identity(Repository *repository, Error *error)
{
    return git_run(NULL, repository, "var GIT_COMMITTER_IDENT", NULL, (Text){0}, error);
}

int repository_staged_names(StringList *names, Repository *repository, Error *error)
{
    return git_list(names, repository, "diff --cached --name-only --no-renames -z", error);
}

bool repository_has_branch(Repository *repository, const char *branch)
{
    git_reference *reference = NULL;
    bool exists = git_branch_lookup(&reference, repository->handle, branch, GIT_BRANCH_LOCAL) == 0;
    git_reference_free(reference);
    return exists;
}

int repository_switch(Repository *repository, const char *branch, Error *error)
{
    StringList operand = one_operand(&branch);
    const char *words =
        repository_has_branch(repository, branch) ? "switch --quiet --" : "switch --quiet --create";
    return git_run(NULL, repository, words, &operand, (Text){0}, error);
}

// The names for git's standard input, where any number fit, and none is taken for a pattern.
static Text path_list(Arena *arena, const StringList *names)
{
    Buffer list = {.arena = arena};
    vec_each (name, names) {
        buffer_format(&list, ":(literal)%s", *name);
        buffer_add_char(&list, '\0');
    }
    return buffer_text(&list);
}

int repository_commit(Repository *repository, const StringList *names, const char *message,
                      Error *error)
{
    StringList operand = one_operand(&message);
    return git_run(NULL, repository,
                   "commit --quiet --only --pathspec-from-file=- --pathspec-file-nul --message",
                   &operand, path_list(&repository->arena, names), error);
}

int repository_restore(Repository *repository, const StringList *names, Error *error)
{
    return git_run(
        NULL, repository,
        "restore --source=HEAD --staged --worktree --pathspec-from-file=- --pathspec-file-nul",
        NULL, path_list(&repository->arena, names), error);
}

int repository_git_path(const char **path, Repository *repository, const char *name, Error *error)
{
    Text output;
    StringList operand = one_operand(&name);
    if (git_run(&output, repository, "rev-parse --git-path", &operand, (Text){0}, error) != 0) {
        return -1;
    }
    output.length -= text_ends_with(output, "\n");
    *path =
        path_join(&repository->arena, repository->root, string_copy(&repository->arena, output));
    return 0;
}
