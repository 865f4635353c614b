// `humigrate hook install|uninstall`.
#include "cli/commands/commands.h"
#include "cli/project.h"
#include "rewrite/base/cache.h"
#include "rewrite/base/file.h"
#include "rewrite/base/limits.h"
#include "rewrite/base/path.h"
#include "rewrite/base/process.h"
#include "rewrite/git/commit.h"

#include <sys/stat.h>
#include <unistd.h>

// The second line marks the hook, and has a digest of the rest, which shows an edit.
#define HEAD "#!/bin/sh\n# humigrate hook, format 1, "
#define EARLIER_NAME "pre-commit.before-humigrate"

typedef enum {
    HOOK_NONE,
    HOOK_OURS,
    HOOK_EDITED,
    HOOK_FOREIGN,
} HookState;

typedef struct {
    Arena *arena;
    const char *path;
    const char *earlier; // where a foreign hook is kept, and still run from
    Terminal terminal;
} Hook;

static bool exists(const char *path)
{
    struct stat status;
    return lstat(path, &status) == 0;
}

static HookState state_of(const Hook *hook)
{
    Text text;
    Text digest;
    Error ignored;
    if (file_read(&text, hook->arena, hook->path, LIMIT_FILE_SIZE, &ignored) != 0 ||
        !text_starts_with(text, HEAD)) {
        return exists(hook->path) ? HOOK_FOREIGN : HOOK_NONE;
    }
    text = text_slice(text, sizeof(HEAD) - 1, text.length);
    return text_split(&digest, &text, '\n') && text_is(digest, cache_digest(hook->arena, text))
               ? HOOK_OURS
               : HOOK_EDITED;
}

// The hook's text. Editors and desktop clients often run git with a short PATH, so it has this
// program's path.
static const char *script(Arena *arena)
{
    const char *self = path_resolve(arena, "/proc/self/exe");
    const char *body = string_format(
        arena,
        "# `humigrate hook uninstall` removes it, and puts back the hook that was here.\n"
        "earlier=\"$(dirname \"$0\")/" EARLIER_NAME "\"\n"
        "if [ -x \"$earlier\" ]; then \"$earlier\" \"$@\" || exit; fi\n"
        "program=$(command -v humigrate) || program=%s\n"
        "exec \"$program\" --staged\n",
        shell_quote(arena, self ? self : "humigrate"));
    return string_format(arena, HEAD "%s\n%s", cache_digest(arena, text_of(body)), body);
}

static int install(const Hook *hook, Error *error)
{
    HookState state = state_of(hook);
    if (state == HOOK_OURS || state == HOOK_EDITED) {
        terminal_format(&hook->terminal, STYLE_PLAIN, "The hook is installed already: %s\n",
                        hook->path);
        return 0;
    }
    if (state == HOOK_FOREIGN && exists(hook->earlier)) {
        return error_set(error, "%s: it and %s are both there; merge them, and install again",
                         hook->path, EARLIER_NAME);
    }

    const char *partial = string_format(hook->arena, "%s.humigrate-new", hook->path);
    file_make_folders(hook->arena, path_folder(hook->arena, hook->path));
    int result = file_write(partial, text_of(script(hook->arena)), error);
    if (result == 0 && (chmod(partial, 0755) != 0 ||
                        (state == HOOK_FOREIGN && rename(hook->path, hook->earlier) != 0) ||
                        rename(partial, hook->path) != 0)) {
        result = error_from_errno(error, hook->path, "write");
    }
    unlink(partial);
    if (result == 0) {
        terminal_format(&hook->terminal, STYLE_PLAIN, "Installed %s.%s\n", hook->path,
                        state == HOOK_FOREIGN ? " The hook that was there is now " EARLIER_NAME
                                                ", and runs first."
                                              : "");
    }
    return result;
}

static int uninstall(const Hook *hook, Error *error)
{
    HookState state = state_of(hook);
    if (state == HOOK_EDITED) {
        return error_set(error,
                         "%s: it has been edited, so it was left; take humigrate out of it by hand",
                         hook->path);
    }
    if (state != HOOK_OURS) {
        terminal_format(&hook->terminal, STYLE_PLAIN, "humigrate's hook is not installed.\n");
        return 0;
    }

    bool restores = exists(hook->earlier);
    if ((restores ? rename(hook->earlier, hook->path) : unlink(hook->path)) != 0) {
        return error_from_errno(error, hook->path, "remove");
    }
    terminal_format(&hook->terminal, STYLE_PLAIN, "Removed the hook%s.\n",
                    restores ? ", and put back the earlier one" : "");
    return 0;
}

static int change_hook(Project *project, const char *verb, Error *error)
{
    const char *folder = NULL;
    if (!project->tree.repository) {
        return error_set(error, "%s: not in a git repository", project->tree.root);
    }
    if (repository_git_path(&folder, project->tree.repository, "hooks", error) != 0) {
        return -1;
    }

    Arena *arena = &project->arena;
    Hook hook = {arena, path_join(arena, folder, "pre-commit"),
                 path_join(arena, folder, EARLIER_NAME),
                 terminal_on(stdout, project->options->color)};
    return string_equal(verb, "install") ? install(&hook, error) : uninstall(&hook, error);
}

Status command_hook(const Options *options, Error *error)
{
    if (options->operands.count != 1 ||
        !words_contain("install uninstall", text_of(options->operands.items[0]))) {
        error_write(error, "hook takes install or uninstall");
        return STATUS_FAILED;
    }

    Project project;
    bool is_done = project_locate(&project, options, &(StringList){0}, error) == 0 &&
                   change_hook(&project, options->operands.items[0], error) == 0;
    project_close(&project);
    return is_done ? STATUS_DONE : STATUS_FAILED;
}
