// What a prefix would bring to a source: its files, the macros at its end, and the names that it
// declares. It is made to be stored, so it has strings where a translation has symbols.
#pragma once

#include "rewrite/pp/translation.h"

typedef struct {
    size_t index;
    const char *path;

    // What it puts into every object file, used or not, as "the initialization of x" or "the
    // definition of f"; or NULL.
    const char *effect;
} PrefixFile;

typedef struct {
    uint64_t state; // see macro_state
    bool is_third_partys;
} PrefixMacro;

typedef struct Offer Offer;

// A declaration outside a class, in a list of those with the same name.
struct Offer {
    const PrefixFile *file;
    const char *space; // its namespace, as "boost::asio"; "" for the global one

    // Of a function: a class of the prefix that it takes, and the path of the file that defines
    // that. A third party's has one that it takes a pointer to apart. Any may be NULL.
    const char *key_type;
    const char *key_file;
    const char *pointee;

    DeclarationKind kind;
    bool is_library; // by its namespace, or as the allocation functions are
    bool is_third_party;
    bool is_generic;
    Arity arity;
    const Offer *next;
};

typedef struct {
    Map files; // a path to its PrefixFile
    VEC(const PrefixFile *) file_list;
    uint64_t tokens;
    Map macros;   // a name that it defines or undefines, to its PrefixMacro
    Map outcomes; // of its passages that have one, each with its file
    Map offers;   // a name to its first Offer
} Contents;

// Equal for identical definitions, and 0 for none.
static inline uint64_t macro_state(const Macro *macro)
{
    return macro && macro->kind >= MACRO_OBJECT ? macro->hash | 1 : 0;
}

// The tokens and declarations of the files that `base` has are left out. It may be NULL.
void contents_add_fields(Buffer *record, const Translation *read, const Contents *base);
Contents contents_take_fields(Text *record, Arena *arena);

// NULL when it does not have the file.
const PrefixFile *contents_file(const Contents *contents, const File *file);

// For each of its files by index: the step at which a translation first reads it, or NO_STEP.
const uint32_t *contents_first_steps(const Contents *contents, const Translation *translation,
                                     Arena *arena);

// Whether it has a passage that gave the same tokens as this one.
bool contents_have_outcome(const Contents *contents, const Passage *passage);

// Whether it is a variable whose initialization may run code. The library's may be initialized in
// any order, and do not count; nor do a third party's constants that are only computed.
bool variable_may_run_code(const Declaration *variable, const Passage *passage);
