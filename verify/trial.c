// The source is compiled with all its conversions and with none. While the first is worse, one more
// conversion is undone: that of a header which the compiler has named, if undoing it helps, and
// otherwise the one that a search by halves ends at. A half-converted source can have faults that
// the whole would not, so at the end each undone conversion is tried once more, and stays undone
// only if it still does harm.
//
// The conversions that the scan doubts are the first to be undone, and stand only where the two
// programs have really been compared.
#include "verify/trial.h"

#include "rewrite/base/file.h"
#include "rewrite/base/path.h"
#include "verify/regression.h"

#include <string.h>

static const Regression NOT_COMPARED = {"the two programs could not be compared"};

typedef struct {
    Arena *arena; // for the time of the trial
    const CompileSettings *settings;
    const char *root;
    const Policy *policy;
    const SourceRewrite *rewrite;
    const ChangeList *repairs;
    size_t count; // of conversions
    Command command;
    CheckDepth depth;
    CheckResult original;
    bool *is_made;       // for each conversion
    Regression *reasons; // for each that is not made
    Error error;
} Subject;

static const char *header_of(const Subject *subject, size_t index)
{
    return subject->rewrite->conversions.items[index]->header->name;
}

static ModuleSourceList modules_of(Arena *arena, const Subject *subject)
{
    ModuleSourceList modules = {0};
    vec_each (module, &subject->policy->modules) {
        const char *path = path_join(arena, subject->root, module->interface);
        if (file_is_regular(path)) {
            vec_push(arena, &modules, (ModuleSource){module->name, path});
        }
    }
    return modules;
}

// Compiles the source with those of the first `count` conversions that are made.
static int compile_first(CheckResult *result, Arena *arena, Subject *subject, size_t count)
{
    bool *is_made = arena_array(arena, bool, subject->count + 1);
    memcpy(is_made, subject->is_made, count * sizeof(bool));
    ChangeList changes = rewrite_variant(arena, subject->rewrite, is_made);
    changes = changes_compose(arena, subject->repairs, &changes);
    return compile_check(
        result, arena,
        (CheckRequest){&subject->command, &changes, subject->depth, modules_of(arena, subject)},
        subject->settings, &subject->error);
}

static bool is_doubted(const Subject *subject, size_t index)
{
    return subject->rewrite->conversions.items[index]->is_doubted;
}

// Whether one of the first `count` conversions is made and doubted.
static bool has_doubt(const Subject *subject, size_t count)
{
    for (size_t index = 0; index < count; index++) {
        if (subject->is_made[index] && is_doubted(subject, index)) {
            return true;
        }
    }
    return false;
}

// Compares that with the original.
static int try_first(Regression *regression, Subject *subject, size_t count)
{
    Arena scratch = {0};
    CheckResult result;
    int status = compile_first(&result, &scratch, subject, count);
    if (status == 0) {
        *regression =
            find_regression(subject->arena, subject->root, "import", &subject->original, &result);
    }
    if (status == 0 && !regression->message && !result.has_program && has_doubt(subject, count)) {
        *regression = NOT_COMPARED;
    }
    arena_free(&scratch);
    return status;
}

static void undo(Subject *subject, size_t index, Regression reason)
{
    subject->is_made[index] = false;
    subject->reasons[index] = reason;
}

// Returns whether there was any.
static bool undo_doubted(Subject *subject, Regression reason)
{
    bool has_any = has_doubt(subject, subject->count);
    for (size_t index = 0; index < subject->count; index++) {
        if (subject->is_made[index] && is_doubted(subject, index)) {
            undo(subject, index, reason);
        }
    }
    return has_any;
}

// A header that has conversions of its own may be failing for those. Any other fails for every
// importer, broken or not, and so in every shard. Returns whether the source converts such a one.
static bool undo_failed_header(Subject *subject, Regression regression)
{
    if (!regression.header || subject->policy->rewrites_headers) {
        return false;
    }

    bool has_undone = false;
    for (size_t index = 0; index < subject->count; index++) {
        if (subject->is_made[index] && string_equal(header_of(subject, index), regression.header)) {
            undo(subject, index, regression);
            has_undone = true;
        }
    }
    return has_undone;
}

// Undoes the conversion of the header that the compiler has named, if that ends the regression.
// Returns 1 if so, and otherwise 0 or -1.
static int undo_suspect(Subject *subject, Regression regression)
{
    for (size_t index = 0; regression.suspect && index < subject->count; index++) {
        if (!subject->is_made[index] ||
            !string_equal(path_name(header_of(subject, index)), regression.suspect)) {
            continue;
        }

        Regression left;
        undo(subject, index, regression);
        if (try_first(&left, subject, subject->count) != 0) {
            return -1;
        }
        subject->is_made[index] = left.message && string_equal(left.message, regression.message);
        return !subject->is_made[index];
    }
    return 0;
}

// Undoes a conversion that does harm after those before it, which do none. Returns as undo_suspect.
static int undo_by_halves(Subject *subject, Regression regression)
{
    VEC(size_t) made = {0};
    for (size_t index = 0; index < subject->count; index++) {
        if (subject->is_made[index]) {
            vec_push(subject->arena, &made, index);
        }
    }
    if (made.count == 0) {
        return 0;
    }

    size_t good = 0;
    size_t bad = made.count;
    while (bad - good > 1) {
        size_t middle = (good + bad) / 2;
        Regression found;
        if (try_first(&found, subject, made.items[middle]) != 0) {
            return -1;
        }
        if (found.message) {
            bad = middle;
            regression = found;
        } else {
            good = middle;
        }
    }
    undo(subject, made.items[bad - 1], regression);
    return 1;
}

