// What follows a declaration's type: the names of functions, variables and typedefs, and their
// bodies and initializers.
#include "rewrite/scan/scanner.h"

typedef struct {
    const Token *start;
    Name name;
    const Token *parameters; // the ( of a function, or NULL
    bool is_indirect;        // it declares a pointer or a reference
    bool is_reference;
    bool points_to_pointer;
    bool is_const; // the object itself is const, not what it points to
    bool has_initializer;
    bool is_defaulted;
    bool has_body;
    const Token *head_end;
} Declarator;

// Moves to the name, and returns the number of parentheses that were opened on the way.
static size_t read_prefix(Scanner *scanner, Declarator *declarator)
{
    size_t parentheses = 0;
    for (;; scanner->at++) {
        scanner->at = past_attributes(scanner->at);
        const Token *after_class = name_at(scanner->at).end;
        if (token_is(after_class, PUNCT_SCOPE) && token_is(after_class + 1, '*')) {
            scanner->at = after_class + 1;
        }

        const Token *at = scanner->at;
        if (token_is(at, '*') || token_is(at, '&') || token_is(at, PUNCT_AND)) {
            declarator->points_to_pointer = declarator->is_indirect && token_is(at, '*');
            declarator->is_reference = !token_is(at, '*');
            declarator->is_indirect = true;
            declarator->is_const = false;
        } else if (token_word(at) == WORD_CONST) {
            declarator->is_const = true;
        } else if (token_is(at, '(')) {
            parentheses++;
        } else if (token_word(at) != WORD_SPECIFIER) {
            return parentheses;
        }
    }
}

// `Box box(1)` is a variable. With a name for an argument only lookup could tell.
static bool opens_arguments(const Token *open)
{
    const Token *first = open + 1;
    return is_literal(first) || token_word(first) == WORD_NEW || is_one_of(first, "-+&*!~{(") ||
           (token_word(first) == WORD_KEYWORD && !token_spells(first, "this"));
}

static void find_parameters(const Scanner *scanner, Declarator *declarator, size_t parentheses)
{
    // `int (max)(int)` is a function, and `int (*call)(int)` is not.
    const Token *at = past_attributes(scanner->at);
    if (parentheses > 0 && token_is(at, ')') && token_is(declarator->name.last - 1, '(')) {
        at++;
    }
    if (token_is(at, '(') && opens_arguments(at)) {
        declarator->has_initializer = true;
    } else if (token_is(at, '(')) {
        declarator->parameters = at;
    }
}

// Moves past parameters, bounds, qualifiers, a trailing return type and a requires-clause.
static void skip_suffix(Scanner *scanner)
{
    bool in_clause = false;
    while (scanner->at->kind != TOKEN_END && !is_one_of(scanner->at, ";,={}:")) {
        const Token *at = scanner->at;
        if (opens_group(at)) {
            skip_group(scanner);
            continue;
        }

        scanner->at = is_name(at) ? past_arguments(at + 1) : at + 1;
        if (token_word(at) == WORD_REQUIRES && in_clause) {
            scanner->at = past_parentheses(scanner->at);
            scanner->at = token_is(scanner->at, '{') ? past_group(scanner->at) : scanner->at;
        }
        in_clause |= token_word(at) == WORD_REQUIRES;
    }
}

static void skip_member_initializers(Scanner *scanner)
{
    do {
        scanner->at = name_at(scanner->at + 1).end;
        if (opens_group(scanner->at)) {
            skip_group(scanner);
        }
        scanner->at += token_is(scanner->at, PUNCT_ELLIPSIS);
    } while (token_is(scanner->at, ','));
}

// An initializer without such a token has only literals and operators.
static bool is_name_or_new(const Token *at)
{
    return is_name(at) || token_word(at) == WORD_NEW;
}

// A string may call a constructor. `Word(1)` is taken for a conversion.
static bool may_call(const Token *at)
{
    const Token *open = is_name(at) ? past_arguments(at + 1) : NULL;
    return at->kind == TOKEN_STRING ||
           (open && token_is(open, '(') && open[1].kind != TOKEN_NUMBER);
}

// Whether the initializer is `= Tag()`, for a class that has just been defined with no members.
static bool is_tag(const Scanner *scanner, const Token *at, const Token *type)
{
    const DeclarationList *known = &scanner->scan->declarations;
    return type && scanner->at - at == 4 && is_name(at + 1) && at[1].symbol == type->symbol &&
           token_is(at + 2, '(') &&
           vec_any(each, known, each->kind == DECLARES_TYPE && each->name == type->symbol) &&
           !vec_any(each, known, each->owner == type->symbol);
}

