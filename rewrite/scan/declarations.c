// Reads one declaration at namespace or class scope, up to its declarators.
#include "rewrite/base/limits.h"
#include "rewrite/scan/scanner.h"

// Libraries reopen their inline namespaces without saying `inline`, and give them reserved names.
static bool is_versioning_namespace(const Symbol *name)
{
    return string_starts_with(name->name, "__cxx11") || symbol_is_one_of(name, "_V2 __1");
}

static void scan_namespace(Scanner *scanner, ScopeKind kind)
{
    Scan *scan = scanner->scan;
    const Token *keyword = scanner->at;
    const Token *at = past_attributes(keyword + 1);
    if (is_name(at) && token_is(at + 1, '=')) {
        declare(scanner, DECLARES_ALIAS, at->symbol, at);
        skip_declaration(scanner);
        scan_uses(scanner, at + 1, USES_IN_DECLARATION);
        return;
    }

    const Scope *outer = scan->scope;
    for (; is_name(at) || token_is(at, PUNCT_SCOPE) || token_word(at) == WORD_INLINE; at++) {
        if (is_name(at)) {
            bool transparent =
                token_word(at - 1) == WORD_INLINE || is_versioning_namespace(at->symbol);
            declare(scanner, DECLARES_NAMESPACE, at->symbol, at);
            enter_scope(scanner, transparent ? SCOPE_INLINE_NAMESPACE : kind, at->symbol);
        }
    }
    at = past_attributes(at);
    if (!token_is(at, '{')) {
        scan->scope = outer;
        skip_declaration(scanner);
        return;
    }

    scanner->at = at + 1;
    if (scan->scope == outer) {
        declare(scanner, DECLARES_UNNAMED_NAMESPACE, NULL, keyword);
        enter_scope(scanner, SCOPE_UNNAMED_NAMESPACE, NULL);
    }
    scan->scope = scope_closing_to(scan->scopes, scan->arena, scan->scope, outer);
}

// Takes what opens or closes a scope and declares nothing else. Returns whether there was one.
static bool scan_scope_edge(Scanner *scanner)
{
    Scan *scan = scanner->scan;
    const Token *at = scanner->at;
    Word word = token_word(at);
    if (token_is(at, '}') || token_is(at, ';')) {
        if (token_is(at, '}') && scan->scope) {
            scan->scope = scan->scope->parent;
        }
        scanner->at++;
    } else if (word == WORD_ACCESS && token_is(at + 1, ':')) {
        scanner->at += 2;
    } else if (word == WORD_EXPORT && token_is(at + 1, '{')) {
        enter_scope(scanner, SCOPE_EXPORT, NULL);
        scanner->at += 2;
    } else if (word == WORD_EXTERN && at[1].kind == TOKEN_STRING && token_is(at + 2, '{')) {
        enter_scope(scanner, token_spells(at + 1, "\"C\"") ? SCOPE_EXTERN_C : SCOPE_EXTERN_CXX,
                    NULL);
        scanner->at += 3;
    } else if (word == WORD_INLINE && token_word(at + 1) == WORD_NAMESPACE) {
        scanner->at++;
        scan_namespace(scanner, SCOPE_INLINE_NAMESPACE);
    } else if (word == WORD_NAMESPACE) {
        scan_namespace(scanner, SCOPE_NAMESPACE);
    } else {
        return false;
    }
    return true;
}

// A requires-clause is a run of primary expressions, joined by && and ||.
static void skip_requires_clause(Scanner *scanner)
{
    do {
        scanner->at++;
        if (token_word(scanner->at) == WORD_REQUIRES) {
            scanner->at = past_parentheses(scanner->at + 1);
        }
        if (opens_group(scanner->at)) {
            skip_group(scanner);
        } else {
            scanner->at = name_at(scanner->at).end;
        }
    } while (token_is(scanner->at, PUNCT_AND) || token_is(scanner->at, PUNCT_OR));
}

static void scan_template_heads(Scanner *scanner, Specifiers *specifiers)
{
    while (token_word(scanner->at) == WORD_TEMPLATE) {
        const Token *open = scanner->at + 1;
        bool empty = token_is(open, '<') && token_is(open + 1, '>');
        specifiers->is_instantiation |= !token_is(open, '<');
        specifiers->is_specialization |= empty;
        specifiers->is_template |= !empty;
        scanner->at = past_arguments(open);
        add_template_parameters(scanner, open);
        if (token_word(scanner->at) == WORD_REQUIRES) {
            skip_requires_clause(scanner);
        }
    }
    scanner->context.in_template |= specifiers->is_template;
    size_t first = scanner->mentions.count;
    scan_uses(scanner, specifiers->start, USES_IN_DECLARATION);

    // Only a default argument can give the declaration a type that its user has not supplied.
    const Token *equals = specifiers->start;
    while (equals < scanner->at && !token_is(equals, '=')) {
        equals++;
    }
    for (size_t index = first; index < scanner->mentions.count; index++) {
        Mention *mention = &scanner->mentions.items[index];
        mention->is_in_type &= equals < scanner->at && mention->offset >= equals->offset;
    }
    specifiers->start = scanner->at;
}