// Returns as undo_suspect.
static int undo_one(Subject *subject, Regression regression)
{
    if (undo_failed_header(subject, regression) || undo_doubted(subject, regression)) {
        return 1;
    }
    if (subject->original.has_failed) {
        return 0;
    }

    // Among converted headers, the one that is named may only hold the include at fault.
    int status = subject->policy->rewrites_headers ? 0 : undo_suspect(subject, regression);
    return status != 0 ? status : undo_by_halves(subject, regression);
}

static int undo_until_sound(Subject *subject)
{
    for (;;) {
        Regression regression;
        if (try_first(&regression, subject, subject->count) != 0) {
            return -1;
        }
        int status = regression.message ? undo_one(subject, regression) : 0;
        if (status <= 0) {
            return status;
        }
    }
}

// Whether a conversion was undone because its own header does not build.
static bool has_failed_header(const Subject *subject, size_t index)
{
    const char *failed = subject->reasons[index].header;
    return failed && string_equal(failed, header_of(subject, index));
}

// Also gives each that stays undone the reason that is its own.
static int redo_harmless(Subject *subject)
{
    for (size_t index = 0; index < subject->count; index++) {
        if (subject->is_made[index] || has_failed_header(subject, index) ||
            (is_doubted(subject, index) && !subject->original.has_program)) {
            continue;
        }

        Regression regression;
        subject->is_made[index] = true;
        if (try_first(&regression, subject, subject->count) != 0) {
            return -1;
        }
        if (regression.message) {
            undo(subject, index, regression);
        }
    }
    return 0;
}

// Compiles the original. A few compile only with optimisation, or with their true __FILE__, and are
// left to a check of errors and warnings.
static int compile_original(const char **shortfall, Arena *arena, Subject *subject)
{
    CheckResult *original = &subject->original;
    const char *root = subject->root;
    if (compile_first(original, subject->arena, subject, 0) != 0) {
        return -1;
    }
    if (!original->has_failed) {
        return 0;
    }

    *shortfall = string_format(arena,
                               "its program was not compared, because it does not compile without "
                               "optimisation and with a fixed __FILE__: %s",
                               first_error_of(arena, root, original));
    subject->depth = CHECK_SYNTAX;
    if (compile_first(original, subject->arena, subject, 0) != 0) {
        return -1;
    }
    if (original->has_failed) {
        *shortfall = string_format(arena, "not verified, because it does not compile as it is: %s",
                                   first_error_of(arena, root, original));
    }
    return 0;
}

// Where the launcher would read the imports as includes, the original need not be compiled. Returns
// 1 when there is something to compare with it, and otherwise 0 or -1.
static int needs_original(Subject *subject)
{
    Arena scratch = {0};
    CheckResult result;
    int status = compile_first(&result, &scratch, subject, subject->count);
    bool has_outcome = status == 0 && (result.has_failed || result.has_program);
    arena_free(&scratch);
    return has_outcome ? 1 : status;
}

static int find_harm(const char **shortfall, Arena *arena, Subject *subject)
{
    int needs = needs_original(subject);
    if (needs < 0 || (needs > 0 && compile_original(shortfall, arena, subject) != 0)) {
        return -1;
    }
    if (!subject->original.has_program) {
        undo_doubted(subject, NOT_COMPARED);
    }
    return needs > 0 && (undo_until_sound(subject) != 0 || redo_harmless(subject) != 0) ? -1 : 0;
}

static int run_trial(Trial *trial, Arena *arena, Subject *subject)
{
    if (find_harm(&trial->shortfall, arena, subject) != 0) {
        return -1;
    }

    for (size_t index = 0; index < subject->count; index++) {
        if (!subject->is_made[index]) {
            RefusalScope scope = has_failed_header(subject, index) ? REFUSE_HEADER : REFUSE_ONE;
            const char *message = string_clone(arena, subject->reasons[index].message);
            vec_push(arena, &trial->refusals,
                     (Refusal){subject->rewrite->conversions.items[index], scope, message});
        }
    }
    return 0;
}

// The command with the guard's macro defined, without which that form imports nothing.
static Command with_guard(Arena *arena, const Command *command, const char *guard)
{
    Command guarded = *command;
    if (guard) {
        vec_copy(arena, &guarded.arguments, &command->arguments);
        strings_format(&guarded.arguments, arena, "-D%s", guard);
    }
    return guarded;
}

Trial try_source(Arena *arena, const VerifyInput *input, const Command *command,
                 const SourceRewrite *rewrite)
{
    Arena scratch = {0};
    size_t count = rewrite->conversions.count;
    const RunSettings *run = input->run->settings;
    Subject subject = {&scratch,
                       input->settings,
                       run->tree->root,
                       run->policy,
                       rewrite,
                       input->repairs,
                       count,
                       with_guard(&scratch, command, run->policy->guard),
                       CHECK_PROGRAM,
                       .is_made = arena_array(&scratch, bool, count + 1),
                       .reasons = arena_array(&scratch, Regression, count + 1)};
    for (size_t index = 0; index < count; index++) {
        subject.is_made[index] = true;
    }

    Trial trial = {0};
    if (run_trial(&trial, arena, &subject) != 0) {
        trial.failure = string_clone(arena, subject.error.message);
    }
    arena_free(&scratch);
    return trial;
}
