// An #include can stand anywhere, so a scan must be able to stop at any token and go on later from
// the scope alone. Namespaces and classes are scopes as they open; blocks are only counted, and
// become scopes when the tokens end inside them.
#include "rewrite/scan/scanner.h"

// Deeper blocks than this are not told apart when the tokens end inside them.
enum { DEEPEST_OPEN_BLOCK = 1024 };

void skip_braces(Scanner *scanner, size_t depth)
{
    for (; depth > 0 && scanner->at < scanner->end; scanner->at++) {
        depth += token_is(scanner->at, '{');
        depth -= token_is(scanner->at, '}');
    }
    scanner->open_braces += depth;
}

void skip_group(Scanner *scanner)
{
    if (token_is(scanner->at, '{')) {
        scanner->at++;
        skip_braces(scanner, 1);
        return;
    }

    // Braces are matched on their own, so that a stray parenthesis cannot upset the scope.
    size_t depth = 0;
    do {
        const Token *at = scanner->at;
        if (token_is(at, '{')) {
            skip_group(scanner);
            continue;
        }
        depth += token_is(at, '(') || token_is(at, '[');
        depth -= token_is(at, ')') || token_is(at, ']');
        scanner->at++;
    } while (depth > 0 && scanner->at < scanner->end && !token_is(scanner->at, '}'));
}

static bool at_end_of_declaration(const Scanner *scanner)
{
    return scanner->at == scanner->end || token_is(scanner->at, ';') || token_is(scanner->at, '}');
}

void skip_initializer(Scanner *scanner)
{
    while (!at_end_of_declaration(scanner) && !token_is(scanner->at, ',')) {
        if (opens_group(scanner->at)) {
            // A lambda's template head may have commas.
            bool is_lambda = token_is(scanner->at, '[') && token_is(scanner->at - 1, '=');
            skip_group(scanner);
            scanner->at = is_lambda ? past_arguments(scanner->at) : scanner->at;
        } else {
            scanner->at = is_name(scanner->at) ? past_arguments(scanner->at + 1) : scanner->at + 1;
        }
    }
}

void skip_declaration(Scanner *scanner)
{
    while (!at_end_of_declaration(scanner)) {
        if (token_is(scanner->at, '{')) {
            skip_group(scanner);
            return;
        }
        scanner->at++;
    }
    scanner->cut_short = scanner->at == scanner->end;
    scanner->at += token_is(scanner->at, ';');
}

void enter_scope(Scanner *scanner, ScopeKind kind, Symbol *name)
{
    Scan *scan = scanner->scan;
    scan->scope = scope_enter(scan->scopes, scan->arena, scan->scope, kind, name);
}

Declaration *declare(Scanner *scanner, DeclarationKind kind, Symbol *name, const Token *place)
{
    Scan *scan = scanner->scan;
    bool is_member = scope_is_class(scan->scope);
    vec_push(
        scan->scratch, &scan->declarations,
        (Declaration){.name = name,
                      .space = scope_space(scan->scope),
                      .owner = is_member ? scan->scope->name : NULL,
                      .offset = place->offset,
                      .kind = (uint8_t)kind,
                      .is_member = is_member,
                      .in_unnamed_namespace = scan->scope && scan->scope->in_unnamed_namespace});
    return &vec_last(&scan->declarations);
}

Symbol *scanner_intern(Scanner *scanner, const char *prefix, Text rest)
{
    Buffer spelling = {.arena = scanner->scan->scratch};
    buffer_add_string(&spelling, prefix);
    buffer_add(&spelling, rest);
    return symbol_intern(scanner->scan->symbols, scanner->scan->arena, buffer_text(&spelling));
}

Symbol *operator_name(Scanner *scanner, const Token *token)
{
    if (token->kind != TOKEN_PUNCTUATOR || token->code == PUNCT_OTHER) {
        const char *prefix = token->kind == TOKEN_IDENTIFIER ? "operator " : "operator";
        return scanner_intern(scanner, prefix, token_text(token));
    }
    if (!scanner->operator_names[token->code]) {
        scanner->operator_names[token->code] =
            scanner_intern(scanner, "operator", token_text(token));
    }
    return scanner->operator_names[token->code];
}

Symbol *declared_name(Scanner *scanner, const Name *name)
{
    const Token *next = name->last + 1;
    if (token_word(name->last) != WORD_OPERATOR || next->kind == TOKEN_END) {
        return name->last->symbol;
    }
    if (next->kind == TOKEN_STRING && next[1].kind == TOKEN_IDENTIFIER) {
        return scanner_intern(scanner, "operator\"\"", token_text(next + 1));
    }
    return operator_name(scanner, next);
}

// Finishes the block or declaration that an earlier piece of the text ended in.
static void resume(Scanner *scanner)
{
    Scan *scan = scanner->scan;
    if (scan->scope && scan->scope->kind == SCOPE_DECLARATION) {
        scan->scope = scan->scope->parent;
        skip_declaration(scanner);
    }

    size_t depth = 0;
    for (; scan->scope && scan->scope->kind == SCOPE_BLOCK; scan->scope = scan->scope->parent) {
        depth++;
    }
    skip_braces(scanner, depth);

    scanner->context = (Use){.in_class = true, .in_template = true};
    scan_uses(scanner, scanner->first, USES_IN_BODY);
    finish_referrer(scanner, (Referrer){.kind = REFERRER_OTHER});
    if (scan->scope && scan->scope->kind == SCOPE_ENUMERATION && scanner->open_braces == 0) {
        Symbol *owner = scan->scope->name;
        scan->scope = scan->scope->parent;
        scan_enumerators(scanner, NULL, &(Specifiers){0}, owner);
    }
    scanner->locals.count = 0;
}

void scan_tokens(Scan *scan, const Token *tokens, size_t count)
{
    Scanner scanner = {.scan = scan, .first = tokens, .at = tokens, .end = tokens + count};
    resume(&scanner);
    while (scanner.at < scanner.end) {
        scan_declaration(&scanner);
    }

    const DeclarationList *declarations = &scan->declarations;
    if (!scan->wants_parameters && (scan->wants_callees || declarations->count == 0 ||
                                    scope_is_third_party(vec_last(declarations).space))) {
        scan_callees(&scanner);
    }

    for (size_t depth = 0; depth < scanner.open_braces && depth < DEEPEST_OPEN_BLOCK; depth++) {
        enter_scope(&scanner, SCOPE_BLOCK, NULL);
    }
    if (scanner.cut_short && scanner.open_braces == 0) {
        enter_scope(&scanner, SCOPE_DECLARATION, NULL);
    }
}
