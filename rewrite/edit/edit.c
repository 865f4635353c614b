#include "rewrite/edit/edit.h"

bool edits_overlap(const Edit *left, const Edit *right)
{
    return left->start < right->end && right->start < left->end;
}

EditList edits_copy(Arena *arena, const EditList *edits)
{
    EditList copy;
    vec_copy(arena, &copy, edits);
    vec_each (edit, &copy) {
        edit->text = string_clone(arena, edit->text);
    }
    return copy;
}

static int compare_places(const void *left_item, const void *right_item)
{
    const Edit *left = *(const Edit *const *)left_item;
    const Edit *right = *(const Edit *const *)right_item;
    if (left->start != right->start) {
        return ORDER_OF(left->start, right->start);
    }
    if (left->end != right->end) {
        return ORDER_OF(left->end, right->end);
    }
    return ORDER_OF(left, right);
}

bool edits_apply(Text *result, Arena *arena, Text text, const EditList *edits)
{
    VEC(const Edit *) ordered = {0};
    vec_each (edit, edits) {
        vec_push(arena, &ordered, edit);
    }
    vec_sort(&ordered, compare_places);

    Buffer edited = {.arena = arena};
    size_t copied = 0;
    vec_each (edit, &ordered) {
        if ((*edit)->start < copied) {
            return false;
        }
        buffer_add(&edited, text_slice(text, copied, (*edit)->start));
        buffer_add_string(&edited, (*edit)->text);
        copied = (*edit)->end;
    }
    buffer_add(&edited, text_slice(text, copied, text.length));
    *result = buffer_text(&edited);
    return true;
}
