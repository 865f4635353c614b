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

const Token *verified_mark(Arena *scratch, const File *file, uint32_t end)
{
    return find_mark(scratch, file, end, line_end(file->text, end), "verified");
}

EditList reverse_import(Arena *arena, const File *file, uint32_t start, uint32_t end)
{
    uint32_t semicolon = end - 1;
    while (file->text.data[semicolon - 1] == ' ') {
        semicolon--;
    }

    const Token *mark = verified_mark(arena, file, end);
    bool is_ours = mark && text_trim(text_slice(file->text, end, mark->offset)).length == 0 &&
                   (token_spells(mark, "// humigrate: verified") ||
                    token_spells(mark, "/* humigrate: verified */"));
    Edit edits[] = {{start, start + (uint32_t)(sizeof("import") - 1), "#include"},
                    {semicolon, is_ours ? mark->end : end, ""}};
    return edits_copy(arena, &(EditList){edits, COUNT_OF(edits)});
}
