// The grammar of imports and module declarations, over tokens from any source.
#pragma once

#include "rewrite/lex/lexer.h"

typedef enum {
    ACTION_INCLUDE,
    ACTION_IMPORT_HEADER,
    ACTION_IMPORT_MODULE,
    ACTION_GLOBAL_FRAGMENT,
    ACTION_MODULE,
    ACTION_PRIVATE_FRAGMENT,
} ActionKind;

typedef struct {
    ActionKind kind;
    HeaderName header;
    Text module;    // empty when only a partition is named
    Text partition; // may be empty
} ModuleLine;

// No import has more tokens. It bounds the search for a missing semicolon.
enum { LONGEST_MODULE_LINE = 512 };

// `tokens` run from `import` or `module` to the semicolon. Returns false if they are malformed.
bool module_line_parse(ModuleLine *line, Arena *arena, const Token *tokens, size_t count);

// The next token after `import`. <...> is one header name if the import ends after it.
Token lexer_next_after_import(Lexer *lexer);
