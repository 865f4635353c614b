// The declarations of a source that code can come to use without naming them: operators, functions
// that their arguments lead to, specializations and deduction guides.
#pragma once

#include "rules/judge/name_set.h"
#include "rules/judge/names.h"

typedef struct {
    Known known;
    uint32_t step;

    // The types that code must have in hand to meet it; none if it takes any type, or only the
    // library's and the language's.
    VEC(const Known *) keys;
    bool has_project_key;

    // It shares a namespace with one of its types, so every instantiation finds it wherever it
    // was declared.
    bool is_associated;
} Candidate;

typedef struct {
    VEC(Candidate) candidates;

    // Of the libraries other than the standard one:
    NameSet third_party_names;   // all that they spell
    NameSet third_party_callees; // what they may call unqualified
    NameSet third_party_templates;
    uint64_t third_party_identity; // equal for sources with the same files of theirs
} Candidates;

Candidates candidates_of(Arena *arena, const Names *source);

// What a name in the signature of `user` means, through any aliases; or NULL.
const Known *resolve_type(const Names *names, const Known *user, const TypeName *type);

// Whether a file includes the definition of a type. Code that lacks it can only pass such an object
// on, and must get that from a name which it spells.
bool file_defines_type(const Names *names, const File *file, const Known *type);

static inline bool is_overload(const Declaration *declaration)
{
    return declaration->kind == DECLARES_FUNCTION && !declaration->is_specialization;
}

static inline bool is_specialization(const Declaration *declaration)
{
    return declaration->kind == DECLARES_SPECIALIZATION || declaration->is_specialization;
}
