#include "rewrite/pp/branches.h"

PossibleIncludeList includes_in_any_branch(Worker *worker, const SearchPath *search,
                                           const Found *includer)
{
    PossibleIncludeList includes = {0};
    const Outline *outline = &file_load(worker, includer->file)->outline;
    vec_each (directive, &outline->directives) {
        if (!directive_includes(directive)) {
            continue;
        }

        PossibleInclude include = {directive};
        HeaderName header;
        if (tokens_header_name(&header, &worker->job, directive->tokens, directive->token_count) >
            0) {
            include.request = (Request){worker_intern(worker, header.name), header.angled,
                                        directive->kind == DIRECTIVE_INCLUDE_NEXT};
            include.found = search_header(worker, search, includer, include.request);
        }
        vec_push(&worker->job, &includes, include);
    }
    return includes;
}
