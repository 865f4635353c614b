// Calling a library that dlopen has loaded, through a structure of pointers to its functions.
#pragma once

#include <stdbool.h>
#include <stddef.h>

typedef struct {
    const char *name;
    size_t member; // its offset in the structure
} LoadedFunction;

// Returns false if the library lacks one, which dlerror then names.
bool loader_bind(void *structure, void *library, const LoadedFunction *functions, size_t count);
