#include "verify/variant.h"

SourceRewrite rewrite_of_source(Arena *arena, const Outcome *outcome, const FileList *files)
{
    SourceRewrite rewrite = {0};
    vec_each (file, files) {
        vec_each (fix, &plan_for(&outcome->plan, *file)->fixes) {
            // The first of a source's drops has the edits of all.
            FixList *list = (*fix)->header ? &rewrite.conversions : &rewrite.others;
            if ((*fix)->header || (*fix)->kind != FIX_DROP) {
                vec_push(arena, list, *fix);
            }
        }
    }
    return rewrite;
}

static size_t count_line_endings(Text text)
{
    size_t count = 0;
    for (size_t at = 0; at < text.length; at++) {
        count += text.data[at] == '\n' || (text.data[at] == '\r' && text.data[at + 1] != '\n');
    }
    return count;
}

Edit even_out(Arena *arena, const File *file, Edit edit, bool is_made)
{
    size_t old_lines = count_line_endings(text_slice(file->text, edit.start, edit.end));
    size_t new_lines = count_line_endings(text_of(edit.text));
    Buffer text = {.arena = arena};
    buffer_add_string(&text, is_made ? edit.text : "");
    for (size_t lines = is_made ? new_lines : old_lines; lines < MAX(old_lines, new_lines);
         lines++) {
        buffer_add_char(&text, '\n');
    }
    return (Edit){is_made ? edit.start : edit.end, edit.end, buffer_string(&text)};
}

ChangeList rewrite_variant(Arena *arena, const SourceRewrite *rewrite, const bool *is_made)
{
    Plan plan = {arena};
    vec_each (fix, &rewrite->others) {
        plan_add(&plan, *fix);
    }
    for (size_t index = 0; index < rewrite->conversions.count; index++) {
        const Fix *fix = rewrite->conversions.items[index];
        Fix evened = {FIX_REPLACE, fix->file, fix->offset};
        vec_each (edit, &fix->edits) {
            vec_push(arena, &evened.edits, even_out(arena, fix->file, *edit, is_made[index]));
        }
        plan_add(&plan, arena_copy(arena, &evened, sizeof(evened)));
    }
    return render_plan(arena, &plan);
}
