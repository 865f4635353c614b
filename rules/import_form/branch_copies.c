// Writes a region out once for each way through the conditionals that it depends on: those that
// stand inside it, and those that define its macros. Rendering simply starts, and when it meets a
// conditional for which there is no choice, starts again for each branch of that conditional.
#include "rules/import_form/import_line.h"
#include "rules/import_form/state.h"

enum { MOST_CONDITIONALS = 6 }; // on one way through

typedef VEC(const FormItem *) FormItemList;

// One way through a region.
typedef struct {
    Form *form;
    const ImportRegion *region;
    Rendering rendering;
    bool has_import;
    bool has_error_directive;
} RegionWay;

static void add_line(RegionWay *way, Text indentation, Text text)
{
    strings_format(&way->rendering.lines, way->form->arena, "%.*s%.*s", TEXT_ARGS(indentation),
                   TEXT_ARGS(text));
}

// The region's items on this way, without the conditionals themselves.
static FormItemList follow(RegionWay *way)
{
    Form *form = way->form;
    FormItemList items = {0};
    for (const FormItem *item = way->region->first; item < way->region->end; item++) {
        const Directive *directive = item->directive;
        if (!directive || !directive_is_conditional(directive)) {
            vec_push(form->arena, &items, item);
            continue;
        }

        const BranchChoice *choice =
            vec_find(each, &way->region->choices,
                     each->inclusion == form->inclusion && each->opening == directive->opening);
        if (!choice) {
            way->rendering.status = RENDERING_UNDECIDED;
            way->rendering.undecided =
                (BranchChoice){form->inclusion, directive->opening, NO_DIRECTIVE};
            break;
        }
        bool opens = directive_opens_conditional(directive);
        item = directive_item(form, opens ? choice->branch : directive->endif);
    }
    return items;
}

static Gap gap_before(Text text, const Token *token)
{
    if (!token->space_before) {
        return GAP_NONE;
    }

    uint32_t start = token->offset;
    while (start > 0 && (text.data[start - 1] == ' ' || text.data[start - 1] == '\t')) {
        start--;
    }
    bool follows_break = start > 0 && newline_length(text.data + start - 1) > 0;
    return follows_break && !token->from_macro ? GAP_BREAK : GAP_SPACE;
}

// The file's own bytes where they can be used, because a double-byte code page is lexed masked.
static Text spelling_of(const RegionWay *way, const Token *token)
{
    bool is_as_written = !token->from_macro && token->end - token->offset == token->length;
    return is_as_written ? text_slice(way->form->file->decoded, token->offset, token->end)
                         : token_text(token);
}

// Writes the tokens up to a semicolon, with the comments that stand before each.
static void write_declaration(RegionWay *way, const Token *tokens, size_t count,
                              FormItemList *comments, bool is_last)
{
    Form *form = way->form;
    ImportLine line = {{form->arena}};
    for (const Token *token = tokens; token < tokens + count; token++) {
        for (; comments->count > 0 && comments->items[0]->token.offset < token->offset;
             comments->count--) {
            line_add_comment(&line, item_source(form, *comments->items++));
        }
        line_add_token(&line, gap_before(form->file->text, token), spelling_of(way, token));
    }
    for (; is_last && comments->count > 0; comments->count--) {
        const FormItem *comment = *comments->items++;
        Text blanks = item_gap(form, comment);
        line_add_trailing_comment(&line, has_line_break(blanks) ? text_of(" ") : blanks,
                                  item_source(form, comment));
    }
    Text indentation = line_indentation(form->file->text, way->region->start->token.offset);
    add_line(way, indentation, text_of(line_finish(&line)));
}

// `import NAME(x);` is legal too, when NAME gives a header name.
static RenderingStatus check_declaration(RegionWay *way, const Token *tokens, size_t count)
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
    bool is_valid = module_line_parse(&(ModuleLine){0}, way->form->arena, keyword, length);
    return calls_macro || is_valid ? RENDERED : RENDERING_MALFORMED;
}

// A macro may give several declarations, and not only imports.
static void write_declarations(RegionWay *way, const TokenList *tokens, FormItemList *comments)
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

static bool starts_statement(const RegionWay *way, const FormItem *item)
{
    return item == way->region->start || token_is_module_word(&item->token) ||
           token_word(&item->token) == WORD_EXPORT ||
           is_import_macro(way->form->import_macros, &item->token);
}

// Copies what is no part of an import, up to the next one. Returns where that is.
static size_t copy_other(RegionWay *way, const FormItemList *items, size_t at)
{
    const File *file = way->form->file;
    const FormItem *first = items->items[at];
    const FormItem *last = first;
    for (at++; at < items->count && items->items[at] == last + 1 && !first->directive &&
               !last[1].directive && !starts_statement(way, last + 1);
         at++) {
        last++;
    }

    way->has_error_directive |= first->directive && first->directive->kind == DIRECTIVE_ERROR;
    add_line(way,
             first->directive ? text_of("") : line_indentation(file->text, first->token.offset),
             text_slice(file->decoded, first->token.offset, last->token.end));
    return at;
}

