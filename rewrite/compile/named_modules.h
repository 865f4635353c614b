// Builds the named modules that a command is not given: the library's, and a check's own.
#pragma once

#include "rewrite/compile/invocation.h"

// Which named modules a source imports, as a set of these bits.
enum { IMPORTS_STD = 1, IMPORTS_COMPAT = 2, IMPORTS_OTHER = 4 };
typedef unsigned NamedImports;

NamedImports named_import(Text module);
NamedImports named_imports_of(const Translation *translation);

// Adds a module to the compilation's `modules` and `module_options`, unless the command supplies
// it. With no `source`, it is only taken from the cache.
CompileStatus provide_module(Compilation *compilation, const char *module, const char *source);

// Provides those of the library's modules that such imports need.
CompileStatus provide_std(Compilation *compilation, NamedImports imports);