// `= [] {}` gives a variable the lambda's type, and `= [] {}()` does not.
static bool is_lambda(const Token *at, const Token *end)
{
    return token_is(at, '=') && token_is(at + 1, '[') && token_is(end - 1, '}');
}

static bool says_weak(const Token *at, const Token *end)
{
    for (const Token *attributes_end = at; at < end; at++) {
        attributes_end = at < attributes_end ? attributes_end : past_attributes(at);
        if (at < attributes_end && (token_spells(at, "weak") || token_spells(at, "__weak__"))) {
            return true;
        }
    }
    return false;
}

static void describe_variable(Declaration *variable, Scanner *scanner, const Specifiers *specifiers,
                              const Declarator *declarator)
{
    const Token *initializer = declarator->name.end;
    bool is_scalar = specifiers->is_builtin || declarator->is_indirect;
    bool is_constant = specifiers->is_constexpr || specifiers->is_constinit ||
                       (is_scalar && !has_token(initializer, scanner->at, is_name_or_new));
    bool defines = variable->is_member ? specifiers->is_inline : variable->is_definition;
    variable->type = declarator->is_indirect ? NULL : symbol_at(specifiers->type);
    variable->is_dynamic = defines && !is_constant;
    variable->is_weak &=
        is_constant || (declarator->is_indirect && token_is(initializer + 1, '&') &&
                        !has_token(initializer, scanner->at, may_call));
    variable->is_computed = variable->is_const && !declarator->is_indirect &&
                            declarator->has_initializer &&
                            (is_tag(scanner, initializer, specifiers->type) ||
                             !has_token(initializer, scanner->at, may_call));
    variable->is_dynamic_thread_local = variable->is_dynamic && specifiers->is_thread_local;
    variable->has_unnamed_type =
        specifiers->has_unnamed_type || (!specifiers->type && is_lambda(initializer, scanner->at));
    if (variable->is_specialization && declarator->name.has_arguments) {
        add_signature(scanner, variable, declarator->name.last + 2, declarator->name.end);
    }
}

static bool says_noreturn(const Token *at, const Token *end)
{
    for (; at < end && !token_is(at, '{'); at++) {
        if (token_word(at) == WORD_NORETURN) {
            return true;
        }
    }
    return false;
}

static void describe_function(Declaration *function, Scanner *scanner, const Specifiers *specifiers,
                              const Declarator *declarator)
{
    const Token *open = declarator->parameters;
    const Token *close = past_group(open) - 1;
    function->is_noreturn = says_noreturn(specifiers->start, scanner->at);
    if (declaration_is_free(function)) {
        function->arity = arity_of_parameters(open + 1, close);
        function->is_generic = has_dependent_type(scanner, open + 1, close);
    }
    if (scanner->scan->wants_parameters || scanner->scan->wants_signatures) {
        describe_parameters(function, open);
    }
    if (!scanner->scan->wants_parameters) {
        function->type = symbol_at(specifiers->type);
    }

    // The arguments of `f<Box>(int)` say more than its parameters.
    const Name *name = &declarator->name;
    if (function->is_specialization && name->qualifier && token_is(name->qualifier + 1, '<')) {
        add_signature(scanner, function, name->qualifier + 2, name->last);
    } else if (function->is_specialization && name->has_arguments) {
        add_signature(scanner, function, name->last + 2, name->end);
    } else if (function->is_specialization ||
               (declaration_is_free(function) && !specifiers->is_instantiation)) {
        add_signature(scanner, function, open + 1, close);
    }
    if (function->is_generic) {
        add_required_base(scanner, function, specifiers->first, scanner->at);
    }
}

