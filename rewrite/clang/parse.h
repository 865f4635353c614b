// One parse by libclang, and its result: what some headers declare outside classes and functions,
// what their names are bound to, and the errors.
#pragma once

#include "rewrite/base/map.h"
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
    bool takes_own_type; // it is a function with a parameter that may have a type of the headers
    bool is_implied;     // no declaration of the headers has its name, but one needs or brings it
    bool is_exported;    // set only by PARSE_EXPORTS
} Entity;

typedef VEC(Entity) EntityList;

// What Clang has bound the names in some files to, in a form in which two parses can be compared.
// (bindings.c)

typedef struct BoundCode BoundCode;

// A declaration of one of those files, or something that it has had instantiated.
struct BoundCode {
    uint64_t id;      // equal for the same thing in any parse
    uint64_t meaning; // equal if each name in it means the same, and each constant is the same
    const char *path; // the file that has its text
    unsigned line;
    bool is_written;          // it stands in one of the files, and is no instantiation
    StringList named_files;   // the files that declare what it names
    const BoundCode *same_id; // another with this id, as for two lambdas; or NULL
};

typedef struct {
    VEC(BoundCode *) all;
    Map by_id;
    Map candidates; // see bindings_have_candidate
} Bindings;

// Whether a template in `file` leaves a call of `name` to its instantiation, and has bound a
// function of `provider` as a candidate for that call; of any file if `provider` is NULL. The paths
// are resolved.
bool bindings_have_candidate(const Bindings *bindings, const char *file, const char *name,
                             const char *provider);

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

// Errors in the text are no failure. The message of a failure names no file.
int clang_parse(Parsed *parsed, Arena *arena, const ParseRequest *request, Error *error);
