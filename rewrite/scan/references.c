// Gathers a declaration's references. This runs after its uses, so its locals are known.
#include "rewrite/scan/scanner.h"

enum {
    NEAREST_MENTIONS = 24, // a repeat of one further back is listed again
    DEEPEST_ARGUMENTS = 16,
};

// The template argument lists around a token, innermost last.
typedef struct {
    struct {
        Symbol *name;
        const Token *end;
    } lists[DEEPEST_ARGUMENTS];
    size_t depth;
} ArgumentNesting;

static bool is_same_mention(const Mention *left, const Mention *right)
{
    return left->name == right->name && left->holder == right->holder &&
           left->is_in_type == right->is_in_type && left->is_call == right->is_call &&
           left->has_arguments == right->has_arguments &&
           left->is_brought_in == right->is_brought_in &&
           left->is_followed_by_code == right->is_followed_by_code;
}

void add_mention(Scanner *scanner, Mention mention)
{
    size_t count = scanner->mentions.count;
    for (size_t index = count; index > 0 && count - index < NEAREST_MENTIONS; index--) {
        if (is_same_mention(&scanner->mentions.items[index - 1], &mention)) {
            return;
        }
    }
    vec_push(scanner->scan->scratch, &scanner->mentions, mention);
}

// The end of the template arguments after a name, or NULL. `a < b || c > d` has none.
static const Token *end_of_arguments(const Scanner *scanner, const Token *name, UsePlace place)
{
    const Token *end = past_arguments(name + 1);
    if (end == name + 1) {
        return NULL;
    }
    if (place != USES_IN_BODY) {
        return end;
    }

    const Local *local = is_name(name) ? find_local(scanner, name) : NULL;
    if (local && (local->type || local->is_builtin)) {
        return NULL;
    }
    for (const Token *at = name + 2; at < end; at++) {
        if (token_is(at, PUNCT_OR) || (token_is(at, PUNCT_AND) && is_name(at + 1))) {
            return NULL;
        }
    }
    return end;
}

static bool is_by_value(const Token *end_of_name)
{
    const Token *next = end_of_name + (token_word(end_of_name) == WORD_CONST);
    return is_one_of(next, ",>[") || token_is(next, PUNCT_SHIFT_RIGHT);
}

// A label can be jumped to, and a `break` or `return` there has warnings of its own.
static bool starts_plain_statement(const Token *at)
{
    return at->kind != TOKEN_END && !is_one_of(at, "};") && token_word(at) != WORD_DEFAULT &&
           !is_keyword(at, "case break return") && !(is_name(at) && token_is(at + 1, ':'));
}

static bool is_statement_start(const Scanner *scanner, const Token *at)
{
    while (token_is(before(scanner, at, 1), PUNCT_SCOPE)) {
        at -= is_name(before(scanner, at, 2)) ? 2 : 1;
    }
    return is_one_of(before(scanner, at, 1), ";{}");
}

// Whether `at` starts a jump or names a call, and more code directly follows. That code is dead if
// the call does not return.
static bool is_followed_by_code(const Scanner *scanner, const Token *at)
{
    const Token *end = at + 1;
    if (is_keyword(at, "return throw break continue")) {
        while (end->kind != TOKEN_END && !is_one_of(end, ";}")) {
            end = past_token_or_group(end);
        }
    } else if (is_name(at) && token_is(end, '(')) {
        end = past_group(end);
    } else {
        return false;
    }
    return token_is(end, ',') || (token_is(end, ';') && is_statement_start(scanner, at) &&
                                  starts_plain_statement(end + 1));
}

static void mention_name(Scanner *scanner, const Token *name, const ArgumentNesting *nesting,
                         Mention mention)
{
    const Token *previous =
        before(scanner, name, token_word(before(scanner, name, 1)) == WORD_TEMPLATE ? 2 : 1);
    bool is_qualified = is_access_operator(previous);
    const Token *end = mention.has_arguments ? past_arguments(name + 1) : name + 1;
    mention.is_call = !is_qualified && token_is(end, '(');

    // After `using std::swap;` the name is local, and a call still looks at its arguments.
    const Local *local = is_qualified ? NULL : find_local(scanner, name);
    if (name == scanner->declared ||
        (local && !local->is_member && (!mention.is_call || local->type))) {
        return;
    }

    mention.name = name->symbol;
    mention.is_brought_in = local && !local->is_member;
    mention.offset = name->offset;
    mention.is_followed_by_code = !mention.is_in_head && is_followed_by_code(scanner, name);
    if (nesting->depth > 0 && is_by_value(end)) {
        mention.holder = nesting->lists[nesting->depth - 1].name;
    }
    add_mention(scanner, mention);
}

static void mention_words(Scanner *scanner, const char *words, Mention mention)
{
    text_each (word, text_of(words ? words : ""), ' ') {
        mention.name = scanner_intern(scanner, "", word);
        add_mention(scanner, mention);
    }
}

static void scan_syntax(Scanner *scanner, const Token *at)
{
    const ImplicitNames *implicit = implicit_names_at(scanner, at);
    if (implicit) {
        mention_words(scanner, implicit->templates,
                      (Mention){.offset = at->offset, .has_arguments = true});
        mention_words(scanner, implicit->functions,
                      (Mention){.offset = at->offset, .is_call = true});
    }
    if (token_word(at) == WORD_KEYWORD && is_followed_by_code(scanner, at)) {
        add_mention(scanner,
                    (Mention){at->symbol, .offset = at->offset, .is_followed_by_code = true});
    }
    scan_operation(scanner, at);
}

void scan_references(Scanner *scanner, const Token *start, UsePlace place)
{
    ArgumentNesting nesting = {0};
    bool is_in_type = place != USES_IN_BODY;
    for (const Token *at = past_attributes(start); at < scanner->at; at = past_attributes(at + 1)) {
        bool closes_list = nesting.depth > 0 && at + 1 == nesting.lists[nesting.depth - 1].end;
        bool opens_list = nesting.depth > 0 && token_is(at, '<');
        is_in_type &= at != scanner->declared;
        while (nesting.depth > 0 && at + 1 >= nesting.lists[nesting.depth - 1].end) {
            nesting.depth--;
        }

        const Token *end =
            at->kind == TOKEN_IDENTIFIER ? end_of_arguments(scanner, at, place) : NULL;
        if (is_name(at)) {
            mention_name(scanner, at, &nesting,
                         (Mention){.is_in_head = place != USES_IN_BODY,
                                   .is_in_type = is_in_type,
                                   .has_arguments = end != NULL});
        } else if (!closes_list && !opens_list) {
            scan_syntax(scanner, at);
        }
        if (end && nesting.depth < DEEPEST_ARGUMENTS) {
            nesting.lists[nesting.depth].name = is_name(at) ? at->symbol : NULL;
            nesting.lists[nesting.depth++].end = end;
        }
    }
}

void finish_referrer(Scanner *scanner, Referrer referrer)
{
    Scan *scan = scanner->scan;
    bool is_empty = scanner->mentions.count + scanner->operations.count == 0;
    if (!scan->wants_references || (is_empty && !referrer.name)) {
        return;
    }

    referrer.space = scope_space(scan->scope);
    referrer.is_template |= scanner->context.in_template;
    if (scope_is_class(scan->scope)) {
        referrer.owner = scan->scope->name;
    }
    vec_copy(scan->arena, &referrer.mentions, &scanner->mentions);
    vec_copy(scan->arena, &referrer.operations, &scanner->operations);
    vec_push(scan->scratch, &scan->referrers, referrer);
    scanner->mentions.count = scanner->operations.count = 0;
}
