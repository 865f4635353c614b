// Each round compiles the sources that read a changed file. A header whose unit fails is imported
// nowhere. A source that fails is searched by halves for the first conversion that breaks it.
// Verdicts are cached by content, so later rounds compile only what has changed again.
#include "cli/verify.h"

#include "cli/unit_cache.h"
#include "rewrite/base/cache.h"
#include "rewrite/base/parallel.h"
#include "rewrite/base/path.h"

typedef VEC(const Finding *) FixList;

typedef struct {
    const Finding *culprit; // may be NULL when there is a header
    const char *header;     // whose unit failed, or NULL
    const char *message;    // the compiler's first error; NULL when all is well
    bool was_broken;        // it did not compile before either
    const char *failure;    // why it could not be checked at all
} Trial;

typedef struct {
    Project *project;
    const Outcome *outcome;
    const Shard *shard;
    const CompileSettings *settings;
    Map fixes;     // a file's name to its FixList
    Arena *arenas; // one a thread, for trials
    Trial *trials; // one a command
    atomic_size_t done;
} Round;

static const char *first_error(Arena *arena, const char *root, Text errors)
{
    const char *whole =
        string_copy(arena, process_first_error(errors, "the compiler failed, and named no error"));
    const char *inside = path_within(root, whole);
    return inside ? inside : whole;
}

typedef struct {
    Round *round;
    Arena *arena; // for this source
    const Command *command;
    FixList conversions; // in its files, in the order in which it reads them
    StringList names;    // of those of its files that have fixes
    Error error;
} Subject;

// The changes with only the first `count` conversions, and all other fixes.
static ChangeList partial_changes(const Subject *subject, size_t count)
{
    ChangeList changes = {0};
    vec_each (name, &subject->names) {
        const FixList *fixes = map_get(&subject->round->fixes, text_of(*name));
        FindingList chosen = {0};
        vec_each (fix, fixes) {
            bool is_chosen = !(*fix)->converts_include;
            for (size_t index = 0; index < count; index++) {
                is_chosen |= subject->conversions.items[index] == *fix;
            }
            if (is_chosen) {
                vec_push(subject->arena, &chosen, **fix);
            }
        }
        vec_push(subject->arena, &changes,
                 change_with_fixes(subject->arena, outcome_change(subject->round->outcome, *name),
                                   &chosen));
    }
    return changes;
}

static int check(CompileResult *result, Subject *subject, const ChangeList *changes)
{
    return compile_check(result, subject->arena, subject->command, changes,
                         subject->round->settings, &subject->error);
}

// `result` is the failure with all conversions, and becomes that with the fewest.
static int find_culprit(Trial *trial, CompileResult *result, Subject *subject)
{
    size_t good = 0;
    size_t bad = subject->conversions.count;
    while (bad - good > 1) {
        size_t middle = (good + bad) / 2;
        ChangeList changes = partial_changes(subject, middle);
        CompileResult attempt;
        if (check(&attempt, subject, &changes) != 0) {
            return -1;
        }
        *(attempt.process.status == 0 ? &good : &bad) = middle;
        *result = attempt.process.status == 0 ? *result : attempt;
    }
    trial->culprit = subject->conversions.items[bad - 1];
    return 0;
}

static bool converts_header(const Subject *subject, const char *header)
{
    bool converts = false;
    vec_each (conversion, &subject->conversions) {
        converts |= string_equal((*conversion)->header, header);
    }
    return converts;
}

static int try_source(Trial *trial, Subject *subject, Arena *arena)
{
    const char *root = subject->round->project->root;
    CompileResult result;
    CompileResult original;
    if (check(&result, subject, &subject->round->outcome->changes) != 0) {
        return -1;
    }
    if (result.process.status == 0) {
        return 0;
    }
    ChangeList unconverted = partial_changes(subject, 0);
    if (check(&original, subject, &unconverted) != 0) {
        return -1;
    }

    // A header that has conversions of its own may be failing for those. Any other fails for every
    // importer, broken or not, and so in every shard.
    const char *header = result.failed_header ? path_within(root, result.failed_header) : NULL;
    bool is_header_at_fault = header && !subject->round->project->config.policy.rewrites_headers;
    is_header_at_fault = is_header_at_fault && converts_header(subject, header);
    trial->was_broken =
        !is_header_at_fault && (original.process.status != 0 || subject->conversions.count == 0);
    if (!trial->was_broken && !is_header_at_fault && find_culprit(trial, &result, subject) != 0) {
        return -1;
    }

    header = result.failed_header ? path_within(root, result.failed_header) : NULL;
    const char *blamed = trial->culprit ? trial->culprit->header : header;
    trial->header = header && blamed && string_equal(header, blamed)
                        ? string_copy(arena, text_of(header))
                        : NULL;
    trial->message =
        first_error(arena, root, (trial->was_broken ? original : result).process.errors);
    return 0;
}

