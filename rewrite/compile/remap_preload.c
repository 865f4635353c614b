// What the compiler opens with fopen is left alone, so its messages quote the user's own lines.
#include "rewrite/compile/remap_preload.h"

#include "rewrite/base/preload.h"

#include <stdlib.h>
#include <unistd.h>

// NOLINTBEGIN(misc-use-internal-linkage): the loader calls them
int preload_open(const char *path, int flags, ...) REPLACES("open");
int preload_open64(const char *path, int flags, ...) ALSO_REPLACES("open64", "open");
// NOLINTEND(misc-use-internal-linkage)

int preload_open(const char *path, int flags, ...)
{
    va_list rest;
    va_start(rest, flags);
    int file = openat(AT_FDCWD, path, flags, open_mode(flags, &rest));
    va_end(rest);

    const char *folder = getenv(REMAP_VARIABLE);
    struct stat status;
    char name[PATH_MAX];
    if (file < 0 || !folder || (flags & O_ACCMODE) != O_RDONLY || fstat(file, &status) != 0 ||
        !name_copy(name, folder, &status)) {
        return file;
    }

    int copy = openat(AT_FDCWD, name, O_RDONLY | (flags & O_CLOEXEC));
    if (copy < 0) {
        return file;
    }
    close(file);
    return copy;
}
