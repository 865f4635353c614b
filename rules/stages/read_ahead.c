// A hook often has one source to judge, and most of its time goes to the standard library. A thread
// with no source of its own reads that source's headers from the last to the first, which leaves
// their passages ready for the thread that comes from the front.
#include "rewrite/pp/unit.h"
#include "rules/stages/stages.h"

void read_ahead(Worker *worker, const Command *command)
{
    Flags flags = flags_read(&worker->job, command);
    const Found *source = search_source(worker, command->file);
    if (!source->file || flags.language != LANGUAGE_CXX) {
        return;
    }

    const Setup *setup = setup_for(worker, &flags);
    const Outline *outline = &file_load(worker, source->file)->outline;
    for (size_t index = outline->directives.count; index-- > 0;) {
        const Directive *directive = &outline->directives.items[index];
        HeaderName header;
        if (directive->kind == DIRECTIVE_INCLUDE && directive->branch == NO_DIRECTIVE &&
            tokens_header_name(&header, &worker->job, directive->tokens, directive->token_count) >
                0) {
            Request request = {worker_intern(worker, header.name), header.angled};
            const Found *found = search_header(worker, setup->search, source, request);
            if (found->file) {
                unit_for(worker, found, setup, WORLD_PASTED);
            }
        }
    }
}
