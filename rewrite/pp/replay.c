// Finds a recorded passage that holds in the machine's present state, or has one recorded.
#include "rewrite/pp/machine.h"

// A file that is read under ever new macros, like an X-macro table, must not slow every look-up.
enum { MOST_PASSAGES_TRIED = 48 };

static bool query_holds(Machine *machine, const Reading *reading, const Query *query)
{
    const Setup *setup = machine->result->setup;
    if (!query->question) {
        return search_header(machine->worker, setup->search, reading->found, query->request)
                   ->file == query->file;
    }

    long answer = 0;
    return toolchain_recall(&answer, setup->toolchain, query->question) && answer == query->answer;
}

static bool holds(Machine *machine, const Reading *reading, const Passage *passage)
{
    if (passage->scope != machine->scope ||
        (passage->lacks_uses && !machine_spares_uses(machine, reading))) {
        return false;
    }
    if (vec_any(read, &passage->reads, machine_macro(machine, read->slot) != read->value)) {
        return false;
    }
    if (passage->extras &&
        vec_any(query, &passage->extras->queries, !query_holds(machine, reading, query))) {
        return false;
    }
    return passage_plain_names_hold(passage, &machine->worker->engine->slots);
}

const Passage *machine_pass(Machine *machine, const Reading *reading, Checkpoint *checkpoint)
{
    Passage *passage = checkpoint->passages;
    for (unsigned tried = 0; passage && tried < MOST_PASSAGES_TRIED; tried++) {
        if (holds(machine, reading, passage)) {
            machine_write_all(machine, &passage->writes);
            return passage;
        }
        passage = passage->older;
    }

    passage = passage_record(machine, reading, checkpoint);
    passage->older = checkpoint->passages;
    while (passage->is_reusable &&
           !atomic_compare_exchange_weak(&checkpoint->passages, &passage->older, passage)) {
    }
    return passage;
}
