// libgit2 is loaded when it is first needed. With the libraries that it brings for the network,
// that takes several milliseconds, which the launcher would otherwise pay for every source.
#pragma once

#include "rewrite/base/error.h"

#include <git2.h>
#include <git2/sys/repository.h>

// Each member is the function git_NAME.
#define LIBGIT2_FUNCTIONS(F)                                                                       \
    F(attr_get)                                                                                    \
    F(attr_value)                                                                                  \
    F(blob_free)                                                                                   \
    F(blob_lookup)                                                                                 \
    F(blob_rawcontent)                                                                             \
    F(blob_rawsize)                                                                                \
    F(buf_dispose)                                                                                 \
    F(commit_free)                                                                                 \
    F(commit_lookup)                                                                               \
    F(commit_tree)                                                                                 \
    F(diff_options_init)                                                                           \
    F(error_last)                                                                                  \
    F(ignore_path_is_ignored)                                                                      \
    F(index_entrycount)                                                                            \
    F(index_free)                                                                                  \
    F(index_get_byindex)                                                                           \
    F(index_new)                                                                                   \
    F(index_open)                                                                                  \
    F(libgit2_init)                                                                                \
    F(libgit2_opts)                                                                                \
    F(libgit2_shutdown)                                                                            \
    F(odb_hash)                                                                                    \
    F(oid_fromstr)                                                                                 \
    F(oid_streq)                                                                                   \
    F(oid_tostr)                                                                                   \
    F(patch_free)                                                                                  \
    F(patch_from_buffers)                                                                          \
    F(patch_to_buf)                                                                                \
    F(reference_name_to_id)                                                                        \
    F(repository_discover)                                                                         \
    F(repository_free)                                                                             \
    F(repository_open)                                                                             \
    F(repository_open_ext)                                                                         \
    F(repository_path)                                                                             \
    F(repository_set_index)                                                                        \
    F(repository_set_workdir)                                                                      \
    F(repository_workdir)                                                                          \
    F(tree_entry_filemode)                                                                         \
    F(tree_entry_id)                                                                               \
    F(tree_entry_name)                                                                             \
    F(tree_entry_type)                                                                             \
    F(tree_free)                                                                                   \
    F(tree_walk)

typedef struct {
// NOLINTNEXTLINE(bugprone-macro-parentheses): it is a declarator
#define LIBGIT2_MEMBER(name) __typeof__(git_##name) *name;
    LIBGIT2_FUNCTIONS(LIBGIT2_MEMBER)
} Libgit2;

extern Libgit2 libgit2;

// Fills that in. After a success, end with libgit2_stop. The two may be nested.
int libgit2_start(Error *error);
void libgit2_stop(void);
