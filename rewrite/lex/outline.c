#include "rewrite/lex/outline.h"

#include "rewrite/base/limits.h"

typedef struct {
    Lexer lexer;
    SymbolTable *symbols;
    Arena *scratch;
    Outline outline;
    Directive next; // gathers facts about the text before the next directive
    int32_t branch; // the innermost branch that is open
    TokenList tokens;
    size_t token_total;
} OutlineReader;

static const char *const NAMES[] = {
    [DIRECTIVE_IF] = "if",           [DIRECTIVE_IFDEF] = "ifdef",
    [DIRECTIVE_IFNDEF] = "ifndef",   [DIRECTIVE_ELIF] = "elif",
    [DIRECTIVE_ELIFDEF] = "elifdef", [DIRECTIVE_ELIFNDEF] = "elifndef",
    [DIRECTIVE_ELSE] = "else",       [DIRECTIVE_ENDIF] = "endif",
    [DIRECTIVE_INCLUDE] = "include", [DIRECTIVE_INCLUDE_NEXT] = "include_next",
    [DIRECTIVE_IMPORT] = "import",   [DIRECTIVE_DEFINE] = "define",
    [DIRECTIVE_UNDEF] = "undef",     [DIRECTIVE_PRAGMA] = "pragma",
    [DIRECTIVE_ERROR] = "error",
};

static DirectiveKind kind_of(const Token *name)
{
    for (size_t kind = 0; name->kind == TOKEN_IDENTIFIER && kind < COUNT_OF(NAMES); kind++) {
        if (NAMES[kind] && NAMES[kind][0] == name->symbol->name[0] &&
            symbol_is(name->symbol, NAMES[kind])) {
            return (DirectiveKind)kind;
        }
    }
    return DIRECTIVE_OTHER;
}

const char *directive_spell(Arena *arena, const Directive *directive)
{
    Buffer line = {.arena = arena};
    bool has_operand = directive->kind != DIRECTIVE_ELSE && directive->kind != DIRECTIVE_ENDIF;
    buffer_format(&line, "#%s%s", NAMES[directive->kind], has_operand ? " " : "");
    tokens_spell(&line, directive->tokens, has_operand ? directive->token_count : 0);
    return buffer_string(&line);
}

static void fail(OutlineReader *reader, uint32_t offset, const char *fault)
{
    reader->lexer.fault = fault;
    reader->lexer.fault_offset = offset;
}

// Ties the newest directive to the others of its conditional.
static void link_conditional(OutlineReader *reader)
{
    Directive *all = reader->outline.directives.items;
    int32_t index = (int32_t)reader->outline.directives.count - 1;
    Directive *directive = &all[index];
    if (directive_opens_conditional(directive)) {
        directive->opening = reader->branch = index;
        return;
    }
    if (reader->branch == NO_DIRECTIVE) {
        fail(reader, directive->start, "this directive has no #if");
        return;
    }

    Directive *previous = &all[reader->branch];
    if (previous->kind == DIRECTIVE_ELSE && directive->kind != DIRECTIVE_ENDIF) {
        fail(reader, directive->start, "this branch comes after #else");
    }
    previous->next_branch = reader->branch = index;
    directive->opening = previous->opening;
    directive->branch = previous->branch;

    if (directive->kind == DIRECTIVE_ENDIF) {
        for (int32_t each = directive->opening; each != index; each = all[each].next_branch) {
            all[each].endif = index;
        }
        directive->endif = index;
        reader->branch = directive->branch;
    }
}

static bool expects_header_name(const Directive *directive, const TokenList *tokens)
{
    if (tokens->count < 2) {
        return tokens->count == 0 && directive_includes(directive);
    }
    return directive->kind != DIRECTIVE_DEFINE && token_is(&vec_last(tokens), '(') &&
           token_word(&tokens->items[tokens->count - 2]) == WORD_HAS_INCLUDE;
}

static void read_directive(OutlineReader *reader, uint32_t line_start, uint32_t start)
{
    Lexer *lexer = &reader->lexer;
    Directive directive = reader->next;
    reader->next = (Directive){0};
    reader->tokens.count = 0;

    lexer->symbols = reader->symbols;
    Token token = lexer_next(lexer);
    directive.kind = kind_of(&token);
    while (!token_ends_line(&token) && !lexer->fault) {
        token = expects_header_name(&directive, &reader->tokens) ? lexer_next_header_name(lexer)
                                                                 : lexer_next(lexer);
        if (!token_ends_line(&token)) {
            vec_push(reader->scratch, &reader->tokens, token);
        }
        if (reader->token_total++ > LIMIT_DIRECTIVE_TOKENS) {
            fail(reader, start, "its directives pass the limit of 4,000,000 tokens");
        }
    }
    lexer->symbols = NULL;

    directive.token_count = reader->tokens.count;
    directive.tokens =
        arena_copy(lexer->arena, reader->tokens.items, directive.token_count * sizeof(Token));
    directive.line_start = line_start;
    directive.start = start;
    directive.end = token.offset;
    directive.next_line = token.end;
    directive.branch = reader->branch;
    vec_push(reader->scratch, &reader->outline.directives, directive);
    if (directive_is_conditional(&directive) && !lexer->fault) {
        link_conditional(reader);
    }
}

static bool may_start_module_line(const Token *first)
{
    Text word = token_text(first);
    char initial = word.data[0];
    return (initial == 'i' || initial == 'e' || initial == 'm') && word.length >= 6 &&
           (word.length == 6 ? words_contain("import export module", word)
                             : memchr(word.data, '\\', word.length) != NULL);
}

