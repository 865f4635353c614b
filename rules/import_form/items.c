// A file as one list of tokens, comments and directives, with every branch in it.
#include "rewrite/lex/module_line.h"
#include "rules/import_form/state.h"

typedef struct {
    Lexer lexer;
    bool in_line;
    bool follows_import;
} ItemReader;

static void read_text(Form *form, ItemReader *reader)
{
    bool space_before = true;
    for (;;) {
        Lexer before = reader->lexer;
        Token token = lexer_next_piece(&reader->lexer);
        if (token.kind == TOKEN_END) {
            return;
        }
        if (reader->follows_import && (token_is(&token, '<') || token.kind == TOKEN_STRING)) {
            token = lexer_next_after_import(&before);
            reader->lexer = before;
        }

        token.space_before = space_before;
        token.starts_line = !reader->in_line;
        if (token.kind >= TOKEN_COMMENT) {
            vec_push(form->arena, &form->items, (Item){token, NO_DIRECTIVE});
        }
        if (token.kind > TOKEN_COMMENT) {
            reader->follows_import = token_word(&token) == WORD_IMPORT;
        }
        bool is_splice = token.kind == TOKEN_SPACE && splice_length(token.text) == token.length;
        if (!is_splice) {
            space_before = token.kind <= TOKEN_COMMENT;
        }
        reader->in_line =
            token.kind > TOKEN_COMMENT || (reader->in_line && token.kind != TOKEN_NEWLINE);
    }
}

void read_items(Form *form)
{
    const File *file = form->file;
    ItemReader reader = {
        lexer_start(file->text, &form->worker->engine->symbols, &form->worker->arena)};
    for (int32_t index = 0; index < (int32_t)file->outline.directives.count; index++) {
        const Directive *directive = file_directive(file, index);
        reader.lexer.limit = directive->line_start;
        read_text(form, &reader);

        bool is_end = directive->kind == DIRECTIVE_END_OF_FILE;
        Token whole = {.text = "",
                       .offset = directive->line_start,
                       .end = directive->end,
                       .kind = is_end ? TOKEN_END : TOKEN_OTHER,
                       .starts_line = true};
        vec_push(form->arena, &form->items, (Item){whole, is_end ? NO_DIRECTIVE : index});
        reader.lexer.offset = directive->next_line;
        reader.in_line = false;
    }
}

const Item *next_code(const Item *item)
{
    if (item->token.kind == TOKEN_END) {
        return item;
    }
    do {
        item++;
    } while (!item_is_code(item));
    return item;
}

// From a branch, what comes before is what precedes the #if, and not the end of another branch.
const Item *previous_code(const Form *form, const Item *item)
{
    int32_t skip_to = NO_DIRECTIVE;
    while (item > form->items.items) {
        item--;
        if (skip_to != NO_DIRECTIVE) {
            if (item->directive == skip_to) {
                skip_to = NO_DIRECTIVE;
            }
        } else if (item_is_code(item)) {
            return item;
        } else if (item->directive != NO_DIRECTIVE) {
            const Directive *directive = file_directive(form->file, item->directive);
            bool is_alternative =
                directive->kind >= DIRECTIVE_ELIF && directive->kind <= DIRECTIVE_ELSE;
            skip_to = is_alternative ? directive->opening : NO_DIRECTIVE;
        }
    }
    return &vec_last(&form->items);
}

Text item_source(const Form *form, const Item *item)
{
    return text_slice(form->file->decoded, item->token.offset, item->token.end);
}

Text item_gap(const Form *form, const Item *item)
{
    uint32_t start = item == form->items.items ? 0 : item[-1].token.end;
    return text_slice(form->file->decoded, start, item->token.offset);
}

const Item *past_trailing_comments(const Form *form, const Item *end)
{
    while (end->token.kind == TOKEN_COMMENT && !end->token.starts_line &&
           !has_line_break(item_gap(form, end))) {
        end++;
    }
    return end;
}
