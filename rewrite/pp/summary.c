// Which nested headers are skipped depends on all that came before, so a summary is shelved under
// the set of system headers that the translation has had. That is only a guess at which one holds:
// each is checked in full.
//
// The project has no part in a summary. None is made of a reading that reaches a project file or
// sees a project macro, because the rules must know just where that happened.
#include "rewrite/pp/summary.h"

#include "rewrite/base/limits.h"

enum {
    SUMMARIES_PER_SHELF = 4,
    MOST_SPOILED_DRAFTS = 4,                   // for one shelf
    DEEPEST_SUMMARY = LIMIT_INCLUDE_DEPTH / 2, // which is also the deepest place for one
};

// The state of a macro before the header.
typedef struct {
    const Macro *value;
    uint32_t slot;
    bool is_undefined_unread; // then any will do that is not the project's
} Premise;

typedef struct {
    File *file;
    bool was_once;
    bool becomes_once;
    bool is_read;
} Visit;

typedef struct {
    VEC(Premise) premises;
    VEC(Visit) visits; // each file that it found, in order
    PassageList steps;
    MacroList writes;
    PragmaList pragmas;
    const Scope *end_scope;
    bool has_text;
    size_t includes;
    atomic_uint plain_epoch;
} Summary;

typedef struct {
    _Atomic(Summary *) summaries[SUMMARIES_PER_SHELF];
    atomic_uint added;
    atomic_uint spoiled;
} Shelf;

typedef struct {
    uint32_t draft; // the number of the last one that met it
    uint32_t visit;
} FileMark;

struct Draft {
    Summary summary; // its lists are used again by the next draft
    Shelf *shelf;
    uint64_t digest; // equal for drafts that would make the same summary
    unsigned depth;
    size_t incidents;
    bool is_spoiled;
    size_t open_pushes;

    uint32_t number;
    VEC(uint32_t) slots_met; // the number of the last draft that met each
    VEC(FileMark) files_met; // by id
};

// What a summary has no way to do again.
static size_t count_incidents(const Translation *translation)
{
    return translation->faults.count + translation->sites.count;
}

// The same for two includes whose nested includes and questions get the same answers.
static uint64_t identity_of(const Machine *machine, const Found *header)
{
    const Setup *setup = machine->result->setup;
    const uintptr_t words[] = {(uintptr_t)header->file,     (uintptr_t)header->folder,
                               header->next_start,          (uintptr_t)setup->search,
                               (uintptr_t)setup->toolchain, (uintptr_t)machine->scope};
    return text_hash(KEY_OF(words));
}

static bool plain_names_hold(Summary *summary, const Slots *slots)
{
    unsigned epoch = slots->epoch;
    if (summary->plain_epoch == epoch) {
        return true;
    }

    if (vec_any(passage, &summary->steps, !passage_plain_names_hold(*passage, slots))) {
        return false;
    }
    summary->plain_epoch = epoch;
    return true;
}

static bool holds(Machine *machine, Summary *summary)
{
    vec_each (premise, &summary->premises) {
        const Macro *value = machine_macro(machine, premise->slot);
        if (value != premise->value &&
            (!premise->is_undefined_unread || macro_is_projects(value))) {
            return false;
        }
    }
    return !vec_any(visit, &summary->visits,
                    machine_is_once(machine, visit->file) != visit->was_once) &&
           machine->includes + summary->includes < LIMIT_INCLUDES &&
           plain_names_hold(summary, &machine->worker->engine->slots);
}

static void replay(Machine *machine, const Summary *summary)
{
    Arena *job = &machine->worker->job;
    Translation *result = machine->result;
    vec_each (visit, &summary->visits) {
        FileState *state = machine_list_file(machine, visit->file);
        state->is_read |= visit->is_read;
        state->is_once |= visit->becomes_once;
        result->has_once_files |= visit->becomes_once;
    }
    vec_each (pragma, &summary->pragmas) {
        pragma_apply(&machine->pragmas, job, *pragma);
    }

    machine_write_all(machine, &summary->writes);
    vec_append(job, &result->steps, &summary->steps);
    machine->scope = summary->end_scope;
    machine->has_declarations |= summary->has_text;
    machine->includes += summary->includes;
}

