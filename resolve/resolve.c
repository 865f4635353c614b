// A doubt is unfounded if its header has the same bindings alone as in some source that has the
// declaration. Each header is parsed alone once, and then as few witnesses as have all the doubts.
//
// Where a header does differ, all its doubts in that witness are suspect. Those whose declarations
// the difference does not name get another witness, without the ones that it does.
#include "resolve/resolve.h"

#include "rewrite/base/cache.h"
#include "rewrite/base/parallel.h"
#include "rewrite/base/path.h"

enum { MOST_ROUNDS = 3 };

// A header that is parsed by itself.
typedef struct {
    Question *question;      // the first one about it
    VEC(BoundCode) bindings; // without their `named_files`
    const char *obstacle;    // why it cannot be compared with any witness, or NULL
} StandaloneHeader;

// A witness with the questions that it is to answer in one round.
typedef struct {
    Witness witness;
    const char *failure; // why it could not be parsed, or NULL
} WitnessTask;

typedef struct {
    Arena *arena;
    Arena *arenas; // one for each thread
    const Run *run;
    const Libclang *libclang;
    VEC(StandaloneHeader *) headers;
    Map headers_by_text;
    VEC(WitnessTask) tasks; // those of this round
    atomic_size_t done;
} Resolver;

// The first call for a header adds it, and must come before any thread starts.
static StandaloneHeader *header_of(Resolver *resolver, Question *question)
{
    const uint64_t key[] = {(uintptr_t)question->header, question->header_digest};
    StandaloneHeader *header =
        map_value(&resolver->headers_by_text, resolver->arena, KEY_OF(key), sizeof(*header));
    if (!header->question) {
        header->question = question;
        vec_push(resolver->arena, &resolver->headers, header);
    }
    return header;
}

static void parse_header(void *context, size_t index, unsigned thread)
{
    Resolver *resolver = context;
    StandaloneHeader *header = resolver->headers.items[index];
    Arena *arena = &resolver->arenas[thread];
    SCOPED_ARENA scratch = {0};
    Witness itself = {header->question->header, header->question->setup, {&header->question, 1}};
    ClangReading reading =
        read_with_clang(&scratch, resolver->libclang, resolver->run, thread, &itself);
    if (reading.error) {
        header->obstacle =
            string_format(arena, "the header does not compile alone: %s", reading.error);
    } else if (reading.digest != header->question->header_digest) {
        header->obstacle = "the header is preprocessed otherwise alone";
    }

    vec_reserve(arena, &header->bindings, reading.bindings.all.count);
    Map names = {0};
    vec_each (each, &reading.bindings.all) {
        const BoundCode *code = *each;
        const char **name =
            (const char **)map_value(&names, &scratch, POINTER_KEY(code->path), sizeof(char *));
        *name = *name ? *name : string_clone(arena, path_name(code->path));
        vec_push(arena, &header->bindings, (BoundCode){code->id, code->meaning, *name, code->line});
    }
    progress_tell(resolver->run->settings->progress, "parsing headers", ++resolver->done,
                  resolver->headers.count);
}

// How a header in a witness differs from the header alone.
typedef struct {
    const StandaloneHeader *header;
    const BoundCode *first; // the first declaration that differs, or NULL
    Map named_files;        // the files that the differing declarations name
} Discrepancy;

static void add_named_files(Discrepancy *discrepancy, Arena *arena, const BoundCode *binding)
{
    vec_each (path, &binding->named_files) {
        map_add(&discrepancy->named_files, arena, text_of(*path));
    }
}

// A declaration that does not compile alone may have no binding there.
static Discrepancy compare_bindings(Arena *arena, const StandaloneHeader *header,
                                    const ClangReading *reading)
{
    Discrepancy discrepancy = {header};
    Map ids = {0};
    vec_each (expected, &header->bindings) {
        const BoundCode *found = map_get(&reading->bindings.by_id, KEY_OF(expected->id));
        while (found && found->same_id && found->meaning != expected->meaning) {
            found = found->same_id;
        }
        if (!discrepancy.first && (!found || found->meaning != expected->meaning)) {
            discrepancy.first = expected;
        }
        if (found && found->meaning != expected->meaning) {
            add_named_files(&discrepancy, arena, found);
        }
        map_add(&ids, arena, KEY_OF(expected->id));
    }
    vec_each (found, &reading->bindings.all) {
        if (header->obstacle && (*found)->is_written && !map_get(&ids, KEY_OF((*found)->id)) &&
            string_equal((*found)->path, header->question->header->path)) {
            add_named_files(&discrepancy, arena, *found);
        }
    }
    return discrepancy;
}

