// A splice may stand between any two characters, so every scan steps with `after`, which hops over
// them. Only a raw string's body is read byte by byte, as [lex.pptoken] asks. Trigraphs left the
// language in C++17 and are not read.
#include "rewrite/lex/lexer.h"

enum { LONGEST_RAW_DELIMITER = 16 };

static const char RAW_PREFIXES[] = "R LR uR UR u8R";

// What the first byte says about a piece. Digits and the bytes of names are BYTE_OTHER.
typedef enum {
    BYTE_OTHER,
    BYTE_LONE,     // a punctuator by itself
    BYTE_OPERATOR, // the start of one that may be longer
    BYTE_QUOTE,
    BYTE_NEWLINE,
} ByteClass;

static ByteClass class_of(char byte)
{
    static const uint8_t CLASSES[256] = {
        ['('] = BYTE_LONE,     [')'] = BYTE_LONE,     ['['] = BYTE_LONE,     [']'] = BYTE_LONE,
        ['{'] = BYTE_LONE,     ['}'] = BYTE_LONE,     [','] = BYTE_LONE,     [';'] = BYTE_LONE,
        ['?'] = BYTE_LONE,     ['~'] = BYTE_LONE,     ['<'] = BYTE_OPERATOR, ['>'] = BYTE_OPERATOR,
        [':'] = BYTE_OPERATOR, ['='] = BYTE_OPERATOR, ['!'] = BYTE_OPERATOR, ['&'] = BYTE_OPERATOR,
        ['|'] = BYTE_OPERATOR, ['+'] = BYTE_OPERATOR, ['-'] = BYTE_OPERATOR, ['*'] = BYTE_OPERATOR,
        ['/'] = BYTE_OPERATOR, ['%'] = BYTE_OPERATOR, ['^'] = BYTE_OPERATOR, ['.'] = BYTE_OPERATOR,
        ['#'] = BYTE_OPERATOR, ['"'] = BYTE_QUOTE,    ['\''] = BYTE_QUOTE,   ['\n'] = BYTE_NEWLINE,
        ['\r'] = BYTE_NEWLINE,
    };
    return (ByteClass)CLASSES[(unsigned char)byte];
}

static bool is_blank(char byte)
{
    return byte == ' ' || byte == '\t' || byte == '\f' || byte == '\v';
}

static bool is_digit(char byte)
{
    return byte >= '0' && byte <= '9';
}

// Letters, digits, _, $ and every byte outside ASCII, whatever the encoding.
static bool is_name_byte(char byte)
{
    static const uint64_t BITS[] = {0x03FF001000000000, 0x07FFFFFE87FFFFFE, UINT64_MAX, UINT64_MAX};
    unsigned char value = (unsigned char)byte;
    return (BITS[value >> 6] >> (value & 63)) & 1;
}

uint32_t splice_length(const char *text)
{
    if (text[0] != '\\') {
        return 0;
    }

    uint32_t length = 1;
    while (is_blank(text[length])) {
        length++;
    }
    uint32_t newline = newline_length(text + length);
    return newline > 0 ? length + newline : 0;
}

static const char *past_splices(const char *at)
{
    while (*at == '\\' && splice_length(at) > 0) {
        at += splice_length(at);
    }
    return at;
}

// The character that follows the one at `at`.
static const char *after(const char *at)
{
    return past_splices(at + 1);
}

static bool ends_line(char byte)
{
    return byte == '\0' || byte == '\n' || byte == '\r';
}

static const char *fail(Lexer *lexer, const char *start, const char *fault)
{
    lexer->fault = fault;
    lexer->fault_offset = (uint32_t)(start - lexer->text);
    return start + strlen(start);
}

// Each scan_ function takes the start of a piece and returns its end.

static const char *scan_space(const char *at)
{
    at = past_splices(at);
    while (is_blank(*at)) {
        at = after(at);
    }
    return at;
}

static const char *scan_line_comment(const char *at)
{
    for (;;) {
        at += strcspn(at, "\\\r\n");
        if (*at != '\\') {
            return at;
        }
        uint32_t splice = splice_length(at);
        at += splice > 0 ? splice : 1;
    }
}

