// What is worse in a build with imports than in the one without them.
#pragma once

#include "rewrite/compile/compile.h"

typedef struct {
    const char *message; // why an include must stay; NULL when nothing is worse
    const char *header;  // the name of the project header whose unit did not build, or NULL
    const char *suspect; // the last component of the path that the compiler has named, or NULL
} Regression;

// Its strings are in `arena`. When `before` has failed, only a header's failure counts. `change` is
// "import" or "repair".
Regression find_regression(Arena *arena, const char *root, const char *change,
                           const CheckResult *before, const CheckResult *after);

// The first error of a check that has failed, with its path relative to the root.
const char *first_error_of(Arena *arena, const char *root, const CheckResult *result);
