// What a header from outside the project is, by its path and its text.
#pragma once

#include "rewrite/base/text.h"

typedef enum {
    HEADER_SYSTEM,    // the C++ library's, or one that C can read as well
    HEADER_GATHERING, // it has no C++ itself, but by its looks it stands for headers that have
    HEADER_CXX,
} HeaderLanguage;

// `text` must be followed by a NUL.
HeaderLanguage header_language(Arena *scratch, const char *path, Text text);

// Whether the name of an include says that the header is not for a library's users.
bool header_is_private(const char *name);
