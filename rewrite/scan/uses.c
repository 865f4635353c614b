// Every name in a stretch of tokens is a use, unless the stretch itself declares it. Taking a local
// for a use does little harm: it matters only when the includer declares that very name.
#include "rewrite/scan/scanner.h"

enum {
    NEAREST_LOCALS = 256, // only so many are searched, so that huge functions stay linear
    LONGEST_STATEMENT = 256,
};

void add_local(Scanner *scanner, const Token *name, const Token *type)
{
    if (scanner->scan->wants_uses) {
        vec_push(scanner->scan->scratch, &scanner->locals, (Local){name->symbol, type});
    }
}

static const Local *find_local(const Scanner *scanner, const Token *name)
{
    size_t count = scanner->locals.count;
    for (size_t index = count; index > 0 && count - index < NEAREST_LOCALS; index--) {
        if (scanner->locals.items[index - 1].name == name->symbol) {
            return &scanner->locals.items[index - 1];
        }
    }
    return NULL;
}

static bool is_one_of(const Token *at, const char *punctuators)
{
    for (; at->kind == TOKEN_PUNCTUATOR && *punctuators; punctuators++) {
        if (at->code == *punctuators) {
            return true;
        }
    }
    return false;
}

static bool is_type_modifier(const Token *at)
{
    Word word = token_word(at);
    return word == WORD_CONST || word == WORD_SPECIFIER || is_one_of(at, "*&") ||
           token_is(at, PUNCT_AND) || token_is(at, PUNCT_ELLIPSIS);
}

// Returns the token after a type, or NULL when none starts here.
static const Token *past_type(const Token **type, const Token *at)
{
    bool has_type = false;
    for (;; at++) {
        at = past_attributes(at);
        Word word = token_word(at);
        if (word == WORD_DECLTYPE && token_is(at + 1, '(')) {
            return past_group(at + 1);
        }
        has_type |= word == WORD_TYPE;
        if (word != WORD_TYPE && word != WORD_CONST && word != WORD_SPECIFIER &&
            word != WORD_STATIC && word != WORD_CONSTEXPR && word != WORD_TYPENAME &&
            word != WORD_TYPEDEF && word != WORD_CLASS && word != WORD_EXTERN) {
            break;
        }
    }
    if (has_type) {
        return at;
    }

    Name name = name_at(at);
    *type = name.last;
    return name.last && !name.is_special ? name.end + (token_word(name.end) == WORD_TYPE) : NULL;
}

// The further names of `int a = 1, b = 2;` and of `auto [a, b]`.
static void add_listed_locals(Scanner *scanner, const Token *first, const Token *type)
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
            add_local(scanner, name, type);
        }
    }
}

// `followers` are what may come after the name, if this is a declaration.
static void match_local(Scanner *scanner, const Token *start, const char *followers)
{
    const Token *type = NULL;
    const Token *at = past_type(&type, start);
    if (!at) {
        return;
    }
    while (is_type_modifier(at)) {
        at++;
    }

    bool binds = !type && token_is(at, '[');
    bool is_pointer = token_is(at, '(') && token_is(at + 1, '*') && is_name(at + 2) &&
                      token_is(at + 3, ')') && is_one_of(at + 4, "([");
    at += is_pointer ? 2 : binds;
    if (is_name(at) && (binds || is_pointer || is_one_of(at + 1, followers))) {
        add_local(scanner, at, type);
        if (binds || followers[0] == ';') {
            add_listed_locals(scanner, at, type);
        }
    }
}

// `class T`, `typename... Rest`, `struct Local {`, `using Local =` and `using std::swap;`.
static void match_keyword_local(Scanner *scanner, const Token *keyword)
{
    Word word = token_word(keyword);
    const Token *at = keyword + 1 + token_is(keyword + 1, PUNCT_ELLIPSIS);
    if (word == WORD_USING && token_word(at) == WORD_NAMESPACE) {
        scanner->context.follows_using = true;
    } else if (word == WORD_USING) {
        const Token *last = name_at(at).last;
        if (last) {
            add_local(scanner, last, NULL);
        }
    } else if (is_name(at) && (is_one_of(at + 1, ",>={:") || token_is(at + 1, PUNCT_SHIFT_RIGHT))) {
        add_local(scanner, at, NULL);
    }
}

static void add_use(Scanner *scanner, Use use)
{
    Scan *scan = scanner->scan;
    use.space = scope_space(scan->scope);
    const uintptr_t key[] = {
        (uintptr_t)use.name,
        (uintptr_t)use.qualifier,
        (uintptr_t)use.space,
        (uintptr_t)(use.is_member | use.is_call << 1 | use.needs_definition << 2 |
                    use.in_class << 3 | use.in_template << 4 | use.follows_using << 5 |
                    use.is_private << 6 | use.may_declare << 7),
    };
    if (map_add(&scanner->seen_uses, scan->scratch, KEY_OF(key))) {
        vec_push(scan->scratch, &scan->uses, use);
    }
}

// The token `distance` before `at`, or a TOKEN_END.
static const Token *before(const Scanner *scanner, const Token *at, ptrdiff_t distance)
{
    return at - scanner->first >= distance ? at - distance : scanner->end;
}

static Use use_of(const Scanner *scanner, const Token *name)
{
    Use use = scanner->context;
    use.name = name->symbol;
    use.offset = name->offset;
    const Token *qualifier = before(scanner, name, 2);
    if (token_is(before(scanner, name, 1), PUNCT_SCOPE) && is_name(qualifier)) {
        use.qualifier = qualifier->symbol;
    }
    return use;
}

