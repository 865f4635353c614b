#include "launcher/job.h"

#include "rewrite/base/file.h"
#include "rewrite/base/limits.h"
#include "rewrite/base/path.h"

enum { CPLUSPLUS_11 = 201103 };

bool judges_sources(const CompileSettings *settings)
{
    return settings->units == UNITS_SHARED && settings->fallback != FALLBACK_ALWAYS;
}

// The reader looks for the file, so that a manifest lapses when it changes. Empty if there is none.
static Text read_project_file(Compilation *compilation, const char *name)
{
    const File *file = file_find(compilation->reader.worker,
                                 path_join(compilation->arena, compilation->root, name));
    Text text;
    Error ignored;
    return file && file_read(&text, compilation->arena, file->path, LIMIT_FILE_SIZE, &ignored) == 0
               ? text
               : text_of("");
}

bool job_open(Job *job, Session *session)
{
    Compilation *compilation = &job->compilation;
    job->session = session;
    if (!compilation_open(compilation) || compilation->toolchain->cplusplus < CPLUSPLUS_11) {
        return false;
    }

    session->peers = peers_find(compilation);
    compilation->root = peers_project_root(&session->peers, compilation);
    bool is_there = compilation_find_source(
        compilation, judges_sources(compilation->settings) ? READ_EVERYTHING : READ_DIRECTIVES);
    rule_memory_start(&session->memory, compilation->reader.worker);
    session->configuration = read_project_file(compilation, CONFIG_NAME);
    session->patterns =
        compilation->settings->read_patterns(compilation->arena, session->configuration);
    return is_there;
}

void job_close(Job *job)
{
    Session *session = job->session;
    rule_memory_free(&session->memory);
    patterns_free(&session->patterns.importable);
    patterns_free(&session->patterns.textual);
    patterns_free(&session->patterns.precompile);
    compilation_close(&job->compilation);
}

bool job_open_peer(Job *peer, const Job *lead, const Command *command)
{
    const Compilation *first = &lead->compilation;
    Compilation *compilation = &peer->compilation;
    *peer = (Job){{first->arena, first->settings, command,
                   .result = arena_new(first->arena, CompileResult), .error = first->error},
                  lead->session,
                  .is_forecast = true};
    if (!compilation_open(compilation)) {
        return false;
    }
    compilation->root = peers_project_root(&lead->session->peers, compilation);
    return compilation_borrow_reader(compilation, first);
}

void job_read_source(Job *job)
{
    Compilation *compilation = &job->compilation;
    if (compilation->source.textual) {
        return;
    }
    compilation_read_source(compilation);

    // The lock file is only about imports. A damaged one counts up to its fault, and fails no
    // build.
    Lock *lock = &job->session->lock;
    Error ignored;
    if (!lock->arena && compilation->source.textual->has_header_imports) {
        lock->arena = &compilation->reader.worker->arena;
        lock_parse(lock, read_project_file(compilation, LOCK_NAME), &ignored);
    }
    job->policy = (Policy){.root = compilation->root,
                           .importable = job->session->patterns.importable,
                           .wants_only_proof = true,
                           .lock = lock};
    job->context = rule_context_new(compilation->reader.worker, &job->session->memory, &job->policy,
                                    compilation->source.textual);
}
