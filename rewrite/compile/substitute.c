#include "rewrite/compile/substitute.h"

#include "rewrite/base/cache.h"
#include "rewrite/base/file.h"
#include "rewrite/base/path.h"
#include "rewrite/compile/substitute_name.h"

#include <fcntl.h>

int substitute_write(const char *folder, const char *path, Text text, Error *error)
{
    struct stat original;
    char name[PATH_MAX];
    if (stat(path, &original) != 0) {
        return error_from_errno(error, path, "read");
    }
    if (!name_substitute(name, folder, &original)) {
        return error_set(error, "%s: the path is too long", folder);
    }
    if (file_write(name, text, error) != 0) {
        return -1;
    }
    const struct timespec times[] = {original.st_atim, original.st_mtim};
    return utimensat(AT_FDCWD, name, times, 0) == 0 ? 0 : error_from_errno(error, name, "write");
}

// Whether it preprocesses, without a word, a file that has an error and whose substitute has none.
static bool takes_substitute(Compilation *compilation)
{
    Arena *arena = compilation->arena;
    Invocation trial = {.substitutes = compilation_work_folder(compilation)};
    const char *path = trial.substitutes ? path_join(arena, trial.substitutes, "trial.cpp") : NULL;
    if (!path || file_write(path, text_of("#error\n"), compilation->error) != 0 ||
        substitute_write(trial.substitutes, path, text_of(""), compilation->error) != 0) {
        return false;
    }

    vec_push(arena, &trial.arguments, compilation->toolchain->program);
    strings_add_words(&trial.arguments, arena, "-E -nostdinc");
    vec_push(arena, &trial.arguments, path);
    ProcessResult earlier = compilation->result->process;
    compilation->result->process = (ProcessResult){0};
    bool takes = compilation_run(compilation, &trial) == 0 &&
                 !text_contains(compilation->result->process.errors, "LD_PRELOAD");
    compilation->result->process = earlier;
    return takes;
}

const char *why_no_substitutes(Compilation *compilation)
{
    Arena *arena = compilation->arena;
    const char *proof = cache_path(arena, compilation->store.folder, CACHE_VERDICTS,
                                   text_of(cache_stamp(arena, compilation->toolchain->program)));
    Text nothing;
    if (cache_load(&nothing, arena, proof)) {
        return NULL;
    }
    if (!takes_substitute(compilation)) {
        return string_format(arena,
                             "%s cannot be shown other text for a file, because LD_PRELOAD has no "
                             "effect on it",
                             compilation->toolchain->program);
    }
    cache_store(arena, proof, text_of(""));
    return NULL;
}
