// A file's directives, found in one quick pass. The text between them is lexed only when needed.
#pragma once

#include "rewrite/lex/lexer.h"

typedef enum {
    DIRECTIVE_OTHER, // #line, #warning, the null directive, and whatever is unknown
    DIRECTIVE_IF,
    DIRECTIVE_IFDEF,
    DIRECTIVE_IFNDEF,
    DIRECTIVE_ELIF,
    DIRECTIVE_ELIFDEF,
    DIRECTIVE_ELIFNDEF,
    DIRECTIVE_ELSE,
    DIRECTIVE_ENDIF,
    DIRECTIVE_INCLUDE,
    DIRECTIVE_INCLUDE_NEXT,
    DIRECTIVE_IMPORT, // Objective-C's #import, an include that happens once
    DIRECTIVE_DEFINE,
    DIRECTIVE_UNDEF,
    DIRECTIVE_PRAGMA,
    DIRECTIVE_ERROR,
    DIRECTIVE_END_OF_FILE, // closes every outline, so that all text precedes some directive
} DirectiveKind;

enum { NO_DIRECTIVE = -1 };

typedef struct {
    DirectiveKind kind;
    uint32_t line_start; // the start of its logical line, which may open with a comment
    uint32_t start;      // the offset of the #
    uint32_t end;        // the offset of the line ending
    uint32_t next_line;
    const Token *tokens; // the tokens after the directive's name
    uint32_t token_count;

    // Indexes of directives. The last three are for #if and its family.
    int32_t branch;      // the #if, #elif or #else that encloses it, or NO_DIRECTIVE
    int32_t opening;     // the #if of its conditional
    int32_t next_branch; // the #elif, #else or #endif after it
    int32_t endif;

    // These describe the text between the previous directive and this one.
    bool follows_text;
    bool follows_module_line; // a line there starts with import, export or module
} Directive;

// Only these three predicates count on the order of DirectiveKind.
static inline bool directive_is_conditional(const Directive *directive)
{
    return directive->kind >= DIRECTIVE_IF && directive->kind <= DIRECTIVE_ENDIF;
}

static inline bool directive_opens_conditional(const Directive *directive)
{
    return directive->kind >= DIRECTIVE_IF && directive->kind <= DIRECTIVE_IFNDEF;
}

static inline bool directive_includes(const Directive *directive)
{
    return directive->kind >= DIRECTIVE_INCLUDE && directive->kind <= DIRECTIVE_IMPORT;
}

typedef struct {
    VEC(Directive) directives;
    Symbol *guard; // the macro of an #ifndef and #define that enclose the whole file, or NULL

    const char *fault; // why the file cannot be understood; then it has no directives
    uint32_t fault_offset;
} Outline;

// `text` must be followed by a NUL. Tokens point into it.
Outline outline_read(Text text, SymbolTable *symbols, Arena *arena, Arena *scratch);

// Spells a conditional directive on one line, without its comments.
const char *directive_spell(Arena *arena, const Directive *directive);

bool directive_is_pragma_once(const Directive *directive);

// The macro of `#ifndef NAME` or `#if !defined(NAME)`. NULL for any other directive.
Symbol *directive_absent_macro(const Directive *directive);

// The macro of a #define or #undef. NULL for any other directive, and for a malformed one.
Symbol *directive_macro(const Directive *directive);

// The index of the first directive that ends after `offset`.
size_t outline_directive_after(const Outline *outline, uint32_t offset);

// Whether the directive opens `#if 0`, or the branch that is there for C. No C++ compiler on any
// platform takes those.
bool branch_is_never_taken(const Outline *outline, const Directive *branch);

// The next directive that is in no such branch. NULL stands before the first and after the last.
const Directive *outline_next_possible(const Outline *outline, const Directive *directive);
