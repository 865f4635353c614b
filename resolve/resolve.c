// A doubt is unfounded if its header has the same bindings alone as in some source that has the
// declaration. Each header is parsed alone once, and then as few witnesses as have all the doubts.
//
// Where a header does differ, all its doubts in that witness are suspect. Those whose declarations
// the difference does not name get another witness, without the ones that it does.
#include "resolve/resolve.h"

#include "resolve/reading.h"
#include "rewrite/base/cache.h"
#include "rewrite/base/parallel.h"
#include "rewrite/base/path.h"

#include <string.h>

enum { MOST_ROUNDS = 3 };

// A header, read alone.
typedef struct {
    const Question *first;
    VEC(BoundCode) bindings; // without their homes
    const char *obstacle;    // to any comparison, or NULL
} Alone;

// What is known so far of the answer to a question.
typedef struct {
    Question *question;
    Alone *alone;
    Ruling ruling;
    const char *reason;
    bool is_final;
    bool is_assigned; // in this round
} Answer;

typedef VEC(Answer *) AnswerList;

// A witness, and the questions that it is to answer.
typedef struct {
    const Witness *witness;
    AnswerList answers;
    const char *failure;
} Hearing;

typedef VEC(Hearing) HearingList;

typedef struct {
    Arena *arena;
    Arena *arenas; // one a thread
    const Run *run;
    const Libclang *libclang;
    VEC(Alone *) headers;
    HearingList hearings; // of this round
    atomic_size_t done;
} Resolver;

static void read_alone(void *context, size_t index, unsigned thread)
{
    Resolver *resolver = context;
    Alone *alone = resolver->headers.items[index];
    Arena *arena = &resolver->arenas[thread];
    Arena scratch = {0};
    File *header = alone->first->header;
    ReadingRequest request = {
        resolver->libclang, resolver->run->analysis, header, alone->first->setup, {&header, 1}};
    ClangReading reading =
        read_with_clang(&scratch, &resolver->run->engine->workers[thread], &request);
    if (reading.error) {
        alone->obstacle =
            string_format(arena, "the header does not compile alone: %s", reading.error);
    } else if (reading.digest != alone->first->header_digest) {
        alone->obstacle = "the header is preprocessed otherwise alone";
    }
    vec_reserve(arena, &alone->bindings, reading.bindings.all.count);
    Map names = {0};
    vec_each (each, &reading.bindings.all) {
        const BoundCode *code = *each;
        const char **name =
            (const char **)map_value(&names, &scratch, POINTER_KEY(code->path), sizeof(char *));
        *name = *name ? *name : string_clone(arena, path_name(code->path));
        vec_push(arena, &alone->bindings, (BoundCode){code->id, code->meaning, *name, code->line});
    }
    arena_free(&scratch);
    progress_tell(resolver->run->settings->progress, "parsing headers", ++resolver->done,
                  resolver->headers.count);
}

// How a header in a witness differs from the header alone.
typedef struct {
    bool is_compared;
    const BoundCode *first; // that differs, or NULL
    Map homes;              // the files that its differing declarations name
} Discrepancy;

static void add_homes(Discrepancy *discrepancy, Arena *arena, const BoundCode *binding)
{
    vec_each (home, &binding->homes) {
        map_add(&discrepancy->homes, arena, text_of(*home));
    }
}

// A declaration that does not compile alone may have no binding there.
static Discrepancy compare(Arena *arena, const Alone *alone, const ClangReading *reading)
{
    Discrepancy discrepancy = {true};
    Map ids = {0};
    vec_each (expected, &alone->bindings) {
        const BoundCode *found = map_get(&reading->bindings.by_id, KEY_OF(expected->id));
        while (found && found->twin && found->meaning != expected->meaning) {
            found = found->twin;
        }
        if (!discrepancy.first && (!found || found->meaning != expected->meaning)) {
            discrepancy.first = expected;
        }
        if (found && found->meaning != expected->meaning) {
            add_homes(&discrepancy, arena, found);
        }
        map_add(&ids, arena, KEY_OF(expected->id));
    }
    vec_each (found, &reading->bindings.all) {
        if (alone->obstacle && (*found)->is_written && !map_get(&ids, KEY_OF((*found)->id)) &&
            string_equal((*found)->path, alone->first->header->path)) {
            add_homes(&discrepancy, arena, *found);
        }
    }
    return discrepancy;
}

