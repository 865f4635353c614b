#include "rewrite/lex/written_import.h"

// Reads the name of the header or module, and returns the token after it.
static Token read_name(WrittenImport *import, Lexer *lexer)
{
    Token token = import->is_declaration ? lexer_next(lexer) : lexer_next_header_name(lexer);
    import->names_header = token.kind == TOKEN_HEADER_NAME;
    import->name.data = lexer->text + token.offset;
    for (; !token_ends_line(&token) && !token_is(&token, ';') && !token_is(&token, '[');
         token = lexer_next(lexer)) {
        if (!import->names_header || import->name.length == 0) {
            import->name.length = (size_t)(lexer->text + lexer->offset - import->name.data);
        }
    }
    return token;
}

bool written_import_read(WrittenImport *import, Lexer *lexer, Token first)
{
    Lexer ahead = *lexer;
    *import = (WrittenImport){first.offset, .is_exported = token_spells(&first, "export")};
    Token keyword = import->is_exported ? lexer_next(&ahead) : first;
    import->is_declaration = token_spells(&keyword, "module");
    if (!import->is_declaration && !token_spells(&keyword, "import")) {
        return false;
    }

    Token token = read_name(import, &ahead);
    import->has_attributes = token_is(&token, '[');
    while (!token_ends_line(&token) && !token_is(&token, ';')) {
        token = lexer_next(&ahead);
    }
    import->end = ahead.offset;
    import->is_whole = token_is(&token, ';') &&
                       !memchr(ahead.text + import->start, '\n', import->end - import->start);
    while (!token_ends_line(&token)) {
        token = lexer_next(&ahead);
        import->is_whole &= token_ends_line(&token);
    }
    *lexer = ahead;
    return true;
}

static Token next_on_any_line(Lexer *lexer)
{
    Token token = lexer_next(lexer);
    while (token.kind == TOKEN_NEWLINE) {
        token = lexer_next(lexer);
    }
    return token;
}

bool written_import_next(WrittenImport *import, Lexer *lexer)
{
    Lexer ahead = *lexer;
    if (!written_import_read(import, &ahead, next_on_any_line(&ahead))) {
        return false;
    }
    *lexer = ahead;
    return true;
}

bool lexer_is_exhausted(Lexer lexer)
{
    return next_on_any_line(&lexer).kind == TOKEN_END;
}
