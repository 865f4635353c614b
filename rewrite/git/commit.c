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
    const char *reference = string_format(&repository->arena, "refs/heads/%s", branch);
    StringList operand = one_operand(&reference);
    Error ignored;
    return git_line(repository, "show-ref --verify", &operand, &ignored) != NULL;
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

int repository_announce(Repository *repository, const StringList *names, Error *error)
{
    return git_run(NULL, repository,
                   "add --intent-to-add --pathspec-from-file=- --pathspec-file-nul", NULL,
                   path_list(&repository->arena, names), error);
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
    StringList operand = one_operand(&name);
    const char *answer = git_line(repository, "rev-parse --git-path", &operand, error);
    *path = answer ? path_join(&repository->arena, repository->root, answer) : NULL;
    return answer ? 0 : -1;
}
