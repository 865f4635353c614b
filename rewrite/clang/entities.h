// What some headers declare outside classes and functions, as Clang reads them.
#pragma once

#include "rewrite/clang/bindings.h"
#include "rewrite/clang/libclang.h"

typedef struct Namespace Namespace;

// The global one has no parent, and empty names.
struct Namespace {
    const Namespace *parent;
    const char *name;
    const char *path;  // such as "fmt::v11::"
    const char *plain; // the same without inline namespaces
    bool is_inline;
};

typedef enum {
    ENTITY_OTHER, // that a using-declaration can name
    ENTITY_CLASS,
    ENTITY_FUNCTION,
    ENTITY_VARIABLE,
    ENTITY_CONSTANT, // a variable that is const
    ENTITY_SPECIALIZATION,
    ENTITY_NAMESPACE_ALIAS,
    ENTITY_USING_DIRECTIVE,
} EntityKind;

typedef struct {
    EntityKind kind;
    const Namespace *space;
    const char *name;   // of a using-directive, that of its namespace
    const char *target; // the qualified namespace of an alias or a using-directive
    const char *path;   // of its file, resolved
    unsigned offset;
    const char *exposed; // something with internal linkage that its definition uses, or NULL
    bool is_internal;
    bool in_unnamed_namespace;
    bool takes_own_type; // a function with a parameter whose type is of its namespace
    bool is_exported;    // see PARSE_EXPORTS
} Entity;

typedef VEC(Entity) EntityList;

typedef struct {
    const char *message;
    const char *path;
    unsigned line;
    unsigned main_line; // that it is on, or that includes its file; 0 when that is not known
} ClangError;

typedef enum {
    PARSE_ENTITIES,
    PARSE_ERRORS,  // and no more
    PARSE_EXPORTS, // of a module unit whose module lines are blank
    PARSE_BINDINGS,
} ParseGoal;

typedef struct {
    const Libclang *libclang;
    ParseGoal goal;
    StringList arguments;
    VEC(UnsavedFile) files; // the first is the main one
    const Map *wanted;      // the resolved paths of the files whose entities count
} ParseRequest;

typedef struct {
    EntityList entities; // in the order of the text
    Bindings bindings;
    VEC(ClangError) errors;
} Parsed;

// Errors in the text are no failure.
int clang_parse(Parsed *parsed, Arena *arena, const ParseRequest *request, Error *error);
