// Where the lines of a repair go: below the licence and the guard, and among the file's includes.
#include "repair/repair.h"
#include "rules/import_form/configurations.h"

typedef struct {
    Arena *arena;
    const File *file;
    Text ending;        // of its lines
    int32_t top;        // the branch of the guard, or NO_DIRECTIVE
    uint32_t start;     // of the first line that is neither licence nor guard
    bool follows_guard; // the guard's #define or #pragma once stands just before `start`
} HeaderLayout;

static bool is_blank_line(const File *file, uint32_t offset)
{
    return offset < file->text.length &&
           text_trim(text_slice(file->text, offset, line_end(file->text, offset))).length == 0;
}

// The start of the line after the comments that open the file. A comment that directly precedes a
// declaration belongs to that, and only what a blank line sets off is the file's.
static uint32_t after_licence(Arena *scratch, const File *file)
{
    Lexer lexer = lexer_start(file->text, NULL, scratch);
    uint32_t after_blank = 0;
    uint32_t line = 0;
    Token piece = lexer_next_piece(&lexer);
    for (; piece.kind == TOKEN_NEWLINE || piece.kind == TOKEN_SPACE || piece.kind == TOKEN_COMMENT;
         piece = lexer_next_piece(&lexer)) {
        if (piece.kind == TOKEN_NEWLINE) {
            after_blank = is_blank_line(file, line) ? piece.end : after_blank;
            line = piece.end;
        }
    }
    return after_blank == 0 && token_is(&piece, '#') ? line : after_blank;
}

static HeaderLayout layout_of(Arena *arena, const File *file)
{
    HeaderLayout layout = {arena, file, line_ending(file->text, 0),
                           file->outline.guard ? 0 : NO_DIRECTIVE, after_licence(arena, file)};
    vec_each (directive, &file->outline.directives) {
        if (directive->follows_text || directive_includes(directive)) {
            break;
        }
        if ((directive_is_pragma_once(directive) && directive->branch == layout.top) ||
            (file->outline.guard && directive_macro(directive) == file->outline.guard)) {
            layout.start = directive->next_line;
            layout.follows_guard = true;
        }
    }
    if (file->outline.guard && !layout.follows_guard) {
        layout.start = file_directive(file, 0)->next_line;
    }
    return layout;
}

static uint32_t line_before(const HeaderLayout *layout, uint32_t line)
{
    return line_start(layout->file->text, line - (uint32_t)MIN(line, layout->ending.length));
}

static void add_edit(Repair *repair, const HeaderLayout *layout, uint32_t start, uint32_t end,
                     const char *lines)
{
    Buffer text = {.arena = layout->arena};
    for (; *lines; lines++) {
        buffer_add(&text, *lines == '\n' ? layout->ending : (Text){lines, 1});
    }
    vec_push(layout->arena, &repair->edits, (Edit){start, end, buffer_string(&text)});
}

// Removes the pragma's line, with a conditional that holds nothing else.
static void remove_pragma(Repair *repair, const HeaderLayout *layout, const Directive *pragma)
{
    bool is_alone = pragma->branch != layout->top && directive_opens_conditional(pragma - 1) &&
                    pragma[1].kind == DIRECTIVE_ENDIF && !pragma->follows_text &&
                    !pragma[1].follows_text;
    const Directive *first = pragma - is_alone;
    add_edit(repair, layout, is_alone ? first->line_start : first->start,
             pragma[is_alone].next_line, "");
}

static void lay_out_guard(Repair *repair, const HeaderLayout *layout)
{
    const File *file = layout->file;
    const Directive *first = file_directive(file, 0);
    const char *macro = repair->guard.macro;
    const char *opening =
        macro ? string_format(layout->arena, "#ifndef %s\n#define %s\n", macro, macro)
              : "#pragma once\n";
    bool replaces_first =
        !file->outline.guard && directive_is_pragma_once(first) && !first->follows_text;
    if (replaces_first) {
        add_edit(repair, layout, first->start, first->next_line, opening);
    } else if (!file->outline.guard) {
        uint32_t start = after_licence(layout->arena, file);
        add_edit(repair, layout, start, start, string_format(layout->arena, "%s\n", opening));
    }
    vec_each (directive, &file->outline.directives) {
        if (directive_is_pragma_once(directive) && !(replaces_first && directive == first)) {
            remove_pragma(repair, layout, directive);
        }
    }

    uint32_t end = (uint32_t)file->text.length;
    if (macro && !file->outline.guard) {
        bool ends_line = end == 0 || line_start(file->text, end) == end;
        bool ends_blank = end > 0 && ends_line && is_blank_line(file, line_before(layout, end));
        add_edit(repair, layout, end, end,
                 string_format(layout->arena, "%s%s%s\n", ends_line ? "" : "\n",
                               ends_blank ? "" : "\n", repair->guard.closing));
    }
}

static const char *spelling_of(const HeaderLayout *layout, const Directive *include)
{
    return include->token_count > 0 ? string_copy(layout->arena, token_text(include->tokens)) : "";
}

