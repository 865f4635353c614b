// An import that is there already may be doubted, or have a `verified` comment from before its
// header changed. Its source is compiled both ways.
#include "verify/imports.h"

#include "rules/render/render.h"
#include "verify/regression.h"

typedef struct {
    Arena *arena;
    const VerifyInput *input;
    const Command *command;
    CheckResult written;
    bool is_compared;
    Error *error;
} Recheck;

// With `count` imports as includes.
static int compile_with(CheckResult *result, const Recheck *recheck, const DoubtedImport *imports,
                        size_t count)
{
    Arena *arena = recheck->arena;
    Plan plan = {arena};
    for (const DoubtedImport *import = imports; import < imports + count; import++) {
        const Action *action = import->action;
        Fix fix = {FIX_REPLACE, import->file, action->offset};
        Edit edit = {action->offset, action->end,
                     string_format(arena, "#include %s", request_spell(arena, action->header))};
        vec_push(arena, &fix.edits, edit);
        plan_add(&plan, arena_copy(arena, &fix, sizeof(fix)));
    }
    ChangeList changes = render_plan(arena, &plan);
    changes = changes_compose(arena, recheck->input->repairs, &changes);
    return compile_check(result, arena, (CheckRequest){recheck->command, &changes, CHECK_PROGRAM},
                         recheck->input->settings, recheck->error);
}

// `harm` takes what those imports change, or NULL.
static int find_harm(const char **harm, Recheck *recheck, const DoubtedImport *imports,
                     size_t count)
{
    CheckResult included;
    if (compile_with(&included, recheck, imports, count) != 0) {
        return -1;
    }
    recheck->is_compared |= !included.has_failed && recheck->written.has_program;
    const char *root = recheck->input->run->settings->tree->root;
    *harm =
        included.has_failed
            ? NULL
            : find_regression(recheck->arena, root, "import", &included, &recheck->written).message;
    return 0;
}

int recheck_imports(DoubtedImportList *imports, Arena *arena, const VerifyInput *input,
                    const Command *command, Error *error)
{
    Arena scratch = {0};
    Recheck recheck = {&scratch, input, command, .error = error};
    const char *harm = NULL;
    int status =
        imports->count > 0 ? compile_with(&recheck.written, &recheck, imports->items, 0) : 0;
    if (imports->count > 0 && status == 0) {
        status = find_harm(&harm, &recheck, imports->items, imports->count);
    }

    // Where no single one is to blame, all are.
    for (size_t index = 0; harm && status == 0 && index < imports->count; index++) {
        const char *own = NULL;
        status = find_harm(&own, &recheck, &imports->items[index], 1);
        imports->items[index].harm = string_clone(arena, own);
    }
    bool has_culprit = vec_any(import, imports, import->harm);
    vec_each (import, imports) {
        import->is_compared = recheck.is_compared;
        import->harm = has_culprit ? import->harm : string_clone(arena, harm);
    }
    arena_free(&scratch);
    return status;
}