static void gather_fixes(Subject *subject, const StringList *names)
{
    vec_each (name, names) {
        const FixList *fixes = map_get(&subject->round->fixes, text_of(*name));
        for (size_t index = 0; fixes && index < fixes->count; index++) {
            if (fixes->items[index]->converts_include) {
                vec_push(subject->arena, &subject->conversions, fixes->items[index]);
            }
        }
        if (fixes) {
            vec_push(subject->arena, &subject->names, *name);
        }
    }
    strings_sort_unique(&subject->names);
}

static void run_trial(void *context, size_t index, unsigned thread)
{
    Round *round = context;
    Project *project = round->project;
    Arena scratch = {0};
    Subject subject = {round, &scratch, &project->commands.items[index]};
    StringList names = analysis_files_of(project->analysis, &scratch, index, thread);
    gather_fixes(&subject, &names);

    Trial *trial = &round->trials[index];
    if (subject.names.count > 0 && shard_has(round->shard, subject.names.items[0]) &&
        try_source(trial, &subject, &round->arenas[thread]) != 0) {
        trial->failure = string_copy(&round->arenas[thread], text_of(subject.error.message));
    }
    arena_free(&scratch);
    project_show_progress(project, "verifying", ++round->done, project->commands.count);
}

static void index_fixes(Round *round, Arena *arena)
{
    vec_each (finding, &round->outcome->findings) {
        if (!finding->is_fix || !outcome_change(round->outcome, finding->place.path)) {
            continue;
        }
        FixList *fixes =
            map_value(&round->fixes, arena, text_of(finding->place.path), sizeof(FixList));
        vec_push(arena, fixes, finding);
    }
}

// Returns how many trials have failed for the rewrite's sake.
static int apply_trials(const Round *round, Error *error)
{
    Project *project = round->project;
    int failures = 0;
    for (size_t index = 0; index < project->commands.count; index++) {
        const Trial *trial = &round->trials[index];
        if (trial->failure) {
            return error_set(error, "%s", trial->failure);
        }
        if (trial->was_broken) {
            analysis_note_unverified(project->analysis, index, trial->message);
        } else if (trial->message) {
            analysis_refuse(project->analysis, trial->culprit, trial->header, trial->message);
            failures++;
        }
    }
    return failures;
}

static int run_round(Project *project, const Outcome *outcome, const Shard *shard,
                     const CompileSettings *settings, Error *error)
{
    Arena arena = {0};
    unsigned threads = project->options->threads;
    Round round = {project,
                   outcome,
                   shard,
                   settings,
                   .arenas = arena_array(&arena, Arena, threads),
                   .trials = arena_array(&arena, Trial, project->commands.count)};
    index_fixes(&round, &arena);
    parallel_for(project->commands.count, threads, run_trial, &round);
    int failures = apply_trials(&round, error);

    for (unsigned thread = 0; thread < threads; thread++) {
        arena_free(&round.arenas[thread]);
    }
    arena_free(&arena);
    return failures;
}

int verify_outcome(Outcome *outcome, Project *project, const Shard *shard, Error *error)
{
    UnitCache cache;
    if (unit_cache_open(&cache, &project->arena,
                        project->options->no_cache ? NULL : cache_folder(&project->arena),
                        error) != 0) {
        return -1;
    }

    int failures = 0;
    bool has_changed = true;
    while (has_changed) {
        failures = run_round(project, outcome, shard, &cache.settings, error);
        has_changed = failures > 0 && analysis_settle(project->analysis);
        *outcome = failures >= 0 ? project_outcome(project) : *outcome;
    }
    progress_clear(&project->progress);
    unit_cache_close(&cache, &project->arena);
    return failures > 0
               ? error_set(error, "the rewrite does not compile, and no include could be blamed")
               : failures;
}