// Whether only keywords like `unsigned long` stand before the next semicolon.
static bool is_fundamental(const Token *at)
{
    while (token_word(at) == WORD_TYPE) {
        at++;
    }
    return token_is(at, ';');
}

// Reads `using Name = Type;`, with the scanner at `using`.
static void scan_alias(Scanner *scanner, const Specifiers *specifiers, const Token *equals)
{
    const Token *name = scanner->at + 1;
    const Token *first = equals + 1;
    Name target = name_at(first + (token_word(first) == WORD_TYPENAME));
    Declaration *alias = declare(scanner, DECLARES_ALIAS, name->symbol, name);
    alias->type = token_is(target.end, ';') ? symbol_at(target.last) : NULL;
    alias->is_template = specifiers->is_template;
    alias->is_arithmetic = is_fundamental(first);
    alias->has_unnamed_type = (token_word(first) == WORD_CLASS && token_is(first + 1, '{')) ||
                              (token_word(first) == WORD_DECLTYPE && token_is(first + 1, '(') &&
                               token_is(first + 2, '['));

    skip_declaration(scanner);
    scan_uses(scanner, equals, USES_IN_DECLARATION);
    finish_referrer(scanner, (Referrer){name->symbol, .offset = name->offset, REFERRER_ALIAS});
}

// Reads a using-declaration or a using-directive.
static void scan_using(Scanner *scanner)
{
    const Token *start = scanner->at + 1;
    Word word = token_word(start);
    Name name =
        name_at(start + (word == WORD_NAMESPACE || word == WORD_TYPENAME || word == WORD_ENUM));
    if (name.last && !(name.is_special && scope_is_class(scanner->scan->scope))) {
        DeclarationKind kind = word == WORD_NAMESPACE ? DECLARES_USING_DIRECTIVE : DECLARES_ALIAS;
        Declaration *declaration = declare(scanner, kind, declared_name(scanner, &name), name.last);
        declaration->type = declaration->name;
        if (kind == DECLARES_ALIAS && name.qualifier && !declaration->is_member) {
            add_signature(scanner, declaration, start, name.end);
        }
    }
    skip_declaration(scanner);
    scan_uses(scanner, start, USES_IN_DECLARATION);
}

// An enumerator has the type of its enumeration, which may get its name from a typedef.
static void declare_enumerator(Scanner *scanner, const Token *name, const Specifiers *specifiers,
                               Symbol *owner)
{
    Declaration *enumerator = declare(scanner, DECLARES_CONSTANT, name->symbol, name);
    enumerator->has_unnamed_type = specifiers->has_unnamed_type && !specifiers->is_typedef;
    if (owner) {
        enumerator->is_member = true;
        enumerator->owner = owner;
    }
    add_local(scanner, (Local){name->symbol});

    const Token *type = specifiers->type ? specifiers->type : scanner->at;
    if (scanner->scan->wants_references && is_name(type)) {
        add_mention(scanner, (Mention){type->symbol, .offset = type->offset, .is_in_type = true});
        finish_referrer(scanner, (Referrer){name->symbol, .offset = name->offset, REFERRER_ALIAS});
    }
}

void scan_enumerators(Scanner *scanner, const Token *open, const Specifiers *specifiers,
                      Symbol *owner)
{
    const Token *first = scanner->at;
    skip_braces(scanner, 1);
    for (const Token *at = first; at < scanner->at; at = past_token_or_group(at)) {
        if (is_name(at) && (at == first || token_is(at - 1, ','))) {
            declare_enumerator(scanner, at, specifiers, owner);
        }
    }
    scan_uses(scanner, open ? open : first, USES_IN_DECLARATION);
    finish_referrer(scanner, (Referrer){.offset = open ? open->offset : 0, REFERRER_OTHER});

    // An include among the enumerators leaves the enumeration open for the next piece of the text.
    if (scanner->open_braces > 0) {
        scanner->open_braces--;
        enter_scope(scanner, SCOPE_ENUMERATION, owner);
    }
}

