// What the tokens tell of a call, and of the calls that a function can take.
#include "rewrite/scan/scanner.h"

static Arity arity_between(size_t least, size_t most, bool is_open)
{
    return (Arity){(uint8_t)MIN(least, (size_t)UINT8_MAX),
                   is_open || most >= UINT8_MAX ? 0 : (uint8_t)(most + 1)};
}

// `f(a < b, c > d)` has one argument or two, and an expanded pack any number.
static Arity arity_of_call(const Token *open)
{
    size_t commas = 0;
    size_t sure_commas = 0;
    const Token *angles_end = open;
    const Token *at = open + 1;
    for (; !token_is(at, ')'); at = past_token_or_group(at)) {
        if (at->kind == TOKEN_END || token_is(at, PUNCT_ELLIPSIS)) {
            return (Arity){0};
        }
        if (at >= angles_end && token_is(at, '<')) {
            angles_end = past_arguments(at);
        }
        commas += token_is(at, ',');
        sure_commas += token_is(at, ',') && at >= angles_end;
    }
    size_t first = at != open + 1;
    return arity_between(first + sure_commas, first + commas, false);
}

// The end of the parameter that starts at `at`.
static const Token *end_of_parameter(const Token *at, const Token *end)
{
    while (at < end && !token_is(at, ',')) {
        at = opens_group(at) ? past_group(at) : MAX(past_arguments(at), at + 1);
    }
    return MIN(at, end);
}

Arity arity_of_parameters(const Token *start, const Token *end)
{
    size_t required = 0;
    size_t count = 0;
    bool is_open = false;
    bool has_default = end == start + 1 && token_spells(start, "void");
    for (const Token *at = start; at < end; at++, count++) {
        for (const Token *next = end_of_parameter(at, end); at < next; at++) {
            has_default |= token_is(at, '=');
            is_open |= token_is(at, PUNCT_ELLIPSIS) && !token_is(at + 1, '>') &&
                       !token_is(at + 1, PUNCT_SHIFT_RIGHT);
        }
        required += !has_default && !is_open;
    }
    return arity_between(required, count, is_open);
}

// Whether a local's declaration tells what type it has as an argument, and no other has its name.
static bool has_plain_type(const Scanner *scanner, const Local *local)
{
    if (!local || !local->start || token_is(local->declared + 1, '[') ||
        token_is(local->declared - 1, PUNCT_AND)) {
        return false;
    }
    return vec_find(other, &scanner->locals, other->name == local->name) == local;
}

static uint16_t shape_of_arguments(const Scanner *scanner, const Token *open)
{
    uint16_t shape = 0;
    for (const Token *name = open + 1; is_name(name) && is_one_of(name + 1, ",)"); name += 2) {
        const Local *local = find_local(scanner, name);
        if (!has_plain_type(scanner, local)) {
            break;
        }
        for (const Token *at = local->start; at < local->declared; at++) {
            shape = extend_type_shape(shape, at);
        }
        if (token_is(name + 1, ')')) {
            return shape;
        }
        shape = extend_shape(shape, name + 1);
    }
    return 0;
}

CallArguments call_at(const Scanner *scanner, const Token *open)
{
    return (CallArguments){arity_of_call(open), shape_of_arguments(scanner, open)};
}

// After `int` or `Box`, a name is being declared.
static bool may_be_callee(const Scanner *scanner, const Token *name)
{
    const Token *previous = before(scanner, name, 1);
    return token_is(past_arguments(name + 1), '(') && !token_is(previous, PUNCT_SCOPE) &&
           !token_is(previous, '.') && token_word(previous) != WORD_TYPE &&
           token_word(previous) != WORD_TEMPLATE && !is_name(previous);
}

void scan_callees(Scanner *scanner)
{
    Scan *scan = scanner->scan;
    for (const Token *at = scanner->first; at < scanner->end; at++) {
        if (is_name(at) && may_be_callee(scanner, at) &&
            map_add(&scanner->seen_uses, scan->scratch, POINTER_KEY(at->symbol))) {
            vec_push(scan->scratch, &scan->callees, at->symbol);
        }
    }
}
