// Where in C++ a point of the text stands. Scopes are interned, and the global one is NULL.
#pragma once

#include "rewrite/base/map.h"
#include "rewrite/lex/symbol.h"

typedef enum {
    SCOPE_NAMESPACE,
    SCOPE_INLINE_NAMESPACE,
    SCOPE_UNNAMED_NAMESPACE,
    SCOPE_EXTERN_C,
    SCOPE_EXTERN_CXX,
    SCOPE_EXPORT,
    SCOPE_CLASS,
    SCOPE_CLASS_TEMPLATE,
    SCOPE_ENUMERATION, // it has a name only if it is scoped
    SCOPE_BLOCK,       // the braces of a function or an initializer
    SCOPE_DECLARATION, // the middle of a declaration
} ScopeKind;

typedef struct Scope Scope;

struct Scope {
    const Scope *parent;
    Symbol *name; // of a namespace or class, if it has one
    ScopeKind kind;
    bool in_template;
    bool in_unnamed_namespace;

    // The named, non-inline namespaces around it and nothing else: where lookup finds its names.
    const Scope *space;
};

const Scope *scope_enter(SharedMap *scopes, Arena *arena, const Scope *parent, ScopeKind kind,
                         Symbol *name);

// `inner`, but with `outer` for a parent: `namespace a::b {` opens two scopes, and one brace closes
// both.
const Scope *scope_closing_to(SharedMap *scopes, Arena *arena, const Scope *inner,
                              const Scope *outer);

static inline const Scope *scope_space(const Scope *scope)
{
    return scope ? scope->space : NULL;
}

bool scope_has_c_linkage(const Scope *scope);
bool scope_is_class(const Scope *scope);

// Whether a space is std, a namespace with a reserved name, or lies in one of those.
bool scope_is_library(const Scope *space);

// For a scope of a system header: whether it is the namespace of another library.
static inline bool scope_is_third_party(const Scope *space)
{
    return space && !scope_is_library(space);
}

// Whether `inner` is `outer` or lies in it. Both are spaces.
bool scope_encloses(const Scope *outer, const Scope *inner);

// Such as "namespace app" or "a linkage block".
const char *scope_describe(Arena *arena, const Scope *scope);
