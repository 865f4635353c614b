#include "verify/variants.h"

CheckResult compile_plan(Variants *variants, Arena *arena, const Plan *plan)
{
    ChangeList changes = render_plan(arena, plan);
    changes = changes_compose(arena, variants->input->repairs, &changes);
    CheckRequest request = variants->request;
    request.changes = &changes;

    CheckResult result;
    Error error;
    if (!variants->failure &&
        compile_check(&result, arena, request, variants->input->settings, &error) != 0) {
        variants->failure = string_clone(variants->arena, error.message);
    }
    return variants->failure ? (CheckResult){0} : result;
}

// The edit if `makes_edit`, or else none, with the blank lines that make the two equally long.
static Edit pad_edit(Arena *arena, const File *file, Edit edit, bool makes_edit)
{
    const char *old = string_copy(arena, text_slice(file->text, edit.start, edit.end));
    size_t old_lines = lines_index(arena, text_of(old)).count;
    size_t new_lines = lines_index(arena, text_of(edit.text)).count;
    Buffer text = {.arena = arena};
    buffer_add_string(&text, makes_edit ? edit.text : "");
    for (size_t lines = makes_edit ? new_lines : old_lines; lines < MAX(old_lines, new_lines);
         lines++) {
        buffer_add_char(&text, '\n');
    }
    return (Edit){makes_edit ? edit.start : edit.end, edit.end, buffer_string(&text)};
}

CheckResult compile_variant(Variants *variants, Arena *arena, size_t count)
{
    Plan plan = {arena};
    vec_each (fix, &variants->others) {
        plan_add(&plan, *fix);
    }
    for (size_t index = 0; index < variants->fixes.count; index++) {
        const Fix *fix = variants->fixes.items[index].fix;
        bool makes_edit = index < count && is_made(&variants->fixes.items[index]);
        Fix padded = {FIX_REPLACE, fix->file, fix->offset};
        vec_append_each(arena, &padded.edits, edit, &fix->edits,
                        pad_edit(arena, fix->file, *edit, makes_edit));
        plan_add(&plan, arena_copy(arena, &padded, sizeof(padded)));
    }
    return compile_plan(variants, arena, &plan);
}

Regression try_variant(Variants *variants, size_t count)
{
    Arena scratch = {0};
    CheckResult result = compile_variant(variants, &scratch, count);
    Regression regression = find_regression(variants, &variants->original, &result);
    arena_free(&scratch);

    // A doubted conversion stands only where the two programs have really been compared.
    const TriedFix *doubted =
        vec_find(each, &variants->fixes, is_made(each) && each->fix->is_doubted);
    if (!regression.message && !result.has_program && doubted &&
        doubted < variants->fixes.items + count) {
        regression.message = NOT_COMPARED;
    }
    return regression;
}

const TriedFix *undo_by_bisection(Variants *variants, Regression regression)
{
    VEC(size_t) made = {0};
    for (size_t index = 0; index < variants->fixes.count; index++) {
        if (is_made(&variants->fixes.items[index])) {
            vec_push(variants->arena, &made, index);
        }
    }
    if (made.count == 0) {
        return NULL;
    }

    size_t good = 0;
    size_t bad = made.count;
    while (bad - good > 1) {
        size_t middle = (good + bad) / 2;
        Regression found = try_variant(variants, made.items[middle]);
        if (found.message) {
            bad = middle;
            regression = found;
        } else {
            good = middle;
        }
    }
    TriedFix *culprit = &variants->fixes.items[made.items[good]];
    culprit->harm = regression;
    return culprit;
}
