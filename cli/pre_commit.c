#include "cli/pre_commit.h"

#include "rewrite/git/commit.h"

#include <stdlib.h>

// The framework runs in the root, so its names are git's.
static int are_all_staged(bool *are, const StringList *names, Error *error)
{
    Repository *repository = NULL;
    StringList staged = {0};
    int outcome = repository_open_current(&repository, ".", error);
    if (outcome == 0 && repository) {
        outcome = repository_staged_names(&staged, repository, error);
    }
    *are = !vec_any(name, names, !strings_contain(&staged, *name));
    repository_close(repository);
    return outcome;
}

int pre_commit_choose(Options *options, Error *error)
{
    // A configuration that pins an older entry has --staged.
    const char *base = getenv("PRE_COMMIT_FROM_REF");
    const char *tip = getenv("PRE_COMMIT_TO_REF");
    if (base && tip && (options->pre_commit || options->staged)) {
        options->staged = false;
        options->since = base;
        options->until = tip;
    } else if (options->pre_commit &&
               are_all_staged(&options->staged, &options->operands, error) != 0) {
        return -1;
    }

    // A change is judged whole. Otherwise the files are checked, as under --all-files.
    if (options->pre_commit && (options->staged || options->since)) {
        options->operands.count = 0;
    }
    return 0;
}
