// The state in which a translation starts: everything that a command line gives the preprocessor.
#pragma once

#include "rewrite/pp/search.h"

typedef VEC(const Macro *) MacroList;

typedef struct {
    const Toolchain *toolchain;
    const SearchPath *search;
    const MacroList *predefined;
    MacroList command_line; // -D and -U, in order
    const Folder *directory;
    VEC(Symbol *) forced_includes; // the compiler's own come first
    bool is_precompiled;           // the forced includes come from a precompiled header
    const char *doubt;             // why the compiler may start in another state, or NULL
    StringList warning_flags;
} Setup;

// Flags that preprocess alike get one pointer.
const Setup *setup_for(Worker *worker, const Flags *flags);

// The setup without the command's forced includes, which is how the library's modules are built.
const Setup *setup_without_prelude(Worker *worker, const Setup *setup);
