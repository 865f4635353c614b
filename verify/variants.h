// Compiles one source with some of its fixes made and the others undone, and compares the results.
// Lines have the same numbers in every variant, so that __LINE__ and warnings can be compared.
#pragma once

#include "verify/verify.h"

#define NOT_COMPARED "the two programs could not be compared"

// What is worse in a build with some fixes than in the one without them.
typedef struct {
    const char *message; // NULL when nothing is worse
    const char *header;  // the name of the project header whose unit did not build, or NULL
    const char *suspect; // the last component of the path that the compiler has named, or NULL
} Regression;

typedef struct {
    Fix *fix;
    Regression harm; // why the fix is undone; without a message while it is made
} TriedFix;

static inline bool is_made(const TriedFix *tried)
{
    return !tried->harm.message;
}

typedef struct {
    Arena *arena; // holds the regressions and `failure`
    const VerifyInput *input;
    const char *change;   // what messages call a fix: "import" or "repair"
    CheckRequest request; // each compilation supplies its own `changes`
    VEC(TriedFix) fixes;  // in the order in which the source reads them
    FixList others;       // the fixes that every variant has
    CheckResult original; // the variant with none of `fixes`

    // Why the run cannot go on, or NULL. Once this is set, nothing more is compiled and every
    // result is empty, so a search needs to look at it only at its end.
    const char *failure;
} Variants;

// Compiles the source as a plan leaves it. The result is in `arena`.
CheckResult compile_plan(Variants *variants, Arena *arena, const Plan *plan);

// Compiles the variant that has those of the first `count` fixes which are made.
CheckResult compile_variant(Variants *variants, Arena *arena, size_t count);

// What is worse in that variant than in the original.
Regression try_variant(Variants *variants, size_t count);

// Given the regression of all the fixes that are made, undoes one that does harm after those before
// it, which do none. Returns that fix, or NULL if none is made.
const TriedFix *undo_by_bisection(Variants *variants, Regression regression);

// When `before` has failed, only a header's failure counts. (regression.c)
Regression find_regression(const Variants *variants, const CheckResult *before,
                           const CheckResult *after);

// The first error of a check that has failed, with its path relative to the root. (regression.c)
const char *first_error_of(const Variants *variants, const CheckResult *result);

typedef struct {
    const Fix *conversion;
    RefusalScope scope;
    const char *message;
} Refusal;

// What --verify finds in one source under one command.
typedef struct {
    const VerifyInput *input;
    const Command *command;
    Arena *arena; // holds the rest
    VEC(Refusal) refusals;
    FixList conversions; // those that were tried
    DoubtedImportList imports;
    const char *warning; // why the source could not be verified in full, or NULL
    const char *failure; // why the run cannot go on, or NULL
} VerifiedSource;

// Finds the conversions at fault. `files` are those that the source reads, in order.
// (conversions.c)
void verify_conversions(VerifiedSource *source, const Plan *plan, const FileList *files);

// Fills in `is_compared` and `harm` of each of the source's imports. (imports.c)
void verify_imports(VerifiedSource *source);