// Looks for slashes, which comments have fewer of than stars. Only splices can stand inside `*/`.
static const char *scan_block_comment(Lexer *lexer, const char *start)
{
    const char *body = after(start) + 1;
    for (const char *slash = strchr(body, '/'); slash; slash = strchr(slash + 1, '/')) {
        const char *star = slash - 1;
        while (star >= body && (ends_line(*star) || is_blank(*star) || *star == '\\')) {
            star--;
        }
        if (star >= body && *star == '*' && after(star) == slash) {
            return slash + 1;
        }
    }
    return fail(lexer, start, "this comment is never closed");
}

static bool is_universal_name(const char *at)
{
    return at[0] == '\\' && (at[1] == 'u' || at[1] == 'U');
}

static const char *scan_identifier(const char *at)
{
    for (;;) {
        while (is_name_byte(*at)) {
            at++;
        }
        const char *next = past_splices(at);
        if (!is_name_byte(*next) && !is_universal_name(next)) {
            return at;
        }
        at = next + 1;
    }
}

static const char *scan_number(const char *last)
{
    for (;;) {
        const char *next = after(last);
        bool sign = (*next == '+' || *next == '-') && strchr("eEpP", *last);
        if (is_name_byte(*next) || *next == '.' || sign) {
            last = next;
        } else if (*next == '\'' && is_name_byte(*after(next))) {
            last = after(next);
        } else {
            return last + 1;
        }
    }
}

// Prose in a skipped branch may hold a lone quote. Compilers then take the rest of the line.
static const char *scan_quoted(Token *token, const char *quote)
{
    const char *at = after(quote);
    while (!ends_line(*at) && *at != *quote) {
        at = *at == '\\' && !ends_line(*after(at)) ? after(after(at)) : after(at);
    }
    if (ends_line(*at)) {
        token->kind = TOKEN_OTHER;
        return at;
    }
    token->kind = *quote == '"' ? TOKEN_STRING : TOKEN_CHARACTER;
    return at + 1;
}

static const char *scan_raw_string(Lexer *lexer, Token *token, const char *quote)
{
    size_t length = strcspn(quote + 1, "() \\\t\v\f\r\n");
    if (length > LONGEST_RAW_DELIMITER || quote[1 + length] != '(') {
        return scan_quoted(token, quote);
    }

    token->kind = TOKEN_STRING;
    for (const char *close = strchr(quote, ')'); close; close = strchr(close + 1, ')')) {
        if (strncmp(close + 1, quote + 1, length) == 0 && close[1 + length] == '"') {
            return close + length + 2;
        }
    }
    return fail(lexer, quote, "this raw string is never closed");
}

// A raw string keeps the splices that follow its opening quote.
static Text without_splices(Arena *arena, const char *start, const char *end)
{
    Text text = {start, (size_t)(end - start)};
    if (text.length < 3 || !memchr(start, '\\', text.length)) {
        return text;
    }

    char *clean = arena_alloc_raw(arena, text.length);
    size_t length = 0;
    bool is_raw = false;
    for (const char *at = past_splices(start); at < end; at = is_raw ? at + 1 : after(at)) {
        is_raw |= *at == '"' && words_contain(RAW_PREFIXES, (Text){clean, length});
        clean[length++] = *at;
    }
    return (Text){clean, length};
}

// Scans an identifier, or a literal with an encoding prefix.
static const char *scan_word(Lexer *lexer, Token *token, const char *start)
{
    const char *end = scan_identifier(start);
    const char *quote = past_splices(end);
    token->kind = lexer->symbols ? TOKEN_IDENTIFIER : TOKEN_OTHER;
    if (*quote != '"' && *quote != '\'') {
        return end;
    }

    Text prefix = without_splices(lexer->arena, start, end);
    if (*quote == '"' && words_contain(RAW_PREFIXES, prefix)) {
        return scan_raw_string(lexer, token, quote);
    }
    return words_contain("L u U u8", prefix) ? scan_quoted(token, quote) : end;
}

