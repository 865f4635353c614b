// What a file includes in any branch, without evaluating a condition.
#pragma once

#include "rewrite/pp/search.h"

typedef struct {
    const File *includer;
    const Directive *directive;
    Request request;
    const Found *found; // NULL where a macro gives the name
} PossibleInclude;

typedef VEC(PossibleInclude) PossibleIncludeList;
typedef VEC(const Found *) FoundList;

PossibleInclude possible_include(Worker *worker, const SearchPath *search, const Found *includer,
                                 const Directive *directive);

// Loads the includer. The list lives until worker_end_job.
PossibleIncludeList includes_in_any_branch(Worker *worker, const SearchPath *search,
                                           const Found *includer);

// Goes depth first through the includes of the files that its user enters. Start one with its first
// two fields. It lives until worker_end_job.
typedef struct {
    Worker *worker;
    const SearchPath *search;
    FoundList entered;
    VEC(const PossibleInclude *) pending; // the last comes next
    Map seen;
} IncludeWalk;

// The file's includes come next, unless the walk has entered it before.
void include_walk_enter(IncludeWalk *walk, const Found *found);

// Returns NULL when no include is left.
const PossibleInclude *include_walk_next(IncludeWalk *walk);
