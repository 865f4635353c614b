// A file as one list of tokens, comments and directives, with every branch in it.
#include "rules/import_form/state.h"

// Reads the text between two directives. `follows_import` says whether the last token was `import`.
static void read_text(Form *form, Lexer *lexer, bool *follows_import)
{
    bool space_before = true;
    bool starts_line = true;
    while (lexer->offset < lexer->limit) {
        Lexer before = *lexer;
        Token token = lexer_next_piece(lexer);
        if (*follows_import && (token_is(&token, '<') || token.kind == TOKEN_STRING)) {
            *lexer = before;
            token = lexer_next_after_import(lexer);
        }

        token.space_before = space_before;
        token.starts_line = starts_line;
        if (token.kind == TOKEN_NEWLINE) {
            space_before = starts_line = true;
        } else if (token.kind == TOKEN_SPACE) {
            space_before |= splice_length(token.text) != token.length;
        } else if (token.kind == TOKEN_COMMENT) {
            vec_push(form->arena, &form->items, (FormItem){token});
            space_before = true;
        } else {
            vec_push(form->arena, &form->items, (FormItem){token});
            space_before = starts_line = false;
            *follows_import = token_word(&token) == WORD_IMPORT;
        }
    }
}

void read_items(Form *form)
{
    Worker *worker = form->worker;
    Lexer lexer = lexer_start(form->file->text, &worker->engine->symbols, &worker->arena);
    bool follows_import = false;
    vec_each (directive, &form->file->outline.directives) {
        lexer.limit = directive->line_start;
        read_text(form, &lexer, &follows_import);
        lexer.offset = directive->next_line;

        bool is_end = directive->kind == DIRECTIVE_END_OF_FILE;
        Token whole = {.text = "",
                       .offset = directive->line_start,
                       .end = directive->end,
                       .kind = is_end ? TOKEN_END : TOKEN_OTHER,
                       .starts_line = true};
        vec_push(form->arena, &form->directive_items, form->items.count);
        vec_push(form->arena, &form->items, (FormItem){whole, is_end ? NULL : directive});
    }
}

const FormItem *code_from(const FormItem *item)
{
    while (!item_is_code(item)) {
        item++;
    }
    return item;
}

const FormItem *next_code(const FormItem *item)
{
    return item->token.kind == TOKEN_END ? item : code_from(item + 1);
}

// From a branch, what comes before is what precedes the #if, and not the end of another branch.
const FormItem *previous_code(const Form *form, const FormItem *item)
{
    while (item > form->items.items) {
        item--;
        if (item_is_code(item)) {
            return item;
        }
        const Directive *directive = item->directive;
        if (directive && directive_is_conditional(directive) &&
            directive->kind != DIRECTIVE_ENDIF) {
            item = directive_item(form, directive->opening);
        }
    }
    return &vec_last(&form->items);
}

Text item_source(const Form *form, const FormItem *item)
{
    return text_slice(form->file->decoded, item->token.offset, item->token.end);
}

Text item_gap(const Form *form, const FormItem *item)
{
    uint32_t start = item == form->items.items ? 0 : item[-1].token.end;
    return text_slice(form->file->decoded, start, item->token.offset);
}

const FormItem *past_trailing_comments(const Form *form, const FormItem *end)
{
    while (end->token.kind == TOKEN_COMMENT && !end->token.starts_line &&
           !has_line_break(item_gap(form, end))) {
        end++;
    }
    return end;
}

const FormItem *past_call(const FormItem *name)
{
    const FormItem *item = name + 1;
    for (size_t depth = 0; item->token.kind != TOKEN_END &&
                           (depth > 0 || (item == name + 1 && token_is(&item->token, '(')));
         item++) {
        depth += token_is(&item->token, '(');
        depth -= token_is(&item->token, ')');
    }
    return item;
}
