// The names that a declaration makes for itself: parameters, variables and local types.
#include "rewrite/scan/scanner.h"

enum {
    NEAREST_LOCALS = 256, // only so many are searched, so that huge functions stay linear
    LONGEST_STATEMENT = 256,
};

void add_local(Scanner *scanner, Local local)
{
    Scan *scan = scanner->scan;
    if (!scan->wants_uses) {
        return;
    }

    vec_push(scan->scratch, &scanner->locals, local);
    LocalName name = {local.name, scope_space(scan->scope)};
    if (map_add(&scanner->seen_uses, scan->scratch, KEY_OF(name))) {
        vec_push(scan->scratch, &scan->local_names, name);
    }
}

const Local *find_local(const Scanner *scanner, const Token *name)
{
    size_t count = scanner->locals.count;
    for (size_t index = count; index > 0 && count - index < NEAREST_LOCALS; index--) {
        if (scanner->locals.items[index - 1].name == name->symbol) {
            return &scanner->locals.items[index - 1];
        }
    }
    return NULL;
}

static bool is_type_modifier(const Token *at)
{
    Word word = token_word(at);
    return word == WORD_CONST || word == WORD_SPECIFIER || is_one_of(at, "*&") ||
           token_is(at, PUNCT_AND) || token_is(at, PUNCT_ELLIPSIS);
}

// Gives the local the type that starts at `at`. Returns the token after it, or NULL if none does.
static const Token *past_type(Local *local, const Token *at)
{
    bool has_type = false;
    for (;; at++) {
        at = past_attributes(at);
        Word word = token_word(at);
        if (word == WORD_DECLTYPE && token_is(at + 1, '(')) {
            return past_group(at + 1);
        }
        has_type |= word == WORD_TYPE;
        local->is_builtin |= word == WORD_TYPE && !is_auto(at);
        if (!is_simple_specifier(at) && word != WORD_CLASS && word != WORD_EXTERN) {
            break;
        }
    }
    if (has_type) {
        return at;
    }

    Name name = name_at(at);
    local->type = name.last;
    return name.last && !name.is_special ? name.end + (token_word(name.end) == WORD_TYPE) : NULL;
}

// Adds the further names of `int a = 1, b = 2;` and of `auto [a, b]`.
static void add_listed_locals(Scanner *scanner, const Token *first, Local local)
{
    int depth = 0;
    for (const Token *at = first; at < scanner->at && at - first < LONGEST_STATEMENT; at++) {
        depth += opens_group(at) - is_one_of(at, ")]}");
        if (depth < 0 || token_is(at, ';')) {
            return;
        }
        if (depth > 0 || !token_is(at, ',')) {
            continue;
        }
        const Token *name = at + 1 + is_one_of(at + 1, "*&");
        if (is_name(name) && is_one_of(name + 1, "=,;[](")) {
            local.name = name->symbol;
            add_local(scanner, local);
        }
    }
}

// Adds the local that is declared at `start`, if one of the punctuators `followers` follows its
// name.
static void match_local(Scanner *scanner, const Token *start, const char *followers)
{
    Local local = {0};
    const Token *at = past_type(&local, start);
    if (!at) {
        return;
    }
    while (is_type_modifier(at)) {
        at++;
    }

    bool binds = !local.type && token_is(at, '[');
    bool is_pointer = token_is(at, '(') && token_is(at + 1, '*') && is_name(at + 2) &&
                      token_is(at + 3, ')') && is_one_of(at + 4, "([");
    at += is_pointer ? 2 : binds;
    if (is_name(at) && (binds || is_pointer || is_one_of(at + 1, followers))) {
        local.name = at->symbol;
        Local first = local;
        first.start = binds || is_pointer || token_is(start, PUNCT_SCOPE) ? NULL : start;
        first.declared = at;
        add_local(scanner, first);
        if (binds || followers[0] == ';') {
            add_listed_locals(scanner, at, local);
        }
    }
}

// Adds the name in `class T`, `typename... Rest`, `struct Local {`, `struct {} local`,
// `using Local =` or `using std::swap;`.
static void match_keyword_local(Scanner *scanner, const Token *keyword)
{
    Word word = token_word(keyword);
    const Token *at = keyword + 1 + token_is(keyword + 1, PUNCT_ELLIPSIS);
    if (word == WORD_USING && token_word(at) == WORD_NAMESPACE) {
        scanner->context.follows_using = true;
    } else if (word == WORD_USING) {
        const Token *last = name_at(at).last;
        if (last) {
            add_local(scanner, (Local){last->symbol});
        }
    } else if (token_is(at, '{') && is_name(past_group(at))) {
        add_local(scanner, (Local){past_group(at)->symbol});
    } else if (is_name(at) && (is_one_of(at + 1, ",>={:") || token_is(at + 1, PUNCT_SHIFT_RIGHT))) {
        add_local(scanner, (Local){at->symbol});
    }
}

void find_locals(Scanner *scanner, const Token *at, const Token **parameters_end)
{
    const Token *previous = before(scanner, at, 1);
    Word word = token_word(at);
    bool may_have_parameters = token_is(previous, ']') || token_word(previous) == WORD_CATCH ||
                               token_word(previous) == WORD_REQUIRES;
    if (token_is(at, '(') && may_have_parameters && *parameters_end <= at) {
        *parameters_end = past_group(at);
    }

    if (at < *parameters_end && is_one_of(at, "(,<")) {
        match_local(scanner, at + 1, ",)=[>");
    } else if (token_is(at, '(') && token_word(previous) == WORD_CONTROL) {
        match_local(scanner, at + 1, ";=:{");
    } else if (is_one_of(at, ";{}") && at + 1 < scanner->at) {
        match_local(scanner, at + 1, ";=,({[");
    } else if (word == WORD_CLASS || word == WORD_TYPENAME || word == WORD_USING ||
               word == WORD_ENUM) {
        match_keyword_local(scanner, at);
    }
}
