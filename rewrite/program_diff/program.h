// What one translation unit gives to the linker, in a form that no label, order or compiler shows
// through: a graph of functions and variables, and the order in which they are initialised.
#pragma once

#include "rewrite/base/map.h"

typedef enum {
    BINDING_DECLARED, // defined in another unit
    BINDING_REQUIRED, // defined whether or not this unit uses it
    BINDING_INLINE,   // defined in each unit that uses it
    BINDING_LOCAL,    // a function or constant of this unit alone, whose name means nothing
    BINDING_STATE,    // a variable of this unit alone: two copies of it are not as good as one
} Binding;

typedef struct Global Global;
typedef VEC(Global *) GlobalList;

// A function or a variable.
struct Global {
    const char *name; // mangled
    size_t index;     // its position among the program's globals
    Binding binding;
    bool is_function;
    const char *linkage;   // the compiler's words for it, with visibility, section and alignment
    uint64_t digest;       // a hash of its code or data, less the names of the globals in it
    GlobalList references; // those globals, in order
};

// Whether the compiler has made and numbered the global, as it does a string's array.
bool global_is_literal(const Global *global); // names.c

// The variable that a function of the compiler's making initialises, or NULL.
const Global *global_initialised_by(const Global *function); // names.c

// The global's name as in the source, or words for it. It stays mangled where c++filt is missing.
const char *global_describe(Arena *arena, const Global *global); // names.c

// An importer calls a named module's initialiser before all its own, and the call is not compared.
static inline bool is_module_initialiser(Text name)
{
    return text_starts_with(name, "_ZGI");
}

// Start one as `(Program){arena}`.
typedef struct {
    Arena *arena;
    GlobalList globals;
    GlobalList initialisers; // the functions that run before main, in order
    Map by_name;
} Program;

// The global of this name. One that is new is only declared.
NEVER_NULL Global *program_global(Program *program, Text name);

// Appends words to the `linkage` of a global.
void program_add_linkage(Program *program, Global *global, Text words);

typedef enum {
    SAME_LINKAGE,
    MAY_BECOME_INLINE, // a function or constant of the unit alone may come to be shared with others
} LinkageRule;

// The first difference between two builds of a source, as in "main refers to g() instead of f()";
// NULL when there is none. (difference.c)
const char *program_difference(Arena *arena, const Program *before, const Program *after,
                               LinkageRule rule);

// Writes the program as a record for the cache.
void program_write(Buffer *record, const Program *program);

// Returns false for a record that program_write did not make.
bool program_read(Program *program, Arena *arena, Text record);

// Below, `file_names` are the last components of the paths that the unit has read, sorted.

// Reads LLVM's textual IR with unnamed values, on which no pass has run. (llvm_module.c)
Program program_from_llvm(Arena *arena, Text text, const StringList *file_names);

// Reads GCC's assembly for ELF, made without optimisation. (assembly.c)
Program program_from_assembly(Arena *arena, Text text, const StringList *file_names);

// Hashes a quoted string of a compiler's output, less the folders before each of `file_names`. A
// header's path is spelled as the include has led to it, but in full inside a header unit. Programs
// hold such paths for std::source_location, and in names like "(lambda at a.h:1:2)".
uint64_t hash_without_folders(Arena *arena, Text quoted, const StringList *file_names);
