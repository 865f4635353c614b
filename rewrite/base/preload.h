// For a library that the loader puts into another program, to replace functions of the C library.
#pragma once

#include <fcntl.h>
#include <stdarg.h>

// Most of those functions have two names.
#define REPLACES(name) __asm__(name) __attribute__((visibility("default")))
#define ALSO_REPLACES(name, first) REPLACES(name) __attribute__((alias(first)))

// The third argument of open, which is there only if a file may be made.
static inline mode_t open_mode(int flags, va_list *rest)
{
    return (flags & O_CREAT) || (flags & O_TMPFILE) == O_TMPFILE ? va_arg(*rest, mode_t) : 0;
}