static bool needs_definition(const Scanner *scanner, const Token *name, UsePlace place)
{
    const Token *next = past_arguments(name + 1);
    if (next != name + 1 && scanner->context.in_template) {
        return false;
    }
    if (token_is(next, PUNCT_SCOPE)) {
        return !token_is(next + 1, '*');
    }
    if (place == USES_IN_DECLARATION) {
        return false;
    }

    const Token *previous = before(scanner, name, 1);
    next += token_word(next) == WORD_CONST;
    return is_name(next) || is_one_of(next, "({") ||
           (token_word(previous) == WORD_NEW && !token_is(next, '*')) ||
           token_word(previous) == WORD_ACCESS ||
           (token_word(before(scanner, name, 2)) == WORD_SIZEOF && token_is(next, ')'));
}

// Reaching into a local, or streaming to it, needs its class to be complete.
static void scan_local_use(Scanner *scanner, const Token *name, const Local *local)
{
    const Token *next = name + 1;
    const Token *type = local->type;
    bool reaches_in = token_is(next, '.') || token_is(next, PUNCT_ARROW) ||
                      token_is(next, PUNCT_SHIFT_LEFT) || token_is(next, PUNCT_SHIFT_RIGHT);
    if (type && reaches_in && !find_local(scanner, type) &&
        !(scanner->context.in_template && token_is(type + 1, '<'))) {
        Use use = use_of(scanner, type);
        use.offset = name->offset;
        use.needs_definition = true;
        add_use(scanner, use);
    }
}

static void scan_name(Scanner *scanner, const Token *name, UsePlace place)
{
    const Token *previous = before(scanner, name, 1);
    bool is_suffix = !name->space_before && previous->kind == TOKEN_STRING;
    if (is_suffix || name == scanner->declared) {
        return;
    }
    if (token_word(previous) == WORD_TEMPLATE) {
        return;
    }

    Use use = use_of(scanner, name);
    use.is_member =
        token_is(previous, '.') || (token_is(previous, PUNCT_ARROW) && place == USES_IN_BODY);
    if (token_is(previous, PUNCT_SCOPE)) {
        // What follows `T::` or `Box<T>::` depends on a type that the scan does not know.
        const Token *qualifier = before(scanner, name, 2);
        if (token_is(qualifier, '>') || token_is(qualifier, PUNCT_SHIFT_RIGHT) ||
            (use.qualifier && find_local(scanner, qualifier))) {
            return;
        }
    } else if (!use.is_member && find_local(scanner, name)) {
        scan_local_use(scanner, name, find_local(scanner, name));
        return;
    }

    use.may_declare = token_word(previous) == WORD_CLASS && place != USES_IN_BODY;
    use.is_call = token_is(name + 1, '(');
    use.needs_definition = !use.is_member && needs_definition(scanner, name, place);
    add_use(scanner, use);
}

// The library class that the language itself needs for this token, or NULL.
static const char *implied_class(const Token *at)
{
    if (token_word(at) == WORD_TYPEID) {
        return "type_info";
    }
    if (token_is(at, PUNCT_SPACESHIP)) {
        return "strong_ordering";
    }
    return is_one_of(at, ":=") && token_is(at + 1, '{') ? "initializer_list" : NULL;
}

static void scan_operator(Scanner *scanner, const Token *at)
{
    Scan *scan = scanner->scan;
    Use use = {
        .offset = at->offset, .is_operator = true, .is_private = scanner->context.is_private};
    bool overloadable = at->kind == TOKEN_PUNCTUATOR
                            ? at->code >= PUNCT_SHIFT_LEFT || is_one_of(at, "+-*/%^&|~!<>")
                            : token_word(at) == WORD_NEW;
    if (overloadable) {
        use.name = operator_name(scanner, at);
        add_use(scanner, use);
    }
    if (implied_class(at)) {
        use.name = symbol_intern(scan->symbols, scan->arena, text_of(implied_class(at)));
        add_use(scanner, use);
    }
}

// Looks for a declaration after the punctuator or keyword at `at`.
static void find_locals(Scanner *scanner, const Token *at, const Token **parameters_end)
{
    const Token *previous = before(scanner, at, 1);
    Word word = token_word(at);
    if (token_is(at, '(') && (token_is(previous, ']') || token_word(previous) == WORD_CATCH ||
                              token_word(previous) == WORD_REQUIRES)) {
        *parameters_end = *parameters_end > at ? *parameters_end : past_group(at);
    }

    if (at < *parameters_end && is_one_of(at, "(,<")) {
        match_local(scanner, at + 1, ",)=[>");
    } else if (token_is(at, '(') && token_word(previous) == WORD_CONTROL) {
        match_local(scanner, at + 1, ";=:{");
    } else if (is_one_of(at, ";{}")) {
        match_local(scanner, at + 1, ";=,({[");
    } else if (word == WORD_CLASS || word == WORD_TYPENAME || word == WORD_USING ||
               word == WORD_ENUM) {
        match_keyword_local(scanner, at);
    }
}

void scan_uses(Scanner *scanner, const Token *start, UsePlace place)
{
    if (!scanner->scan->wants_uses) {
        return;
    }

    const Token *parameters_end = place == USES_IN_BODY ? start : scanner->at;
    for (const Token *at = past_attributes(start); at < scanner->at; at = past_attributes(at + 1)) {
        if (is_name(at)) {
            scan_name(scanner, at, place);
        } else {
            find_locals(scanner, at, &parameters_end);
            if (place == USES_IN_BODY) {
                scan_operator(scanner, at);
            }
        }
    }
}
