// Writes a region out once for each way through the conditionals that it depends on: those that
// stand inside it, and those that define its macros. Rendering simply starts, and when it meets a
// conditional for which there is no choice, starts again for each branch of that conditional.
#include "rewrite/lex/module_line.h"
#include "rules/import_form/line.h"
#include "rules/import_form/state.h"

enum { MOST_CONDITIONALS = 6 }; // on one way through

typedef VEC(const Item *) ItemList;

// One way through a region.
typedef struct {
    Form *form;
    const Region *region;
    const Assumptions *assumptions;
    Text indentation;
    Rendering rendering;
    bool is_undecided;
    Choice undecided;
    bool has_import;
    bool has_error_directive;
} Way;

static void add_line(Way *way, Text indentation, Text text)
{
    Arena *arena = way->form->arena;
    strings_format(&way->rendering.lines, arena, "%.*s%.*s", TEXT_ARGS(indentation),
                   TEXT_ARGS(text));
}

static int32_t chosen_branch(const Way *way, int32_t opening)
{
    const Choice *found =
        vec_find(each, &way->assumptions->choices,
                 each->inclusion == way->form->inclusion && each->opening == opening);
    return found ? found->branch : NO_DIRECTIVE;
}

// The region's items on this way, without the conditionals themselves.
static ItemList follow(Way *way)
{
    ItemList items = {0};
    int32_t skip_to = NO_DIRECTIVE;
    for (const Item *item = way->region->first; item < way->region->end && !way->is_undecided;
         item++) {
        const Directive *directive = item->directive == NO_DIRECTIVE
                                         ? NULL
                                         : file_directive(way->form->file, item->directive);
        if (skip_to != NO_DIRECTIVE) {
            if (item->directive == skip_to) {
                skip_to = NO_DIRECTIVE;
            }
        } else if (!directive || !directive_is_conditional(directive)) {
            vec_push(way->form->arena, &items, item);
        } else {
            bool opens = directive_opens_conditional(directive);
            int32_t target = opens ? chosen_branch(way, item->directive) : directive->endif;
            way->is_undecided = target == NO_DIRECTIVE;
            way->undecided = (Choice){way->form->inclusion, directive->opening, NO_DIRECTIVE};
            skip_to = target == item->directive ? NO_DIRECTIVE : target;
        }
    }
    return items;
}

static Gap gap_before(const Way *way, const Token *token)
{
    Text text = way->form->file->text;
    uint32_t start = token->offset;
    while (start > 0 && (text.data[start - 1] == ' ' || text.data[start - 1] == '\t')) {
        start--;
    }
    bool follows_break =
        !token->from_macro && start > 0 && newline_length(text.data + start - 1) > 0;
    if (!token->space_before) {
        return GAP_NONE;
    }
    return follows_break ? GAP_BREAK : GAP_SPACE;
}

// The file's own bytes where they can be used, because a double-byte code page is lexed masked.
static Text spelling_of(const Way *way, const Token *token)
{
    bool is_as_written = !token->from_macro && token->end - token->offset == token->length;
    return is_as_written ? text_slice(way->form->file->decoded, token->offset, token->end)
                         : token_text(token);
}

// Writes the tokens up to a semicolon, with the comments that stand before each.
static void write_declaration(Way *way, const Token *tokens, size_t count, ItemList *comments,
                              bool is_last)
{
    Form *form = way->form;
    Line line = {.arena = form->arena};
    for (const Token *token = tokens; token < tokens + count; token++) {
        for (; comments->count > 0 && comments->items[0]->token.offset < token->offset;
             comments->count--) {
            line_add_comment(&line, item_source(form, *comments->items++));
        }
        line_add_token(&line, gap_before(way, token), spelling_of(way, token));
    }
    for (; is_last && comments->count > 0; comments->count--) {
        const Item *comment = *comments->items++;
        Text blanks = item_gap(form, comment);
        line_add_trailing_comment(&line, has_line_break(blanks) ? text_of(" ") : blanks,
                                  item_source(form, comment));
    }
    add_line(way, way->indentation, text_of(line_finish(&line)));
}

// `import NAME(x);` is legal too, when NAME gives a header name.
static RenderingStatus check_declaration(Way *way, const Token *tokens, size_t count)
{
    const Token *keyword = tokens + (count > 1 && token_word(tokens) == WORD_EXPORT);
    if (!token_is_module_word(keyword)) {
        return RENDERING_NOT_AN_IMPORT;
    }

    size_t length = count - (size_t)(keyword - tokens);
    bool calls_macro =
        length > 4 && keyword[1].kind == TOKEN_IDENTIFIER && token_is(keyword + 2, '(') &&
        token_is(&keyword[length - 2], ')') &&
        configurations_written(&way->form->configurations, keyword[1].symbol)->count > 0;
    return calls_macro ||
                   module_line_parse(way->form->arena, keyword, length).kind != MODULE_LINE_NONE
               ? RENDERED
               : RENDERING_MALFORMED;
}