// Where `spelled` goes in the run of includes that ends with `last`: by name if they are sorted,
// and else after them.
static uint32_t place_in_run(const HeaderLayout *layout, const Directive *last, const char *spelled)
{
    uint32_t place = last->next_line;
    for (const Directive *each = last;; each--) {
        const char *own = spelling_of(layout, each);
        bool goes_on =
            each != layout->file->outline.directives.items && each[-1].kind == DIRECTIVE_INCLUDE &&
            each[-1].next_line == each->line_start && spelling_of(layout, each - 1)[0] == own[0];
        if (goes_on && strcmp(spelling_of(layout, each - 1), own) > 0) {
            return last->next_line;
        }
        // A comment above the first include may be about it, so nothing comes between them.
        bool is_free = goes_on || each->line_start == 0 || each->line_start == layout->start ||
                       is_blank_line(layout->file, line_before(layout, each->line_start));
        place = is_free && strcmp(spelled, own) < 0 ? each->line_start : place;
        if (!goes_on) {
            return place;
        }
    }
}

// The first line of the innermost branch that has every use, or 0.
static uint32_t place_in_branch(const HeaderLayout *layout, const Repair *repair)
{
    for (int32_t branch = branch_at(layout->file, repair->first_use);
         branch != NO_DIRECTIVE && branch != layout->top;
         branch = file_directive(layout->file, branch)->branch) {
        const Directive *opening = file_directive(layout->file, branch);
        if (file_directive(layout->file, opening->next_branch)->start > repair->last_use) {
            return opening->next_line;
        }
    }
    return 0;
}

// The line among the includes that open the file and precede the first use, or 0 if it has none.
static uint32_t place_in_block(const HeaderLayout *layout, const Repair *repair)
{
    const IncludeChoice *choice = repair->choices.items;
    const Directive *last = NULL;
    const Directive *last_alike = NULL;
    vec_each (directive, &layout->file->outline.directives) {
        if (directive->follows_text || directive->end > repair->first_use) {
            break;
        }
        if (directive->kind == DIRECTIVE_INCLUDE && directive->branch == layout->top) {
            last = directive;
            last_alike =
                spelling_of(layout, directive)[0] == choice->spelled[0] ? directive : last_alike;
        }
    }
    if (last_alike && choice->position != POSITION_LAST) {
        return place_in_run(layout, last_alike, choice->spelled);
    }
    return last ? last->next_line : 0;
}

// Returns whether the include starts a block of its own.
static bool lay_out_include(Repair *repair, const HeaderLayout *layout)
{
    const IncludeChoice *choice = repair->choices.items;
    uint32_t place = choice->position == POSITION_IN_BRANCH ? place_in_branch(layout, repair) : 0;
    place = place != 0 ? place : place_in_block(layout, repair);
    bool starts_block = place == 0;
    if (starts_block) {
        place = layout->start;
        if (layout->follows_guard && is_blank_line(layout->file, place)) {
            place = line_end(layout->file->text, place);
            place += newline_length(layout->file->text.data + place);
        }
    }
    add_edit(repair, layout, place, place,
             string_format(layout->arena, "#include %s\n", choice->spelled));
    return starts_block;
}

// A file's guard comes first, so that it opens before an include at the same place.
static int compare_repairs(const void *left_item, const void *right_item)
{
    const Repair *left = *(Repair *const *)left_item;
    const Repair *right = *(Repair *const *)right_item;
    if (left->file != right->file) {
        return strcmp(left->file->name, right->file->name);
    }
    return left->rule != right->rule
               ? ORDER_OF(right->rule == RULE_INCLUDE_GUARD, left->rule == RULE_INCLUDE_GUARD)
               : strcmp(left->choices.items->spelled, right->choices.items->spelled);
}

// Whether a line is neither blank nor an include.
static bool is_code_line(const File *file, uint32_t line)
{
    const Directive *next = file_directive_after(file, line);
    return !is_blank_line(file, line) && !(directive_includes(next) && next->line_start == line);
}

static Change render_header(Arena *arena, const File *file, const RepairList *repairs)
{
    HeaderLayout layout = layout_of(arena, file);
    Edit *block_end = NULL;
    vec_each (repair, repairs) {
        (*repair)->edits = (EditList){0};
        if ((*repair)->rule == RULE_INCLUDE_GUARD) {
            lay_out_guard(*repair, &layout);
        } else if (lay_out_include(*repair, &layout)) {
            block_end = (*repair)->edits.items;
        }
    }

    // A new block of includes is set off from the code below it.
    if (block_end && is_code_line(file, block_end->start)) {
        block_end->text = string_format(arena, "%s%.*s", block_end->text, TEXT_ARGS(layout.ending));
    }

    EditList edits = {0};
    vec_each (repair, repairs) {
        vec_append(arena, &edits, &(*repair)->edits);
    }
    Text text = file->decoded;
    edits_apply(&text, arena, file->decoded, &edits);
    return (Change){file->path, file->name, file->bytes,
                    encoding_encode(arena, text, file->encoding)};
}

void repairs_render(Repairs *repairs)
{
    Arena *arena = &repairs->arena;
    vec_sort(&repairs->made, compare_repairs);
    repairs->by_change.count = 0;
    vec_each (repair, &repairs->made) {
        if (repair == repairs->made.items || (*repair)->file != repair[-1]->file) {
            vec_push(arena, &repairs->by_change, (RepairList){repair});
        }
        vec_last(&repairs->by_change).count++;
    }
    repairs->changes = (ChangeList){0};
    vec_append_each(arena, &repairs->changes, of_file, &repairs->by_change,
                    render_header(arena, of_file->items[0]->file, of_file));
}
