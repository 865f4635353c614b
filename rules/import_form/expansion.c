// Expands an import no further than it must be. What stays a macro keeps working in every
// configuration, so nothing is replaced unless its value is settled by the choices made so far.
#include "rewrite/pp/expand.h"
#include "rules/import_form/state.h"

typedef struct {
    ImportRegion region;
    const Symbol *prefix; // a name before `import`, which is a macro whatever its body
    Rendering result;
    SymbolList left; // macros that were met and not replaced
} ImportExpansion;

static const Macro *find(void *context, const Token *name)
{
    ImportExpansion *expansion = context;
    const ImportRegion *region = &expansion->region;
    Form *form = region->form;
    if (region->forced && region->forced->name == name->symbol) {
        return region->forced;
    }

    Spot use = {form->inclusion, region->start->token.offset};
    MacroAnswer answer =
        configurations_macro(&form->configurations, name->symbol, use, &region->choices);
    bool is_needed =
        is_import_macro(form->import_macros, name) || expansion->prefix == name->symbol;
    if (!is_needed && !region->expands_all) {
        if (answer.kind != STATE_KNOWN || answer.macro) {
            vec_push(form->arena, &expansion->left, name->symbol);
        }
        return NULL;
    }

    Rendering *result = &expansion->result;
    if (result->status == RENDERED &&
        (answer.kind != STATE_KNOWN || (is_needed && !answer.macro))) {
        result->status = answer.kind == STATE_UNDECIDED ? RENDERING_UNDECIDED : RENDERING_VARIES;
        result->undecided = answer.undecided;
        result->culprit = name->symbol;
    }
    return answer.kind == STATE_KNOWN ? answer.macro : NULL;
}

static void replace(void *context, const Token *name, const Macro *macro)
{
    (void)name;
    (void)macro;
    ((ImportExpansion *)context)->result.has_replaced = true;
}

static TokenList expand(ImportExpansion *expansion, const TokenList *tokens)
{
    // expander_expand fetches no further text.
    static const ExpanderHost HOST = {.find = find, .replace = replace};
    Form *form = expansion->region.form;
    Expander expander = {&HOST, expansion, &form->worker->engine->symbols, &form->worker->arena,
                         form->arena};
    TokenList expanded = {0};
    expansion->result = (Rendering){0};
    expander_expand(&expander, &expanded, form->arena, tokens->items, tokens->count);
    return expander.fault ? (TokenList){0} : expanded;
}

static bool has_name(const TokenList *tokens, const Symbol *name)
{
    return vec_any(token, tokens, token->kind == TOKEN_IDENTIFIER && token->symbol == name);
}

// Appends the name of an import, as one token if it is a header name with one fixed value.
static void add_name(TokenList *whole, ImportExpansion *outer, const TokenList *name)
{
    Form *form = outer->region.form;
    ImportExpansion expansion = {{form, outer->region.start, .expands_all = true}, outer->prefix};
    TokenList tokens = expand(&expansion, name);
    form->result.used_translation = true;

    HeaderName header;
    if (expansion.result.status != RENDERED || !expansion.result.has_replaced ||
        tokens.count == 0 ||
        tokens_header_name(&header, form->arena, tokens.items, tokens.count) != tokens.count) {
        vec_append(form->arena, whole, name);
        return;
    }

    Text spelled = text_of(header_name_spell(form->arena, header));
    vec_push(form->arena, whole,
             (Token){.text = spelled.data,
                     .length = (uint32_t)spelled.length,
                     .offset = name->items->offset,
                     .kind = TOKEN_HEADER_NAME,
                     .space_before = true,
                     .from_macro = true});
    outer->result.has_replaced = true;
}

static TokenList write_out_names(ImportExpansion *expansion, const TokenList *tokens)
{
    TokenList whole = {0};
    for (uint32_t at = 0; at < tokens->count;) {
        Token *token = &tokens->items[at++];
        vec_push(expansion->region.form->arena, &whole, *token);
        if (token_word(token) == WORD_IMPORT && at < tokens->count &&
            token[1].kind == TOKEN_IDENTIFIER) {
            TokenList name = {token + 1};
            for (; at < tokens->count && !token_is(&tokens->items[at], ';') &&
                   !token_is(&tokens->items[at], '[');
                 at++) {
                name.count++;
            }
            add_name(&whole, expansion, &name);
        }
    }
    return whole;
}

TokenList expand_import(Rendering *rendering, const ImportRegion *region, const TokenList *tokens)
{
    const Token *first = tokens->items;
    bool has_prefix = first->kind == TOKEN_IDENTIFIER && token_word(first) == WORD_NONE;
    ImportExpansion expansion = {*region, has_prefix ? first->symbol : NULL};
    TokenList expanded = *tokens;
    if (has_prefix || region->expands_all ||
        vec_any(token, tokens, is_import_macro(region->form->import_macros, token))) {
        region->form->result.used_translation = true;
        expanded = expand(&expansion, tokens);
    }

    // A macro that was left alone and has vanished went through # or ##, which needed its value.
    const Rendering *result = &expansion.result;
    if (result->status == RENDERED && vec_any(name, &expansion.left, !has_name(&expanded, *name))) {
        expansion.region.expands_all = true;
        expanded = expand(&expansion, tokens);
    }

    expanded = result->status == RENDERED ? write_out_names(&expansion, &expanded) : (TokenList){0};
    rendering->status = result->status;
    rendering->has_replaced |= result->has_replaced || result->status != RENDERED;
    rendering->undecided = result->undecided;
    rendering->culprit = result->culprit;
    return expanded;
}
