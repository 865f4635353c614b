// Goes through a file's tokens, and tells its imports from code that only looks like them.
#include "rules/import_form/state.h"

// A macro that ends a declaration, or opens a namespace, ends in a name or a parenthesis.
static bool may_be_macro(const Token *token)
{
    return token_is(token, ')') ||
           (token->kind == TOKEN_IDENTIFIER && token_word(token) == WORD_NONE);
}

// Whether the translation executed an import or a module declaration at this token.
static bool was_executed(const Form *form, const Token *token)
{
    return vec_any(site, &form->configurations.translation->sites,
                   site->inclusion == form->inclusion && !site_is_include(site) &&
                       site->action->offset == token->offset);
}

static bool is_declared(Form *form, const Symbol *name)
{
    form->result.used_translation = true;
    if (translation_declares_type(form->configurations.translation, name)) {
        return true;
    }

    // In a skipped branch, or in a function, only the text shows it.
    vec_each (item, &form->items) {
        Word before = item > form->items.items ? token_word(&item[-1].token) : WORD_NONE;
        if (item->token.kind == TOKEN_IDENTIFIER && item->token.symbol == name &&
            (before == WORD_CLASS || before == WORD_USING || before == WORD_ENUM ||
             before == WORD_TYPENAME)) {
            return true;
        }
    }
    return false;
}

// Whether what follows makes `import` or `module` a directive at the start of a line ([cpp.pre]).
static bool continues_directive(const Token *word, const Token *next)
{
    if (next->kind == TOKEN_IDENTIFIER || token_is(next, ':')) {
        return true;
    }
    if (token_word(word) == WORD_MODULE) {
        return token_is(next, ';');
    }
    return next->kind == TOKEN_HEADER_NAME || next->kind == TOKEN_STRING || token_is(next, '<') ||
           (next->kind == TOKEN_OTHER && next->text[0] == '"');
}

static bool is_hidden_by_macro(Form *form, const Token *word)
{
    if (word->symbol->macro_slot < FIRST_SLOT) {
        return false;
    }
    form->result.used_translation = true;
    MacroAnswer answer =
        configurations_macro(&form->configurations, word->symbol,
                             (Spot){form->inclusion, word->offset}, &(BranchChoiceList){0});
    return answer.kind != STATE_KNOWN || answer.macro;
}

// After a colon, anything else makes the word a label.
static bool is_partition(const FormItem *name)
{
    const Token *after = &next_code(name)->token;
    return name->token.kind == TOKEN_IDENTIFIER &&
           (token_is(after, ';') || token_is(after, '.') || token_is(after, '['));
}

// `import "h"` is always meant as an import. Any other form may be code, if it stands in the middle
// of a declaration or something has that name.
static bool is_meant_as_import(Form *form, const FormItem *word, const FormItem *next)
{
    const Token *previous = &previous_code(form, word)->token;
    char first = token_text(&next->token).data[0];
    if (first == '"' && token_word(&word->token) == WORD_IMPORT) {
        return true;
    }
    if (!token_ends_declaration(previous) && !may_be_macro(previous) &&
        token_word(previous) != WORD_EXPORT) {
        return false;
    }
    if (token_is(&next->token, ':') && !is_partition(next_code(next))) {
        return false;
    }
    if (token_word(&word->token) == WORD_MODULE && !was_executed(form, &word->token)) {
        form->result.used_translation = true;
        return token_ends_declaration(previous) && form->file->kind == FILE_MODULE &&
               !is_declared(form, word->token.symbol);
    }
    return !is_declared(form, word->token.symbol);
}

static const FormItem *check_keyword(Form *form, const FormItem *word)
{
    const FormItem *next = next_code(word);
    if (!continues_directive(&word->token, &next->token) ||
        is_hidden_by_macro(form, &word->token)) {
        return NULL;
    }
    if (is_meant_as_import(form, word, next)) {
        return check_statement((ImportRegion){form, word}, word);
    }
    if (word->token.starts_line && !next->token.starts_line) {
        repair_lookalike(form, word);
    }
    return NULL;
}

static const FormItem *check_export(Form *form, const FormItem *word)
{
    const FormItem *next = next_code(word);
    Word next_word = token_word(&next->token);
    bool has_keyword = token_is_module_word(&next->token) &&
                       continues_directive(&next->token, &next_code(next)->token);
    if ((!has_keyword && !is_import_macro(form->import_macros, &next->token) &&
         next_word != WORD_EXPORT) ||
        is_hidden_by_macro(form, &word->token)) {
        return NULL;
    }
    return check_statement((ImportRegion){form, word}, has_keyword ? next : NULL);
}

// A macro that gives `import` or `export`, or that gives nothing and stands before one.
static const FormItem *check_macro(Form *form, const FormItem *name)
{
    const Token *previous = &previous_code(form, name)->token;
    if (!token_ends_declaration(previous) && !(name->token.starts_line && may_be_macro(previous))) {
        return NULL;
    }

    if (is_import_macro(form->import_macros, &name->token)) {
        return check_statement((ImportRegion){form, name}, NULL);
    }
    if (was_executed(form, &name->token)) {
        return check_statement((ImportRegion){form, name, .expands_all = true}, NULL);
    }

    const Token *next = &past_call(name)->token;
    if (next->starts_line || (token_word(next) != WORD_IMPORT && token_word(next) != WORD_EXPORT)) {
        return NULL;
    }
    const MacroDirectiveList *all =
        configurations_written(&form->configurations, name->token.symbol);
    bool is_empty = all->count > 0 && all->items->macro->body_count == 0;
    return is_empty ? check_statement((ImportRegion){form, name}, NULL) : NULL;
}

FormResult check_forms(Worker *worker, const Translation *translation, int32_t inclusion,
                       const SymbolList *import_macros)
{
    File *file = translation->inclusions.items[inclusion].file;
    Form form = {worker, &worker->job, file, inclusion, import_macros, {translation, &worker->job}};
    read_items(&form);
    for (const FormItem *item = form.items.items; item->token.kind != TOKEN_END;) {
        Word word = token_word(&item->token);
        const FormItem *next = NULL;
        if (token_is_module_word(&item->token)) {
            next = check_keyword(&form, item);
        } else if (word == WORD_EXPORT) {
            next = check_export(&form, item);
        } else if (item->token.kind == TOKEN_IDENTIFIER && word == WORD_NONE &&
                   item->token.symbol->macro_slot >= FIRST_SLOT) {
            next = check_macro(&form, item);
        }
        item = next ? next : item + 1;
    }
    return form.result;
}
