// The types in a declaration that decide what it applies to, and the hashes that tell two
// declarations of one name apart.
#include "rewrite/scan/scanner.h"

uint16_t extend_shape(uint16_t shape, const Token *at)
{
    return (uint16_t)hash_combine(shape, text_hash(token_text(at)));
}

static bool is_std(const Token *at)
{
    return at->kind == TOKEN_IDENTIFIER && token_spells(at, "std") && token_is(at + 1, PUNCT_SCOPE);
}

uint16_t extend_type_shape(uint16_t shape, const Token *at)
{
    return is_std(at) || (token_is(at, PUNCT_SCOPE) && is_std(at - 1)) ? shape
                                                                       : extend_shape(shape, at);
}

// Leaving out nodiscard and the like can only take warnings away.
static bool names_significant_attribute(const Token *at)
{
    return at->kind == TOKEN_IDENTIFIER &&
           !symbol_is_one_of(at->symbol,
                             "nodiscard deprecated warn_unused_result __attribute__ gnu clang");
}

uint16_t hash_attributes(const Token *at, const Token *end)
{
    uint16_t hash = 0;
    bool in_default = false;
    bool matters = false;
    for (const Token *attributes_end = at; at < end; at++) {
        if (at >= attributes_end) {
            attributes_end = past_attributes(at);
            matters = has_token(at, attributes_end, names_significant_attribute);
        }
        in_default = token_is(at, '=') || (in_default && !is_one_of(at, ",)>"));
        if (in_default || matters) {
            hash = extend_shape(hash, at) | 1;
        }
    }
    return hash;
}

// Whether a name is the one that a parameter declares, and not part of its type.
static bool follows_type(const Token *name)
{
    const Token *previous = name - 1;
    if (previous->kind == TOKEN_IDENTIFIER) {
        Word word = token_word(previous);
        return word != WORD_CONST && word != WORD_CLASS && word != WORD_ACCESS;
    }
    return is_one_of(previous, "*&>") || token_is(previous, PUNCT_AND);
}

// The parameters' names and default arguments are left out.
void describe_parameters(Declaration *function, const Token *open)
{
    bool in_default = false;
    const Token *close = past_group(open) - 1;
    for (const Token *at = open + 1; at < close; at++) {
        in_default = token_is(at, '=') || (in_default && !token_is(at, ','));
        if (in_default || (is_name(at) && follows_type(at))) {
            continue;
        }
        if (is_name(at) && !token_is(at + 1, PUNCT_SCOPE) && !function->type) {
            function->type = at->symbol;
        }
        function->shape = extend_type_shape(function->shape, at);
    }
}

void add_template_parameters(Scanner *scanner, const Token *open)
{
    for (const Token *at = open + 1; at < scanner->at; at++) {
        bool is_declared =
            (at[-1].kind == TOKEN_IDENTIFIER || is_one_of(at - 1, ">*&") ||
             token_is(at - 1, PUNCT_SHIFT_RIGHT) || token_is(at - 1, PUNCT_ELLIPSIS)) &&
            (is_one_of(at + 1, ",>=") || token_is(at + 1, PUNCT_SHIFT_RIGHT));
        if (is_declared && is_name(at)) {
            vec_push(scanner->scan->scratch, &scanner->template_parameters, at->symbol);
        }
    }
}

static bool is_template_parameter(const Scanner *scanner, const Token *name)
{
    return vec_contains(&scanner->template_parameters, name->symbol);
}

bool has_dependent_type(const Scanner *scanner, const Token *start, const Token *end)
{
    TokenSpan tokens = {start, start < end ? (size_t)(end - start) : 0};
    return vec_any(at, &tokens, is_name(at) ? is_template_parameter(scanner, at) : is_auto(at));
}