// The longest come first.
static const struct {
    char spelling[5];
    uint16_t code;
} PUNCTUATORS[] = {
    {"%:%:", PUNCT_PASTE},
    {"...", PUNCT_ELLIPSIS},
    {"<=>", PUNCT_SPACESHIP},
    {"<<=", PUNCT_OTHER},
    {">>=", PUNCT_OTHER},
    {"->*", PUNCT_OTHER},
    {"::", PUNCT_SCOPE},
    {"->", PUNCT_ARROW},
    {"==", PUNCT_EQUAL},
    {"&&", PUNCT_AND},
    {"||", PUNCT_OR},
    {"##", PUNCT_PASTE},
    {"!=", PUNCT_NOT_EQUAL},
    {"<<", PUNCT_SHIFT_LEFT},
    {">>", PUNCT_SHIFT_RIGHT},
    {"<=", PUNCT_LESS_EQUAL},
    {">=", PUNCT_GREATER_EQUAL},
    {"++", PUNCT_OTHER},
    {"--", PUNCT_OTHER},
    {"+=", PUNCT_OTHER},
    {"-=", PUNCT_OTHER},
    {"*=", PUNCT_OTHER},
    {"/=", PUNCT_OTHER},
    {"%=", PUNCT_OTHER},
    {"&=", PUNCT_OTHER},
    {"|=", PUNCT_OTHER},
    {"^=", PUNCT_OTHER},
    {".*", PUNCT_OTHER},
    {"%:", '#'},
    {"<%", '{'},
    {"%>", '}'},
    {"<:", '['},
    {":>", ']'},
};

// Returns the end of `spelling` at `at`, or NULL when something else is there.
static const char *match(const char *at, const char *spelling)
{
    for (; *at == *spelling; at = after(at)) {
        if (*++spelling == '\0') {
            return at + 1;
        }
    }
    return NULL;
}

static const char *scan_operator(Token *token, const char *start)
{
    char second = *after(start);
    if (class_of(second) != BYTE_OPERATOR) {
        return start + 1;
    }

    // In `a<::b>` the < stands alone ([lex.pptoken]).
    if (match(start, "<::") && !match(start, "<:::") && !match(start, "<::>")) {
        return start + 1;
    }
    for (size_t index = 0; index < COUNT_OF(PUNCTUATORS); index++) {
        const char *spelling = PUNCTUATORS[index].spelling;
        const char *end = spelling[1] == second ? match(start, spelling) : NULL;
        if (end) {
            token->code = PUNCTUATORS[index].code;
            return end;
        }
    }
    return start + 1;
}

static const char *scan_piece(Lexer *lexer, Token *token, const char *start)
{
    char first = *start;
    if (is_digit(first) || (first == '.' && is_digit(*after(start)))) {
        token->kind = TOKEN_NUMBER;
        return scan_number(start);
    }
    if (is_name_byte(first) || is_universal_name(start)) {
        return scan_word(lexer, token, start);
    }
    if (first == '/' && (*after(start) == '/' || *after(start) == '*')) {
        token->kind = TOKEN_COMMENT;
        return *after(start) == '/' ? scan_line_comment(start) : scan_block_comment(lexer, start);
    }

    switch (class_of(first)) {
    case BYTE_NEWLINE:
        token->kind = TOKEN_NEWLINE;
        return start + newline_length(start);
    case BYTE_QUOTE:
        return scan_quoted(token, start);
    case BYTE_LONE:
    case BYTE_OPERATOR:
        token->kind = TOKEN_PUNCTUATOR;
        token->code = (uint16_t)first;
        return class_of(first) == BYTE_LONE ? start + 1 : scan_operator(token, start);
    default:
        token->kind = is_blank(first) || splice_length(start) > 0 ? TOKEN_SPACE : TOKEN_OTHER;
        return token->kind == TOKEN_SPACE ? scan_space(start) : start + 1;
    }
}

// Moves past the token, and gives it its spelling.
static void finish(Lexer *lexer, Token *token, const char *end)
{
    const char *start = lexer->text + token->offset;
    lexer->offset = token->end = (uint32_t)(end - lexer->text);

    Text spelling = {start, (size_t)(end - start)};
    if (lexer->symbols && token_is_code(token)) {
        spelling = without_splices(lexer->arena, start, end);
    }
    token->length = (uint32_t)spelling.length;
    if (token->kind == TOKEN_IDENTIFIER) {
        token->symbol = symbol_intern(lexer->symbols, lexer->arena, spelling);
    } else {
        token->text = spelling.data;
    }
}

