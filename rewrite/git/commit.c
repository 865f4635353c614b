// Branches and commits, through the git program.
#include "rewrite/base/path.h"
#include "rewrite/git/internal.h"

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
    return git_line(repository, "show-ref --verify", reference, IGNORE_ERROR) != NULL;
}

int repository_switch(Repository *repository, const char *branch, Error *error)
{
    const char *words =
        repository_has_branch(repository, branch) ? "switch --quiet --" : "switch --quiet --create";
    return git_run(NULL, repository, words, branch, (Text){0}, error);
}

// Gives git the names on its standard input, where any number fit and none is taken for a pattern.
static int run_on_files(Repository *repository, const char *words, const char *operand,
                        const StringList *names, Error *error)
{
    Buffer list = {.arena = &repository->arena};
    vec_each (name, names) {
        buffer_format(&list, ":(literal)%s", *name);
        buffer_add_char(&list, '\0');
    }
    words = string_format(list.arena, "%s --pathspec-from-file=- --pathspec-file-nul", words);
    return git_run(NULL, repository, words, operand, buffer_text(&list), error);
}

int repository_commit(Repository *repository, const StringList *names, const char *message,
                      Error *error)
{
    const char *option = string_format(&repository->arena, "--message=%s", message);
    return run_on_files(repository, "commit --quiet --only", option, names, error);
}

int repository_find_commits(Text *lines, Repository *repository, const char *pattern, Error *error)
{
    const char *words = "rev-list HEAD --oneline --no-abbrev-commit --reverse --no-merges -E";
    const char *option = string_format(&repository->arena, "--grep=%s", pattern);
    return git_run(lines, repository, words, option, (Text){0}, error);
}

int repository_intend_to_add(Repository *repository, const StringList *names, Error *error)
{
    return run_on_files(repository, "add --intent-to-add", NULL, names, error);
}

int repository_restore(Repository *repository, const StringList *names, Error *error)
{
    return run_on_files(repository, "restore --source=HEAD --staged --worktree", NULL, names,
                        error);
}

int repository_git_path(const char **path, Repository *repository, const char *name, Error *error)
{
    const char *answer = git_line(repository, "rev-parse --git-path", name, error);
    *path = answer ? path_join(&repository->arena, repository->root, answer) : NULL;
    return answer ? 0 : -1;
}