static void scan_members(Scanner *scanner, const Specifiers *specifiers)
{
    if (scanner->class_depth == LIMIT_NESTING) {
        skip_group(scanner);
        return;
    }

    const Scope *outer = scanner->scan->scope;
    Use context = scanner->context;
    uint32_t locals = scanner->locals.count;
    enter_scope(scanner, specifiers->is_template ? SCOPE_CLASS_TEMPLATE : SCOPE_CLASS,
                symbol_at(specifiers->type));
    scanner->at++;
    scanner->class_depth++;
    while (scanner->at < scanner->end && scanner->scan->scope != outer) {
        scan_declaration(scanner);
    }
    scanner->class_depth--;
    scanner->locals.count = locals;
    scanner->context = context;
}

// Reads the name of a class or enumeration. In `class API Box {`, API is an undefined macro.
static Name read_type_name(Scanner *scanner)
{
    Name name = name_at(past_attributes(scanner->at));
    Name second = name_at(name.end);
    if (second.last && token_is(second.end, ':') && !scope_is_class(scanner->scan->scope)) {
        name = second;
    }
    scanner->at = name.end + (token_word(name.end) == WORD_VIRTUAL_SPECIFIER);
    return name;
}

static void declare_type(Scanner *scanner, const Name *name, const Specifiers *specifiers,
                         const Token *bases, bool defines)
{
    bool only_names =
        !defines && (name->qualifier || (name->has_arguments && specifiers->is_friend));
    if (!name->last || specifiers->is_instantiation || only_names) {
        return;
    }

    DeclarationKind kind = defines ? DECLARES_TYPE : DECLARES_INCOMPLETE_TYPE;
    Declaration *type = declare(scanner, name->has_arguments ? DECLARES_SPECIALIZATION : kind,
                                name->last->symbol, name->last);
    type->is_template = specifiers->is_template;
    type->is_arithmetic = specifiers->is_enum;
    type->attribute_hash =
        scanner->scan->wants_parameters ? hash_attributes(specifiers->first, name->last) : 0;
    if (name->qualifier) {
        type->owner = name->qualifier->symbol;
    }

    // `friend class Box;` and `struct Box *box;` declare Box in the namespace.
    if (!defines && (specifiers->is_friend || !token_is(scanner->at, ';'))) {
        type->is_member = false;
        type->owner = NULL;
    }
    if (name->has_arguments) {
        type->type = symbol_at(name_at(name->last + 2).last);
        for (const Token *at = name->last + 1; at < name->end; at++) {
            type->shape = extend_shape(type->shape, at);
        }
        add_signature(scanner, type, name->last + 2, name->end);
    } else if (bases != scanner->at) {
        add_signature(scanner, type, bases, scanner->at);
    }
}

static void scan_class_or_enum(Scanner *scanner, Specifiers *specifiers)
{
    bool is_enum = token_word(scanner->at++) == WORD_ENUM;
    bool scoped = is_enum && token_word(scanner->at) == WORD_CLASS;
    scanner->at += scoped;
    Name name = read_type_name(scanner);

    const Token *bases = scanner->at;
    if (token_is(bases, ':')) {
        while (scanner->at < scanner->end && !is_one_of(scanner->at, "{;")) {
            const Token *at = scanner->at;
            scanner->at = token_is(at, '(') ? past_group(at) : past_arguments(at + 1);
        }
    }
    bool has_body = token_is(scanner->at, '{');
    specifiers->is_enum = is_enum;
    declare_type(scanner, &name, specifiers, bases,
                 has_body || scoped || (is_enum && bases != scanner->at));
    specifiers->has_type = true;
    specifiers->type = name.last;
    if (!has_body) {
        return;
    }

    specifiers->has_unnamed_type = !name.last;
    scan_uses(scanner, specifiers->start, USES_IN_DEFINITION);
    finish_referrer(scanner,
                    (Referrer){symbol_at(name.last), .offset = bases->offset, REFERRER_CLASS});
    if (is_enum) {
        const Token *open = scanner->at++;
        scan_enumerators(scanner, open, specifiers, scoped ? symbol_at(name.last) : NULL);
    } else {
        scan_members(scanner, specifiers);
    }
    specifiers->start = scanner->at;
}

// Takes the name at the scanner if it is the type. Returns false if it is what is being declared.
static bool scan_type_name(Scanner *scanner, Specifiers *specifiers)
{
    Name name = name_at(scanner->at);
    if (!name.last || name.is_special) {
        return false;
    }

    // A second name in a row shows that the first was a macro that nothing defined.
    const Token *next = name.end;
    if (specifiers->has_type && !is_name(next)) {
        return false;
    }

    // Parentheses hold parameters, unless they wrap a declarator as in `Box (*make)()`.
    if (token_is(next, '(') && !is_one_of(next + 1, "*&") && !token_is(past_group(next), '(')) {
        return false;
    }
    specifiers->has_type = true;
    specifiers->type = name.last;
    scanner->at = next;
    return true;
}

