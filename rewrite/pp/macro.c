#include "rewrite/pp/macro.h"

enum { MOST_PARAMETERS = 1024 };

typedef struct {
    const Symbol *names[MOST_PARAMETERS]; // NULL for an unnamed `...`
    size_t count;
} Parameters;

// Reads a parameter list from its (. Returns the token after the ), or NULL if it is malformed.
static const Token *parse_parameters(Macro *macro, Parameters *parameters, const Token *at,
                                     const Token *end)
{
    if (at + 1 < end && token_is(at + 1, ')')) {
        return at + 2;
    }

    do {
        at++;
        const Symbol *name = at < end && at->kind == TOKEN_IDENTIFIER ? at->symbol : NULL;
        at += name != NULL;
        macro->is_variadic = at < end && token_is(at, PUNCT_ELLIPSIS);
        at += macro->is_variadic;
        if (at >= end || (!name && !macro->is_variadic) || parameters->count == MOST_PARAMETERS) {
            return NULL;
        }
        parameters->names[parameters->count++] = name;
    } while (token_is(at, ',') && !macro->is_variadic);
    return token_is(at, ')') ? at + 1 : NULL;
}

static void mark_parameter(Token *token, const Parameters *parameters)
{
    for (size_t index = 0; token->kind == TOKEN_IDENTIFIER && index < parameters->count; index++) {
        const Symbol *name = parameters->names[index];
        if (name ? name == token->symbol : token->symbol->word == WORD_VA_ARGS) {
            token->kind = TOKEN_PARAMETER;
            token->code = (uint16_t)index;
        }
    }
}

static uint64_t hash_of(const Macro *macro, const Parameters *parameters)
{
    uint64_t hash = hash_combine(macro->kind, macro->is_variadic);
    for (size_t index = 0; index < parameters->count; index++) {
        const Symbol *name = parameters->names[index];
        hash = hash_combine(hash, name ? name->hash : 0);
    }
    for (size_t index = 0; index < macro->body_count; index++) {
        const Token *token = &macro->body[index];
        hash = hash_combine(hash + token->space_before, text_hash(token_text(token)));
    }
    return hash;
}

bool macro_parse(Macro *macro, Arena *arena, const Directive *directive)
{
    macro->name = directive_macro(directive);
    if (!macro->name) {
        return false;
    }
    macro->offset = directive->tokens[0].offset;
    if (directive->kind == DIRECTIVE_UNDEF) {
        macro->kind = MACRO_UNDEFINED;
        return true;
    }

    const Token *at = directive->tokens + 1;
    const Token *end = directive->tokens + directive->token_count;
    Parameters parameters;
    parameters.count = 0;
    macro->kind =
        at < end && token_is(at, '(') && !at->space_before ? MACRO_FUNCTION : MACRO_OBJECT;
    if (macro->kind == MACRO_FUNCTION) {
        at = parse_parameters(macro, &parameters, at, end);
        if (!at) {
            return false;
        }
    }

    size_t count = (size_t)(end - at);
    Token *body = arena_copy(arena, at, count * sizeof(Token));
    for (size_t index = 0; index < count; index++) {
        mark_parameter(&body[index], &parameters);
        body[index].from_macro = true;
        body[index].space_before &= index > 0;
    }
    macro->body = body;
    macro->body_count = (uint32_t)count;
    macro->parameter_count = (uint16_t)parameters.count;
    macro->hash = hash_of(macro, &parameters);
    return count == 0 || (!token_is(body, PUNCT_PASTE) && !token_is(&body[count - 1], PUNCT_PASTE));
}

bool macros_expand_alike(const Macro *left, const Macro *right)
{
    bool alike = left->kind == right->kind && left->kind != MACRO_BUILTIN &&
                 left->is_variadic == right->is_variadic &&
                 left->parameter_count == right->parameter_count &&
                 left->body_count == right->body_count;
    for (size_t index = 0; alike && index < left->body_count; index++) {
        const Token *first = &left->body[index];
        const Token *second = &right->body[index];
        bool is_at_paste =
            token_is(first, PUNCT_PASTE) || (index > 0 && token_is(first - 1, PUNCT_PASTE));
        alike =
            first->kind == second->kind &&
            (first->space_before == second->space_before || is_at_paste) &&
            (first->kind == TOKEN_PARAMETER ? first->code == second->code
                                            : text_equal(token_text(first), token_text(second)));
    }
    return alike;
}

bool macro_name_is_importable(const Symbol *name)
{
    return !symbol_is_keyword(name) && name->word != WORD_IMPORT && name->word != WORD_MODULE;
}