// The standard library's operators and specializations come with their types, but for rel_ops.
static bool wants_signature(const Scanner *scanner, const Declaration *declaration)
{
    if (scanner->scan->wants_parameters) {
        return true;
    }
    if (declaration->kind == DECLARES_ALIAS) {
        return !declaration->space;
    }
    if (scanner->scan->wants_signatures) {
        return declaration->kind != DECLARES_TYPE;
    }
    if (scope_is_library(declaration->space)) {
        return symbol_is(declaration->space->name, "rel_ops");
    }
    return declaration->kind == DECLARES_SPECIALIZATION ||
           (declaration->kind == DECLARES_FUNCTION && is_operator_name(declaration->name));
}

static bool is_type_name(const Scanner *scanner, const Token *at)
{
    if (!is_name(at) || token_is(at + 1, PUNCT_SCOPE) || token_is(at - 1, '[') ||
        is_template_parameter(scanner, at)) {
        return false;
    }

    // What follows `T::` or `Box<T>::` may be any type.
    if (token_is(at - 1, PUNCT_SCOPE)) {
        return !is_one_of(at - 2, ">") &&
               !(is_name(at - 2) && is_template_parameter(scanner, at - 2));
    }
    Word previous = token_word(at - 1);
    return !follows_type(at) || previous == WORD_SPECIFIER || previous == WORD_TYPENAME ||
           previous == WORD_ENUM;
}

void add_signature(Scanner *scanner, Declaration *declaration, const Token *start, const Token *end)
{
    if (!wants_signature(scanner, declaration)) {
        return;
    }

    Scan *scan = scanner->scan;
    Signature signature = {.parameter_count = start < end};
    const Token *inner_end = start;
    bool in_default = false;
    for (const Token *at = start; at < end; at++) {
        if (at >= inner_end && token_is(at, ',')) {
            signature.parameter_count++;
            in_default = false;
        } else if (at >= inner_end) {
            inner_end = opens_group(at) ? past_group(at) : past_arguments(at);
            in_default |= token_is(at, '=');
        }
        if (!in_default && is_type_name(scanner, at)) {
            bool is_qualified = token_is(at - 1, PUNCT_SCOPE) && is_name(at - 2);
            const Token *next = at + 1 + (token_word(at + 1) == WORD_CONST);
            vec_push(scan->scratch, &signature.types,
                     (TypeName){at->symbol, is_qualified ? at[-2].symbol : NULL,
                                token_is(at + 1, '<'), token_is(next, '*')});
        }
    }

    vec_copy(scan->arena, &signature.types, &signature.types);
    declaration->signature = arena_copy(scan->arena, &signature, sizeof(signature));
}

// The last name of the class in `is_base_of<Base, T>` or `derived_from<T, Base>`, or NULL.
static const Token *required_base_at(const Scanner *scanner, const Token *at)
{
    bool comes_first = token_spells(at, "is_base_of") || token_spells(at, "is_base_of_v");
    if (!(comes_first || token_spells(at, "derived_from")) || !token_is(at + 1, '<')) {
        return NULL;
    }
    const Token *start = token_is(at - 1, PUNCT_SCOPE) ? at - 2 : at;
    const Token *base = comes_first ? name_at(at + 2).last : past_arguments(at + 1) - 2;
    bool names_class = base && is_name(base) && !is_template_parameter(scanner, base);
    return names_class && !token_is(start - 1, '!') ? base : NULL;
}

void add_required_base(Scanner *scanner, Declaration *function, const Token *start,
                       const Token *end)
{
    const Token *base = NULL;
    for (const Token *at = start + 1; function->signature && at < end; at++) {
        if (token_is(at, PUNCT_OR)) {
            return;
        }
        base = base || !is_name(at) ? base : required_base_at(scanner, at);
    }
    if (base) {
        Arena *arena = scanner->scan->arena;
        Signature *signature = arena_copy(arena, function->signature, sizeof(Signature));
        Symbol *qualifier = token_is(base - 1, PUNCT_SCOPE) ? base[-2].symbol : NULL;
        vec_push(arena, &signature->types, (TypeName){base->symbol, qualifier});
        function->signature = signature;
    }
}
