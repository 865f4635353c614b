// What each declaration of a header refers to: the names in it, and the operators that it applies.
// Uses say that a header has a name somewhere. These say which names stand together, and so which
// types an operator or a template can meet.
#pragma once

#include "rewrite/scan/scope.h"

typedef struct {
    Symbol *name;
    Symbol *holder; // the template that has the name as an argument by value, or NULL
    uint32_t offset;
    bool is_in_head : 1;    // outside a body or an initializer
    bool is_in_type : 1;    // part of the declaration's own type, not of a parameter's
    bool is_call : 1;       // an unqualified call, so argument-dependent lookup applies
    bool has_arguments : 1; // template arguments follow
    bool is_brought_in : 1; // a using-declaration in the function names it, and hides any member
    bool is_followed_by_code : 1; // a call or a jump's keyword, with more code directly after it
} Mention;

// What the tokens tell of an operand's type. With no field set, it may have any.
typedef struct {
    Symbol *name; // a type, or something whose declaration gives the type
    bool is_type;
    bool is_builtin;
} Operand;

typedef struct {
    Symbol *name; // such as "operator<<", "operator delete" or "operator sizeof"
    Operand operands[2];
    uint32_t offset;
    uint8_t operand_count; // 0 when that is not known
} Operation;

typedef enum {
    REFERRER_OTHER,     // a declaration without a name, such as a static_assert
    REFERRER_ALIAS,     // an alias, an enumerator or a concept
    REFERRER_CLASS,     // a class's head; each member is a referrer of its own
    REFERRER_PROTOTYPE, // a function or a variable that is defined elsewhere
    REFERRER_FUNCTION,  // a function with a body
    REFERRER_VARIABLE,  // a variable or a data member
} ReferrerKind;

// A declaration with its references.
typedef struct {
    Symbol *name; // may be NULL
    uint32_t offset;
    uint8_t kind;         // a ReferrerKind
    bool is_template : 1; // it is a template, or inside one
    bool is_deduced : 1;  // its type is `auto` or `decltype`
    bool is_indirect : 1; // its type is a pointer or a reference
    bool points_to_pointer : 1;
    bool is_destructor : 1;
    bool is_defaulted : 1;
    bool has_initializer : 1;
    bool is_constexpr : 1;
    Symbol *owner; // its class, or NULL
    Symbol *type;  // the last name of its type or return type, or NULL
    const Scope *space;
    VEC(const Mention) mentions;
    VEC(const Operation) operations;
} Referrer;

typedef VEC(Referrer) ReferrerList;
