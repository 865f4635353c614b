#include "rewrite/pp/branches.h"

PossibleInclude possible_include(Worker *worker, const SearchPath *search, const Found *includer,
                                 const Directive *directive)
{
    PossibleInclude include = {includer->file, directive};
    HeaderName header;
    if (tokens_header_name(&header, &worker->job, directive->tokens, directive->token_count) > 0) {
        include.request = (Request){worker_intern(worker, header.name), header.angled,
                                    directive->kind == DIRECTIVE_INCLUDE_NEXT};
        include.found = search_header(worker, search, includer, include.request);
    }
    return include;
}

PossibleIncludeList includes_in_any_branch(Worker *worker, const SearchPath *search,
                                           const Found *includer)
{
    PossibleIncludeList includes = {0};
    const File *file = file_load(worker, includer->file);
    vec_each (directive, &file->outline.directives) {
        if (directive_includes(directive)) {
            vec_push(&worker->job, &includes,
                     possible_include(worker, search, includer, directive));
        }
    }
    return includes;
}

// A file that links lead to from two folders may include other files from each.
void include_walk_enter(IncludeWalk *walk, const Found *found)
{
    Arena *arena = &walk->worker->job;
    const void *key[] = {found->file, found->folder};
    if (!map_add(&walk->seen, arena, KEY_OF(key))) {
        return;
    }

    vec_push(arena, &walk->entered, found);
    PossibleIncludeList includes = includes_in_any_branch(walk->worker, walk->search, found);
    while (includes.count > 0) {
        vec_push(arena, &walk->pending, &includes.items[--includes.count]);
    }
}

const PossibleInclude *include_walk_next(IncludeWalk *walk)
{
    return walk->pending.count > 0 ? walk->pending.items[--walk->pending.count] : NULL;
}
