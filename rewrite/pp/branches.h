// What a file includes in any branch, without evaluating a condition.
#pragma once

#include "rewrite/pp/search.h"

typedef struct {
    const Directive *directive;
    Request request;
    const Found *found; // NULL where a macro gives the name
} PossibleInclude;

typedef VEC(PossibleInclude) PossibleIncludeList;

// Loads the includer. The list lives until worker_end_job.
PossibleIncludeList includes_in_any_branch(Worker *worker, const SearchPath *search,
                                           const Found *includer);
