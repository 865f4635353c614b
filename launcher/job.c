#include "launcher/job.h"

#include "rewrite/base/file.h"

enum { CPLUSPLUS_11 = 201103 };

// The worker looks for the file, so that manifests watch it. The text is empty if there is none.
static Text read_project_file(Compilation *compilation, const char *name)
{
    const File *file =
        file_find(compilation->worker, path_join(compilation->arena, compilation->root, name));
    return file ? read_or_empty(compilation->arena, file->path) : text_of("");
}

bool job_open(Job *job)
{
    Compilation *compilation = &job->compilation;
    Session *session = job->session;
    if (!compilation_open(compilation) || compilation->toolchain->cplusplus < CPLUSPLUS_11) {
        return false;
    }

    session->peers = peers_find(compilation);
    compilation->root = peers_project_root(&session->peers, compilation);
    bool is_there = compilation_find_source(
        compilation, judges_sources(compilation->settings) ? READ_EVERYTHING : READ_DIRECTIVES);
    rule_memory_start(&session->memory, compilation->worker);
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
    *peer = (Job){{first->arena, first->settings, command, arena_new(first->arena, CompileResult),
                   first->error},
                  lead->session,
                  .is_forecast = true};
    if (!compilation_open(compilation)) {
        return false;
    }
    compilation->root = peers_project_root(&lead->session->peers, compilation);
    compilation->has_wrapper = first->has_wrapper; // a database leaves it out
    return compilation_share_worker(compilation, first);
}

Text job_configuration(Job *job)
{
    if (!job->session->configuration.data) {
        job->session->configuration = read_project_file(&job->compilation, CONFIG_NAME);
    }
    return job->session->configuration;
}

const HeaderPatterns *job_patterns(Job *job)
{
    Session *session = job->session;
    if (!session->has_patterns) {
        session->patterns = job->compilation.settings->read_patterns(job->compilation.arena,
                                                                     job_configuration(job));
        session->has_patterns = true;
    }
    return &session->patterns;
}

void job_read_source(Job *job)
{
    Compilation *compilation = &job->compilation;
    const Source *source = &compilation->source;
    if (source->textual) {
        return;
    }
    compilation_read_source(compilation);
    job->named_imports |= named_imports_of(source->textual);
    vec_append(compilation->arena, &job->watched, &source->textual->files);
    vec_append(compilation->arena, &job->watched, &source->written->files);

    // The lock file is only about imports. A damaged one is read up to its fault, with no error.
    Lock *lock = &job->session->lock;
    if (!lock->arena && source->textual->has_header_imports) {
        lock->arena = &compilation->worker->arena;
        lock_parse(lock, read_project_file(compilation, LOCK_NAME), IGNORE_ERROR);
    }
    job->policy = (Policy){.root = compilation->root,
                           .importable = job_patterns(job)->importable,
                           .wants_only_proof = true,
                           .lock = lock};
    job->context =
        rule_context_new(compilation->worker, &job->session->memory, &job->policy, source->textual);
}
