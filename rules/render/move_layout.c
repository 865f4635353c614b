// Moves lines out of a global module fragment, with their comments and their conditions.
#include "rules/import_form/configurations.h"
#include "rules/render/render.h"

typedef struct {
    Arena *arena;
    const File *file;
    Text ending;
    EditList pieces; // the whole lines that leave, each with the text that it becomes
    size_t next;     // the first piece that is not yet written
    EditList removals;
    Buffer moved;
} Mover;

// The start of the comments that stand right above a line, and after the last directive or code.
static uint32_t start_of_comments(const Mover *mover, uint32_t line)
{
    Lexer lexer =
        file_lex_before(mover->file, file_directive_after(mover->file, line), mover->arena);
    lexer.limit = line;

    uint32_t start = lexer.offset;
    bool is_comment = false;
    bool is_code = false;
    for (Token piece = lexer_next_piece(&lexer); piece.kind != TOKEN_END;
         piece = lexer_next_piece(&lexer)) {
        is_comment |= piece.kind == TOKEN_COMMENT;
        if (piece.kind == TOKEN_NEWLINE) {
            start = is_comment && !is_code ? start : piece.end;
            is_comment = is_code = false;
        } else if (piece.kind != TOKEN_COMMENT && piece.kind != TOKEN_SPACE) {
            is_code = true;
        }
    }
    return start;
}

// A comment above several includes is theirs together, and stays if the next of them does.
static bool is_followed_by_staying_include(const Mover *mover, const FixList *all, size_t index)
{
    uint32_t next_line =
        file_line_break(mover->arena, mover->file, all->items[index]->move->line.end).end;
    const Directive *next = file_directive_after(mover->file, next_line);
    if (next->line_start != next_line || !directive_includes(next)) {
        return false;
    }
    bool leaves_too =
        index + 1 < all->count && all->items[index + 1]->move->line.start == next->start;
    return !leaves_too || is_followed_by_staying_include(mover, all, index + 1);
}

static Edit piece_of(const Mover *mover, const FixList *all, size_t index)
{
    Text text = mover->file->decoded;
    const Move *move = all->items[index]->move;
    const Edit *edit = &move->line;
    const Directive *own = file_directive_after(mover->file, edit->start);
    uint32_t start = own->start == edit->start ? own->line_start : line_start(text, edit->start);
    if (!is_followed_by_staying_include(mover, all, index)) {
        start = start_of_comments(mover, start);
    }

    Token end = file_line_break(mover->arena, mover->file, edit->end);
    return (Edit){start, end.end,
                  string_format(mover->arena, "%.*s%s%.*s%s",
                                TEXT_ARGS(text_slice(text, start, edit->start)), edit->text,
                                TEXT_ARGS(text_slice(text, edit->end, end.offset)),
                                move->followers)};
}

static void add_line(Mover *mover, Text line)
{
    buffer_add(&mover->moved, mover->moved.length > 0 ? mover->ending : text_of(""));
    buffer_add(&mover->moved, line);
}

static bool has_piece_before(const Mover *mover, uint32_t offset)
{
    return mover->next < mover->pieces.count && mover->pieces.items[mover->next].start < offset;
}

// Whether the removals from `first` on leave only white space between two places.
static bool is_emptied(const Mover *mover, size_t first, uint32_t start, uint32_t end)
{
    Text text = mover->file->text;
    for (size_t index = first; index < mover->removals.count; index++) {
        const Edit *removal = &mover->removals.items[index];
        if (text_trim(text_slice(text, start, removal->start)).length > 0) {
            return false;
        }
        start = removal->end;
    }
    return text_trim(text_slice(text, start, end)).length == 0;
}

static void move_branch(Mover *mover, int32_t branch, uint32_t end);

// Copies a conditional's branches up to the last one that something leaves, and removes an original
// that has nothing left in it.
static void move_conditional(Mover *mover, int32_t opening)
{
    const File *file = mover->file;
    const Directive *endif = file_directive(file, file_directive(file, opening)->endif);
    uint32_t first_removal = mover->removals.count;
    bool is_empty = true;
    for (int32_t branch = opening; file_directive(file, branch) != endif;
         branch = file_directive(file, branch)->next_branch) {
        const Directive *directive = file_directive(file, branch);
        uint32_t end = file_directive(file, directive->next_branch)->line_start;
        size_t removed = mover->removals.count;
        if (has_piece_before(mover, endif->line_start)) {
            add_line(mover, file_directive_line(file, directive));
            move_branch(mover, branch, end);
        }
        is_empty = is_empty && is_emptied(mover, removed, directive->next_line, end);
    }
    add_line(mover, file_directive_line(file, endif));

    if (is_empty) {
        mover->removals.count = first_removal;
        vec_push(mover->arena, &mover->removals,
                 (Edit){file_directive(file, opening)->line_start, endif->next_line, ""});
    }
}

static void move_branch(Mover *mover, int32_t branch, uint32_t end)
{
    while (has_piece_before(mover, end)) {
        const Edit *piece = &mover->pieces.items[mover->next];
        int32_t inner = branch_at(mover->file, piece->start);
        if (inner == branch) {
            add_line(mover, text_of(piece->text));
            vec_push(mover->arena, &mover->removals, (Edit){piece->start, piece->end, ""});
            mover->next++;
            continue;
        }
        while (file_directive(mover->file, inner)->branch != branch) {
            inner = file_directive(mover->file, inner)->branch;
        }
        move_conditional(mover, file_directive(mover->file, inner)->opening);
    }
}

EditList lay_out_moves(Arena *arena, const FixList *moves)
{
    const File *file = moves->items[0]->file;
    const Move *first = moves->items[0]->move;
    Mover mover = {arena, file, line_ending(file->text, first->line.start),
                   .moved = {.arena = arena}};
    for (size_t index = 0; index < moves->count; index++) {
        vec_push(arena, &mover.pieces, piece_of(&mover, moves, index));
    }
    move_branch(&mover, NO_DIRECTIVE, (uint32_t)file->text.length);

    const char *ending = string_copy(arena, line_ending(file->text, first->destination));
    const char *lines = buffer_string(&mover.moved);
    const char *text = first->splits_line ? string_format(arena, "%s%s", lines, ending)
                                          : string_format(arena, "%s%s", ending, lines);
    vec_push(arena, &mover.removals, (Edit){first->destination, first->destination, text});
    return mover.removals;
}
