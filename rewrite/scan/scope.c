#include "rewrite/scan/scope.h"

const Scope *scope_enter(SharedMap *scopes, Arena *arena, const Scope *parent, ScopeKind kind,
                         Symbol *name)
{
    const uintptr_t key[] = {(uintptr_t)parent, (uintptr_t)name, kind};
    Scope *scope = shared_map_get(scopes, KEY_OF(key));
    if (scope) {
        return scope;
    }

    scope = arena_new(arena, Scope);
    *scope = (Scope){
        .parent = parent,
        .name = name,
        .kind = kind,
        .in_template = kind == SCOPE_CLASS_TEMPLATE || (parent && parent->in_template),
        .in_unnamed_namespace =
            kind == SCOPE_UNNAMED_NAMESPACE || (parent && parent->in_unnamed_namespace),
        .space = scope_space(parent),
    };
    if (kind == SCOPE_NAMESPACE) {
        scope->space =
            scope->space == parent ? scope : scope_enter(scopes, arena, scope->space, kind, name);
    }
    return shared_map_add(scopes, arena, KEY_OF(key), scope);
}

const Scope *scope_closing_to(SharedMap *scopes, Arena *arena, const Scope *inner,
                              const Scope *outer)
{
    if (inner->parent == outer) {
        return inner;
    }

    const uintptr_t key[] = {(uintptr_t)inner, (uintptr_t)outer};
    Scope *scope = shared_map_get(scopes, KEY_OF(key));
    if (scope) {
        return scope;
    }
    scope = arena_copy(arena, inner, sizeof(Scope));
    scope->parent = outer;
    return shared_map_add(scopes, arena, KEY_OF(key), scope);
}

bool scope_has_c_linkage(const Scope *scope)
{
    while (scope && scope->kind != SCOPE_EXTERN_C && scope->kind != SCOPE_EXTERN_CXX) {
        scope = scope->parent;
    }
    return scope && scope->kind == SCOPE_EXTERN_C;
}

bool scope_is_class(const Scope *scope)
{
    return scope && (scope->kind == SCOPE_CLASS || scope->kind == SCOPE_CLASS_TEMPLATE);
}

bool scope_is_library(const Scope *space)
{
    while (space && space->parent) {
        space = space->parent;
    }
    return space && (symbol_is(space->name, "std") || string_starts_with(space->name->name, "__"));
}

bool scope_encloses(const Scope *outer, const Scope *inner)
{
    while (inner && inner != outer) {
        inner = inner->parent;
    }
    return inner == outer;
}

const char *scope_describe(Arena *arena, const Scope *scope)
{
    if (!scope) {
        return "the global namespace";
    }

    switch (scope->kind) {
    case SCOPE_NAMESPACE:
    case SCOPE_INLINE_NAMESPACE:
        return string_format(arena, "namespace %s", scope->name->name);
    case SCOPE_UNNAMED_NAMESPACE:
        return "an unnamed namespace";
    case SCOPE_EXTERN_C:
        return "an extern \"C\" block";
    case SCOPE_EXTERN_CXX:
        return "an extern \"C++\" block";
    case SCOPE_EXPORT:
        return "an export block";
    case SCOPE_CLASS:
    case SCOPE_CLASS_TEMPLATE:
        return scope->name ? string_format(arena, "class %s", scope->name->name) : "a class";
    case SCOPE_ENUMERATION:
    case SCOPE_BLOCK:
        return "a function, an initializer or an enumeration";
    default:
        return "a declaration";
    }
}
