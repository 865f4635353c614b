// A light scan of preprocessed C++: scopes, the names declared, and the names used. It is no
// parser. What it cannot follow it passes over, up to the next semicolon or block.
#pragma once

#include "rewrite/lex/token.h"
#include "rewrite/scan/references.h"

typedef enum {
    DECLARES_NAMESPACE,
    DECLARES_UNNAMED_NAMESPACE, // the declaration has no name
    DECLARES_USING_DIRECTIVE,   // its name is the last component of the namespace's
    DECLARES_INCOMPLETE_TYPE,
    DECLARES_TYPE,
    DECLARES_SPECIALIZATION,
    DECLARES_ALIAS, // typedef, and every other form of `using`
    DECLARES_FUNCTION,
    DECLARES_VARIABLE,
    DECLARES_CONSTANT, // an enumerator or a concept
    DECLARES_DEDUCTION_GUIDE,
} DeclarationKind;

static inline bool declares_namespace_or_incomplete_type(DeclarationKind kind)
{
    return kind <= DECLARES_INCOMPLETE_TYPE;
}

// Whether the kind is a class, an enumeration, a specialization of a class, or an alias.
static inline bool declares_type_name(DeclarationKind kind)
{
    return kind >= DECLARES_INCOMPLETE_TYPE && kind <= DECLARES_ALIAS;
}

// How many arguments a call may have, or a function take. With no field set, it is any number.
typedef struct {
    uint8_t least;
    uint8_t limit; // the first number that is too many, or 0
} Arity;

static inline bool arities_overlap(Arity left, Arity right)
{
    return (left.limit == 0 || right.least < left.limit) &&
           (right.limit == 0 || left.least < right.limit);
}

// What is known of a call's arguments without parsing them.
typedef struct {
    Arity arity;
    uint16_t shape; // that of a function with exactly their types; 0 unless all are known variables
} CallArguments;

// A name in a signature.
typedef struct {
    Symbol *name;
    Symbol *qualifier;  // may be NULL
    bool has_arguments; // template arguments follow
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
    Symbol *type;  // an alias's target or a variable's type, or NULL; see Scan for functions
    const Signature *signature; // NULL for most members and variables; see Scan
    uint32_t offset;
    uint16_t shape; // a hash of the parameters, or of a specialization's arguments
    uint16_t
        attribute_hash; // a hash of the attributes and default arguments in its head; 0 for none
    uint8_t kind;       // a DeclarationKind
    Arity arity;        // set for a function outside a class
    bool is_member : 1;
    bool is_definition : 1;
    bool is_inline : 1; // by its keyword, by constexpr where that implies it, or as a template
    bool is_template : 1;
    bool is_generic : 1; // a free function with a parameter whose type its template leaves open
    bool is_static : 1;
    bool is_extern : 1;
    bool has_c_linkage : 1;
    bool is_const : 1;
    bool is_friend : 1;
    bool is_noreturn : 1;
    bool is_weak : 1;           // it has that attribute, and no code initializes it
    bool is_specialization : 1; // it specializes a function or a variable template
    bool in_unnamed_namespace : 1;
    bool has_unnamed_type : 1; // its type is an unnamed class or enumeration, or a lambda's
    bool names_that_type : 1;  // it is the typedef by which that type has linkage
    bool is_arithmetic : 1;    // it is an enumeration, or an alias of a fundamental type
    bool is_dynamic : 1;       // it is a variable whose initialization may run code
    bool is_dynamic_thread_local : 1;
    bool is_computed : 1; // it is a constant whose initializer seems to call no function
} Declaration;

typedef struct {
    Symbol *name;
    Symbol *qualifier; // the Q of `Q::name`, or NULL
    const Scope *space;
    Symbol *owner; // the class whose member the code is, or NULL
    uint32_t offset;
    CallArguments call; // zeroed for a call of a member
    bool is_member : 1; // it follows . or ->
    bool is_global : 1; // it follows a `::` with no qualifier
    bool is_call : 1;
    bool has_arguments : 1;    // template arguments follow
    bool is_operator : 1;      // an operator, or a name that syntax implies, like type_info
    bool is_required : 1;      // such an operator or name has no built-in meaning to fall back on
    bool needs_definition : 1; // if it names a class, that must be complete here
    bool is_brace_initialized : 1; // it is the type of `Box{`, `Box box{` or `Box box = {`
    bool may_declare : 1;          // it follows `class` or `struct` outside a function body
    bool in_class : 1;
    bool in_template : 1;
    bool is_private : 1;    // it is in the body of a function that is no template and has no `auto`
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
    bool wants_callees; // without this, only text in a third party's namespace is sure to get them

    // Each function gets its `shape` and `signature`, and its `type` is that of a parameter.
    // Without this, `type` is the return type, and only the operators, specializations and global
    // using-declarations that can change a lookup unnamed get a signature.
    bool wants_parameters;
    bool wants_signatures; // functions get those two, but `type` stays the return type

    const Scope *scope; // where the next token stands
    DeclarationList declarations;
    UseList uses; // each distinct use once, at its first place
    LocalNameList local_names;
    ReferrerList referrers;
    SymbolList callees; // what a third party's text may call unqualified
} Scan;

// Adds what `tokens` declare and use, and moves the scope past them. A text may be fed in pieces
// that end anywhere. There is at least one token, and a TOKEN_END follows the last.
void scan_tokens(Scan *scan, const Token *tokens, size_t count);

bool is_operator_name(const Symbol *name);

// Whether a declaration adds a name to its namespace, and is neither a member nor qualified.
static inline bool declaration_is_free(const Declaration *declaration)
{
    return !declaration->is_member && !declaration->owner;
}

// Whether it gives its namespace a name with internal linkage.
static inline bool declaration_is_internal(const Declaration *declaration)
{
    bool is_constant = declaration->kind == DECLARES_VARIABLE && declaration->is_const &&
                       !declaration->is_inline && !declaration->is_extern;
    return declaration->name && declaration_is_free(declaration) &&
           (declaration->is_static || declaration->in_unnamed_namespace || is_constant);
}

// Whether a declaration is a specialization or a deduction guide, and so adds no name.
static inline bool declaration_refines_template(const Declaration *declaration)
{
    return declaration->kind == DECLARES_SPECIALIZATION || declaration->is_specialization ||
           declaration->kind == DECLARES_DEDUCTION_GUIDE;
}

// Whether Clang keeps apart a copy that it reads as text and one from a header unit.
bool declaration_is_unmergeable(const Declaration *declaration);

// Whether Clang keeps even the copies of two header units apart.
bool declaration_is_never_merged(const Declaration *declaration);

bool declares_type(const DeclarationList *declarations, const Symbol *name);
