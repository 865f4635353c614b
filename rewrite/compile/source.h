// Preprocesses a compilation's source and headers.
#pragma once

#include "rewrite/compile/compilation.h"

// A new preprocessor for the command's files. The caller frees its engine.
Worker *compilation_new_worker(const Compilation *compilation, EngineSettings settings);

// Gives the compilation its worker, and looks for the source. Returns false if that is not there.
bool compilation_find_source(Compilation *compilation, ReadingDepth depth);

// Does so with the worker of `lead`, and returns false too if that would read the source otherwise.
// The compilation must then not be closed.
bool compilation_share_worker(Compilation *compilation, const Compilation *lead);

void compilation_read_source(Compilation *compilation);

// Preprocesses another file with the command's options.
const Translation *compilation_read(const Compilation *compilation, const char *path,
                                    ReadingMode mode);

// Whether the compiler keeps quiet about the file: it is the compiler's own, or under -isystem.
bool compilation_is_system(const Compilation *compilation, const File *file);

// Maps each project file of a translation of the source to its path as the compiler would spell it.
// Build tools compare paths as text, and __FILE__ shows them.
Map spell_files(const Compilation *compilation, const Translation *read);
const char *spelling_of(const Map *spellings, const File *file);

// Whether the passage has replaced one of these macros, whose names are separated by single spaces.
bool passage_expands(const Passage *passage, const char *builtins);
