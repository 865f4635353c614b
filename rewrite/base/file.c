#include "rewrite/base/file.h"

#include <dirent.h>
#include <fcntl.h>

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
        ssize_t got = TEMP_FAILURE_RETRY(read(descriptor, data + length, size - length));
        if (got == 0) {
            break;
        }
        if (got < 0) {
            return error_from_errno(error, path, "read");
        }
        length += (size_t)got;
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

Text read_or_empty(Arena *arena, const char *path)
{
    Text bytes;
    return file_read(&bytes, arena, path, LIMIT_FILE_SIZE, IGNORE_ERROR) == 0 ? bytes : text_of("");
}

int file_write_all(int descriptor, Text bytes)
{
    while (bytes.length > 0) {
        ssize_t written = TEMP_FAILURE_RETRY(write(descriptor, bytes.data, bytes.length));
        if (written < 0) {
            return -1;
        }
        bytes = text_slice(bytes, (size_t)written, bytes.length);
    }
    return 0;
}

double file_time(const char *path)
{
    struct stat status;
    return stat(path, &status) == 0
               ? (double)status.st_mtim.tv_sec + ((double)status.st_mtim.tv_nsec / 1e9)
               : 0;
}

bool folder_holds_any(Arena *arena, const char *folder, const char *names)
{
    StringList list = words_list(arena, names);
    return vec_any(name, &list, file_exists(path_join(arena, folder, *name)));
}

bool file_exists(const char *path)
{
    return access(path, F_OK) == 0;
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

int file_make_folders(Arena *arena, const char *path)
{
    if (mkdir(path, 0777) == 0 || errno == EEXIST) {
        return 0;
    }

    const char *parent = path_folder(arena, path);
    if (errno != ENOENT || string_equal(parent, path) || file_make_folders(arena, parent) != 0) {
        return -1;
    }
    return mkdir(path, 0777) == 0 || errno == EEXIST ? 0 : -1;
}

int file_write(const char *path, Text bytes, Error *error)
{
    int descriptor = open(path, O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0666);
    if (descriptor < 0) {
        return error_from_errno(error, path, "write");
    }

    bool is_written = file_write_all(descriptor, bytes) == 0;
    return close(descriptor) == 0 && is_written ? 0 : error_from_errno(error, path, "write");
}

StringList file_list_folder(Arena *arena, const char *path)
{
    StringList names = {0};
    DIR *folder = opendir(path);
    if (!folder) {
        return names;
    }

    for (const struct dirent *entry = readdir(folder); entry; entry = readdir(folder)) {
        if (!string_is_one_of(entry->d_name, ". ..")) {
            vec_push(arena, &names, string_clone(arena, entry->d_name));
        }
    }
    closedir(folder);
    vec_sort(&names, string_compare);
    return names;
}

void file_remove_tree(Arena *arena, const char *path)
{
    if (unlink(path) == 0) {
        return;
    }

    vec_each_of (name, file_list_folder(arena, path)) {
        file_remove_tree(arena, path_join(arena, path, *name));
    }
    rmdir(path);
}

int file_make_temporary_folder(const char **path, Arena *arena, const char *parent, Error *error)
{
    const char *usual = getenv("TMPDIR");
    if (!parent) {
        parent = usual && usual[0] == '/' ? usual : "/tmp";
    }
    *path = mkdtemp(string_format(arena, "%s/humigrate-XXXXXX", parent));
    return *path ? 0 : error_from_errno(error, parent, "make a folder in it");
}
