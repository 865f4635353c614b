// Precedence climbing over 64-bit values, which wrap as they do in compilers.
#include "rewrite/pp/expand.h"

#include "rewrite/base/limits.h"

typedef struct {
    uint64_t bits;
    bool is_unsigned;
} Integer;

typedef struct {
    const Token *at;
    const Token *end;
    unsigned depth;
    unsigned unevaluated; // how many operands of &&, || or ?: that are not taken enclose `at`
    const char *fault;
} ConditionParser;

enum { VALUE_BITS = 64 };

static Integer parse(ConditionParser *parser, int least_precedence);

static Integer fail(ConditionParser *parser, const char *fault)
{
    if (!parser->fault) {
        parser->fault = fault;
    }
    parser->at = parser->end;
    return (Integer){0};
}

static Integer truth(bool value)
{
    return (Integer){value, false};
}

// The punctuator at the parser's position, however it is spelled, or 0.
static int peek_operator(const ConditionParser *parser)
{
    static const struct {
        const char *word;
        int code;
    } WORDS[] = {{"and", PUNCT_AND}, {"or", PUNCT_OR}, {"not", '!'}, {"not_eq", PUNCT_NOT_EQUAL},
                 {"bitand", '&'},    {"bitor", '|'},   {"xor", '^'}, {"compl", '~'}};

    const Token *token = parser->at;
    if (token == parser->end) {
        return 0;
    }
    for (size_t index = 0; token->kind == TOKEN_IDENTIFIER && index < COUNT_OF(WORDS); index++) {
        if (token_spells(token, WORDS[index].word)) {
            return WORDS[index].code;
        }
    }
    return token->kind == TOKEN_PUNCTUATOR ? token->code : 0;
}

static void expect(ConditionParser *parser, int punctuator, const char *fault)
{
    if (peek_operator(parser) == punctuator) {
        parser->at++;
    } else {
        fail(parser, fault);
    }
}

// The value of a hexadecimal digit, or 16 for any other byte.
static unsigned digit_value(char byte)
{
    char lower = (char)(byte | ' ');
    if (byte >= '0' && byte <= '9') {
        return (unsigned)(byte - '0');
    }
    return lower >= 'a' && lower <= 'f' ? (unsigned)(lower - 'a') + 10 : 16;
}

static Integer read_number(ConditionParser *parser, Text text)
{
    unsigned base = text.data[0] == '0' ? 8 : 10;
    size_t at = 0;
    if (base == 8 && text.length > 2 && strchr("xXbB", text.data[1])) {
        base = strchr("xX", text.data[1]) ? 16 : 2;
        at = 2;
    }

    Integer value = {0};
    for (; at < text.length && (digit_value(text.data[at]) < base || text.data[at] == '\''); at++) {
        if (text.data[at] != '\'') {
            value.bits = (value.bits * base) + digit_value(text.data[at]);
        }
    }
    value.is_unsigned = value.bits > INT64_MAX;
    for (; at < text.length; at++) {
        if (!strchr("uUlLzZ", text.data[at])) {
            return fail(parser, "it holds a number that is not an integer");
        }
        value.is_unsigned |= strchr("uU", text.data[at]) != NULL;
    }
    return value;
}

// Reads what follows a backslash.
static uint32_t read_escape(const char **at, const char *end)
{
    static const char LETTERS[] = "a\ab\bf\fn\nr\rt\tv\ve\033";
    char first = **at;
    bool is_hex = first == 'x' || first == 'u' || first == 'U';
    if (!is_hex && digit_value(first) >= 8) {
        const char *letter = first >= 'a' ? strchr(LETTERS, first) : NULL;
        (*at)++;
        return (unsigned char)(letter ? letter[1] : first);
    }

    unsigned base = is_hex ? 16 : 8;
    uint32_t code = 0;
    *at += is_hex;
    for (unsigned count = 0; *at < end && digit_value(**at) < base && (is_hex || count < 3);
         count++) {
        code = (code * base) + digit_value(*(*at)++);
    }
    return code;
}

static Integer read_character(Text text)
{
    bool plain = text.data[0] == '\'';
    const char *at = (const char *)memchr(text.data, '\'', text.length) + 1;
    const char *end = text.data + text.length - 1;
    uint32_t code = 0;
    unsigned count = 0;
    for (; at < end; count++) {
        char byte = *at++;
        code = (code << 8) | (byte == '\\' ? read_escape(&at, end) : (unsigned char)byte);
    }

    int64_t number = plain && count == 1 && code >= 0x80 ? (int64_t)code - 0x100 : (int32_t)code;
    return (Integer){(uint64_t)number, !plain && text.data[0] != 'L'};
}

static Integer parse_operand(ConditionParser *parser)
{
    int prefix = peek_operator(parser);
    if (parser->at == parser->end) {
        return fail(parser, "a value is missing");
    }

    const Token *token = parser->at++;
    if (prefix == '(') {
        Integer value = parse(parser, PRECEDENCE_COMMA);
        expect(parser, ')', "a ')' is missing");
        return value;
    }
    if (prefix == '!' || prefix == '~' || prefix == '-' || prefix == '+') {
        Integer value = parse(parser, PRECEDENCE_UNARY);
        if (prefix == '~') {
            value.bits = ~value.bits;
        } else if (prefix == '-') {
            value.bits = 0 - value.bits;
        }
        return prefix == '!' ? truth(value.bits == 0) : value;
    }

    if (token->kind == TOKEN_NUMBER) {
        return read_number(parser, token_text(token));
    }
    if (token->kind == TOKEN_CHARACTER) {
        return read_character(token_text(token));
    }
    if (token->kind != TOKEN_IDENTIFIER || prefix != 0) {
        return fail(parser, "a value is missing");
    }
    return peek_operator(parser) == '(' ? fail(parser, "it calls a macro that is not defined")
                                        : truth(token_spells(token, "true"));
}

