// Where the preloaded library finds the text that stands in for a file.
#pragma once

#include <limits.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <sys/stat.h>

// Names the folder of the substitutes.
#define SUBSTITUTES_VARIABLE "HUMIGRATE_SUBSTITUTES"

// A substitute is named for the original's inode, and so is found by every path that leads there.
// Returns false if the name is too long.
static inline bool name_substitute(char name[PATH_MAX], const char *folder,
                                   const struct stat *original)
{
    return snprintf(name, PATH_MAX, "%s/%ju-%ju", folder, (uintmax_t)original->st_dev,
                    (uintmax_t)original->st_ino) < PATH_MAX;
}
