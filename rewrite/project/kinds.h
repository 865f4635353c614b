// What a file's name says about it.
#pragma once

typedef enum {
    FILE_OTHER,
    FILE_C,
    FILE_CXX,
    FILE_MODULE, // .cppm and its kin
    FILE_HEADER,
    FILE_FRAGMENT, // .inc, .def and the like, which are meant to be pasted
} FileKind;

FileKind file_kind_of(const char *path);

#define file_kind_is_source(kind) ((kind) >= FILE_C && (kind) <= FILE_MODULE)
