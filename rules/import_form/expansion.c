// Expands an import no further than it must be. What stays a macro keeps working in every
// configuration, so nothing is replaced unless its value is settled by the choices made so far.
#include "rewrite/pp/expand.h"
#include "rules/import_form/state.h"

typedef struct {
    Form *form;
    const Assumptions *assumptions;
    Spot use;
    bool expands_all;
    const Token *prefix; // a name before `import`, which is a macro whatever its body
    Expansion result;
    SymbolList left; // macros that were met and not replaced
} Host;

static Token fetch(void *context, Fetch wish)
{
    (void)context;
    (void)wish;
    return (Token){.text = ""};
}

static const Macro *find(void *context, const Token *name)
{
    Host *host = context;
    Form *form = host->form;
    const Macro *forced = host->assumptions->forced;
    if (forced && forced->name == name->symbol) {
        return forced;
    }

    MacroAnswer answer = configurations_macro(&form->configurations, name->symbol, host->use,
                                              &host->assumptions->choices);
    bool is_needed = is_import_macro(form->import_macros, name) ||
                     (host->prefix && host->prefix->symbol == name->symbol);
    if (!is_needed && !host->expands_all) {
        if (answer.kind != STATE_KNOWN || answer.macro) {
            vec_push(form->arena, &host->left, name->symbol);
        }
        return NULL;
    }

    bool is_missing = answer.kind == STATE_KNOWN && !answer.macro && is_needed;
    if ((answer.kind != STATE_KNOWN || is_missing) && host->result.status == EXPANDED) {
        host->result.status =
            answer.kind == STATE_UNDECIDED ? EXPANSION_UNDECIDED : EXPANSION_VARIES;
        host->result.undecided = answer.undecided;
        host->result.culprit = name->symbol;
    }
    return answer.kind == STATE_KNOWN ? answer.macro : NULL;
}

static void replace(void *context, const Token *name, const Macro *macro)
{
    (void)name;
    (void)macro;
    ((Host *)context)->result.has_replaced = true;
}

static void run(Host *host, const Token *tokens, size_t count)
{
    static const ExpanderHost HOST = {fetch, find, replace, NULL};
    Form *form = host->form;
    Expander expander = {&HOST, host, &form->worker->engine->symbols, &form->worker->arena,
                         form->arena};
    host->result = (Expansion){0};
    expander_expand(&expander, &host->result.tokens, form->arena, tokens, count);
    if (expander.fault) {
        host->result.tokens.count = 0;
    }
}

static bool has_name(const TokenList *tokens, const Symbol *name)
{
    return vec_any(token, tokens, token->kind == TOKEN_IDENTIFIER && token->symbol == name);
}

// A macro that was left alone and has vanished went through # or ##, which needed its value.
static bool loses_macro(const Host *host)
{
    return vec_any(name, &host->left, !has_name(&host->result.tokens, *name));
}

// Appends the name of an import, as one token if it is a header name with one fixed value.
static void add_name(Expansion *whole, Host host, const Token *name, size_t count)
{
    Arena *arena = host.form->arena;
    host.expands_all = true;
    host.assumptions = &(Assumptions){0};
    host.form->result.used_translation = true;
    run(&host, name, count);

    HeaderName header;
    const TokenList *tokens = &host.result.tokens;
    if (host.result.status == EXPANDED && host.result.has_replaced && tokens->count > 0 &&
        tokens_header_name(&header, arena, tokens->items, tokens->count) == tokens->count) {
        Text spelled = text_of(header_name_spell(arena, header));
        vec_push(arena, &whole->tokens,
                 (Token){.text = spelled.data,
                         .length = (uint32_t)spelled.length,
                         .offset = name->offset,
                         .kind = TOKEN_HEADER_NAME,
                         .space_before = true,
                         .from_macro = true});
        whole->has_replaced = true;
        return;
    }
    for (size_t index = 0; index < count; index++) {
        vec_push(arena, &whole->tokens, name[index]);
    }
}

static Expansion write_out_names(const Host *host)
{
    const TokenList *tokens = &host->result.tokens;
    Expansion whole = {.has_replaced = host->result.has_replaced};
    for (size_t at = 0; at < tokens->count;) {
        const Token *token = &tokens->items[at++];
        vec_push(host->form->arena, &whole.tokens, *token);

        size_t end = at;
        bool has_name = token_word(token) == WORD_IMPORT && at < tokens->count &&
                        token[1].kind == TOKEN_IDENTIFIER;
        while (has_name && end < tokens->count && !token_is(&tokens->items[end], ';') &&
               !token_is(&tokens->items[end], '[')) {
            end++;
        }
        if (end > at) {
            add_name(&whole, *host, token + 1, end - at);
        }
        at = end;
    }
    return whole;
}

Expansion expand_import(Form *form, const Region *region, const TokenList *tokens,
                        const Assumptions *assumptions)
{
    Host host = {
        form, assumptions, {form->inclusion, region->start->token.offset}, region->expands_all};
    bool has_macro =
        host.expands_all || vec_any(token, tokens, is_import_macro(form->import_macros, token));
    if (tokens->items->kind == TOKEN_IDENTIFIER && token_word(tokens->items) == WORD_NONE) {
        host.prefix = tokens->items;
    }
    if (!has_macro && !host.prefix) {
        host.result.tokens = *tokens;
        return write_out_names(&host);
    }

    form->result.used_translation = true;
    run(&host, tokens->items, tokens->count);
    if (host.result.status == EXPANDED && loses_macro(&host)) {
        host.expands_all = true;
        run(&host, tokens->items, tokens->count);
    }
    return host.result.status == EXPANDED ? write_out_names(&host) : host.result;
}
