// Operators, with what their neighbouring tokens tell of their operands. Expressions are not
// parsed: an operand that is more than a name, a member, a call or a literal may have any type.
#include "rewrite/scan/scanner.h"

enum { LONGEST_OPERAND = 64 };

static const Operand ANY_OPERAND = {0};

static bool ends_operand(const Token *at)
{
    return is_name(at) || is_literal(at) || is_one_of(at, ")]}") ||
           is_keyword(at, "true false nullptr this");
}

// Higher binds tighter. 0 for what only delimits an operand, such as `,`, `=` or `return`.
static int precedence_of(const Token *at)
{
    if (at->kind != TOKEN_PUNCTUATOR || is_one_of(at, ",?")) {
        return 0;
    }
    return is_one_of(at, "!~") ? PRECEDENCE_UNARY : binary_precedence(at->code);
}

// The operand whose last name or literal is at `at`.
static Operand operand_named(const Scanner *scanner, const Token *at)
{
    if (is_literal(at) || is_keyword(at, "true false nullptr")) {
        return (Operand){.is_builtin = literal_suffix(scanner, at).length == 0};
    }
    if (!is_name(at) || literal_suffix(scanner, before(scanner, at, 1)).length > 0) {
        return ANY_OPERAND;
    }

    const Token *previous = before(scanner, at, 1);
    if (is_access_operator(previous)) {
        // In a template, the object may have any class.
        return scanner->context.in_template ? ANY_OPERAND : (Operand){at->symbol};
    }
    const Local *local = find_local(scanner, at);
    if (!local || local->is_member) {
        return (Operand){at->symbol};
    }
    if (!local->type || token_is(local->type + 1, '<') || find_local(scanner, local->type) ||
        token_is(at + 1, '(')) {
        return (Operand){.is_builtin = local->is_builtin};
    }
    return (Operand){local->type->symbol, .is_type = true};
}

// The token before the call that ends at `close`, or a TOKEN_END.
static const Token *callee_of(const Scanner *scanner, const Token *close)
{
    size_t depth = 0;
    for (ptrdiff_t distance = 0; distance < LONGEST_OPERAND; distance++) {
        const Token *at = before(scanner, close, distance);
        depth += token_is(at, ')');
        if (token_is(at, '(') && --depth == 0) {
            return before(scanner, at, 1);
        }
    }
    return scanner->end;
}

static Operand left_operand(const Scanner *scanner, const Token *operator_token)
{
    const Token *last = before(scanner, operator_token, 1);
    if (token_is(last, ')')) {
        last = callee_of(scanner, last);
    }

    const Token *first = last;
    while (is_access_operator(before(scanner, first, 1)) && is_name(before(scanner, first, 2))) {
        first -= 2;
    }

    // Operators of one level group from the left, so an equal one takes the operand first.
    const Token *outer = before(scanner, first, 1);
    bool is_prefix = precedence_of(outer) > 0 && !ends_operand(before(scanner, outer, 1));
    bool is_taken =
        precedence_of(outer) > 0 && precedence_of(outer) >= precedence_of(operator_token);
    if (is_prefix || is_taken || is_access_operator(outer) || token_is(outer, ')')) {
        return ANY_OPERAND;
    }
    return operand_named(scanner, last);
}

static Operand right_operand(const Scanner *scanner, const Token *first, int precedence)
{
    const Token *last = first;
    while (is_name(last) && is_access_operator(last + 1) && is_name(last + 2)) {
        last += 2;
    }
    if (last->kind == TOKEN_END) {
        return ANY_OPERAND;
    }

    const Token *next = token_is(last + 1, '(') ? past_group(last + 1) : last + 1;
    if (is_access_operator(next) || is_one_of(next, "([") ||
        (is_name(last) && past_arguments(next) != next) || precedence_of(next) > precedence) {
        return ANY_OPERAND;
    }
    return operand_named(scanner, last);
}

// In `Box *box` and `Box &box`, the punctuator is part of a type.
static bool is_in_declarator(const Scanner *scanner, const Token *at)
{
    if (!is_one_of(at, "*&") && !token_is(at, PUNCT_AND)) {
        return false;
    }
    if (is_one_of(at + 1, "),>") || token_word(at + 1) == WORD_CONST ||
        at + 1 == scanner->declared) {
        return true;
    }
    const Local *local = is_name(at + 1) ? find_local(scanner, at + 1) : NULL;
    const Token *type = before(scanner, at, 1);
    return token_word(type) == WORD_TYPE || token_word(type) == WORD_CONST ||
           (local && local->type && local->type <= type && name_at(local->type).end == at);
}

static bool is_keyword_operator(const Token *at)
{
    Word word = token_word(at);
    return word == WORD_SIZEOF || (word == WORD_NEW && token_is(at + 1, '(')) ||
           is_keyword(at, "delete co_await");
}

static Operation read_operation(const Scanner *scanner, const Token *at)
{
    enum { PREFIX = 100 };
    Operation operation = {.offset = at->offset};
    if (token_word(at) == WORD_NEW || token_word(at) == WORD_SIZEOF) {
        return operation;
    }

    bool has_left = at->kind == TOKEN_PUNCTUATOR && ends_operand(before(scanner, at, 1));
    bool is_increment = token_spells(at, "++") || token_spells(at, "--");
    if (has_left) {
        operation.operands[operation.operand_count++] = left_operand(scanner, at);
    }
    if (has_left && is_increment) {
        operation.operands[operation.operand_count++] = (Operand){.is_builtin = true};
        return operation;
    }

    // `delete[]` has its operand after the brackets.
    const Token *first = token_is(at + 1, '[') && token_is(at + 2, ']') ? at + 3 : at + 1;
    operation.operands[operation.operand_count++] =
        right_operand(scanner, first, has_left ? precedence_of(at) : PREFIX);
    return operation;
}

void scan_operation(Scanner *scanner, const Token *at)
{
    bool is_operator = is_operator_punctuator(at) || is_keyword_operator(at);
    const Token *previous = before(scanner, at, 1);
    if (!is_operator || token_word(previous) == WORD_OPERATOR || is_in_declarator(scanner, at) ||
        (token_is(previous, '=') && token_is(at + 1, ';'))) {
        return;
    }

    Operation operation = read_operation(scanner, at);
    bool is_builtin = operation.operand_count > 0;
    for (size_t index = 0; index < operation.operand_count; index++) {
        is_builtin &= operation.operands[index].is_builtin;
    }
    if (!is_builtin) {
        operation.name = operator_name(scanner, at);
        vec_push(scanner->scan->scratch, &scanner->operations, operation);
    }
}
