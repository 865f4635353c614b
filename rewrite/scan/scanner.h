// The state of one scan_tokens call, shared by the files of this folder.
#pragma once

#include "rewrite/base/map.h"
#include "rewrite/scan/scan.h"

// A name that hides any other: a parameter, a local, or a member seen earlier in its class.
typedef struct {
    Symbol *name;
    const Token *type; // the last name of its type, or NULL
} Local;

typedef struct {
    Scan *scan;
    const Token *first;
    const Token *at;
    const Token *end;   // a TOKEN_END
    size_t open_braces; // of blocks that the tokens ended in
    bool cut_short;     // the tokens ended inside a declaration
    unsigned class_depth;

    VEC(Local) locals;
    Local member;          // the data member that this declaration declares, if any
    const Token *declared; // the name in the current declarator, which is no use
    Use context;           // the flags that each use in this declaration starts from
    Map seen_uses;
    Symbol *operator_names[PUNCT_OTHER + 1];
} Scanner;

// A name with its qualifiers and template arguments.
typedef struct {
    const Token *last; // its last identifier, or the keyword `operator`; NULL when there is no name
    const Token *qualifier;
    const Token *end;
    bool has_arguments; // the last identifier has
    bool is_special;    // an operator or a destructor
} Name;

// shapes.c: these look ahead from `at` and move nothing.

bool is_name(const Token *at);
bool opens_group(const Token *at);

// Past the bracket that closes the one at `at`, or the TOKEN_END.
const Token *past_group(const Token *at);

// Past the template arguments at `at`; `at` itself when there are none.
const Token *past_arguments(const Token *at);

const Token *past_attributes(const Token *at);
Name name_at(const Token *at);

// Mixes a token into a Declaration's shape.
uint16_t extend_shape(uint16_t shape, const Token *at);

// scanner.c

// Moves past a group, and counts the braces that it leaves open.
void skip_group(Scanner *scanner);

// Moves to the `,` or `;` that ends an initializer.
void skip_initializer(Scanner *scanner);

// Gives up on a declaration: moves past its `;` or its block.
void skip_declaration(Scanner *scanner);

void enter_scope(Scanner *scanner, ScopeKind kind, Symbol *name);

// The result is for the caller to complete, before the next call.
Declaration *declare(Scanner *scanner, DeclarationKind kind, Symbol *name, const Token *place);

// Such as "operator<<" for the punctuator <<.
Symbol *operator_name(Scanner *scanner, const Token *punctuator);

// uses.c

typedef enum {
    USES_IN_DECLARATION, // types need not be complete
    USES_IN_DEFINITION,  // the head of a function definition, a variable or a base clause
    USES_IN_BODY,
} UsePlace;

void add_local(Scanner *scanner, const Token *name, const Token *type);

// Records the uses from `start` up to the scanner's position.
void scan_uses(Scanner *scanner, const Token *start, UsePlace place);

// declarations.c and declarators.c

typedef struct {
    const Token *start; // of the tokens whose uses are not yet recorded
    const Token *type;  // the last name of the type, if it has one
    bool has_type;
    bool is_template;
    bool is_specialization;
    bool is_instantiation;
    bool is_typedef;
    bool is_friend;
    bool is_extern;
    bool is_static;
    bool is_inline;
    bool is_constexpr;
    bool is_const;
} Specifiers;

void scan_declaration(Scanner *scanner);
void scan_declarators(Scanner *scanner, Specifiers *specifiers);
