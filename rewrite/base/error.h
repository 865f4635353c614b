// A function that can fail returns 0 or -1, and takes an Error last, which says why it failed.
#pragma once

#include "rewrite/base/text.h"

#include <errno.h>

typedef struct {
    // Names the file and the cause, as in "build/compile_commands.json:3:9: ',' expected".
    char message[4096];
} Error;

void error_write(Error *error, const char *format, ...) PRINTF_LIKE(2);

// For a caller that has no use for the message.
#define IGNORE_ERROR (&(Error){0})

// Sets the message and gives -1, for `return error_set(error, ...);`.
#define error_set(...) (error_write(__VA_ARGS__), -1)

// As error_set, with "PATH: cannot ACTION: " and the description of errno.
#define error_from_errno(error, path, action)                                                      \
    error_set((error), "%s: cannot %s: %s", (path), (action), strerror(errno))
