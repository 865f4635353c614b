// Finds a recorded passage that holds in the preprocessor's present state, or has one recorded.
#include "rewrite/pp/preprocessor.h"

// A file that is read under ever new macros, like an X-macro table, must not slow every look-up.
enum { MOST_PASSAGES_TRIED = 48 };

static bool query_holds(Preprocessor *preprocessor, const Query *query)
{
    const Setup *setup = preprocessor->setup;
    if (!query->question) {
        const Found *includer = preprocessor->current.found;
        return query->file ==
               search_header(preprocessor->worker, setup->search, includer, query->request)->file;
    }

    long answer = 0;
    return toolchain_recall(&answer, setup->toolchain, query->question) && answer == query->answer;
}

// Whether no file has come to define one of the passage's plain names.
static bool plain_names_hold(Passage *passage, unsigned epoch)
{
    if (atomic_load_explicit(&passage->plain_epoch, memory_order_relaxed) == epoch) {
        return true;
    }
    if (vec_any(plain, &passage->plain, plain->name->macro_slot != SLOT_PLAIN)) {
        return false;
    }
    atomic_store_explicit(&passage->plain_epoch, epoch, memory_order_relaxed);
    return true;
}

static bool holds(Preprocessor *preprocessor, Passage *passage)
{
    if (passage->scope != preprocessor->scope ||
        (passage->lacks_uses && !preprocessor_skips_uses(preprocessor))) {
        return false;
    }
    if (vec_any(read, &passage->reads,
                preprocessor_macro(preprocessor, read->slot) != read->value)) {
        return false;
    }
    if (passage->extras &&
        vec_any(query, &passage->extras->queries, !query_holds(preprocessor, query))) {
        return false;
    }
    return plain_names_hold(passage, preprocessor->worker->engine->slots.epoch);
}

const Passage *preprocessor_read_passage(Preprocessor *preprocessor, Checkpoint *checkpoint)
{
    Passage *passage = checkpoint->passages;
    for (unsigned tried = 0; passage && tried < MOST_PASSAGES_TRIED; tried++) {
        if (holds(preprocessor, passage)) {
            preprocessor_write_all(preprocessor, &passage->writes);
            return passage;
        }
        passage = passage->older;
    }

    passage = passage_record(preprocessor, checkpoint);
    passage->older = checkpoint->passages;
    while (passage->is_reusable &&
           !atomic_compare_exchange_weak(&checkpoint->passages, &passage->older, passage)) {
    }
    return passage;
}
