// True header units, each built alone.
#pragma once

#include "rewrite/compile/invocation.h"

// Why this compiler cannot be given the source's header units, or NULL.
const char *why_no_units(const Compilation *compilation);

// Finds or builds the unit of the header at a resolved path.
CompileStatus provide_unit(const StoredUnit **unit, Compilation *compilation, const char *path);

// Finds or builds the units that the compiler must be given for a translation's imports.
CompileStatus provide_units(ModuleFileList *units, Compilation *compilation,
                            const Translation *written);

// Whether the command has Clang's module maps only to check who includes what, as Bazel's has.
bool command_has_layering(const CommandLine *line);

// Adds the arguments that make the compiler use the units, and removes those for layering.
void add_unit_arguments(StringList *arguments, const Compilation *compilation,
                        const ModuleFileList *units);

// Builds the named modules that a command is not given: the library's, and a check's own.
// (named_modules.c)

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