static bool is_bound_candidate(const Question *question, const ClangReading *reading)
{
    const StringList *parts = map_get(&reading->parts, POINTER_KEY(question->header));
    return question->needs_visibility &&
           vec_any(path, parts,
                   bindings_have_candidate(
                       &reading->bindings, *path, question->entry.name,
                       question->is_directive ? NULL : question->declaring_file->path));
}

static void find_ruling(Question *question, Arena *arena, const Discrepancy *discrepancy,
                        const ClangReading *reading)
{
    LockEntry *entry = &question->entry;
    entry->ruling = RULING_OPEN;
    entry->reason = NULL;
    question->is_settled = true;
    if (map_get(&discrepancy->named_files, text_of(question->declaring_file->path))) {
        entry->ruling = RULING_USED;
    } else if (discrepancy->header->obstacle) {
        entry->reason = discrepancy->header->obstacle;
    } else if (is_bound_candidate(question, reading)) {
        entry->reason = "it depends on how each source instantiates a template";
    } else if (discrepancy->first) {
        entry->reason = string_format(
            arena, "%s:%u means something else with the header alone, perhaps for another reason",
            discrepancy->first->path, discrepancy->first->line);
        question->is_settled = false;
    } else {
        entry->ruling = RULING_UNUSED;
    }
}

static void parse_witness(void *context, size_t index, unsigned thread)
{
    Resolver *resolver = context;
    WitnessTask *task = &resolver->tasks.items[index];
    Arena *arena = &resolver->arenas[thread];
    SCOPED_ARENA scratch = {0};
    ClangReading reading =
        read_with_clang(&scratch, resolver->libclang, resolver->run, thread, &task->witness);
    if (reading.error) {
        task->failure = string_format(arena, "%s: %s", task->witness.file->name, reading.error);
    }

    Map discrepancies = {0};
    for (size_t next = 0; !reading.error && next < task->witness.questions.count; next++) {
        Question *question = task->witness.questions.items[next];
        const StandaloneHeader *header = header_of(resolver, question);
        Discrepancy *discrepancy =
            map_value(&discrepancies, &scratch, POINTER_KEY(header), sizeof(Discrepancy));
        if (!discrepancy->header) {
            *discrepancy = compare_bindings(&scratch, header, &reading);
        }
        find_ruling(question, arena, discrepancy, &reading);
    }
    progress_tell(resolver->run->settings->progress, "resolving", ++resolver->done,
                  resolver->tasks.count);
}

// Leaves a witness the questions that it may still answer. It says nothing more about a header that
// is known to differ in it.
static void keep_open_questions(Resolver *resolver, Witness *witness)
{
    SCOPED_ARENA scratch = {0};
    Map differing = {0};
    vec_each (question, &witness->questions) {
        if ((*question)->entry.ruling == RULING_USED) {
            map_add(&differing, &scratch, POINTER_KEY(header_of(resolver, *question)));
        }
        (*question)->is_assigned = false;
    }
    vec_keep(question, &witness->questions,
             !(*question)->is_settled &&
                 !map_get(&differing, POINTER_KEY(header_of(resolver, *question))));
}

static size_t count_unassigned(const Witness *witness)
{
    return vec_sum(question, &witness->questions, !(*question)->is_assigned);
}

// Greedily makes tasks of witnesses until each open question has one, and takes away those
// witnesses' questions. A count can only fall, so it is made again only when it could still be the
// best.
static void choose_tasks(Resolver *resolver, const WitnessList *witnesses)
{
    size_t *counts = arena_array(resolver->arena, size_t, witnesses->count + 1);
    for (size_t index = 0; index < witnesses->count; index++) {
        keep_open_questions(resolver, witnesses->items[index]);
        counts[index] = witnesses->items[index]->questions.count;
    }

    resolver->tasks.count = 0;
    for (;;) {
        size_t best = witnesses->count;
        for (size_t index = 0; index < witnesses->count; index++) {
            if (counts[index] > counts[best]) {
                counts[index] = count_unassigned(witnesses->items[index]);
                best = counts[index] > counts[best] ? index : best;
            }
        }
        if (best == witnesses->count) {
            return;
        }

        Witness chosen = *witnesses->items[best];
        witnesses->items[best]->questions = (QuestionList){0};
        vec_keep(question, &chosen.questions, !(*question)->is_assigned);
        vec_each (question, &chosen.questions) {
            (*question)->is_assigned = true;
        }
        vec_push(resolver->arena, &resolver->tasks, (WitnessTask){chosen});
    }
}

