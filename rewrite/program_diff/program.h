// What one translation unit gives to the linker, in a form that no label, order or compiler shows
// through: a graph of functions and variables, and the order in which they are initialised.
#pragma once

#include "rewrite/base/map.h"

typedef enum {
    BINDING_DECLARED, // defined in another unit
    BINDING_REQUIRED, // defined whether or not this unit uses it
    BINDING_INLINE,   // defined in each unit that uses it
    BINDING_LOCAL,    // a function or constant of this unit alone, whose name means nothing
    BINDING_STATE,    // the same, but a variable: two copies of it are not as good as one
} Binding;

typedef struct Global Global;
typedef VEC(Global *) GlobalList;

// A function or a variable.
struct Global {
    const char *name; // mangled
    size_t index;     // in its program
    Binding binding;
    bool is_function;
    const char *linkage;   // with its visibility, section and alignment, in the compiler's words
    uint64_t digest;       // of its code or data, less the names of the globals in it
    GlobalList references; // those globals, in order
};

// An importer calls it before all its own initialisers. What it runs is the module's affair.
static inline bool is_module_initialiser(Text name)
{
    return text_starts_with(name, "_ZGI");
}

// A zeroed Program is empty.
typedef struct {
    GlobalList globals;
    GlobalList initialisers; // the functions that run before main, in order
    Map by_name;
} Program;

// The global of this name. One that is new is only declared.
NEVER_NULL Global *program_global(Program *program, Arena *arena, Text name);

bool global_is_local(const Global *global);

// As lines of text, for the cache.
void program_write(Buffer *text, const Program *program);

// Returns false for text that program_write did not make.
bool program_read(Program *program, Arena *arena, Text text);

// For these two, `file_names` are the last components of the paths that the unit has read, sorted.

// From LLVM's textual IR with unnamed values, on which no pass has run. (llvm_module.c)
Program program_from_llvm(Arena *arena, Text text, const StringList *file_names);

// From GCC's assembly for ELF, made without optimisation. (assembly.c)
Program program_from_assembly(Arena *arena, Text text, const StringList *file_names);
