#include "rewrite/lex/symbol.h"

// Extensions stand with the keywords that they act like.
static const char *const SPELLINGS[] = {
    [WORD_KEYWORD] = "break case co_await co_return co_yield const_cast continue delete do "
                     "dynamic_cast else false goto noexcept nullptr reinterpret_cast return "
                     "static_assert static_cast this throw true try _Static_assert __null",
    [WORD_TYPE] = "auto bool char char8_t char16_t char32_t double float int long short signed "
                  "unsigned void wchar_t _Bool _Complex __complex __complex__ __int128 "
                  "__signed __signed__ __float128",
    [WORD_SPECIFIER] = "constinit mutable register thread_local virtual volatile __extension__ "
                       "__restrict __restrict__ __thread __volatile__ _Noreturn _Thread_local "
                       "__volatile __cdecl __stdcall __fastcall __thiscall __vectorcall __regcall "
                       "_Nonnull _Nullable _Nullable_result _Null_unspecified",
    [WORD_CLASS] = "class struct union",
    [WORD_ACCESS] = "public protected private",
    [WORD_CONTROL] = "for if switch while",
    [WORD_CONSTEXPR] = "consteval constexpr",
    [WORD_CATCH] = "catch",
    [WORD_CONCEPT] = "concept",
    [WORD_CONST] = "const __const __const__",
    [WORD_DECLTYPE] = "decltype __decltype __typeof __typeof__ _Atomic",
    [WORD_DEFAULT] = "default",
    [WORD_ENUM] = "enum",
    [WORD_EXPLICIT] = "explicit",
    [WORD_EXPORT] = "export",
    [WORD_EXTERN] = "extern",
    [WORD_FRIEND] = "friend",
    [WORD_INLINE] = "inline __inline __inline__ __forceinline",
    [WORD_NAMESPACE] = "namespace",
    [WORD_NEW] = "new",
    [WORD_OPERATOR] = "operator",
    [WORD_REQUIRES] = "requires",
    [WORD_SIZEOF] = "alignof sizeof __alignof __alignof__ _Alignof",
    [WORD_STATIC] = "static",
    [WORD_TEMPLATE] = "template",
    [WORD_TYPEDEF] = "typedef",
    [WORD_TYPEID] = "typeid",
    [WORD_TYPENAME] = "typename",
    [WORD_USING] = "using",
    [WORD_ATTRIBUTE] = "alignas _Alignas asm __asm __asm__ __attribute __attribute__ __declspec",
    [WORD_VIRTUAL_SPECIFIER] = "final override",
    [WORD_DEFINED] = "defined",
    [WORD_HAS_INCLUDE] = "__has_include __has_include_next",
    [WORD_IMPORT] = "import",
    [WORD_MODULE] = "module",
    [WORD_NORETURN] = "noreturn __noreturn__",
    [WORD_VA_ARGS] = "__VA_ARGS__",
    [WORD_VA_OPT] = "__VA_OPT__",
};

void symbol_table_init(SymbolTable *table, Arena *arena)
{
    for (size_t word = WORD_NONE + 1; word < COUNT_OF(SPELLINGS); word++) {
        text_each (spelling, text_of(SPELLINGS[word]), ' ') {
            symbol_intern(table, arena, spelling)->word = (Word)word;
        }
    }
}

Symbol *symbol_intern(SymbolTable *table, Arena *arena, Text name)
{
    Symbol *symbol = shared_map_get(&table->map, name);
    if (symbol) {
        return symbol;
    }

    symbol = arena_alloc(arena, sizeof(Symbol) +
                                    (name.length < SYMBOL_HEAD ? SYMBOL_HEAD : name.length + 1));
    symbol->id = table->count++;
    symbol->length = (uint32_t)name.length;
    symbol->hash = text_hash(name);
    memcpy(symbol->name, name.data, name.length);
    return shared_map_add(&table->map, arena, name, symbol);
}

// A name's head is hashed and compared as two words, with no branch on its length.
Symbol *symbol_intern_padded(SymbolTable *table, Arena *arena, Text name)
{
    static const uint64_t ONES_THEN_ZEROS[] = {UINT64_MAX, UINT64_MAX, 0, 0};
    static const uint64_t MIXER = 0x9E3779B97F4A7C15;
    size_t counted = MIN(name.length, SYMBOL_HEAD);
    uint64_t head[2];
    uint64_t mask[2];
    memcpy(head, name.data, sizeof(head));
    memcpy(mask, (const char *)ONES_THEN_ZEROS + SYMBOL_HEAD - counted, sizeof(mask));
    head[0] &= mask[0];
    head[1] &= mask[1];

    uint64_t hash = ((head[0] * MIXER) + head[1] + name.length) * MIXER;
    _Atomic(Symbol *) *recent = &table->recent[hash >> (64 - RECENT_SYMBOL_BITS)];
    Symbol *symbol = atomic_load_explicit(recent, memory_order_acquire);
    bool is_same = symbol && symbol->length == name.length &&
                   memcmp(symbol->name, head, sizeof(head)) == 0 &&
                   (name.length <= SYMBOL_HEAD || text_equal(symbol_text(symbol), name));
    if (!is_same) {
        symbol = symbol_intern(table, arena, name);
        atomic_store_explicit(recent, symbol, memory_order_release);
    }
    return symbol;
}
