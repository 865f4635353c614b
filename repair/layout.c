// Where the lines of a repair go: below the licence and the guard, and among the file's includes.
#include "repair/repair.h"
#include "rewrite/lex/lines.h"

#include <string.h>

typedef struct {
    Arena *arena;
    const File *file;
    Text ending;
    int32_t top;      // the branch of the guard, or NO_DIRECTIVE
    uint32_t start;   // of the first line that is neither licence nor guard
    bool has_heading; // a guard ends just before that, or will
} Layout;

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
    for (; piece.kind != TOKEN_END && piece.kind <= TOKEN_COMMENT;
         piece = lexer_next_piece(&lexer)) {
        if (piece.kind == TOKEN_NEWLINE) {
            after_blank = is_blank_line(file, line) ? piece.end : after_blank;
            line = piece.end;
        }
    }
    return after_blank == 0 && token_is(&piece, '#') ? line : after_blank;
}

static Layout layout_of(Arena *arena, const File *file)
{
    Layout layout = {arena, file, line_ending(file->text, 0),
                     file->outline.guard ? 0 : NO_DIRECTIVE, after_licence(arena, file)};
    vec_each (directive, &file->outline.directives) {
        if (directive->follows_text || directive_includes(directive)) {
            break;
        }
        if ((directive_is_pragma_once(directive) && directive->branch == layout.top) ||
            (file->outline.guard && directive_macro(directive) == file->outline.guard)) {
            layout.start = directive->next_line;
            layout.has_heading = true;
        }
    }
    if (file->outline.guard && !layout.has_heading) {
        layout.start = file_directive(file, 0)->next_line;
    }
    return layout;
}

static uint32_t line_before(const Layout *layout, uint32_t line)
{
    return line_start(layout->file->text, line - (uint32_t)MIN(line, layout->ending.length));
}

static void add_edit(Repair *repair, const Layout *layout, uint32_t start, uint32_t end,
                     const char *lines)
{
    Buffer text = {.arena = layout->arena};
    for (; *lines; lines++) {
        buffer_add(&text, *lines == '\n' ? layout->ending : (Text){lines, 1});
    }
    vec_push(layout->arena, &repair->edits, (Edit){start, end, buffer_string(&text)});
}

// Removes the pragma's line, with a conditional that holds nothing else.
static void remove_pragma(Repair *repair, const Layout *layout, const Directive *pragma)
{
    bool is_alone = pragma->branch != layout->top && directive_opens_conditional(pragma - 1) &&
                    pragma[1].kind == DIRECTIVE_ENDIF && !pragma->follows_text &&
                    !pragma[1].follows_text;
    const Directive *first = pragma - is_alone;
    add_edit(repair, layout, is_alone ? first->line_start : first->start,
             pragma[is_alone].next_line, "");
}

static void lay_out_guard(Repair *repair, Layout *layout)
{
    const File *file = layout->file;
    const Directive *first = file_directive(file, 0);
    const char *opening = repair->macro ? string_format(layout->arena, "#ifndef %s\n#define %s\n",
                                                        repair->macro, repair->macro)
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
    if (repair->macro && !file->outline.guard) {
        bool ends_line = end == 0 || line_start(file->text, end) == end;
        bool ends_blank = end > 0 && ends_line && is_blank_line(file, line_before(layout, end));
        add_edit(repair, layout, end, end,
                 string_format(layout->arena, "%s%s%s\n", ends_line ? "" : "\n",
                               ends_blank ? "" : "\n", repair->closing));
    }
}

static const char *spelling_of(const Layout *layout, const Directive *include)
{
    return include->token_count > 0 ? string_copy(layout->arena, token_text(include->tokens)) : "";
}

// The line at which a run of includes that ends with `last` would have `spelled`: by name if they
// are sorted, and else after them.
static uint32_t place_in_run(const Layout *layout, const Directive *last, const char *spelled)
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
        // A comment above the first may be about that one.
        bool is_free = goes_on || each->line_start == 0 || each->line_start == layout->start ||
                       is_blank_line(layout->file, line_before(layout, each->line_start));
        place = is_free && strcmp(spelled, own) < 0 ? each->line_start : place;
        if (!goes_on) {
            return place;
        }
    }
}

// The first line of the innermost branch that has every use, or 0.
static uint32_t place_in_branch(const Layout *layout, const Repair *repair)
{
    const Outline *outline = &layout->file->outline;
    const Directive *next =
        &outline->directives.items[outline_directive_after(outline, repair->first_use)];
    int32_t branch = next->branch;
    if (next->start > repair->first_use && next != outline->directives.items) {
        const Directive *previous = next - 1;
        bool opens = directive_is_conditional(previous) && previous->kind != DIRECTIVE_ENDIF;
        branch = opens ? (int32_t)(previous - outline->directives.items) : previous->branch;
    }
    for (; branch != NO_DIRECTIVE && branch != layout->top;
         branch = file_directive(layout->file, branch)->branch) {
        const Directive *opening = file_directive(layout->file, branch);
        if (file_directive(layout->file, opening->next_branch)->start > repair->last_use) {
            return opening->next_line;
        }
    }
    return 0;
}

// The line among the includes that open the file and precede the first use, or 0 if it has none.
static uint32_t place_in_block(const Layout *layout, const Repair *repair)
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

