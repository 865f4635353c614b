#include "rules/import_form/comments.h"

#define LINE_MARK "// humigrate: verified"
#define BLOCK_MARK "/* humigrate: verified */"

static bool says(Text text, Arena *scratch, const char *word)
{
    return text_contains(text, "humigrate:") &&
           (text_contains(text, string_format(scratch, "humigrate: %s", word)) ||
            text_contains(text, string_format(scratch, "humigrate:%s", word)));
}

// The comment between two offsets that has the word, or a TOKEN_END.
static Token find_mark(Arena *scratch, const File *file, uint32_t start, size_t end,
                       const char *word)
{
    if (!says(text_slice(file->text, start, end), scratch, word)) {
        return (Token){.kind = TOKEN_END};
    }

    Lexer lexer = lexer_start(text_slice(file->text, 0, end), NULL, scratch);
    lexer.offset = start;
    Token piece = lexer_next_piece(&lexer);
    while (piece.kind != TOKEN_END &&
           !(piece.kind == TOKEN_COMMENT && says(token_text(&piece), scratch, word))) {
        piece = lexer_next_piece(&lexer);
    }
    return piece;
}

bool has_keep_mark(Arena *scratch, const File *file, const Directive *directive)
{
    return find_mark(scratch, file, directive->line_start, directive->end, "keep").kind !=
           TOKEN_END;
}

static Token find_verified_mark(Arena *scratch, const File *file, const Action *import)
{
    return find_mark(scratch, file, import->end, line_end(file->text, import->end), "verified");
}

bool has_verified_mark(Arena *scratch, const File *file, const Action *import)
{
    return find_verified_mark(scratch, file, import).kind != TOKEN_END;
}

uint32_t end_of_verified_mark(Arena *scratch, const File *file, const Action *import)
{
    Token mark = find_verified_mark(scratch, file, import);
    bool is_ours = mark.kind != TOKEN_END &&
                   (token_spells(&mark, LINE_MARK) || token_spells(&mark, BLOCK_MARK)) &&
                   text_trim(text_slice(file->text, import->end, mark.offset)).length == 0;
    return is_ours ? mark.end : import->end;
}
