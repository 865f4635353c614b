// Where in C++ a point of the text stands. Scopes are interned, and the global one is NULL.
#pragma once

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
    SCOPE_ENUMERATION, // only a scoped enumeration has a name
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

    // The namespace in which lookup finds this scope's names. Its chain of parents has only named
    // namespaces that are not inline. A parameter called `space` is always such a scope.
    const Scope *space;
};

// Whether the scope is a namespace, a linkage block or an export block.
static inline bool scope_is_namespace_level(const Scope *scope)
{
    return !scope || scope->kind < SCOPE_CLASS;
}

const Scope *scope_enter(SharedMap *scopes, Arena *arena, const Scope *parent, ScopeKind kind,
                         Symbol *name);

// A copy of `inner` whose parent is `outer`. `namespace a::b {` opens two scopes, and one brace
// closes both.
const Scope *scope_closing_to(SharedMap *scopes, Arena *arena, const Scope *inner,
                              const Scope *outer);

static inline const Scope *scope_space(const Scope *scope)
{
    return scope ? scope->space : NULL;
}

bool scope_has_c_linkage(const Scope *scope);
bool scope_is_class(const Scope *scope);

// Whether a namespace is std, has a reserved name, or lies in such a one.
bool scope_is_library(const Scope *space);

// Whether a namespace of a system header belongs to another library than the standard one.
static inline bool scope_is_third_party(const Scope *space)
{
    return space && !scope_is_library(space);
}

// Whether `inner` is `outer` or lies in it. Both are values of `Scope.space`.
bool scope_encloses(const Scope *outer, const Scope *inner);

// Words for a message, such as "namespace app" or "an export block".
const char *scope_describe(Arena *arena, const Scope *scope);