// Passes over the rest of a line without making its tokens. Only a slash, a backslash or a quote
// can hide a line's end, and a line that has one is left to the lexer.
static void skip_line(Lexer *lexer)
{
    const char *rest = lexer->text + lexer->offset;
    uint32_t plain = (uint32_t)strcspn(rest, "\n\r/\\\"'");
    if (newline_length(rest + plain) > 0) {
        lexer->offset += plain + newline_length(rest + plain);
        return;
    }

    // Back to a blank, where a token surely starts: a quote's meaning depends on what precedes it.
    while (plain > 0 && rest[plain - 1] != ' ') {
        plain--;
    }
    lexer->offset += plain;
    Token piece = lexer_next_piece(lexer);
    while (!token_ends_line(&piece)) {
        piece = lexer_next_piece(lexer);
    }
}

static void read_line(OutlineReader *reader)
{
    uint32_t line_start = reader->lexer.offset;
    Token first = lexer_next(&reader->lexer);
    if (token_is(&first, '#')) {
        read_directive(reader, line_start, first.offset);
    } else if (!token_ends_line(&first)) {
        reader->next.follows_text = true;
        reader->next.follows_module_line |= may_start_module_line(&first);
        skip_line(&reader->lexer);
    }
}

Symbol *directive_absent_macro(const Directive *directive)
{
    const Token *tokens = directive->tokens;
    uint32_t count = directive->token_count;
    const Token *name = NULL;
    if (directive->kind == DIRECTIVE_IFNDEF && count > 0) {
        name = &tokens[0];
    } else if (directive->kind == DIRECTIVE_IF && count >= 3 && token_is(&tokens[0], '!') &&
               token_word(&tokens[1]) == WORD_DEFINED) {
        bool enclosed = count == 5 && token_is(&tokens[2], '(') && token_is(&tokens[4], ')');
        name = enclosed || count == 3 ? &tokens[2 + enclosed] : NULL;
    }
    return name && name->kind == TOKEN_IDENTIFIER ? name->symbol : NULL;
}

Symbol *directive_macro(const Directive *directive)
{
    bool names_macro = directive->kind == DIRECTIVE_DEFINE || directive->kind == DIRECTIVE_UNDEF;
    const Token *name = names_macro && directive->token_count > 0 ? directive->tokens : NULL;
    return name && name->kind == TOKEN_IDENTIFIER ? name->symbol : NULL;
}

static Symbol *find_guard(const Outline *outline)
{
    const Directive *all = outline->directives.items;
    int32_t first = directive_is_pragma_once(&all[0]) ? 1 : 0;
    Symbol *guard = directive_absent_macro(&all[first]);
    if (!guard || all[0].follows_text || all[first].follows_text) {
        return NULL;
    }

    int32_t endif = all[first].endif;
    const Directive *last = &all[endif + 1];
    if (all[first].next_branch != endif || last->kind != DIRECTIVE_END_OF_FILE ||
        last->follows_text) {
        return NULL;
    }
    bool is_defined = vec_any(each, &outline->directives,
                              each->kind == DIRECTIVE_DEFINE && each->branch == first &&
                                  directive_macro(each) == guard);
    return is_defined ? guard : NULL;
}

Outline outline_read(Text text, SymbolTable *symbols, Arena *arena, Arena *scratch)
{
    OutlineReader reader = {lexer_start(text, NULL, arena), symbols, scratch,
                            .branch = NO_DIRECTIVE};
    while (reader.lexer.offset < reader.lexer.limit && !reader.lexer.fault) {
        read_line(&reader);
    }
    if (!reader.lexer.fault && reader.branch != NO_DIRECTIVE) {
        const Directive *all = reader.outline.directives.items;
        fail(&reader, all[all[reader.branch].opening].start, "this #if has no #endif");
    }
    if (reader.lexer.fault) {
        Outline empty = outline_read(text_of(""), symbols, arena, scratch);
        return (Outline){empty.directives, NULL, reader.lexer.fault, reader.lexer.fault_offset};
    }

    Directive last = reader.next;
    last.kind = DIRECTIVE_END_OF_FILE;
    last.branch = NO_DIRECTIVE;
    last.line_start = last.start = last.end = last.next_line = reader.lexer.limit;
    vec_push(scratch, &reader.outline.directives, last);

    Outline outline = {.guard = find_guard(&reader.outline)};
    vec_copy(arena, &outline.directives, &reader.outline.directives);
    return outline;
}

size_t outline_directive_after(const Outline *outline, uint32_t offset)
{
    return vec_partition_point(each, &outline->directives,
                               each->end <= offset && each->kind != DIRECTIVE_END_OF_FILE);
}

bool directive_is_pragma_once(const Directive *directive)
{
    return directive->kind == DIRECTIVE_PRAGMA && directive->token_count == 1 &&
           token_spells(directive->tokens, "once");
}

bool branch_is_never_taken(const Outline *outline, const Directive *branch)
{
    if (!directive_is_conditional(branch) || branch->kind == DIRECTIVE_ENDIF) {
        return false;
    }
    const Directive *opening = &outline->directives.items[branch->opening];
    const Symbol *absent = directive_absent_macro(branch);
    bool tests_cplusplus = opening->kind == DIRECTIVE_IFDEF && opening->token_count > 0 &&
                           token_spells(opening->tokens, "__cplusplus");
    return (branch->token_count == 1 && token_spells(branch->tokens, "0")) ||
           (absent && symbol_is(absent, "__cplusplus")) || (tests_cplusplus && branch != opening);
}

const Directive *outline_next_possible(const Outline *outline, const Directive *directive)
{
    if (!directive) {
        return outline->directives.count > 0 ? outline->directives.items : NULL;
    }
    if (branch_is_never_taken(outline, directive)) {
        return &outline->directives.items[directive->next_branch];
    }
    return directive->kind == DIRECTIVE_END_OF_FILE ? NULL : directive + 1;
}