static void declare_entity(Scanner *scanner, const Specifiers *specifiers,
                           const Declarator *declarator)
{
    const Name *name = &declarator->name;
    bool is_function = declarator->parameters != NULL;
    DeclarationKind kind = is_function ? DECLARES_FUNCTION : DECLARES_VARIABLE;
    Declaration *entity = declare(scanner, specifiers->is_typedef ? DECLARES_ALIAS : kind,
                                  declared_name(scanner, name), name->last);
    if (specifiers->is_typedef) {
        bool is_plain = !declarator->is_indirect && !is_function;
        entity->type = is_plain ? symbol_at(specifiers->type) : NULL;
        entity->is_arithmetic = is_plain && (specifiers->is_builtin || specifiers->is_enum);
        entity->has_unnamed_type = specifiers->has_unnamed_type;
        entity->names_that_type = specifiers->has_unnamed_type && !declarator->is_indirect;
        return;
    }

    // `template <> int Box<int>::size;` only declares ([temp.expl.spec]).
    bool defines_variable =
        declarator->has_initializer || !(specifiers->is_extern || specifiers->is_specialization);
    bool defines =
        is_function ? declarator->has_body || declarator->is_defaulted : defines_variable;
    const Scope *scope = scanner->scan->scope;
    entity->is_definition = defines && !entity->is_member && !specifiers->is_instantiation;
    entity->is_inline =
        specifiers->is_inline || specifiers->is_template ||
        (specifiers->is_constexpr && (is_function || name->qualifier || entity->is_member));
    entity->is_static =
        !entity->is_member && (specifiers->is_static || (scope && scope->in_unnamed_namespace));
    entity->is_template = specifiers->is_template;
    entity->is_extern = specifiers->is_extern;
    entity->has_c_linkage = specifiers->has_c_linkage || scope_has_c_linkage(scope);
    if (scanner->scan->wants_parameters && !entity->is_member) {
        entity->attribute_hash = hash_attributes(specifiers->first, declarator->head_end);
        entity->is_weak =
            entity->attribute_hash != 0 && says_weak(specifiers->first, declarator->head_end);
    }
    entity->is_const = !is_function && !declarator->is_reference &&
                       (declarator->is_const || specifiers->is_constexpr);
    if (name->qualifier) {
        entity->owner = name->qualifier->symbol;
    }

    // `Box<T>()` and `~Box<T>()` name the class, and specialize nothing.
    bool names_class = name->last->symbol == entity->owner;
    entity->is_specialization =
        specifiers->is_specialization || (name->has_arguments && !names_class);
    if (specifiers->is_friend) {
        entity->is_friend = true;
        entity->is_member = entity->is_specialization = false;
        entity->owner = NULL;
    }
    entity->is_specialization &= !specifiers->is_instantiation;

    if (is_function) {
        describe_function(entity, scanner, specifiers, declarator);
    } else {
        describe_variable(entity, scanner, specifiers, declarator);
    }
}

// Declares a deduction guide such as `Box(const char *) -> Box<Text>;`. Returns whether it is one.
static bool declare_guide(Scanner *scanner, const Declarator *declarator)
{
    const Token *name = declarator->name.last;
    const Token *close = past_group(declarator->parameters) - 1;
    if (!token_is(close + 1, PUNCT_ARROW) || token_word(name) == WORD_OPERATOR) {
        return false;
    }
    Declaration *guide = declare(scanner, DECLARES_DEDUCTION_GUIDE, name->symbol, name);
    add_signature(scanner, guide, declarator->parameters + 1, close);
    return true;
}

static void read_initializer_or_body(Scanner *scanner, Declarator *declarator)
{
    const Token *at = scanner->at;
    if (declarator->parameters && token_is(at, ':')) {
        skip_member_initializers(scanner);
    } else if (token_is(at, '=') || token_is(at, ':') ||
               (token_is(at, '{') && !declarator->parameters)) {
        declarator->has_initializer = true;
        declarator->is_defaulted = token_word(at + 1) == WORD_DEFAULT;
        skip_initializer(scanner);
    }

    declarator->has_body = declarator->parameters && token_is(scanner->at, '{');
    if (declarator->has_body) {
        skip_group(scanner);
    }
}

static ReferrerKind referrer_kind(const Scanner *scanner, const Specifiers *specifiers,
                                  const Declarator *declarator)
{
    if (specifiers->is_typedef) {
        return REFERRER_ALIAS;
    }
    if (declarator->parameters) {
        return declarator->has_body ? REFERRER_FUNCTION : REFERRER_PROTOTYPE;
    }
    bool is_defined_elsewhere = specifiers->is_static && scope_is_class(scanner->scan->scope) &&
                                !specifiers->is_inline && !declarator->has_initializer;
    return specifiers->is_extern || is_defined_elsewhere ? REFERRER_PROTOTYPE : REFERRER_VARIABLE;
}