// A macro may give several declarations, and not only imports.
static void write_declarations(Way *way, const TokenList *tokens, ItemList *comments)
{
    size_t start = 0;
    for (size_t end = 1; end <= tokens->count; end++) {
        if (token_is(&tokens->items[end - 1], ';')) {
            RenderingStatus status = check_declaration(way, tokens->items + start, end - start);
            way->has_import |= status != RENDERING_NOT_AN_IMPORT;
            if (status == RENDERING_MALFORMED) {
                way->rendering.status = status;
            }
            write_declaration(way, tokens->items + start, end - start, comments,
                              end == tokens->count);
            start = end;
        }
    }
    if (start < tokens->count) {
        bool lacks_name = token_word(&vec_last(tokens)) == WORD_IMPORT;
        way->rendering.status = lacks_name ? RENDERING_NAMELESS : RENDERING_INCOMPLETE;
    }
}

static void write_statement(Way *way, const TokenList *tokens, ItemList *comments)
{
    Expansion expansion = expand_import(way->form, way->region, tokens, way->assumptions);
    way->rendering.has_replaced |= expansion.has_replaced || expansion.status != EXPANDED;
    way->rendering.culprit = expansion.culprit;
    way->is_undecided = expansion.status == EXPANSION_UNDECIDED;
    way->undecided = expansion.undecided;
    if (expansion.status == EXPANSION_VARIES) {
        way->rendering.status = RENDERING_VARIES;
    } else if (expansion.status == EXPANDED) {
        write_declarations(way, &expansion.tokens, comments);
    }
}

static bool starts_statement(const Way *way, const Item *item)
{
    Word word = token_word(&item->token);
    return item == way->region->start || word == WORD_IMPORT || word == WORD_EXPORT ||
           word == WORD_MODULE || is_import_macro(way->form->import_macros, &item->token);
}

// Copies what is no part of an import, up to the next one. Returns where that is.
static size_t copy_other(Way *way, const ItemList *items, size_t at)
{
    const File *file = way->form->file;
    const Item *first = items->items[at];
    const Item *last = first;
    for (at++;
         at < items->count && items->items[at] == last + 1 && first->directive == NO_DIRECTIVE &&
         last[1].directive == NO_DIRECTIVE && !starts_statement(way, last + 1);
         at++) {
        last++;
    }

    bool is_directive = first->directive != NO_DIRECTIVE;
    way->has_error_directive |=
        is_directive && file_directive(file, first->directive)->kind == DIRECTIVE_ERROR;
    add_line(way, is_directive ? text_of("") : line_indentation(file->text, first->token.offset),
             text_slice(file->decoded, first->token.offset, last->token.end));
    return at;
}

// Takes a statement and its trailing comments. A directive inside it goes before it.
static size_t take_statement(Way *way, const ItemList *items, size_t at)
{
    Arena *arena = way->form->arena;
    TokenList tokens = {0};
    ItemList comments = {0};
    const Item *end = way->region->end;
    while (at < items->count && items->items[at] < end) {
        const Item *item = items->items[at];
        if (item->directive != NO_DIRECTIVE) {
            at = copy_other(way, items, at);
            continue;
        }
        at++;
        if (item->token.kind == TOKEN_COMMENT) {
            vec_push(arena, &comments, item);
        } else {
            vec_push(arena, &tokens, item->token);
            end = token_is(&item->token, ';') ? past_trailing_comments(way->form, item + 1) : end;
        }
    }
    write_statement(way, &tokens, &comments);
    return at;
}

static Way go_one_way(Form *form, const Region *region, const Assumptions *assumptions)
{
    Way way = {form, region, assumptions,
               line_indentation(form->file->text, region->start->token.offset)};
    ItemList items = follow(&way);
    for (size_t at = 0;
         at < items.count && !way.is_undecided && way.rendering.status == RENDERED;) {
        at = starts_statement(&way, items.items[at]) ? take_statement(&way, &items, at)
                                                     : copy_other(&way, &items, at);
    }

    // No import is expected of a configuration that is refused.
    if (way.has_error_directive && way.rendering.status == RENDERING_MALFORMED) {
        way.rendering.status = RENDERED;
        way.rendering.lines.count--;
    }
    if (!way.has_import && way.rendering.status == RENDERED) {
        way.rendering.status = RENDERING_NOT_AN_IMPORT;
    }
    return way;
}

