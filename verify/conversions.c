// The source is compiled with all its conversions and with none. While the first is worse, one more
// conversion is undone: that of a header which the compiler has named, if undoing it helps, and
// otherwise the one that a bisection ends at. A half-converted source can have faults that the
// whole would not, so at the end each undone conversion is tried once more, and stays undone only
// if it still does harm.
//
// The conversions that the scan doubts are the first to be undone.
#include "rewrite/base/file.h"
#include "verify/variants.h"

typedef enum { GROUP_DOUBTED, GROUP_OF_FAILED_HEADER } ConversionGroup;

// Whether the regression is that the conversion's own header does not build.
static bool blames_header(const Regression *regression, const TriedFix *tried)
{
    return regression->header && string_equal(regression->header, tried->fix->header->name);
}

// Undoes the conversions that the scan doubts, or those of the header whose unit did not build.
// Returns whether any of them was still made.
static bool undo_all(Variants *variants, Regression regression, ConversionGroup group)
{
    bool has_undone = false;
    vec_each (tried, &variants->fixes) {
        if (is_made(tried) &&
            (group == GROUP_DOUBTED ? tried->fix->is_doubted : blames_header(&regression, tried))) {
            tried->harm = regression;
            has_undone = true;
        }
    }
    return has_undone;
}

// Undoes the conversion of the header that the compiler has named, if that ends the regression.
// Returns whether it did.
static bool undo_suspect(Variants *variants, Regression regression)
{
    TriedFix *suspect =
        vec_find(each, &variants->fixes,
                 regression.suspect && is_made(each) &&
                     string_equal(path_name(each->fix->header->name), regression.suspect));
    if (!suspect) {
        return false;
    }

    suspect->harm = regression;
    const char *left = try_variant(variants, variants->fixes.count).message;
    if (left && string_equal(left, regression.message)) {
        suspect->harm = (Regression){0};
    }
    return !is_made(suspect);
}

// Returns false if nothing more can be undone.
static bool undo_one(Variants *variants, Regression regression)
{
    // A header that has conversions of its own may be failing for those, or only hold the include
    // at fault. Any other fails for every importer, broken or not, and so in every shard.
    bool headers_are_unchanged = !variants->input->run->settings->policy->rewrites_headers;
    if ((headers_are_unchanged && undo_all(variants, regression, GROUP_OF_FAILED_HEADER)) ||
        undo_all(variants, regression, GROUP_DOUBTED)) {
        return true;
    }
    if (variants->original.has_failed) {
        return false;
    }
    return (headers_are_unchanged && undo_suspect(variants, regression)) ||
           undo_by_bisection(variants, regression);
}

static void undo_harmful(Variants *variants)
{
    size_t count = variants->fixes.count;
    Regression regression = try_variant(variants, count);
    while (regression.message && undo_one(variants, regression)) {
        regression = try_variant(variants, count);
    }

    // This also gives each conversion that stays undone the reason that is its own.
    vec_each (tried, &variants->fixes) {
        bool is_hopeless = blames_header(&tried->harm, tried) ||
                           (tried->fix->is_doubted && !variants->original.has_program);
        if (!is_made(tried) && !is_hopeless) {
            tried->harm = (Regression){0};
            tried->harm = try_variant(variants, count);
        }
    }
}

// A few sources compile only with optimisation, or with their true __FILE__, and are left to a
// check of errors and warnings.
static void compile_original(VerifiedSource *source, Variants *variants)
{
    variants->original = compile_variant(variants, variants->arena, 0);
    if (!variants->original.has_failed) {
        return;
    }

    source->warning =
        string_format(source->arena,
                      "its program was not compared, because it does not compile without "
                      "optimisation and with a fixed __FILE__: %s",
                      first_error_of(variants, &variants->original));
    variants->request.depth = CHECK_SYNTAX;
    variants->original = compile_variant(variants, variants->arena, 0);
    if (variants->original.has_failed) {
        source->warning =
            string_format(source->arena, "not verified, because it does not compile as it is: %s",
                          first_error_of(variants, &variants->original));
    }
}

static void find_refusals(VerifiedSource *source, Variants *variants)
{
    // Where the launcher would read the imports as includes, the original need not be compiled.
    Arena scratch = {0};
    CheckResult converted = compile_variant(variants, &scratch, variants->fixes.count);
    bool is_comparable = converted.has_failed || converted.has_program;
    arena_free(&scratch);

    if (is_comparable) {
        compile_original(source, variants);
    }
    if (!variants->original.has_program) {
        undo_all(variants, (Regression){NOT_COMPARED}, GROUP_DOUBTED);
    }
    if (is_comparable) {
        undo_harmful(variants);
    }

    vec_each (tried, &variants->fixes) {
        vec_push(source->arena, &source->conversions, tried->fix);
        if (!is_made(tried)) {
            RefusalScope scope = blames_header(&tried->harm, tried) ? REFUSE_HEADER : REFUSE_ONE;
            const char *message = string_clone(source->arena, tried->harm.message);
            vec_push(source->arena, &source->refusals, (Refusal){tried->fix, scope, message});
        }
    }
    source->failure = string_clone(source->arena, variants->failure);
}

// The guarded form imports nothing unless the command defines the guard's macro.
static CheckRequest request_for(Arena *arena, const VerifyInput *input, const Command *command)
{
    const RunSettings *settings = input->run->settings;
    Command *guarded = arena_copy(arena, command, sizeof(Command));
    if (settings->policy->guard) {
        vec_copy(arena, &guarded->arguments, &command->arguments);
        strings_format(&guarded->arguments, arena, "-D%s", settings->policy->guard);
    }

    CheckRequest request = {guarded, .depth = CHECK_PROGRAM};
    vec_each (module, &settings->policy->modules) {
        const char *path = path_join(arena, settings->tree->root, module->interface);
        if (file_is_regular(path) || changes_find(input->repairs, module->interface)) {
            vec_push(arena, &request.modules,
                     (ModuleSource){
                         module->name, path,
                         analysis_module_command(input->run->analysis, module, command->database)});
        }
    }
    return request;
}

void verify_conversions(VerifiedSource *source, const Plan *plan, const FileList *files)
{
    SCOPED_ARENA scratch = {0};
    Variants variants = {&scratch, source->input, "import"};
    vec_each (file, files) {
        vec_each (fix, &plan_for(plan, *file)->fixes) {
            if ((*fix)->header) {
                vec_push(&scratch, &variants.fixes, (TriedFix){*fix});
            } else if ((*fix)->kind != FIX_DROP) {
                // The first of a source's drops has a header, and the edits of all.
                vec_push(&scratch, &variants.others, *fix);
            }
        }
    }

    // The shard of the first conversion verifies the source, or else that of the first other fix.
    Fix **first = variants.fixes.count > 0 ? &variants.fixes.items->fix : variants.others.items;
    if (first && shard_has(source->input->shard, (*first)->file->name)) {
        variants.request = request_for(&scratch, source->input, source->command);
        find_refusals(source, &variants);
    }
}
