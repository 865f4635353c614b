// The grammar of imports and module declarations, over tokens from any source.
#pragma once

#include "rewrite/lex/lexer.h"

typedef enum {
    MODULE_LINE_NONE,
    MODULE_LINE_HEADER_IMPORT,
    MODULE_LINE_MODULE_IMPORT,
    MODULE_LINE_GLOBAL_FRAGMENT,
    MODULE_LINE_DECLARATION,
    MODULE_LINE_PRIVATE_FRAGMENT,
} ModuleLineKind;

typedef struct {
    ModuleLineKind kind;
    HeaderName header;
    Text module;    // empty when only a partition is named
    Text partition; // may be empty
} ModuleLine;

// No import has more tokens. It bounds the search for a missing semicolon.
enum { LONGEST_MODULE_LINE = 512 };

// `tokens` run from `import` or `module` to the semicolon.
ModuleLine module_line_parse(Arena *arena, const Token *tokens, size_t count);

// The next token after `import`. <...> is one header name if the import ends after it.
Token lexer_next_after_import(Lexer *lexer);
