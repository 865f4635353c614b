// Interned identifiers: one Symbol for each spelling, so names compare as pointers.
#pragma once

#include "rewrite/base/map.h"

// The identifiers that some stage treats specially. Those that play one part share a value.
typedef enum {
    WORD_NONE,

    // Keywords ([lex.key]).
    WORD_KEYWORD,   // any that is not listed below
    WORD_TYPE,      // int, unsigned, auto, ...
    WORD_SPECIFIER, // virtual, mutable, volatile, ...
    WORD_CLASS,     // class, struct, union
    WORD_ACCESS,    // public, protected, private
    WORD_CONTROL,   // if, for, while, switch
    WORD_CONSTEXPR, // constexpr, consteval
    WORD_CATCH,
    WORD_CONCEPT,
    WORD_CONST,
    WORD_DECLTYPE,
    WORD_DEFAULT,
    WORD_ENUM,
    WORD_EXPLICIT,
    WORD_EXPORT,
    WORD_EXTERN,
    WORD_FRIEND,
    WORD_INLINE,
    WORD_NAMESPACE,
    WORD_NEW,
    WORD_OPERATOR,
    WORD_REQUIRES,
    WORD_SIZEOF, // sizeof, alignof
    WORD_STATIC,
    WORD_TEMPLATE,
    WORD_TYPEDEF,
    WORD_TYPEID,
    WORD_TYPENAME,
    WORD_USING,

    WORD_ATTRIBUTE,         // __attribute__, __declspec, alignas, __asm__: each takes parentheses
    WORD_VIRTUAL_SPECIFIER, // final, override
    WORD_DEFINED,
    WORD_HAS_INCLUDE, // __has_include, __has_include_next
    WORD_IMPORT,
    WORD_MODULE,
    WORD_NORETURN,
    WORD_VA_ARGS,
    WORD_VA_OPT,
} Word;

typedef struct {
    atomic_uint macro_slot; // its index in macro tables; see pp/slots.h
    uint32_t id;            // dense, from 0; it depends on the timing of threads
    uint32_t length;
    Word word;
    uint64_t hash; // of the name
    char name[];   // with NULs after it, up to SYMBOL_HEAD bytes at least
} Symbol;

// Whether the standard makes this a keyword. Extensions such as __inline are not.
static inline bool symbol_is_keyword(const Symbol *symbol)
{
    return symbol->word != WORD_NONE && symbol->word <= WORD_ATTRIBUTE && symbol->name[0] != '_';
}

enum {
    SYMBOL_HEAD = 16,
    RECENT_SYMBOL_BITS = 13,
};

// Any thread may use the table.
typedef struct {
    SharedMap map;
    _Atomic(Symbol *) recent[1 << RECENT_SYMBOL_BITS];
    atomic_uint count;
} SymbolTable;

// In these, `arena` is the calling thread's and must outlive the table, which starts zeroed.
void symbol_table_init(SymbolTable *table, Arena *arena);
Symbol *symbol_intern(SymbolTable *table, Arena *arena, Text name);

// A quicker symbol_intern, for a name at whose start SYMBOL_HEAD bytes can be read.
Symbol *symbol_intern_padded(SymbolTable *table, Arena *arena, Text name);

static inline Text symbol_text(const Symbol *symbol)
{
    return (Text){symbol->name, symbol->length};
}

static inline bool symbol_is(const Symbol *symbol, const char *name)
{
    return string_equal(symbol->name, name);
}

// `words` are separated by single spaces.
static inline bool symbol_is_one_of(const Symbol *symbol, const char *words)
{
    return words_contain(words, symbol_text(symbol));
}
