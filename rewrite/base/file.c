#include "rewrite/base/file.h"

#include <errno.h>
#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

static int read_open_file(Text *bytes, Arena *arena, int descriptor, const char *path, size_t limit,
                          Error *error)
{
    struct stat status;
    if (fstat(descriptor, &status) != 0) {
        return error_from_errno(error, path, "read");
    }
    if (!S_ISREG(status.st_mode)) {
        return error_set(error, "%s: not a regular file", path);
    }
    size_t size = (size_t)status.st_size;
    if (size > limit) {
        return error_set(error, "%s: larger than the limit of %zu MiB", path, limit >> 20);
    }

    char *data = arena_alloc_raw(arena, size + 1);
    size_t length = 0;
    while (length < size) {
        ssize_t got = read(descriptor, data + length, size - length);
        if (got == 0) {
            break;
        }
        if (got < 0 && errno != EINTR) {
            return error_from_errno(error, path, "read");
        }
        length += got > 0 ? (size_t)got : 0;
    }
    data[length] = '\0';
    *bytes = (Text){data, length};
    return 0;
}

int file_read(Text *bytes, Arena *arena, const char *path, size_t limit, Error *error)
{
    int descriptor = open(path, O_RDONLY | O_CLOEXEC | O_NONBLOCK | O_NOCTTY);
    if (descriptor < 0) {
        return error_from_errno(error, path, "read");
    }

    int result = read_open_file(bytes, arena, descriptor, path, limit, error);
    close(descriptor);
    return result;
}

int file_write_all(int descriptor, Text bytes)
{
    while (bytes.length > 0) {
        ssize_t written = write(descriptor, bytes.data, bytes.length);
        if (written < 0 && errno != EINTR) {
            return -1;
        }
        bytes = text_slice(bytes, written > 0 ? (size_t)written : 0, bytes.length);
    }
    return 0;
}

bool file_is_regular(const char *path)
{
    struct stat status;
    return stat(path, &status) == 0 && S_ISREG(status.st_mode);
}

bool file_is_folder(const char *path)
{
    struct stat status;
    return stat(path, &status) == 0 && S_ISDIR(status.st_mode);
}