// Takes a statement and its trailing comments. A directive inside it goes before it.
static size_t take_statement(RegionWay *way, const FormItemList *items, size_t at)
{
    Arena *arena = way->form->arena;
    TokenList tokens = {0};
    FormItemList comments = {0};
    const FormItem *end = way->region->end;
    while (at < items->count && items->items[at] < end) {
        const FormItem *item = items->items[at];
        if (item->directive) {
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
    tokens = expand_import(&way->rendering, way->region, &tokens);
    write_declarations(way, &tokens, &comments);
    return at;
}

static Rendering go_one_way(const ImportRegion *region)
{
    RegionWay way = {region->form, region};
    FormItemList items = follow(&way);
    for (size_t at = 0; at < items.count && way.rendering.status == RENDERED;) {
        at = starts_statement(&way, items.items[at]) ? take_statement(&way, &items, at)
                                                     : copy_other(&way, &items, at);
    }

    // No import is expected of a configuration that an #error refuses.
    if (way.has_error_directive && way.rendering.status == RENDERING_MALFORMED) {
        way.rendering.status = RENDERED;
        way.rendering.lines.count--;
    }
    if (!way.has_import && way.rendering.status == RENDERED) {
        way.rendering.status = RENDERING_NOT_AN_IMPORT;
    }
    return way.rendering;
}

// Adds one branch's rendering to that of the whole conditional. The gravest failure wins, and a
// branch without an import does not matter as long as another has one.
static void merge(Rendering *whole, Arena *arena, const char *directive, const Rendering *part)
{
    if (part->status != RENDERING_NOT_AN_IMPORT &&
        (whole->status == RENDERING_NOT_AN_IMPORT || part->status > whole->status)) {
        whole->status = part->status;
        whole->culprit = part->culprit;
        whole->changed = part->changed;
    }
    whole->has_replaced |= part->has_replaced;
    vec_push(arena, &whole->lines, directive);
    vec_append(arena, &whole->lines, &part->lines);
}

// A conditional of the region is kept as it stands. One that defines a macro is repeated, and
// leaves its comments behind.
static const char *directive_line(const Form *form, const Directive *directive, bool is_repeated)
{
    return is_repeated ? directive_spell(form->arena, directive)
                       : string_copy(form->arena, file_directive_line(form->file, directive));
}

static Rendering render_branches(ImportRegion *region, BranchChoice choice, bool is_repeated)
{
    Form *form = region->form;
    const File *file = form->configurations.translation->inclusions.items[choice.inclusion].file;
    const Directive *endif = file_directive(file, file_directive(file, choice.opening)->endif);
    Rendering whole = {RENDERING_NOT_AN_IMPORT, .is_unconditional = is_repeated};
    Rendering first = {0};
    bool is_last = false;
    for (choice.branch = choice.opening; !is_last;
         choice.branch = file_directive(file, choice.branch)->next_branch) {
        const Directive *directive = file_directive(file, choice.branch);
        is_last = directive == endif || directive->kind == DIRECTIVE_ELSE;
        vec_push(form->arena, &region->choices, choice);
        Rendering part = render_region(region);
        region->choices.count--;

        first = choice.branch == choice.opening ? part : first;
        whole.is_unconditional &=
            part.status == first.status && strings_equal(&part.lines, &first.lines);

        // With no #else, an import that lacks its name was never meant to compile.
        bool lacks_name = part.status == RENDERING_MALFORMED || part.status == RENDERING_NAMELESS;
        if (directive != endif) {
            merge(&whole, form->arena, directive_line(form, directive, is_repeated), &part);
        } else if (!lacks_name &&
                   (part.lines.count > 0 || part.status != RENDERING_NOT_AN_IMPORT)) {
            merge(&whole, form->arena, "#else", &part);
        }
    }
    vec_push(form->arena, &whole.lines, directive_line(form, endif, is_repeated));
    whole.lines = whole.is_unconditional ? first.lines : whole.lines;
    return whole;
}

Rendering render_region(ImportRegion *region)
{
    Form *form = region->form;
    Rendering way = go_one_way(region);
    if (way.status != RENDERING_UNDECIDED) {
        return way;
    }
    if (region->choices.count == MOST_CONDITIONALS) {
        return (Rendering){way.culprit ? RENDERING_VARIES : RENDERING_MALFORMED,
                           .culprit = way.culprit};
    }

    const FormItem *opening = way.undecided.inclusion == form->inclusion
                                  ? directive_item(form, way.undecided.opening)
                                  : NULL;
    bool is_repeated = !opening || opening < region->first || opening >= region->end;
    Rendering whole = render_branches(region, way.undecided, is_repeated);
    if (!is_repeated || whole.status != RENDERED) {
        return whole;
    }

    // `#ifndef X / #define X export` is there to be overridden, even if all its branches agree.
    Spot use = {form->inclusion, region->start->token.offset};
    const Symbol *changed =
        configurations_moved_condition(&form->configurations, way.undecided, use);
    if (changed && (!whole.is_unconditional || changed == way.culprit)) {
        return (Rendering){RENDERING_VARIES, .culprit = way.culprit, .changed = changed};
    }
    return whole;
}
