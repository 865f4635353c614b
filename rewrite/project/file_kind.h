// What a file's name says about it.
#pragma once

#include <stdbool.h>

typedef enum {
    LANGUAGE_OTHER, // assembly, Objective-C, CUDA and whatever else has no header units
    LANGUAGE_C,
    LANGUAGE_CXX,
} Language;

typedef enum {
    FILE_OTHER,
    FILE_C,
    FILE_CXX,
    FILE_MODULE, // .cppm and its kin
    FILE_HEADER,
    FILE_FRAGMENT, // .inc, .def and the like, which are meant to be textual
} FileKind;

static inline bool file_kind_is_source(FileKind kind)
{
    return kind == FILE_C || kind == FILE_CXX || kind == FILE_MODULE;
}

// Whether other files include or import such a file.
static inline bool file_kind_is_interface(FileKind kind)
{
    return kind == FILE_MODULE || kind == FILE_HEADER || kind == FILE_FRAGMENT;
}

FileKind file_kind_of(const char *path);

// In lower case, without dots, and separated by single spaces.
const char *file_kind_extensions(FileKind kind);

// Whether the file is C or C++.
bool file_is_native(const char *path);

// Whether the file is a source in another language that has the C preprocessor.
bool file_is_foreign_source(const char *path);
