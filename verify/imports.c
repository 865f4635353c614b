// An import that is there already may be doubted, or have a `verified` comment from before its
// header changed. Its source is compiled as written, and with such imports as includes.
#include "verify/variants.h"

// What the imports change from the source that includes their headers instead, or NULL.
static const char *find_harm(bool *is_compared, Variants *variants, const CheckResult *written,
                             const DoubtedImportList *imports)
{
    Arena *arena = variants->arena;
    Plan plan = {arena};
    vec_each (import, imports) {
        const Action *action = import->action;
        const char *text =
            string_format(arena, "#include %s", request_spell(arena, action->header));
        Fix fix = {FIX_REPLACE, import->file, action->offset};
        vec_push(arena, &fix.edits, (Edit){action->offset, action->end, text});
        plan_add(&plan, arena_copy(arena, &fix, sizeof(fix)));
    }

    CheckResult included = compile_plan(variants, arena, &plan);
    if (included.has_failed) {
        return NULL;
    }
    *is_compared |= written->has_program;
    return find_regression(variants, &included, written).message;
}

void verify_imports(VerifiedSource *source)
{
    SCOPED_ARENA scratch = {0};
    Variants variants = {
        &scratch, source->input, "import", {source->command, .depth = CHECK_PROGRAM}};
    CheckResult written = compile_plan(&variants, &scratch, &(Plan){&scratch});
    bool is_compared = false;
    const char *harm = find_harm(&is_compared, &variants, &written, &source->imports);
    vec_each (import, &source->imports) {
        DoubtedImportList alone = {import, 1};
        import->harm = harm ? find_harm(&is_compared, &variants, &written, &alone) : NULL;
    }

    // Where no single import is to blame, all are.
    bool has_culprit = vec_any(import, &source->imports, import->harm);
    vec_each (import, &source->imports) {
        import->is_compared = is_compared;
        import->harm = string_clone(source->arena, has_culprit ? import->harm : harm);
    }
    source->failure = string_clone(source->arena, variants.failure);
}