// Takes one specifier. Returns false if there is none.
static bool scan_specifier(Scanner *scanner, Specifiers *specifiers)
{
    scanner->at = past_attributes(scanner->at);
    Word word = token_word(scanner->at);
    specifiers->is_typedef |= word == WORD_TYPEDEF;
    specifiers->is_friend |= word == WORD_FRIEND;
    specifiers->is_extern |= word == WORD_EXTERN;
    specifiers->is_static |= word == WORD_STATIC;
    specifiers->is_inline |= word == WORD_INLINE;
    specifiers->is_constexpr |= word == WORD_CONSTEXPR;
    specifiers->is_const |= word == WORD_CONST;
    specifiers->has_type |= word == WORD_TYPE || word == WORD_DECLTYPE;
    specifiers->is_builtin |= word == WORD_TYPE && !is_auto(scanner->at);
    if (word == WORD_SPECIFIER) {
        specifiers->is_thread_local |= token_spells(scanner->at, "thread_local");
        specifiers->is_constinit |= token_spells(scanner->at, "constinit");
    }

    const Token *next = scanner->at + 1;
    if (is_simple_specifier(scanner->at) || word == WORD_FRIEND || word == WORD_INLINE) {
        scanner->at = next;
        return true;
    }
    switch (word) {
    case WORD_CLASS:
    case WORD_ENUM:
        scan_class_or_enum(scanner, specifiers);
        return true;
    case WORD_TEMPLATE:
        scan_template_heads(scanner, specifiers);
        return true;
    case WORD_DECLTYPE:
    case WORD_EXPLICIT:
        scanner->at = past_parentheses(next);
        if (token_is(scanner->at, PUNCT_SCOPE)) {
            scanner->at = name_at(scanner->at).end;
        }
        return true;
    case WORD_EXTERN:
        specifiers->has_c_linkage = token_spells(next, "\"C\"");
        scanner->at = next + (next->kind == TOKEN_STRING);
        return true;
    default:
        return scan_type_name(scanner, specifiers);
    }
}

static void scan_concept(Scanner *scanner)
{
    const Token *name = scanner->at + 1;
    declare(scanner, DECLARES_CONSTANT, name->symbol, name)->is_template = true;
    skip_initializer(scanner);
    skip_declaration(scanner);
    scan_uses(scanner, name + 1, USES_IN_BODY);
    finish_referrer(scanner, (Referrer){name->symbol, .offset = name->offset, REFERRER_ALIAS});
}

static void scan_after_specifiers(Scanner *scanner, Specifiers *specifiers)
{
    const Token *at = scanner->at;
    if (token_word(at) == WORD_USING) {
        const Token *equals = is_name(at + 1) ? past_attributes(at + 2) : at + 1;
        if (token_is(equals, '=')) {
            scan_alias(scanner, specifiers, equals);
        } else {
            scan_using(scanner);
        }
    } else if (token_word(at) == WORD_CONCEPT && is_name(at + 1)) {
        scan_concept(scanner);
    } else {
        scan_declarators(scanner, specifiers);
    }

    // An explicit instantiation has the keyword `template`, but is no template.
    scanner->context.in_template &= !specifiers->is_instantiation;
    bool only_announces =
        (token_is(at, ';') || token_word(at) == WORD_USING) && !specifiers->is_instantiation;
    finish_referrer(scanner, (Referrer){.offset = at->offset,
                                        only_announces ? REFERRER_PROTOTYPE : REFERRER_OTHER});
}

void scan_declaration(Scanner *scanner)
{
    const Scope *scope = scanner->scan->scope;
    scanner->context = (Use){.owner = scope_is_class(scope) ? scope->name : NULL,
                             .in_class = scope_is_class(scope),
                             .in_template = scope && scope->in_template};
    if (token_word(scanner->at) == WORD_EXPORT && !token_is(scanner->at + 1, '{')) {
        scanner->at++;
    }
    if (scan_scope_edge(scanner)) {
        return;
    }

    uint32_t locals = scanner->locals.count;
    uint32_t template_parameters = scanner->template_parameters.count;
    Specifiers specifiers = {.start = scanner->at, .first = scanner->at};
    while (scan_specifier(scanner, &specifiers)) {
    }

    // The tokens have ended inside a class that this declaration opens.
    if (scanner->scan->scope != scope) {
        return;
    }
    scan_after_specifiers(scanner, &specifiers);
    scanner->template_parameters.count = template_parameters;

    // A data member stays known, with its type, for the rest of its class.
    scanner->locals.count = locals;
    if (scope_is_class(scope) && scanner->member.name) {
        vec_push(scanner->scan->scratch, &scanner->locals, scanner->member);
    }
    scanner->member = (Local){0};
}