// `last_at_start` takes the repair if its include starts a block of its own.
static void lay_out_include(Repair *repair, const Layout *layout, Repair **last_at_start)
{
    const IncludeChoice *choice = repair->choices.items;
    uint32_t place = choice->position == POSITION_IN_BRANCH ? place_in_branch(layout, repair) : 0;
    if (place == 0) {
        place = place_in_block(layout, repair);
    }
    if (place == 0) {
        place = layout->start;
        if (layout->has_heading && is_blank_line(layout->file, place)) {
            place = line_end(layout->file->text, place);
            place += newline_length(layout->file->text.data + place);
        }
        *last_at_start = repair;
    }
    add_edit(repair, layout, place, place,
             string_format(layout->arena, "#include %s\n", choice->spelled));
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
               ? ORDER_OF(right->rule, left->rule)
               : strcmp(left->choices.items->spelled, right->choices.items->spelled);
}

static Change render_one_file(Arena *arena, Repair *const *first, size_t count)
{
    const File *file = (*first)->file;
    Layout layout = layout_of(arena, file);
    Repair *last_at_start = NULL;
    for (size_t index = 0; index < count; index++) {
        first[index]->edits = (EditList){0};
        if (first[index]->rule == RULE_INCLUDE_GUARD) {
            lay_out_guard(first[index], &layout);
        } else {
            lay_out_include(first[index], &layout, &last_at_start);
        }
    }

    // A new block of includes is set off from the code below it.
    Edit *edit = last_at_start ? last_at_start->edits.items : NULL;
    const Directive *next =
        edit ? file_directive(file, (int32_t)outline_directive_after(&file->outline, edit->start))
             : NULL;
    if (edit && !is_blank_line(file, edit->start) &&
        !(directive_includes(next) && next->line_start == edit->start)) {
        edit->text = string_format(arena, "%s%.*s", edit->text, TEXT_ARGS(layout.ending));
    }

    EditList edits = {0};
    for (size_t index = 0; index < count; index++) {
        vec_append(arena, &edits, &first[index]->edits);
    }
    Text text = file->decoded;
    edits_apply(&text, arena, file->decoded, &edits);
    return (Change){file->path, file->name, file->bytes,
                    encoding_encode(arena, text, file->encoding)};
}

void repairs_render(Repairs *repairs)
{
    RepairList *made = &repairs->made;
    vec_sort(made, compare_repairs);
    repairs->changes = (ChangeList){0};
    for (size_t first = 0, end = 0; first < made->count; first = end) {
        while (end < made->count && made->items[end]->file == made->items[first]->file) {
            end++;
        }
        vec_push(&repairs->arena, &repairs->changes,
                 render_one_file(&repairs->arena, made->items + first, end - first));
    }
}

RepairList repairs_of_file(const Repairs *repairs, const char *name)
{
    size_t low = 0;
    for (size_t high = repairs->made.count; low < high;) {
        size_t middle = (low + high) / 2;
        if (strcmp(repairs->made.items[middle]->file->name, name) < 0) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    size_t end = low;
    while (end < repairs->made.count && string_equal(repairs->made.items[end]->file->name, name)) {
        end++;
    }
    return (RepairList){end > low ? repairs->made.items + low : NULL, (uint32_t)(end - low)};
}

static bool comes_before(const Edit *left, const Edit *right)
{
    return left->start != right->start ? left->start < right->start : left->end < right->end;
}

Origin repairs_origin(const RepairList *of_file, uint32_t offset)
{
    // Of two edits at one place, that of the earlier repair comes first.
    int64_t growth_before = 0;
    vec_each (repair, of_file) {
        vec_each (edit, &(*repair)->edits) {
            int64_t start = edit->start;
            vec_each (other, of_file) {
                vec_each (earlier, &(*other)->edits) {
                    bool is_earlier = comes_before(earlier, edit) ||
                                      (!comes_before(edit, earlier) &&
                                       (other != repair ? other < repair : earlier < edit));
                    start += is_earlier
                                 ? (int64_t)strlen(earlier->text) - (earlier->end - earlier->start)
                                 : 0;
                }
            }
            int64_t length = (int64_t)strlen(edit->text);
            if (offset >= start && offset < start + length) {
                return (Origin){edit->start, *repair, (uint32_t)(offset - start)};
            }
            growth_before += offset >= start ? length - (edit->end - edit->start) : 0;
        }
    }
    return (Origin){(uint32_t)(offset - growth_before)};
}

Origin repairs_origin_in(const Repairs *repairs, const char *name, uint32_t offset)
{
    RepairList of_file = repairs_of_file(repairs, name);
    return repairs_origin(&of_file, offset);
}

bool is_own_conversion(const Finding *finding, const Repairs *repairs)
{
    return finding->converts_include &&
           !(repairs &&
             repairs_origin_in(repairs, finding->place.path, finding->place.offset).repair);
}

const char *repair_describe(Arena *arena, const Repair *repair)
{
    if (repair->rule == RULE_MISSING_INCLUDE) {
        return string_format(arena, "include %s, for %s", repair->choices.items->spelled,
                             repair->needed);
    }
    if (repair->file->outline.guard) {
        return "leave out #pragma once, since the header has a guard";
    }
    return repair->macro ? string_format(arena, "guard the header with %s", repair->macro)
                         : "guard the header with #pragma once";
}
