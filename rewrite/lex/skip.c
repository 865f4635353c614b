// Passes over lines without making their tokens. A line with no slash, backslash or quote ends at
// its newline; any other is left to the lexer, which alone knows what hides a line's end.
#include "rewrite/lex/lexer.h"

#include <string.h>

void lexer_skip_line(Lexer *lexer)
{
    const char *rest = lexer->text + lexer->offset;
    uint32_t plain = (uint32_t)strcspn(rest, "\n\r/\\\"'");
    if (newline_length(rest + plain) > 0) {
        lexer->offset += plain + newline_length(rest + plain);
        return;
    }

    // Back to a blank, where a token surely starts: a quote's meaning depends on what precedes it.
    while (plain > 0 && rest[plain - 1] != ' ') {
        plain--;
    }
    lexer->offset += plain;
    Token piece = lexer_next_piece(lexer);
    while (!token_ends_line(&piece)) {
        piece = lexer_next_piece(lexer);
    }
}