static bool is_in_region(const Form *form, const Region *region, Choice conditional)
{
    uint32_t start =
        file_directive(form->file,
                       conditional.inclusion == form->inclusion ? conditional.opening : 0)
            ->start;
    return conditional.inclusion == form->inclusion && start >= region->first->token.offset &&
           start < region->end->token.offset;
}

// A conditional of the region is kept as it stands. One that is repeated leaves its comments
// behind.
static const char *directive_line(Form *form, const Region *region, Choice choice)
{
    const File *file = form->configurations.translation->inclusions.items[choice.inclusion].file;
    const Directive *directive = file_directive(file, choice.branch);
    if (is_in_region(form, region, choice)) {
        return string_copy(form->arena,
                           text_slice(file->decoded, directive->line_start, directive->end));
    }
    return directive_spell(form->arena, directive);
}

static bool same_lines(const StringList *left, const StringList *right)
{
    bool same = left->count == right->count;
    for (size_t index = 0; same && index < left->count; index++) {
        same = string_equal(left->items[index], right->items[index]);
    }
    return same;
}

// Adds one branch's rendering to that of the whole conditional.
static void merge(Rendering *whole, Arena *arena, const char *directive, const Rendering *part)
{
    // Branches that have no import do not matter, as long as one has.
    bool is_graver = part->status > RENDERING_NOT_AN_IMPORT && part->status > whole->status;
    if (is_graver || (part->status == RENDERED && whole->status == RENDERING_NOT_AN_IMPORT)) {
        whole->status = part->status;
        whole->culprit = part->culprit;
        whole->changed = part->changed;
    }
    whole->has_replaced |= part->has_replaced;
    vec_push(arena, &whole->lines, directive);
    vec_each (line, &part->lines) {
        vec_push(arena, &whole->lines, *line);
    }
}

static Rendering render_branches(Form *form, const Region *region, Assumptions *assumptions,
                                 Choice choice)
{
    const File *file = form->configurations.translation->inclusions.items[choice.inclusion].file;
    Rendering whole = {.status = RENDERING_NOT_AN_IMPORT};
    Rendering first = {0};
    bool all_agree = !is_in_region(form, region, choice);
    bool has_else = false;
    for (choice.branch = choice.opening;;
         choice.branch = file_directive(file, choice.branch)->next_branch) {
        bool is_endif = file_directive(file, choice.branch)->kind == DIRECTIVE_ENDIF;
        if (is_endif && has_else) {
            break;
        }
        has_else = file_directive(file, choice.branch)->kind == DIRECTIVE_ELSE;
        vec_push(form->arena, &assumptions->choices, choice);
        Rendering part = render_region(form, region, assumptions);
        assumptions->choices.count--;

        // With no #else, an import that lacks its name was never meant to compile.
        if (choice.branch == choice.opening) {
            first = part;
        }
        all_agree &= part.status == first.status && same_lines(&part.lines, &first.lines);
        bool lacks_name = part.status == RENDERING_MALFORMED || part.status == RENDERING_NAMELESS;
        bool is_empty = part.lines.count == 0 && part.status <= RENDERING_NOT_AN_IMPORT;
        if (!is_endif || !(lacks_name || is_empty)) {
            merge(&whole, form->arena, is_endif ? "#else" : directive_line(form, region, choice),
                  &part);
        }
        if (is_endif) {
            break;
        }
    }
    vec_push(form->arena, &whole.lines, directive_line(form, region, choice));
    whole.is_unconditional = all_agree;
    if (all_agree) {
        whole.lines = first.lines;
    }
    return whole;
}

Rendering render_region(Form *form, const Region *region, Assumptions *assumptions)
{
    Way way = go_one_way(form, region, assumptions);
    if (!way.is_undecided) {
        return way.rendering;
    }
    if (assumptions->choices.count == MOST_CONDITIONALS) {
        return (Rendering){way.rendering.culprit ? RENDERING_VARIES : RENDERING_MALFORMED,
                           .culprit = way.rendering.culprit};
    }

    Rendering whole = render_branches(form, region, assumptions, way.undecided);
    bool repeats = !is_in_region(form, region, way.undecided);
    const Symbol *changed =
        repeats && whole.status == RENDERED
            ? configurations_moved_condition(&form->configurations, way.undecided,
                                             (Spot){form->inclusion, region->start->token.offset})
            : NULL;

    // `#ifndef X / #define X export` is there to be overridden, even if all its branches agree.
    if (changed && (!whole.is_unconditional || changed == way.rendering.culprit)) {
        return (Rendering){RENDERING_VARIES, .culprit = way.rendering.culprit, .changed = changed};
    }
    return whole;
}
