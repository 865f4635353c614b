// The declarations of a source that code can come to use without naming them: operators, functions
// that their arguments lead to, specializations and deduction guides.
#pragma once

#include "rules/lookup/name_set.h"
#include "rules/lookup/name_table.h"

typedef struct {
    NameEntry entry;
    uint32_t step;

    // The key types, which code must work with to use the candidate. There are none if it takes any
    // type, or only the library's and the language's.
    VEC(const NameEntry *) keys;
    bool has_project_key;

    bool is_associated; // see is_found_at_instantiation
} Candidate;

// The candidates of one passage.
typedef struct {
    uint32_t first;
    uint32_t count;
    uint64_t identity; // equal for the same candidates with the same key types, in any source
} CandidateGroup;

typedef struct {
    VEC(Candidate) all;
    VEC(CandidateGroup) groups;

    NameSet third_party_names;   // every name that a third party's header spells
    NameSet third_party_callees; // the names that such a header may call unqualified
    NameSet third_party_templates;
    uint64_t third_party_identity; // equal for sources with the same third-party files
} Candidates;

const Candidates *candidates_of(Arena *arena, const NameTable *source);

// The standard library's names, separated by spaces, whose use can call or instantiate the
// declaration. Returns NULL if the declaration is no known customization point.
const char *customization_users(const Declaration *declaration);

// Whether an instantiation finds a function that it can call, wherever that was declared.
bool is_found_at_instantiation(const NameTable *names, const NameEntry *function);

// What a name in the signature of `user` means, through any aliases; or NULL.
const NameEntry *resolve_type(const NameTable *names, const NameEntry *user, const TypeName *type);

// The scan takes `Box box(NAME);` for a function. It is a variable if NAME is no type's.
bool is_misread_variable(const NameTable *names, const Declaration *function);

// The declaration as lookup corrects the scan. For a misread variable, that is a copy in `arena`
// which defines a dynamically initialized variable. For any other, it is the declaration itself.
const Declaration *corrected_declaration(Arena *arena, const NameTable *names,
                                         const Declaration *declaration);

// Whether a file includes the definition of a type. Code that lacks it can only pass such an object
// on, and must get that from a name which it spells.
bool file_defines_type(const NameTable *names, const File *file, const NameEntry *type);

static inline bool is_overload(const Declaration *declaration)
{
    return declaration->kind == DECLARES_FUNCTION && !declaration->is_specialization;
}

static inline bool is_specialization(const Declaration *declaration)
{
    return declaration->kind == DECLARES_SPECIALIZATION || declaration->is_specialization;
}