static void start_draft(Machine *machine, const Reading *includer, Shelf *shelf, uint64_t identity)
{
    Worker *worker = machine->worker;
    if (!machine->spare_draft) {
        machine->spare_draft = arena_new(&worker->arena, Draft);
    }

    Draft *draft = machine->draft = machine->spare_draft;
    Summary *summary = &draft->summary;
    summary->premises.count = summary->visits.count = summary->steps.count = 0;
    summary->writes.count = summary->pragmas.count = 0;
    summary->has_text = false;
    summary->includes = machine->includes;
    summary->plain_epoch = worker->engine->slots.epoch;
    draft->shelf = shelf;
    draft->digest = identity;
    draft->depth = includer->depth;
    draft->incidents = count_incidents(machine->result);
    draft->is_spoiled = false;
    draft->open_pushes = 0;
    draft->number++;
}

bool summary_replay(Machine *machine, const Reading *includer, const Found *header)
{
    if (includer->depth >= DEEPEST_SUMMARY) {
        return false;
    }

    Worker *worker = machine->worker;
    uint64_t identity = identity_of(machine, header);
    const uint64_t key[] = {identity, machine->headers_had};
    machine->headers_had += text_hash(POINTER_KEY(header->file));

    // What happens once is not worth a summary.
    Shelf *shelf = shared_map_get(&worker->engine->summaries, KEY_OF(key));
    if (!shelf) {
        shared_map_add(&worker->engine->summaries, &worker->summaries, KEY_OF(key),
                       arena_new(&worker->summaries, Shelf));
        return false;
    }

    for (size_t index = 0; index < SUMMARIES_PER_SHELF; index++) {
        Summary *summary = shelf->summaries[index];
        if (summary && holds(machine, summary)) {
            replay(machine, summary);
            return true;
        }
    }
    if (shelf->spoiled < MOST_SPOILED_DRAFTS) {
        start_draft(machine, includer, shelf, identity);
        draft_note_found(machine, header->file);
    }
    return false;
}

// Files a summary, or finds its equal: many sets of earlier headers lead to one.
static Summary *keep_summary(Worker *worker, const Draft *draft)
{
    Summary *summary = shared_map_get(&worker->engine->summaries, KEY_OF(draft->digest));
    if (summary) {
        return summary;
    }

    Arena *arena = &worker->summaries;
    summary = arena_copy(arena, &draft->summary, sizeof(Summary));
    vec_copy(arena, &summary->premises, &draft->summary.premises);
    vec_copy(arena, &summary->visits, &draft->summary.visits);
    vec_copy(arena, &summary->steps, &draft->summary.steps);
    vec_copy(arena, &summary->writes, &draft->summary.writes);
    vec_copy(arena, &summary->pragmas, &draft->summary.pragmas);
    return shared_map_add(&worker->engine->summaries, arena, KEY_OF(draft->digest), summary);
}

void summary_finish(Machine *machine)
{
    Draft *draft = machine->draft;
    Shelf *shelf = draft->shelf;
    machine->draft = NULL;
    if (draft->is_spoiled || draft->incidents != count_incidents(machine->result) ||
        machine->includes >= LIMIT_INCLUDES) {
        shelf->spoiled++;
        return;
    }

    draft->summary.end_scope = machine->scope;
    draft->summary.includes = machine->includes - draft->summary.includes;
    shelf->summaries[shelf->added++ % SUMMARIES_PER_SHELF] = keep_summary(machine->worker, draft);
}

// Returns whether the draft meets the slot for the first time.
static bool meet_slot(Machine *machine, uint32_t slot)
{
    Draft *draft = machine->draft;
    vec_extend(&machine->worker->arena, &draft->slots_met, (size_t)slot + 1);
    bool is_first = draft->slots_met.items[slot] != draft->number;
    draft->slots_met.items[slot] = draft->number;
    return is_first;
}

