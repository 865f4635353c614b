// Goes through a file's tokens, and tells its imports from code that only looks like them.
#include "rules/import_form/state.h"

// A macro that ends a declaration, or opens a namespace, ends in a name or a parenthesis.
static bool may_be_macro(const Token *token)
{
    return token_is(token, ')') ||
           (token->kind == TOKEN_IDENTIFIER && token_word(token) == WORD_NONE);
}

// The import or module declaration that the translation executed at this token, or NULL.
static const Action *action_at(const Form *form, const Token *token)
{
    vec_each (site, &form->configurations.translation->sites) {
        if (site->inclusion == form->inclusion && !site_is_include(site) &&
            site->action->offset == token->offset) {
            return site->action;
        }
    }
    return NULL;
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
                             (Spot){form->inclusion, word->offset}, &(ChoiceList){0});
    return answer.kind != STATE_KNOWN || answer.macro;
}

// After a colon, anything else makes the word a label.
static bool is_partition(const Item *name)
{
    const Token *after = &next_code(name)->token;
    return name->token.kind == TOKEN_IDENTIFIER &&
           (token_is(after, ';') || token_is(after, '.') || token_is(after, '['));
}

// `import "h"` is always meant as an import. Any other form may be code, if it stands in the middle
// of a declaration or something has that name.
static bool is_meant_as_import(Form *form, const Item *word, const Item *next)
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
    if (token_word(&word->token) == WORD_MODULE && !action_at(form, &word->token)) {
        form->result.used_translation = true;
        return token_ends_declaration(previous) && form->file->kind == FILE_MODULE &&
               !is_declared(form, word->token.symbol);
    }
    return !is_declared(form, word->token.symbol);
}

static const Item *check_keyword(Form *form, const Item *word)
{
    const Item *next = next_code(word);
    if (!continues_directive(&word->token, &next->token) ||
        is_hidden_by_macro(form, &word->token)) {
        return NULL;
    }
    if (is_meant_as_import(form, word, next)) {
        return check_statement(form, (Region){word, word, word}, word);
    }
    if (word->token.starts_line && !next->token.starts_line) {
        repair_lookalike(form, word);
    }
    return NULL;
}

static const Item *check_export(Form *form, const Item *word)
{
    const Item *next = next_code(word);
    Word next_word = token_word(&next->token);
    bool has_keyword = token_is_module_word(&next->token) &&
                       continues_directive(&next->token, &next_code(next)->token);
    if ((!has_keyword && !is_import_macro(form->import_macros, &next->token) &&
         next_word != WORD_EXPORT) ||
        is_hidden_by_macro(form, &word->token)) {
        return NULL;
    }
    return check_statement(form, (Region){word, word, word}, has_keyword ? next : NULL);
}

// A macro that gives `import` or `export`, or that gives nothing and stands before one.
static const Item *check_macro(Form *form, const Item *name)
{
    const Token *previous = &previous_code(form, name)->token;
    if (!token_ends_declaration(previous) && !(name->token.starts_line && may_be_macro(previous))) {
        return NULL;
    }

    Region region = {name, name, name};
    const Token *next = &past_call(name)->token;
    if (!is_import_macro(form->import_macros, &name->token)) {
        const Action *action = action_at(form, &name->token);
        bool is_prefix = !next->starts_line &&
                         (token_word(next) == WORD_IMPORT || token_word(next) == WORD_EXPORT);
        const WrittenList *all =
            is_prefix ? configurations_written(&form->configurations, name->token.symbol) : NULL;
        region.expands_all = action != NULL;
        if (!action && !(all && all->count > 0 && all->items->macro->body_count == 0)) {
            return NULL;
        }
    }
    return check_statement(form, region, NULL);
}

FormResult check_forms(Worker *worker, const Translation *translation, int32_t inclusion,
                       const SymbolList *import_macros)
{
    Form form = {.worker = worker,
                 .arena = &worker->job,
                 .file = translation->inclusions.items[inclusion].file,
                 .inclusion = inclusion,
                 .import_macros = import_macros,
                 .configurations = {translation, &worker->job}};
    read_items(&form);
    for (const Item *item = form.items.items; item->token.kind != TOKEN_END;) {
        Word word = token_word(&item->token);
        const Item *next = NULL;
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
