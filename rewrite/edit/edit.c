#include "rewrite/edit/edit.h"

bool edits_overlap(const Edit *left, const Edit *right)
{
    return left->start < right->end && right->start < left->end;
}

EditList edits_copy(Arena *arena, const EditList *edits)
{
    EditList copy = vec_clone(arena, edits);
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
    vec_append_each(arena, &ordered, edit, edits, edit);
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

static int compare_names(const void *left, const void *right)
{
    return strcmp(((const Change *)left)->name, ((const Change *)right)->name);
}

const Change *changes_find(const ChangeList *changes, const char *name)
{
    return changes->count > 0 ? bsearch(&(Change){.name = name}, changes->items, changes->count,
                                        sizeof(Change), compare_names)
                              : NULL;
}

static const Change *changes_find_path(const ChangeList *changes, const char *path)
{
    return changes->count > 0 ? bsearch(&(Change){.path = path}, changes->items, changes->count,
                                        sizeof(Change), string_compare)
                              : NULL;
}

void changes_sort(ChangeList *changes)
{
    vec_sort(changes, compare_names);
}

ChangeList changes_compose(Arena *arena, const ChangeList *first, const ChangeList *second)
{
    ChangeList both = {0};
    vec_each (change, first) {
        const Change *later = changes_find(second, change->name);
        vec_push(arena, &both,
                 (Change){change->path, change->name, change->before,
                          later ? later->after : change->after});
    }
    vec_append_if(arena, &both, change, second, !changes_find(first, change->name));
    changes_sort(&both);
    return both;
}

static Presence find_changed(void *changes, const char *path)
{
    return changes_find_path(changes, path) ? PRESENCE_REPLACED : PRESENCE_ON_DISK;
}

static int read_changed(Text *bytes, void *changes, Arena *arena, const char *path, Error *error)
{
    (void)error;
    Text after = changes_find_path(changes, path)->after;
    *bytes = (Text){string_copy(arena, after), after.length};
    return 0;
}

Overlay changes_overlay(const ChangeList *changes)
{
    return (Overlay){(void *)changes, find_changed, read_changed};
}
