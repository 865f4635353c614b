// Every name in a stretch of tokens is a use, unless the stretch itself declares it. Taking a local
// for a use does little harm: it matters only when the includer declares that very name.
#include "rewrite/scan/scanner.h"

static void add_use(Scanner *scanner, Use use)
{
    Scan *scan = scanner->scan;
    use.space = scope_space(scan->scope);
    use.owner = use.is_member || use.qualifier || use.is_global ? NULL : use.owner;
    const uintptr_t key[] = {
        (uintptr_t)use.name,
        (uintptr_t)use.qualifier,
        (uintptr_t)use.space,
        (uintptr_t)use.owner,
        (uintptr_t)(use.is_member | use.is_call << 1 | use.needs_definition << 2 |
                    use.in_class << 3 | use.in_template << 4 | use.follows_using << 5 |
                    use.is_private << 6 | use.may_declare << 7 | use.is_required << 8 |
                    use.is_global << 9 | use.is_brace_initialized << 10 | use.has_arguments << 11),
        use.call.arity.least | (uint32_t)use.call.arity.limit << 8 | (uint32_t)use.call.shape << 16,
    };
    if (map_add(&scanner->seen_uses, scan->scratch, KEY_OF(key))) {
        vec_push(scan->scratch, &scan->uses, use);
    }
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

static bool is_brace_initialized(const Scanner *scanner, const Token *type)
{
    const Token *next = type + 1;
    if (is_name(next)) {
        next += token_is(next + 1, '=') ? 2 : 1;
    }
    return token_is(next, '{') && !token_is(next + 1, '}') &&
           (next != type + 1 || token_word(before(scanner, type, 1)) != WORD_CLASS);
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

// What follows `T::`, `T::Inner::` or `Box<T>::` depends on a type that the scan does not know.
static bool has_unknown_qualifier(const Scanner *scanner, const Token *name)
{
    const Token *first = before(scanner, name, 2);
    while (is_name(first) && token_is(before(scanner, first, 1), PUNCT_SCOPE)) {
        first = before(scanner, first, 2);
    }
    return is_name(first) ? find_local(scanner, first) != NULL
                          : token_is(first, '>') || token_is(first, PUNCT_SHIFT_RIGHT);
}

static void scan_name(Scanner *scanner, const Token *name, UsePlace place)
{
    const Token *previous = before(scanner, name, 1);
    bool is_suffix = !name->space_before && previous->kind == TOKEN_STRING;
    if (is_suffix || name == scanner->declared || token_word(previous) == WORD_TEMPLATE) {
        return;
    }

    Use use = use_of(scanner, name);
    use.is_member =
        token_is(previous, '.') || (token_is(previous, PUNCT_ARROW) && place == USES_IN_BODY);
    if (token_is(previous, PUNCT_SCOPE)) {
        if (has_unknown_qualifier(scanner, name)) {
            return;
        }
    } else if (!use.is_member && find_local(scanner, name)) {
        scan_local_use(scanner, name, find_local(scanner, name));
        return;
    }

    use.is_global = token_is(previous, PUNCT_SCOPE) && !use.qualifier;
    use.is_brace_initialized = is_brace_initialized(scanner, name);
    use.may_declare = token_word(previous) == WORD_CLASS && place != USES_IN_BODY;
    use.is_call = token_is(name + 1, '(');
    use.has_arguments = past_arguments(name + 1) != name + 1;
    if (use.is_call && !use.is_member) {
        use.call = call_at(scanner, name + 1);
    }
    use.needs_definition = !use.is_member && needs_definition(scanner, name, place);
    add_use(scanner, use);
}

// Adds the uses of a token that is no name: an operator, a literal, or syntax that implies names.
static void scan_operator(Scanner *scanner, const Token *at)
{
    Use use = {.offset = at->offset,
               .is_operator = true,
               .is_private = scanner->context.is_private,
               .follows_using = scanner->context.follows_using};
    const ImplicitNames *implicit = implicit_names_at(scanner, at);
    if (implicit && implicit->library_class) {
        Use library_use = use;
        library_use.name = scanner_intern(scanner, "", text_of(implicit->library_class));
        library_use.qualifier = scanner_intern(scanner, "", text_of("std"));
        library_use.is_required = library_use.needs_definition = implicit->is_required;
        add_use(scanner, library_use);
    }

    Text suffix = literal_suffix(scanner, at);
    if (suffix.length > 0) {
        use.name = scanner_intern(scanner, "operator\"\"", suffix);
        use.is_required = true;
    } else if (token_word(at) == WORD_NEW) {
        // Only the form without placement is declared implicitly. Any class may have the others.
        use.name = operator_name(scanner, at);
        use.is_required = use.in_class = token_is(at + 1, '(');
    } else if (is_operator_punctuator(at)) {
        use.name = operator_name(scanner, at);
    } else {
        return;
    }
    add_use(scanner, use);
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
    if (scanner->scan->wants_references) {
        scan_references(scanner, start, place);
    }
}
