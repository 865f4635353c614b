// One parse by libclang, and its result: what some headers declare outside classes and functions,
// what their names are bound to, and the errors.
#pragma once

#include "rewrite/clang/bindings.h"
#include "rewrite/clang/libclang.h"

typedef struct Namespace Namespace;

// The global namespace has no parent, and empty names.
struct Namespace {
    const Namespace *parent;
    const char *name;
    const char *path;  // such as "fmt::v11::"
    const char *plain; // the same without inline namespaces
    bool is_inline;
};

typedef enum {
    ENTITY_NONE,  // a declaration that adds no name to its namespace
    ENTITY_OTHER, // anything else that a using-declaration can name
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
    const char *name;   // for a using-directive, the same as `target`
    const char *target; // the qualified namespace of an alias or a using-directive
    const char *path;   // the resolved path of its file
    unsigned offset;
    const char *exposed; // something with internal linkage that its definition uses, or NULL
    bool is_internal;
    bool in_unnamed_namespace;
    bool takes_own_type; // it is a function with a parameter whose type is of its namespace
    bool is_exported;    // set only by PARSE_EXPORTS
} Entity;

typedef VEC(Entity) EntityList;

typedef struct {
    const char *message;
    const char *path;
    unsigned line;
    unsigned main_line; // the main file's line that has the error or includes its file, or 0
} ClangError;

typedef enum {
    PARSE_ENTITIES,
    PARSE_ERRORS,  // only the errors
    PARSE_EXPORTS, // the entities of a module unit whose module lines are blank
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
