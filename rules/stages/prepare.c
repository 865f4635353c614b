// Work that changes no result, and keeps threads from waiting for a compiler or for each other.
#include "rewrite/pp/questions.h"
#include "rewrite/pp/unit.h"
#include "rules/stages/stages.h"

void prepare_file(Analysis *analysis, Worker *worker, size_t index, void *context)
{
    (void)context;
    const FileRecord *record =
        ledger_named(analysis, worker, analysis->input.selected->items[index]);
    if (record) {
        questions_foresee(worker, record->file);
    }
}

// Otherwise the threads would all wait for one compiler, and then all for the next.
static void ask_compilers(Analysis *analysis, Worker *worker)
{
    for (size_t job = analysis->jobs_asked++; job < analysis->job_count;
         job = analysis->jobs_asked++) {
        Flags flags = flags_read(&worker->job, analysis->jobs[job].command);
        if (flags.language != LANGUAGE_OTHER) {
            toolchains_prepare(worker->engine->settings.toolchains, &flags);
        }
        worker_end_job(worker);
    }
}

// A hook often has one source to judge, and most of its time goes to the standard library. Reading
// its headers from the last leaves their passages ready for the thread that comes from the front.
static void read_ahead(Worker *worker, const Command *command)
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

// The first source has the standard library to read, which the others then need not.
void prepare_and_survey(Analysis *analysis, Worker *worker, size_t index, void *context)
{
    if (index > 0) {
        ask_compilers(analysis, worker);
    }
    if (index < analysis->job_count) {
        survey_source(analysis, worker, index, context);
    } else {
        read_ahead(worker, analysis->jobs[index - analysis->job_count].command);
    }
}