static bool is_taken_along(const Question *question, const ClangReading *reading)
{
    const StringList *parts = map_get(&reading->parts, POINTER_KEY(question->header));
    return question->needs_sight &&
           vec_any(path, parts,
                   bindings_have_candidate(&reading->bindings, *path, question->entry.name,
                                           question->is_directive ? NULL : question->home->path));
}

static void rule(Answer *answer, Arena *arena, const Discrepancy *discrepancy,
                 const ClangReading *reading)
{
    const Question *question = answer->question;
    answer->ruling = RULING_OPEN;
    answer->is_final = true;
    if (map_get(&discrepancy->homes, text_of(question->home->path))) {
        answer->ruling = RULING_USED;
    } else if (answer->alone->obstacle) {
        answer->reason = answer->alone->obstacle;
    } else if (is_taken_along(question, reading)) {
        answer->reason = "it depends on how each source instantiates a template";
    } else if (discrepancy->first) {
        answer->reason = string_format(
            arena, "%s:%u means something else with the header alone, perhaps for another reason",
            discrepancy->first->path, discrepancy->first->line);
        answer->is_final = false;
    } else {
        answer->ruling = RULING_UNUSED;
    }
    answer->reason = answer->ruling == RULING_OPEN ? answer->reason : NULL;
}

static void hear(void *context, size_t index, unsigned thread)
{
    Resolver *resolver = context;
    Hearing *hearing = &resolver->hearings.items[index];
    const Witness *witness = hearing->witness;
    Arena scratch = {0};
    ReadingRequest request = {resolver->libclang, resolver->run->analysis, witness->file,
                              witness->setup};
    vec_each (answer, &hearing->answers) {
        vec_push(&scratch, &request.headers, (*answer)->question->header);
    }
    ClangReading reading =
        read_with_clang(&scratch, &resolver->run->engine->workers[thread], &request);
    if (reading.error) {
        hearing->failure =
            string_format(&resolver->arenas[thread], "%s: %s", witness->file->name, reading.error);
    }

    Map discrepancies = {0};
    for (size_t next = 0; !reading.error && next < hearing->answers.count; next++) {
        Answer *answer = hearing->answers.items[next];
        Discrepancy *discrepancy =
            map_value(&discrepancies, &scratch, POINTER_KEY(answer->alone), sizeof(Discrepancy));
        if (!discrepancy->is_compared) {
            *discrepancy = compare(&scratch, answer->alone, &reading);
        }
        rule(answer, &resolver->arenas[thread], discrepancy, &reading);
    }
    arena_free(&scratch);
    progress_tell(resolver->run->settings->progress, "resolving", ++resolver->done,
                  resolver->hearings.count);
}

// A header that is known to differ in a witness has nothing more to learn from it.
static void drop_spoiled(Hearing *hearing)
{
    Arena scratch = {0};
    Map spoiled = {0};
    vec_each (answer, &hearing->answers) {
        if ((*answer)->ruling == RULING_USED) {
            map_add(&spoiled, &scratch, POINTER_KEY((*answer)->alone));
        }
        (*answer)->is_assigned = false;
    }
    vec_keep(answer, &hearing->answers,
             !(*answer)->is_final && !map_get(&spoiled, POINTER_KEY((*answer)->alone)));
    arena_free(&scratch);
}

static size_t count_unassigned(const Hearing *hearing)
{
    size_t count = 0;
    vec_each (answer, &hearing->answers) {
        count += !(*answer)->is_assigned;
    }
    return count;
}

// Greedily takes witnesses from `unheard` until each open question has one. A count can only fall,
// so it is made again only when it could still be the best.
static HearingList choose_hearings(Arena *arena, HearingList *unheard)
{
    HearingList chosen = {0};
    size_t *counts = arena_array(arena, size_t, unheard->count + 1);
    vec_each (hearing, unheard) {
        drop_spoiled(hearing);
        counts[hearing - unheard->items] = hearing->answers.count;
    }
    for (;;) {
        size_t best = unheard->count;
        for (size_t index = 0; index < unheard->count; index++) {
            if (counts[index] > counts[best]) {
                counts[index] = count_unassigned(&unheard->items[index]);
                best = counts[index] > counts[best] ? index : best;
            }
        }
        if (best == unheard->count) {
            return chosen;
        }

        Hearing hearing = unheard->items[best];
        unheard->items[best].answers = (AnswerList){0};
        vec_keep(answer, &hearing.answers, !(*answer)->is_assigned);
        vec_each (answer, &hearing.answers) {
            (*answer)->is_assigned = true;
        }
        vec_push(arena, &chosen, hearing);
    }
}

