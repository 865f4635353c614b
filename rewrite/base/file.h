// Reading, writing, listing and removing whole files and folders.
#pragma once

#include "rewrite/base/error.h"
#include "rewrite/base/limits.h"
#include "rewrite/base/path.h"

#include <sys/stat.h>
#include <unistd.h>

// Reads a regular file of at most `limit` bytes, and puts a NUL after them. It never waits on a
// FIFO or a device.
int file_read(Text *bytes, Arena *arena, const char *path, size_t limit, Error *error);

// The bytes of a file, or none if it cannot be read.
Text read_or_empty(Arena *arena, const char *path);

// Writes all of `bytes`. Returns -1 with errno set.
int file_write_all(int descriptor, Text bytes);

// These follow symbolic links.
bool file_exists(const char *path);
bool file_is_regular(const char *path);
bool file_is_folder(const char *path);
double file_time(const char *path); // the time of the last write in seconds, or 0 for no file

// Whether the folder has one of the entries in `names`, which are separated by single spaces.
bool folder_holds_any(Arena *arena, const char *folder, const char *names);

// As `mkdir -p`. Returns -1 with errno set.
int file_make_folders(Arena *arena, const char *path);

// Creates or overwrites a file in place. For a user's sources see edit/safe_write.c.
int file_write(const char *path, Text bytes, Error *error);

// The names in a folder, sorted; none when it cannot be read.
StringList file_list_folder(Arena *arena, const char *path);

// As `rm -r`. What cannot be removed stays.
void file_remove_tree(Arena *arena, const char *path);

// Makes a new, private folder in `parent`, or if that is NULL among the temporary files.
int file_make_temporary_folder(const char **path, Arena *arena, const char *parent, Error *error);