// A header is quicker to parse than a source, and wins a tie.
static int compare_witnesses(const void *left_item, const void *right_item)
{
    const File *left = (*(Witness *const *)left_item)->file;
    const File *right = (*(Witness *const *)right_item)->file;
    int order = ORDER_OF(file_kind_is_source(left->kind), file_kind_is_source(right->kind));
    return order != 0 ? order : strcmp(left->name, right->name);
}

// Puts rulings in the lock for the questions that it lacks.
static void ask_clang(Resolution *resolution, Resolver *resolver, Questions *questions)
{
    const RunSettings *settings = resolver->run->settings;
    vec_each (question, &questions->all) {
        (*question)->is_settled = lock_find(settings->policy->lock, (*question)->entry.digest);
        if (!(*question)->is_settled) {
            header_of(resolver, *question);
        }
    }
    parallel_for(resolver->headers.count, settings->threads, parse_header, resolver);
    resolution->parses = resolver->headers.count;

    const char *failure = NULL;
    vec_sort(&questions->witnesses, compare_witnesses);
    for (unsigned round = 0; round < MOST_ROUNDS; round++) {
        choose_tasks(resolver, &questions->witnesses);
        resolver->done = 0;
        parallel_for(resolver->tasks.count, settings->threads, parse_witness, resolver);
        resolution->parses += resolver->tasks.count;
        const WitnessTask *failed = vec_find(task, &resolver->tasks, task->failure);
        failure = failed ? failed->failure : failure;
    }

    vec_each (question, &questions->all) {
        if ((*question)->entry.ruling != RULING_NONE) {
            lock_put(settings->policy->lock, (*question)->entry);
            resolution->rulings++;
        } else if (!(*question)->is_settled && !resolution->failure) {
            resolution->failure = string_clone(settings->tree->arena, failure);
        }
    }
}

// The cache has the rulings of the last run, which may have written no lock file.
static size_t recall_rulings(Lock *lock, Arena *arena, const char *path, const Questions *questions)
{
    Lock cached = {arena};
    Text text;
    if (!cache_load(&text, arena, path) || lock_parse(&cached, text, IGNORE_ERROR) != 0) {
        return 0;
    }
    size_t count = 0;
    vec_each (question, &questions->all) {
        const LockEntry *entry = lock_find(&cached, (*question)->entry.digest);
        if (entry && !lock_find(lock, entry->digest)) {
            lock_put(lock, *entry);
            count++;
        }
    }
    return count;
}

Resolution resolve_doubts(Run *run, Policy *policy, const Libclang *libclang)
{
    const RunSettings *settings = run->settings;
    Questions questions = {.lock = PTHREAD_MUTEX_INITIALIZER};

    // A source that is taken from an earlier analysis would ask no questions.
    run->histories = NULL;
    policy->questions = &questions;
    run_survey(run);
    policy->questions = NULL;

    Arena *arena = &questions.arena;
    const char *path =
        cache_path(arena, settings->cache, CACHE_RULINGS, text_of(settings->tree->root));
    Resolution resolution = {questions.all.count,
                             recall_rulings(policy->lock, arena, path, &questions)};
    Resolver resolver = {arena, arena_array(arena, Arena, settings->threads), run, libclang};
    ask_clang(&resolution, &resolver, &questions);
    if (resolution.parses > 0) {
        cache_store(arena, path, lock_render(arena, policy->lock, "\n"));
    }
    vec_each (question, &questions.all) {
        LockEntry *entry = lock_find(policy->lock, (*question)->entry.digest);
        if (entry) {
            entry->is_current = true;
        }
    }

    for (unsigned thread = 0; thread < settings->threads; thread++) {
        arena_free(&resolver.arenas[thread]);
    }
    arena_free(arena);
    return resolution;
}
