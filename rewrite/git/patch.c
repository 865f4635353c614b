#include "rewrite/git/patch.h"

#include "rewrite/git/state.h"

#include <string.h>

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
        result = git_failure(error, change->name);
    }
    git_buf_dispose(&text);
    git_patch_free(difference);
    return result;
}

int patch_write(Buffer *patch, const ChangeList *changes, Error *error)
{
    git_libgit2_init();
    int result = 0;
    for (size_t index = 0; index < changes->count && result == 0; index++) {
        result = add_change(patch, &changes->items[index], error);
    }
    git_libgit2_shutdown();
    return result;
}
