// What a header from outside the project is, by its path and its text.
#pragma once

#include "rewrite/base/text.h"

typedef enum {
    HEADER_SYSTEM,   // a header of the C++ library, or one that C can read as well
    HEADER_UMBRELLA, // a header with no C++ of its own, which seems to include some
    HEADER_CXX,
} HeaderLanguage;

// `text` must be followed by a NUL.
HeaderLanguage header_language(Arena *scratch, const char *path, Text text);

// Whether a package manager has filled the folder.
bool folder_holds_packages(Arena *scratch, const char *path);

// Whether the path is such a folder below the root, or lies in one. Both are resolved.
bool lies_in_package_folder(Arena *scratch, const char *root, const char *path);

// Whether the name of an include says that the header is not for a library's users.
bool header_is_private(const char *name);