static bool is_negative(Integer value)
{
    return !value.is_unsigned && value.bits > INT64_MAX;
}

static Integer shift(Integer value, Integer distance, bool leftwards)
{
    uint64_t count = is_negative(distance) ? 0 - distance.bits : distance.bits;
    uint64_t sign = is_negative(value) ? UINT64_MAX : 0;
    if (leftwards != is_negative(distance)) {
        value.bits = count >= VALUE_BITS ? 0 : value.bits << count;
    } else {
        value.bits = count >= VALUE_BITS ? sign : ((value.bits ^ sign) >> count) ^ sign;
    }
    return value;
}

static uint64_t divide(ConditionParser *parser, Integer left, Integer right, int punctuator)
{
    if (right.bits == 0) {
        return parser->unevaluated > 0 ? 0 : fail(parser, "it divides by zero").bits;
    }

    uint64_t dividend = is_negative(left) ? 0 - left.bits : left.bits;
    uint64_t divisor = is_negative(right) ? 0 - right.bits : right.bits;
    uint64_t result = punctuator == '/' ? dividend / divisor : dividend % divisor;
    bool negative = is_negative(left) != (punctuator == '/' && is_negative(right));
    return negative ? 0 - result : result;
}

static Integer apply(ConditionParser *parser, int punctuator, Integer left, Integer right)
{
    if (punctuator == PUNCT_SHIFT_LEFT || punctuator == PUNCT_SHIFT_RIGHT) {
        return shift(left, right, punctuator == PUNCT_SHIFT_LEFT);
    }
    if (punctuator == ',') {
        return right;
    }

    bool is_unsigned = left.is_unsigned = right.is_unsigned = left.is_unsigned || right.is_unsigned;
    int order = is_unsigned ? ORDER_OF(left.bits, right.bits)
                            : ORDER_OF((int64_t)left.bits, (int64_t)right.bits);
    switch (punctuator) {
    case PUNCT_OR:
        return truth(left.bits != 0 || right.bits != 0);
    case PUNCT_AND:
        return truth(left.bits != 0 && right.bits != 0);
    case PUNCT_EQUAL:
        return truth(order == 0);
    case PUNCT_NOT_EQUAL:
        return truth(order != 0);
    case '<':
        return truth(order < 0);
    case '>':
        return truth(order > 0);
    case PUNCT_LESS_EQUAL:
        return truth(order <= 0);
    case PUNCT_GREATER_EQUAL:
        return truth(order >= 0);
    case '|':
        return (Integer){left.bits | right.bits, is_unsigned};
    case '^':
        return (Integer){left.bits ^ right.bits, is_unsigned};
    case '&':
        return (Integer){left.bits & right.bits, is_unsigned};
    case '+':
        return (Integer){left.bits + right.bits, is_unsigned};
    case '-':
        return (Integer){left.bits - right.bits, is_unsigned};
    case '*':
        return (Integer){left.bits * right.bits, is_unsigned};
    default:
        return (Integer){divide(parser, left, right, punctuator), is_unsigned};
    }
}

static Integer parse_side(ConditionParser *parser, int least_precedence, bool taken)
{
    parser->unevaluated += !taken;
    Integer value = parse(parser, least_precedence);
    parser->unevaluated -= !taken;
    return value;
}

static Integer parse_conditional(ConditionParser *parser, bool holds)
{
    Integer first = parse_side(parser, PRECEDENCE_COMMA, holds);
    expect(parser, ':', "a ':' is missing");
    Integer second = parse_side(parser, PRECEDENCE_CONDITIONAL, !holds);
    return (Integer){holds ? first.bits : second.bits, first.is_unsigned || second.is_unsigned};
}

static Integer parse(ConditionParser *parser, int least_precedence)
{
    if (parser->depth == LIMIT_NESTING) {
        return fail(parser, "it nests past the limit of 256");
    }

    parser->depth++;
    Integer left = parse_operand(parser);
    for (int next = peek_operator(parser);
         next != PUNCT_SPACESHIP && binary_precedence(next) >= least_precedence;
         next = peek_operator(parser)) {
        parser->at++;
        bool holds = left.bits != 0;
        if (next == '?') {
            left = parse_conditional(parser, holds);
        } else {
            bool decided = next == (holds ? PUNCT_OR : PUNCT_AND);
            Integer right = parse_side(parser, binary_precedence(next) + 1, !decided);
            left = apply(parser, next, left, right);
        }
    }
    parser->depth--;
    return left;
}

const char *condition_evaluate(bool *result, const Token *tokens, size_t count)
{
    ConditionParser parser = {.at = tokens, .end = count > 0 ? tokens + count : tokens};
    Integer value = parse(&parser, PRECEDENCE_COMMA);
    if (parser.at != parser.end) {
        fail(&parser, "an operator is missing");
    }
    *result = !parser.fault && value.bits != 0;
    return parser.fault;
}
