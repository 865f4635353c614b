// The state of one scan_tokens call, shared by the files of this folder.
#pragma once

#include "rewrite/base/map.h"
#include "rewrite/scan/scan.h"

// A name that hides any other: a parameter, a local, or a member seen earlier in its class.
typedef struct {
    Symbol *name;
    const Token *type; // the last name of its type, or NULL
    bool is_builtin;   // its type is arithmetic, or a pointer to that
    bool is_member;
    const Token *start; // its type is all from here to `declared`; or NULL
    const Token *declared;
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
    VEC(Mention) mentions; // of the referrer that is being read
    VEC(Operation) operations;
    VEC(Symbol *) template_parameters; // of the current declaration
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

// Whether it is one of these punctuators of one character.
bool is_one_of(const Token *at, const char *punctuators);

// The `adornment` of the head of a declaration.
uint16_t adornment_of(const Token *at, const Token *end);

// Mixes a token into a Declaration's shape.
uint16_t extend_shape(uint16_t shape, const Token *at);

// The same for a token of a type, in which `std::` makes no difference.
uint16_t extend_type_shape(uint16_t shape, const Token *at);

// scanner.c

// Moves past a group, and counts the braces that it leaves open.
void skip_group(Scanner *scanner);

// Moves past the end of so many open braces.
void skip_braces(Scanner *scanner, size_t depth);

// Moves to the `,` or `;` that ends an initializer.
void skip_initializer(Scanner *scanner);

// Gives up on a declaration: moves past its `;` or its block.
void skip_declaration(Scanner *scanner);

void enter_scope(Scanner *scanner, ScopeKind kind, Symbol *name);

// The result is for the caller to complete, before the next call.
Declaration *declare(Scanner *scanner, DeclarationKind kind, Symbol *name, const Token *place);

// Its last identifier, or an operator's one word. (declarators.c)
Symbol *declared_name(Scanner *scanner, const Name *name);

// Such as "operator<<" for the punctuator <<.
Symbol *operator_name(Scanner *scanner, const Token *punctuator);

// The operator for a literal's suffix, such as `operator""ms`.
Symbol *literal_operator_name(Scanner *scanner, Text suffix);

Symbol *scanner_intern(Scanner *scanner, const char *name);

// The token `distance` before `at`, or a TOKEN_END.
static inline const Token *before(const Scanner *scanner, const Token *at, ptrdiff_t distance)
{
    return at - scanner->first >= distance ? at - distance : scanner->end;
}

// locals.c

void add_local(Scanner *scanner, Local local);
const Local *find_local(const Scanner *scanner, const Token *name);

// Looks for a declaration after the punctuator or keyword at `at`.
void find_locals(Scanner *scanner, const Token *at, const Token **parameters_end);

// uses.c

typedef enum {
    USES_IN_DECLARATION, // types need not be complete
    USES_IN_DEFINITION,  // the head of a function definition, a variable or a base clause
    USES_IN_BODY,
} UsePlace;

// Records the uses from `start` up to the scanner's position.
void scan_uses(Scanner *scanner, const Token *start, UsePlace place);

// protocols.c

// What a piece of syntax needs without naming it.
typedef struct {
    const char *library_class; // which std must have, or NULL
    bool is_required;          // otherwise the syntax has other meanings too
    const char *templates;     // whose specializations it asks, separated by spaces; or NULL
    const char *functions;     // that it looks up by its argument, likewise
} Protocol;

// The protocol that starts at a token in a body, or NULL.
const Protocol *protocol_at(const Scanner *scanner, const Token *at);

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

// flow.c

// Whether `at` starts a jump or names a call, and more code directly follows that.
bool is_followed_by_code(const Scanner *scanner, const Token *at);

// calls.c

Call call_at(const Scanner *scanner, const Token *open);
Arity arity_of_parameters(const Token *start, const Token *end);

// Adds the `callees` of all the tokens.
void scan_callees(Scanner *scanner);

// signatures.c

// Notes the names that the template head at `open` declares.
void add_template_parameters(Scanner *scanner, const Token *open);

// Whether the tokens have a template's parameter, or `auto`.
bool has_open_type(const Scanner *scanner, const Token *start, const Token *end);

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

typedef struct {
    const Token *start; // of the tokens whose uses are not yet recorded
    const Token *type;  // the last name of the type, if it has one
    const Token *first; // of the declaration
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
    bool is_builtin;       // the type is, and is not `auto`
    bool is_enum;          // the type is, by its keyword
    bool has_unnamed_type; // they define a class or enumeration that has no name
    bool is_thread_local;
    bool is_constinit;
} Specifiers;

void scan_declaration(Scanner *scanner);

// Goes on with an enumeration that an earlier piece of the text has left open.
void resume_enumerators(Scanner *scanner);
void scan_declarators(Scanner *scanner, Specifiers *specifiers);
