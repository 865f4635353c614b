// A light scan of preprocessed C++: scopes, the names declared, and the names used. It is no
// parser. What it cannot follow it passes over, up to the next semicolon or block.
#pragma once

#include "rewrite/lex/token.h"
#include "rewrite/scan/calls.h"
#include "rewrite/scan/references.h"

typedef enum {
    DECLARES_NAMESPACE,
    DECLARES_UNNAMED_NAMESPACE, // it has no name
    DECLARES_USING_DIRECTIVE,   // the name is the last one of the namespace
    DECLARES_INCOMPLETE_TYPE,
    DECLARES_TYPE,
    DECLARES_SPECIALIZATION,
    DECLARES_ALIAS, // typedef, and every other form of `using`
    DECLARES_FUNCTION,
    DECLARES_VARIABLE,
    DECLARES_CONSTANT, // an enumerator or a concept
    DECLARES_DEDUCTION_GUIDE,
} DeclarationKind;

// A name in a signature.
typedef struct {
    Symbol *name;
    Symbol *qualifier;  // may be NULL
    bool has_arguments; // it is a template's
    bool is_pointed_to;
} TypeName;

// The types that decide whether a declaration applies where it is not named: those of a function's
// parameters, of a specialization's arguments, or of a class's bases. A template's own parameters
// are left out. For a using-declaration it has the name that is brought in.
typedef struct {
    VEC(TypeName) types;
    uint8_t parameter_count;
} Signature;

typedef struct {
    Symbol *name; // an operator's is one word, such as "operator<<"
    const Scope *space;
    Symbol *owner; // the class of a member, or the qualifier of the name; may be NULL
    Symbol *type;  // what an alias names; a variable's; see `wants_parameters`; or NULL
    const Signature *signature; // see `wants_parameters`; NULL for most members and variables
    uint32_t offset;
    uint16_t shape;     // tells overloads apart, and specializations
    uint16_t adornment; // of the attributes and default arguments in its head; 0 for none
    uint8_t kind;       // a DeclarationKind
    Arity arity;        // of a function outside a class
    bool is_member : 1;
    bool is_definition : 1;
    bool is_inline : 1; // or constexpr where that implies it, or templated
    bool is_template : 1;
    bool is_generic : 1; // such a function, with a parameter whose type its template leaves open
    bool is_static : 1;
    bool is_extern : 1;
    bool has_c_linkage : 1;
    bool is_const : 1;
    bool is_friend : 1;
    bool is_noreturn : 1;
    bool is_weak : 1;           // by an attribute; of a variable, only if no code initializes it
    bool is_specialization : 1; // of a function or a variable
    bool in_unnamed_namespace : 1;
    bool has_unnamed_type : 1; // an unnamed class or enumeration, or a lambda's
    bool names_that_type : 1;  // it is the typedef by which that type has linkage
    bool is_arithmetic : 1;    // it is an enumeration, or an alias of a fundamental type
    bool is_dynamic : 1;       // it is a variable whose initialization may run code
    bool is_dynamic_thread_local : 1;
    bool is_computed : 1; // such a constant, whose initializer seems to call no function
} Declaration;

typedef struct {
    Symbol *name;
    Symbol *qualifier; // the Q of `Q::name`, or NULL
    const Scope *space;
    Symbol *owner; // the class whose member the code is, or NULL
    uint32_t offset;
    Call call;          // unless it is of a member
    bool is_member : 1; // after . or ->
    bool is_global : 1; // after a `::` with no qualifier
    bool is_call : 1;
    bool has_arguments : 1;    // of a template
    bool is_operator : 1;      // or a name that an operator implies, like type_info
    bool is_required : 1;      // with `is_operator`: the language has no meaning of its own for it
    bool needs_definition : 1; // if it names a class, that must be complete here
    bool is_brace_initialized : 1; // the type of `Box{`, `Box box{` or `Box box = {`
    bool may_declare : 1;          // it follows `class` or `struct` outside a function body
    bool in_class : 1;
    bool in_template : 1;
    bool is_private : 1;    // in the body of a function that is no template and has a plain type
    bool follows_using : 1; // a using-directive in the same function may supply it
} Use;

typedef VEC(Declaration) DeclarationList;
typedef VEC(Use) UseList;
typedef VEC(const Symbol *) SymbolList;

// The name of some parameter or local in a namespace.
typedef struct {
    Symbol *name;
    const Scope *space;
} LocalName;

typedef VEC(LocalName) LocalNameList;

typedef struct {
    SymbolTable *symbols;
    SharedMap *scopes;
    Arena *arena;   // for new symbols, scopes, signatures and references
    Arena *scratch; // for the lists
    bool wants_uses;
    bool wants_references;
    bool wants_callees; // even where the text is in no namespace

    // The `shape` and `signature` of functions, and for their `type` that of a parameter. Otherwise
    // it is that of their result, and only those declarations have a signature that a header
    // outside the standard library adds to lookup unasked.
    bool wants_parameters;
    bool wants_signatures; // and shapes, of all functions outside classes

    const Scope *scope; // where the next token stands
    DeclarationList declarations;
    UseList uses; // each distinct use once, at its first place
    LocalNameList local_names;
    ReferrerList referrers;
    SymbolList callees; // what a third party's text may call unqualified
} Scan;

// Adds what `tokens` declare and use, and moves the scope past them. A text may be fed in pieces
// that end anywhere. `tokens` must be followed by a TOKEN_END.
void scan_tokens(Scan *scan, const Token *tokens, size_t count);

bool is_operator_name(const Symbol *name);

// Whether it declares a name of its namespace, and is neither a member nor qualified.
static inline bool declaration_is_free(const Declaration *declaration)
{
    return !declaration->is_member && !declaration->owner;
}

// Whether it declares nothing new, but how a template is to be used: a specialization or a guide.
static inline bool declaration_refines_template(const Declaration *declaration)
{
    return declaration->kind == DECLARES_SPECIALIZATION || declaration->is_specialization ||
           declaration->kind == DECLARES_DEDUCTION_GUIDE;
}

// Whether Clang keeps apart a copy that it reads as text and one from a header unit.
bool declaration_is_unmergeable(const Declaration *declaration);

// Whether it keeps even the copies of two header units apart.
bool declaration_is_never_merged(const Declaration *declaration);

bool declares_type(const DeclarationList *declarations, const Symbol *name);