Lexer lexer_start(Text text, SymbolTable *symbols, Arena *arena)
{
    return (Lexer){
        .text = text.data, .limit = (uint32_t)text.length, .symbols = symbols, .arena = arena};
}

Token lexer_next_piece(Lexer *lexer)
{
    Token token = {.text = "", .offset = lexer->offset, .end = lexer->offset};
    if (lexer->offset < lexer->limit) {
        finish(lexer, &token, scan_piece(lexer, &token, lexer->text + lexer->offset));
    }
    return token;
}

// Nine tokens in ten are a name, a punctuator of one byte or a newline, with no splice near. This
// gives the length of such a token, or 0 to leave the matter to scan_piece.
static uint32_t scan_common(TokenKind *kind, const char *start)
{
    if (is_name_byte(*start)) {
        uint32_t length = 1;
        while (is_name_byte(start[length])) {
            length++;
        }
        *kind = TOKEN_IDENTIFIER;
        bool goes_on = start[length] == '\\' || class_of(start[length]) == BYTE_QUOTE;
        return goes_on || is_digit(*start) ? 0 : length;
    }
    if (class_of(*start) == BYTE_OPERATOR) {
        *kind = TOKEN_PUNCTUATOR;
        return class_of(start[1]) != BYTE_OPERATOR && start[1] != '\\' && !is_digit(start[1]);
    }
    *kind = *start == '\n' ? TOKEN_NEWLINE : TOKEN_PUNCTUATOR;
    return class_of(*start) == BYTE_LONE || *start == '\n';
}

static void read_uncommon(Token *token, Lexer *lexer, bool space)
{
    for (;;) {
        *token = lexer_next_piece(lexer);
        if (token->kind != TOKEN_SPACE && token->kind != TOKEN_COMMENT) {
            break;
        }

        // A splice alone does not separate: `#define F\<newline>(x)` takes a parameter.
        space = space || past_splices(token->text) < token->text + token->length;
    }
    token->space_before = space;
    token->starts_line = !lexer->in_line;
    lexer->in_line = token->kind != TOKEN_NEWLINE;
}

void lexer_read(Token *token, Lexer *lexer)
{
    uint32_t offset = lexer->offset;
    while (offset < lexer->limit && lexer->text[offset] == ' ') {
        offset++;
    }

    const char *start = lexer->text + offset;
    bool space = !lexer->in_line || offset > lexer->offset;
    TokenKind kind = TOKEN_END;
    uint32_t length = (size_t)offset + SYMBOL_HEAD <= lexer->limit ? scan_common(&kind, start) : 0;
    lexer->offset = offset + length;
    if (length == 0) {
        read_uncommon(token, lexer, space);
        return;
    }

    *token =
        (Token){.text = start,
                .length = length,
                .offset = offset,
                .end = offset + length,
                .code = kind == TOKEN_PUNCTUATOR ? (uint16_t)*start : 0,
                .kind = (uint8_t)(kind == TOKEN_IDENTIFIER && !lexer->symbols ? TOKEN_OTHER : kind),
                .space_before = space,
                .starts_line = !lexer->in_line};
    lexer->in_line = kind != TOKEN_NEWLINE;
    if (kind == TOKEN_IDENTIFIER && lexer->symbols) {
        token->symbol = symbol_intern_padded(lexer->symbols, lexer->arena, (Text){start, length});
    }
}

Token lexer_next(Lexer *lexer)
{
    Token token;
    lexer_read(&token, lexer);
    return token;
}

Token lexer_next_header_name(Lexer *lexer)
{
    Token token = lexer_next(lexer);
    const char *at = lexer->text + token.offset;
    if (token.kind == TOKEN_END || (*at != '<' && *at != '"')) {
        return token;
    }

    char close = *at == '<' ? '>' : '"';
    do {
        at = after(at);
    } while (!ends_line(*at) && *at != close);
    if (*at == close) {
        token.kind = TOKEN_HEADER_NAME;
        token.code = 0;
        finish(lexer, &token, at + 1);
    }
    return token;
}