// A header is quicker to parse than a source, and wins a tie.
static int compare_hearings(const void *left_item, const void *right_item)
{
    const File *left = ((const Hearing *)left_item)->witness->file;
    const File *right = ((const Hearing *)right_item)->witness->file;
    int order = ORDER_OF(file_kind_is_source(left->kind), file_kind_is_source(right->kind));
    return order != 0 ? order : strcmp(left->name, right->name);
}

static Answer *new_answer(Resolver *resolver, Map *headers, Question *question)
{
    const uint64_t key[] = {(uintptr_t)question->header, question->header_digest};
    Alone *alone = map_value(headers, resolver->arena, KEY_OF(key), sizeof(Alone));
    if (!alone->first) {
        alone->first = question;
        vec_push(resolver->arena, &resolver->headers, alone);
    }
    return arena_copy(resolver->arena, &(Answer){question, alone}, sizeof(Answer));
}

// Each witness with all that it could answer. `answers` takes the questions that the lock lacks.
static HearingList list_hearings(AnswerList *answers, Resolver *resolver,
                                 const Questions *questions)
{
    Arena *arena = resolver->arena;
    Map headers = {0};
    PointerMap by_question = pointer_map_new(arena, questions->all.count);
    vec_each (question, &questions->all) {
        if (!lock_find(resolver->run->settings->policy->lock, (*question)->entry.digest)) {
            vec_push(arena, answers, new_answer(resolver, &headers, *question));
            pointer_map_add(&by_question, arena, *question)->pointer = vec_last(answers);
        }
    }

    HearingList hearings = {0};
    vec_each (witness, &questions->witnesses) {
        Hearing hearing = {*witness};
        vec_reserve(arena, &hearing.answers, (*witness)->questions.count);
        vec_each (question, &(*witness)->questions) {
            vec_push(arena, &hearing.answers, pointer_map_find(&by_question, *question)->pointer);
        }
        vec_keep(answer, &hearing.answers, *answer != NULL);
        vec_push(arena, &hearings, hearing);
    }
    vec_sort(&hearings, compare_hearings);
    return hearings;
}

static void ask_clang(Resolution *resolution, Resolver *resolver, const Questions *questions)
{
    const RunSettings *settings = resolver->run->settings;
    AnswerList answers = {0};
    HearingList unheard = list_hearings(&answers, resolver, questions);
    parallel_for(resolver->headers.count, settings->threads, read_alone, resolver);
    resolution->parses = resolver->headers.count;

    const char *failure = NULL;
    for (unsigned round = 0; round < MOST_ROUNDS; round++) {
        resolver->hearings = choose_hearings(resolver->arena, &unheard);
        resolver->done = 0;
        parallel_for(resolver->hearings.count, settings->threads, hear, resolver);
        resolution->parses += resolver->hearings.count;
        const Hearing *failed = vec_find(each, &resolver->hearings, each->failure);
        failure = failed ? failed->failure : failure;
    }

    vec_each (answer, &answers) {
        LockEntry entry = (*answer)->question->entry;
        entry.ruling = (*answer)->ruling;
        entry.reason = (*answer)->reason;
        if (entry.ruling != RULING_NONE) {
            lock_put(settings->policy->lock, entry);
            resolution->rulings++;
        } else if (!resolution->failure) {
            resolution->failure = string_clone(settings->tree->arena, failure);
        }
    }
}

// The cache has the rulings of the last run, which may have written no lock file.
static size_t recall_rulings(Lock *lock, Arena *arena, const char *path, const Questions *questions)
{
    Lock cached = {arena};
    Text text;
    Error ignored;
    if (!cache_load(&text, arena, path) || lock_parse(&cached, text, &ignored) != 0) {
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
    Questions questions;
    questions_start(&questions);

    // What an earlier analysis has remembered would ask no questions.
    run->histories = NULL;
    policy->questions = &questions;
    run_survey(run);
    policy->questions = NULL;

    Arena arena = {0};
    const char *path =
        cache_path(&arena, settings->cache, CACHE_RULINGS, text_of(settings->tree->root));
    Resolution resolution = {questions.all.count,
                             recall_rulings(policy->lock, &arena, path, &questions)};
    Resolver resolver = {&arena, arena_array(&arena, Arena, settings->threads), run, libclang};
    ask_clang(&resolution, &resolver, &questions);
    if (resolution.parses > 0) {
        cache_store(&arena, path, lock_render(&arena, policy->lock, "\n"));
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
    arena_free(&arena);
    questions_free(&questions);
    return resolution;
}
