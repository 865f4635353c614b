// The state of one scan_tokens call, shared by the files of this folder.
#pragma once

#include "rewrite/scan/lookahead.h"
#include "rewrite/scan/scan.h"

// A name that hides any other: a parameter, a local, or a member seen earlier in its class.
typedef struct {
    Symbol *name;
    const Token *type; // the last name of its type, or NULL
    bool is_builtin;   // its type is arithmetic, or a pointer to that
    bool is_member;
    const Token *start; // the tokens from here to `declared` spell its type; NULL if none do
    const Token *declared;
} Local;

typedef struct {
    Scan *scan;
    const Token *first;
    const Token *at;
    const Token *end;   // a TOKEN_END
    size_t open_braces; // the number of blocks that the tokens ended in
    bool cut_short;     // the tokens ended inside a declaration
    unsigned class_depth;

    VEC(Local) locals;
    Local member;          // the data member that the current declaration declares, if any
    const Token *declared; // the name in the current declarator, which is no use
    Use context;           // the flags that each use in the current declaration starts from
    Map seen_uses;
    VEC(Mention) mentions; // these two belong to the referrer that is being read
    VEC(Operation) operations;
    VEC(Symbol *) template_parameters; // those that are in scope
    Symbol *operator_names[PUNCT_OTHER + 1];
} Scanner;

// The token `distance` before `at`, or a TOKEN_END.
static inline const Token *before(const Scanner *scanner, const Token *at, ptrdiff_t distance)
{
    return at - scanner->first >= distance ? at - distance : scanner->end;
}

// scanner.c

// Moves past a group, and counts the braces that it leaves open.
void skip_group(Scanner *scanner);

// Moves past the end of `depth` open braces.
void skip_braces(Scanner *scanner, size_t depth);

// Moves to the `,` or `;` that ends an initializer.
void skip_initializer(Scanner *scanner);

// Gives up on a declaration: moves past its `;` or its block.
void skip_declaration(Scanner *scanner);

void enter_scope(Scanner *scanner, ScopeKind kind, Symbol *name);

// Adds a declaration, which the caller must complete before the next call.
Declaration *declare(Scanner *scanner, DeclarationKind kind, Symbol *name, const Token *place);

// The symbol that `prefix` and `rest` spell together.
Symbol *scanner_intern(Scanner *scanner, const char *prefix, Text rest);

// The name of the function for an operator's token, such as "operator<<" or "operator new".
Symbol *operator_name(Scanner *scanner, const Token *token);

// The name's last identifier, or an operator's name as one word.
Symbol *declared_name(Scanner *scanner, const Name *name);

// locals.c

void add_local(Scanner *scanner, Local local);
const Local *find_local(const Scanner *scanner, const Token *name);

// Adds the locals that are declared after the punctuator or keyword at `at`.
void find_locals(Scanner *scanner, const Token *at, const Token **parameters_end);

// uses.c

typedef enum {
    USES_IN_DECLARATION, // types need not be complete
    USES_IN_DEFINITION,  // the head of a function definition, a variable or a base clause
    USES_IN_BODY,
} UsePlace;

// Records the uses from `start` up to the scanner's position.
void scan_uses(Scanner *scanner, const Token *start, UsePlace place);

// implicit_names.c

// What a piece of syntax needs without naming it. The lists are separated by spaces, or NULL.
typedef struct {
    const char *library_class; // a class that std must have, or NULL
    bool is_required;          // the syntax has no meaning without that class
    const char *templates;     // the templates whose specializations it asks
    const char *functions;     // the functions that it finds by argument-dependent lookup
} ImplicitNames;

// The names that the syntax at a token in a body needs, or NULL.
const ImplicitNames *implicit_names_at(const Scanner *scanner, const Token *at);

// The suffix of a user-defined literal; empty for any other token.
Text literal_suffix(const Scanner *scanner, const Token *at);

// references.c

// Adds the mentions and operations from `start` up to the scanner's position to the open referrer.
void scan_references(Scanner *scanner, const Token *start, UsePlace place);

void add_mention(Scanner *scanner, Mention mention);

// Closes the open referrer. `referrer` has its name, offset and kind.
void finish_referrer(Scanner *scanner, Referrer referrer);

// operations.c

// Adds the operation at `at` to the open referrer, if there is one that could be overloaded.
void scan_operation(Scanner *scanner, const Token *at);

// calls.c

CallArguments call_at(const Scanner *scanner, const Token *open);
Arity arity_of_parameters(const Token *start, const Token *end);

// Fills in the scan's `callees` from all the tokens.
void scan_callees(Scanner *scanner);

// signatures.c

// Mixes a token into a hash such as a Declaration's `shape`.
uint16_t extend_shape(uint16_t shape, const Token *at);

// The same for a token of a type, in which `std::` makes no difference.
uint16_t extend_type_shape(uint16_t shape, const Token *at);

// The hash of the attributes and default arguments in the head of a declaration.
uint16_t hash_attributes(const Token *at, const Token *end);

// Notes the names that the template head at `open` declares.
void add_template_parameters(Scanner *scanner, const Token *open);

// Whether the tokens have a template's parameter, or `auto`.
bool has_dependent_type(const Scanner *scanner, const Token *start, const Token *end);

// Adds to a template's signature the class that its head, from `start` to `end`, requires an
// argument to derive from.
void add_required_base(Scanner *scanner, Declaration *function, const Token *start,
                       const Token *end);

// Gives a declaration the signature that the tokens from `start` to `end` spell.
void add_signature(Scanner *scanner, Declaration *declaration, const Token *start,
                   const Token *end);

// Sums up a parameter list in the function's `shape` and `type`.
void describe_parameters(Declaration *function, const Token *open);

// declarations.c and declarators.c

// What stands before the declarators of a declaration.
typedef struct {
    const Token *start; // the first token whose uses are not yet recorded
    const Token *type;  // the last name of the type, if it has one
    const Token *first; // the first token of the declaration
    bool has_type;
    bool has_c_linkage;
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
    bool is_builtin;       // the type is fundamental, and not `auto`
    bool is_enum;          // the type has the keyword `enum`
    bool has_unnamed_type; // they define a class or enumeration that has no name
    bool is_thread_local;
    bool is_constinit;
} Specifiers;

void scan_declaration(Scanner *scanner);
void scan_declarators(Scanner *scanner, Specifiers *specifiers);

// Reads enumerators up to their closing brace. `open` is NULL if the opening one was in an earlier
// piece of the text. `owner` is the enumeration if that is scoped.
void scan_enumerators(Scanner *scanner, const Token *open, const Specifiers *specifiers,
                      Symbol *owner);