static void add_referrer(Scanner *scanner, const Specifiers *specifiers,
                         const Declarator *declarator)
{
    // Only the first of several declarators has its type before it.
    const Token *type = specifiers->type;
    if (type) {
        add_mention(scanner, (Mention){type->symbol, .offset = type->offset, .is_in_type = true,
                                       .has_arguments = token_is(type + 1, '<')});
    }

    const Name *name = &declarator->name;
    const Token *parameters = declarator->parameters;
    Referrer referrer = {
        .name = declared_name(scanner, name),
        .offset = name->last->offset,
        .kind = (uint8_t)referrer_kind(scanner, specifiers, declarator),
        .is_template = parameters && has_token(parameters, declarator->head_end, is_auto),
        .is_deduced = !type && !specifiers->is_builtin && specifiers->has_type,
        .is_indirect = declarator->is_indirect,
        .points_to_pointer = declarator->points_to_pointer,
        .is_destructor = name->is_special && token_word(name->last) != WORD_OPERATOR,
        .is_defaulted = declarator->is_defaulted,
        .has_initializer = declarator->has_initializer && !parameters,
        .is_constexpr = specifiers->is_constexpr,
        .owner = symbol_at(name->qualifier),
        .type = symbol_at(type)};
    finish_referrer(scanner, referrer);
}

// Only the first of several declarators has its type directly before it.
static Local member_of(const Specifiers *specifiers, const Declarator *declarator)
{
    const Token *name = declarator->name.last;
    bool is_first = declarator->start != specifiers->start &&
                    !token_is(declarator->start - 1, ',') &&
                    !token_is(specifiers->start, PUNCT_SCOPE);
    return (Local){name->symbol,
                   specifiers->type,
                   specifiers->is_builtin,
                   .is_member = true,
                   .start = is_first ? specifiers->start : NULL,
                   .declared = name};
}

// Returns whether the declaration ended with this declarator's body.
static bool scan_declarator(Scanner *scanner, Specifiers *specifiers)
{
    Declarator declarator = {.start = scanner->at, .is_const = specifiers->is_const};
    size_t parentheses = read_prefix(scanner, &declarator);
    const Name *name = &declarator.name;
    declarator.name = name_at(scanner->at);
    scanner->at = name->end;
    if (!name->last) {
        return false;
    }

    find_parameters(scanner, &declarator, parentheses);
    skip_suffix(scanner);
    const Token *head_end = declarator.head_end = scanner->at;
    read_initializer_or_body(scanner, &declarator);

    // With no type it is a constructor or the like, or else a macro that nothing defined.
    bool is_constructor = name->is_special || name->qualifier || scanner->context.in_class;
    bool is_guide =
        !specifiers->has_type && declarator.parameters && declare_guide(scanner, &declarator);
    if (!is_guide && (specifiers->has_type || (declarator.parameters && is_constructor))) {
        declare_entity(scanner, specifiers, &declarator);
    }

    bool is_object = !declarator.parameters && !specifiers->is_typedef && !specifiers->is_extern &&
                     !(specifiers->is_static && scanner->context.in_class);
    if (is_object && scanner->context.in_class) {
        scanner->member = member_of(specifiers, &declarator);
    }
    const Token *end = scanner->at;
    bool has_auto = has_token(specifiers->start, head_end, is_auto);
    scanner->context.in_class |= name->qualifier != NULL;

    // The body of `app::Box::size` sees the names of app, which is not open here.
    scanner->context.follows_using |=
        name->qualifier && token_is(before(scanner, name->qualifier, 1), PUNCT_SCOPE);
    scanner->declared = name->last;
    scanner->at = head_end;
    scan_uses(scanner, specifiers->start,
              declarator.has_body || is_object ? USES_IN_DEFINITION : USES_IN_DECLARATION);
    scanner->at = specifiers->start = end;
    if (name->qualifier && !specifiers->is_friend) {
        scanner->context.owner = name->qualifier->symbol;
    }
    scanner->context.is_private = declarator.has_body && !scanner->context.in_template && !has_auto;
    scan_uses(scanner, head_end, USES_IN_BODY);
    if (scanner->scan->wants_references) {
        add_referrer(scanner, specifiers, &declarator);
    }
    return declarator.has_body;
}

void scan_declarators(Scanner *scanner, Specifiers *specifiers)
{
    while (!scan_declarator(scanner, specifiers)) {
        if (!token_is(scanner->at, ',')) {
            skip_declaration(scanner);
            scan_uses(scanner, specifiers->start, USES_IN_DECLARATION);
            return;
        }
        scanner->at++;
    }
}
