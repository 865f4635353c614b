// The library that the loader puts into a compiler which has no option for remapping a file. The
// compiler opens the user's own path and gets the copy, so its messages, its debug information and
// its search for neighbours stay as they are.
#pragma once

#include <limits.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <sys/stat.h>

// The environment variable that names the folder of the copies.
#define REMAP_VARIABLE "HUMIGRATE_REMAPPED_FILES"

// The library as a shared object. The build writes these.
extern const unsigned char REMAP_PRELOAD_BYTES[];
extern const size_t REMAP_PRELOAD_SIZE;

// A copy is named for the original's inode, and so is found by every path that leads there.
// Returns false if the name is too long.
static inline bool name_copy(char name[PATH_MAX], const char *folder, const struct stat *original)
{
    return snprintf(name, PATH_MAX, "%s/%ju-%ju", folder, (uintmax_t)original->st_dev,
                    (uintmax_t)original->st_ino) < PATH_MAX;
}
