#include "rewrite/git/merge_text.h"

#include <git2.h>

static git_merge_file_input file_of(Text text)
{
    return (git_merge_file_input){GIT_MERGE_FILE_INPUT_VERSION, text.data, text.length};
}

bool merge_text(MergedText *merged, Arena *arena, const MergeInput *input)
{
    // Git merges with the histogram diff, which libgit2 does not offer. On edits to includes, its
    // default agrees with that more often than its patience diff does.
    git_merge_file_options options = {GIT_MERGE_FILE_OPTIONS_VERSION, "base", "ours", "theirs",
                                      .marker_size = input->marker_size};
    options.flags |= string_equal(input->style, "diff3") ? GIT_MERGE_FILE_STYLE_DIFF3 : 0;
    options.flags |= string_equal(input->style, "zdiff3") ? GIT_MERGE_FILE_STYLE_ZDIFF3 : 0;

    git_libgit2_init();
    git_merge_file_input files[] = {file_of(input->base), file_of(input->ours),
                                    file_of(input->theirs)};
    git_merge_file_result result = {0};
    bool is_merged = git_merge_file(&result, &files[0], &files[1], &files[2], &options) == 0 &&
                     (result.automergeable || result.len > 0);
    *merged = (MergedText){{string_copy(arena, (Text){result.ptr, result.len}), result.len},
                           !result.automergeable};
    git_merge_file_result_free(&result);
    git_libgit2_shutdown();
    return is_merged;
}