static void add_premise(Machine *machine, Premise premise)
{
    machine->draft->is_spoiled |= macro_is_projects(premise.value);
    if (meet_slot(machine, premise.slot)) {
        vec_push(&machine->worker->arena, &machine->draft->summary.premises, premise);
    }
}

void draft_note_found(Machine *machine, File *file)
{
    Draft *draft = machine->draft;
    Arena *arena = &machine->worker->arena;
    vec_extend(arena, &draft->files_met, (size_t)file->id + 1);
    if (draft->files_met.items[file->id].draft != draft->number) {
        draft->files_met.items[file->id] = (FileMark){draft->number, draft->summary.visits.count};
        Visit visit = {file, machine_is_once(machine, file)};
        vec_push(arena, &draft->summary.visits, visit);
        draft->digest = hash_combine(draft->digest, (uintptr_t)file + visit.was_once);
    }
    draft->is_spoiled |= file->in_tree;
}

static Visit *visit_of(const Draft *draft, const File *file)
{
    return &draft->summary.visits.items[draft->files_met.items[file->id].visit];
}

void draft_note_guard(Machine *machine, uint32_t slot)
{
    const Macro *value = machine_macro(machine, slot);
    add_premise(machine, (Premise){value, slot});
    machine->draft->digest = hash_combine(machine->draft->digest, (uintptr_t)value);
}

void draft_note_reading(Machine *machine, const Reading *reading)
{
    Draft *draft = machine->draft;
    draft->is_spoiled |= reading->depth > draft->depth + DEEPEST_SUMMARY;
    visit_of(draft, reading->found->file)->is_read = true;
}

// An #import depends on whether its file was read before, which no premise says.
static bool can_be_summarised(const Passage *passage)
{
    bool can = passage->is_reusable && !(passage->extras && passage->extras->hidden_import);
    vec_each (action, &passage->actions) {
        can = can && action->kind == ACTION_INCLUDE &&
              file_directive(passage->file, action->directive)->kind != DIRECTIVE_IMPORT;
    }
    return can;
}

// A pop brings back what the push has saved, so the summary depends on that. Only the usual case
// is summarised: libc++ saves min and max in every header, and neither is defined.
static void note_push_or_pop(Machine *machine, const Macro *macro)
{
    Draft *draft = machine->draft;
    if (macro->kind == MACRO_POPPED) {
        draft->is_spoiled |= draft->open_pushes-- == 0;
        return;
    }
    draft->open_pushes++;
    draft->is_spoiled |=
        machine_macro(machine, macro->slot) ||
        vec_any(pushed, &machine->pushed, pushed->push->slot == macro->slot && pushed->value);
    add_premise(machine, (Premise){NULL, macro->slot});
}

void draft_note_passage(Machine *machine, const Passage *passage)
{
    Arena *arena = &machine->worker->arena;
    Draft *draft = machine->draft;
    draft->is_spoiled |= !can_be_summarised(passage);
    draft->digest = hash_combine(draft->digest, (uintptr_t)passage);
    if (draft->is_spoiled || passage->is_empty) {
        return;
    }

    vec_each (read, &passage->reads) {
        add_premise(machine, (Premise){read->value, read->slot});
    }
    vec_each (macro, &passage->writes) {
        if ((*macro)->kind == MACRO_UNDEFINED) {
            add_premise(machine, (Premise){.slot = (*macro)->slot, .is_undefined_unread = true});
        } else if (macro_is_defined(*macro)) {
            meet_slot(machine, (*macro)->slot);
        } else {
            note_push_or_pop(machine, *macro);
        }
    }

    vec_push(arena, &draft->summary.steps, passage);
    vec_append(arena, &draft->summary.writes, &passage->writes);
    if (passage->extras) {
        vec_append(arena, &draft->summary.pragmas, &passage->extras->pragmas);
    }
    draft->summary.has_text |= passage->has_text;
    visit_of(draft, passage->file)->becomes_once |= passage->has_pragma_once;
}
