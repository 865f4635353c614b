// Implicit uses: where a header's code would use a declaration without naming it, if it could see
// that declaration. They depend on the header and the declaration, not on the source that has both.
#pragma once

#include "rules/dependency/dependency.h"

#define NO_USE UINT32_MAX // in place of the offset of a use site

typedef enum {
    IMPLICIT_IN_TEMPLATE,    // a template finds it from its definition, and not by its arguments
    IMPLICIT_DIRECT,         // the code applies the operator or makes the call
    IMPLICIT_IN_FUNCTION,    // an instantiation for a function does so, at the translation's end
    IMPLICIT_IN_CONSTANT,    // any other instantiation does so, perhaps at once
    IMPLICIT_NEEDS_CLASS,    // the code needs the class to be complete
    IMPLICIT_CONVERTS_CLASS, // the code converts the class to a base
} ImplicitUseKind;

typedef struct {
    ImplicitUseKind kind;
    uint32_t offset;
    const Passage *passage;
    const Scope *space;
    bool needs_visibility; // it counts only if the declaration is visible from `space`
    uint32_t candidate;    // the index of the candidate in its CandidateGroup
} ImplicitUse;

typedef VEC(ImplicitUse) ImplicitUseList;

// The files of a unit that are searched. The rest of its text only says what their names mean.
typedef struct {
    RuleContext *context;
    UnitText *text;
    PointerMap files;
    NodeList nodes; // of those files; filled when it is first needed
} SearchedFiles;

// Whether a use at this node is wanted. A list has only the first use of each kind in each passage
// and namespace.
static inline bool wants_use(const ImplicitUseList *uses, const SearchedFiles *searched,
                             ImplicitUseKind kind, const ReferrerNode *node)
{
    return pointer_map_has(&searched->files, node->passage->file) &&
           !vec_any(each, uses,
                    each->kind == kind && each->passage == node->passage &&
                        each->space == node->referrer->space);
}

static inline void add_use(ImplicitUseList *uses, Arena *arena, const ReferrerNode *node,
                           ImplicitUse use)
{
    if (use.offset != NO_USE) {
        use.passage = node->passage;
        use.space = node->referrer->space;
        vec_push(arena, uses, use);
    }
}

ImplicitUseList uses_of_candidate(SearchedFiles *searched, const Candidate *candidate);
ImplicitUseList uses_of_class(const SearchedFiles *searched, const NameEntry *definition);

// False if a header of the context's source is known not to use the candidate, or always sees it.
bool header_may_use(RuleContext *context, File *header, const Candidate *candidate);
