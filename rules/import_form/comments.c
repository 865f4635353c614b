#include "rules/import_form/comments.h"

void add_comments(TokenList *comments, Arena *arena, const File *file, uint32_t start, uint32_t end)
{
    Lexer lexer = lexer_start(text_slice(file->text, 0, end), NULL, arena);
    lexer.offset = start;
    while (lexer.offset < end) {
        Token piece = lexer_next_piece(&lexer);
        if (piece.kind == TOKEN_COMMENT) {
            vec_push(arena, comments, piece);
        }
    }
}

static bool says(Text text, Arena *scratch, const char *word)
{
    return text_contains(text, "humigrate:") &&
           (text_contains(text, string_format(scratch, "humigrate: %s", word)) ||
            text_contains(text, string_format(scratch, "humigrate:%s", word)));
}

// The comment between two offsets that has the word, or NULL.
static const Token *find_mark(Arena *scratch, const File *file, uint32_t start, uint32_t end,
                              const char *word)
{
    TokenList comments = {0};
    if (says(text_slice(file->text, start, end), scratch, word)) {
        add_comments(&comments, scratch, file, start, end);
    }
    return vec_find(comment, &comments, says(token_text(comment), scratch, word));
}

bool has_keep_mark(Arena *scratch, const File *file, const Directive *directive)
{
    return find_mark(scratch, file, directive->line_start, directive->end, "keep") != NULL;
}

static const Token *find_verified_mark(Arena *scratch, const File *file, const Action *import)
{
    return find_mark(scratch, file, import->end, line_end(file->text, import->end), "verified");
}

bool has_verified_mark(Arena *scratch, const File *file, const Action *import)
{
    return find_verified_mark(scratch, file, import) != NULL;
}

uint32_t end_of_verified_mark(Arena *scratch, const File *file, const Action *import)
{
    const Token *mark = find_verified_mark(scratch, file, import);
    bool is_ours = mark &&
                   text_trim(text_slice(file->text, import->end, mark->offset)).length == 0 &&
                   (token_spells(mark, "// humigrate: verified") ||
                    token_spells(mark, "/* humigrate: verified */"));
    return is_ours ? mark->end : import->end;
}
