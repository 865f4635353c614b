// Doubts about what a header uses implicitly: operators, overloads, specializations, and the
// definitions of classes that it only declares.
//
// Each self-contained header is searched once for each declaration, with what it includes itself. A
// source then has a list of uses for each header, and a unit only has to compare their order. The
// other headers are searched together, with the whole unit that they are in.
#include "rules/dependency/implicit_use.h"

// An implicit use, with the source's declaration that it would find.
typedef struct {
    ImplicitUse use;
    NameEntry supplier;
    const Candidate *candidate; // NULL for the definition of a class
    bool is_supplier_first;
} BoundUse;

typedef VEC(BoundUse) BoundUseList;

// What is known of one header in one source.
typedef struct {
    const Unit *unit;
    bool needs_includer; // alone, its own text is different or lacks a name
    bool is_examined;
    bool is_self_contained; // no header in its unit needs its includer
    BoundUseList uses;
} HeaderState;

typedef struct {
    SearchedFiles searched;
    uint64_t identity; // for the memos; equal for the same files in the same text
    bool is_one_header;
    uint32_t unit_step;   // where the code of the files starts in the unit
    uint32_t source_step; // where it starts in the source
    BoundUseList found;
} ImplicitUseSearch;

// A large project has many setups, in most of which a header reads alike. So the unit is taken from
// the first setup in which the header alone reads as it does at this inclusion.
static const Unit *shared_unit(RuleContext *context, File *header, const Inclusion *inclusion)
{
    Map *first_setups = &context->memory->first_setups;
    const Setup *setup = context->textual->setup;
    const uint64_t key[] = {(uintptr_t)setup->toolchain, inclusion ? inclusion->closure : 0};
    const Setup *first = map_get(first_setups, KEY_OF(key));
    const Unit *unit = unit_for(context->worker, &(Found){header, header->folder},
                                first ? first : setup, MODE_TEXTUAL);
    if (!first && unit->translation.inclusions.items[0].closure == key[1]) {
        map_put(first_setups, &context->worker->arena, KEY_OF(key), (void *)setup);
    }
    return unit;
}

static HeaderState *state_of(RuleContext *context, File *header)
{
    HeaderState *state = pointer_map_find(&context->headers, header)->pointer;
    if (state) {
        return state;
    }
    state = arena_new(context->arena, HeaderState);
    pointer_map_add(&context->headers, context->arena, header)->pointer = state;

    int32_t index = reference_inclusion(&context->reference, header);
    const Inclusion *inclusion =
        index == NO_INCLUSION ? NULL : &context->textual->inclusions.items[index];
    state->unit = shared_unit(context, header, inclusion);
    const UnitFacts *facts = unit_facts(context, state->unit);
    state->needs_includer =
        !inclusion ||
        inclusion->signature != state->unit->translation.inclusions.items[0].signature ||
        vec_any(need, &facts->needs,
                need->passage->file == header && !need->use->is_member &&
                    !(need->use->in_template && (need->use->qualifier || need->use->is_call)) &&
                    find_supplier(context, facts, need));
    return state;
}

// Whether the declaration and the searched code come in the same order in every translation. That
// holds for a header's own declarations, and for those that it includes before its code.
static bool has_fixed_order(const ImplicitUseSearch *search, const NameEntry *entry, uint32_t step)
{
    const UnitText *text = search->searched.text;
    const File *file = entry->passage->file;
    const PointerCell *included = pointer_map_find(&text->files, file);
    if (file == text->alone->main_file) {
        return search->is_one_header;
    }
    return included->key && included->number <= search->unit_step && step < search->source_step &&
           !names_file_reaches(text->names, file, text->alone->main_file);
}

// The declarations of a source file serve only that source, so their uses are not remembered.
static ImplicitUseList remember(const ImplicitUseSearch *search, const NameEntry *supplier,
                                uint64_t topic, ImplicitUseList uses)
{
    static const ImplicitUseList NONE = {0};
    if (file_kind_is_source(supplier->passage->file->kind)) {
        return uses;
    }
    RuleContext *context = search->searched.context;
    Arena *arena = &context->worker->arena;
    ImplicitUseList *kept = uses.count > 0 ? arena_new(arena, ImplicitUseList) : NULL;
    if (kept) {
        vec_copy(arena, kept, &uses);
    }
    const ImplicitUseList *first =
        context_remember(context, search->identity, topic, kept ? kept : &NONE);
    return *first;
}

static void bind_use(ImplicitUseSearch *search, const ImplicitUse *use, NameEntry supplier,
                     const Candidate *candidate)
{
    const NameTable *names = search->searched.text->names;
    uint32_t step = names_step_of_text(names, use->passage);
    Use name = {supplier.declaration->name, .space = use->space};
    if (step != NO_STEP &&
        (!use->needs_visibility || names_sees(names, &name, &supplier, LAST_STEP))) {
        BoundUse bound = {*use, supplier, candidate, names_step(names, supplier.passage) < step};
        vec_push(search->searched.context->arena, &search->found, bound);
    }
}

static void search_for_group(ImplicitUseSearch *search, const CandidateGroup *group)
{
    RuleContext *context = search->searched.context;
    const UnitText *text = search->searched.text;
    const Candidate *first = &context_candidates(context)->all.items[group->first];
    if (has_fixed_order(search, &first->entry, first->step)) {
        return;
    }

    const ImplicitUseList *known = context_recall(context, search->identity, group->identity);
    ImplicitUseList uses = {0};
    bool is_new = !known && (first->entry.passage->in_tree || !unit_text_has(text, &first->entry));
    for (uint32_t index = 0; is_new && index < group->count; index++) {
        vec_each_of (use, uses_of_candidate(&search->searched, first + index)) {
            use->candidate = index;
            vec_push(text->arena, &uses, *use);
        }
    }

    uses = known ? *known : remember(search, &first->entry, group->identity, uses);
    vec_each (use, &uses) {
        bind_use(search, use, first[use->candidate].entry, first + use->candidate);
    }
}

// A source instantiates at its end, so a definition after the include counts too.
static void search_for_class(ImplicitUseSearch *search, const Declaration *forward)
{
    const NameTable *names = search->searched.text->names;
    const NameEntry *definition = names_definition_of(names, forward);
    if (!definition ||
        has_fixed_order(search, definition, names_step(names, definition->passage))) {
        return;
    }

    uint64_t topic = (uintptr_t)definition->declaration;
    const ImplicitUseList *known =
        context_recall(search->searched.context, search->identity, topic);
    ImplicitUseList uses =
        known ? *known
              : remember(search, definition, topic, uses_of_class(&search->searched, definition));
    vec_each (use, &uses) {
        bind_use(search, use, *definition, NULL);
    }
}

static BoundUseList find_uses(RuleContext *context, const Unit *unit, UnitText *text,
                              const FileList *files)
{
    const Candidates *candidates = context_candidates(context);
    ImplicitUseSearch search = {{context, text},
                                hash_combine(text->identity, candidates->third_party_identity),
                                state_of(context, unit->file)->is_self_contained,
                                NO_STEP,
                                NO_STEP};
    vec_each (file, files) {
        pointer_map_add(&search.searched.files, text->arena, *file);
        search.identity = hash_combine(search.identity, (uintptr_t)*file);
    }
    steps_each (step, passage, text->alone) {
        if (passage->in_tree && passage->referrers.count > 0 &&
            pointer_map_has(&search.searched.files, passage->file)) {
            uint32_t source_step = names_step_of_text(text->names, passage);
            search.source_step = MIN(search.source_step, source_step);
            search.unit_step = MIN(search.unit_step, step);
        }
    }
    if (search.source_step == NO_STEP) {
        return search.found;
    }

    const UnitFacts *facts = unit_facts(context, unit);
    vec_each (group, &candidates->groups) {
        search_for_group(&search, group);
    }
    vec_each (forward, &facts->forward_classes) {
        search_for_class(&search, *forward);
    }
    return search.found;
}

// Adds the header with its fragments, and with the headers in it that have no guard.
static void add_parts(FileList *files, Arena *arena, const Translation *translation,
                      const Inclusion *header)
{
    const Inclusion *end = translation->inclusions.items + translation->inclusions.count;
    for (const Inclusion *part = header;
         part < end && (part == header || part->first_step < header->end_step); part++) {
        if (whole_header_at(translation, part) == header) {
            vec_push(arena, files, part->file);
        }
    }
}

static const HeaderState *examine(RuleContext *context, File *header)
{
    HeaderState *state = state_of(context, header);
    if (state->is_examined) {
        return state;
    }

    const Translation *alone = &state->unit->translation;
    state->is_examined = true;
    state->is_self_contained = !vec_any(each, &alone->inclusions,
                                        whole_header_at(alone, each) == each &&
                                            state_of(context, each->file)->needs_includer);
    if (state->is_self_contained) {
        SCOPED_ARENA scratch = {0};
        UnitText *text = arena_new(&scratch, UnitText);
        *text = unit_text_of(&scratch, context_source_names(context), alone);
        FileList files = {0};
        add_parts(&files, &scratch, alone, alone->inclusions.items);
        state->uses = find_uses(context, state->unit, text, &files);
    }
    return state;
}

bool header_may_use(RuleContext *context, File *header, const Candidate *candidate)
{
    const HeaderState *state = examine(context, header);
    return !state->is_self_contained || vec_any(each, &state->uses, each->candidate == candidate);
}

// Whether a unit that has the declaration too has it on the other side of the use. A declaration in
// the file of its key type is used by no file before it, and code that changes places with a type
// does not know that type.
static bool is_swapped(UnitText *text, const BoundUse *bound)
{
    const Candidate *candidate = bound->candidate;
    if (bound->use.kind == IMPLICIT_IN_FUNCTION || !bound->supplier.passage->in_tree) {
        return false;
    }
    const UnitPassage *user = unit_passage(text, bound->use.passage);
    if (!passages_are_swapped(unit_passage(text, bound->supplier.passage), user)) {
        return false;
    }
    return !candidate ||
           ((candidate->has_project_key || (!is_overload(candidate->entry.declaration) &&
                                            bound->use.kind != IMPLICIT_IN_CONSTANT)) &&
            !vec_any(key, &candidate->keys,
                     (*key)->passage->file == candidate->entry.passage->file ||
                         passages_are_swapped(unit_passage(text, (*key)->passage), user)));
}

// Whether the source's use finds a declaration that the unit lacks. What is instantiated at the
// source's end finds even a later one.
static bool is_lost(const BoundUse *bound)
{
    ImplicitUseKind kind = bound->use.kind;
    return bound->is_supplier_first || kind == IMPLICIT_NEEDS_CLASS ||
           ((kind == IMPLICIT_IN_FUNCTION || kind == IMPLICIT_IN_CONSTANT) &&
            bound->candidate->has_project_key);
}

static void raise_doubts(DependencySearch *search, BoundUseList uses)
{
    static const char *const HOW[] = {
        [IMPLICIT_IN_TEMPLATE] =
            "in a template, which in a header unit would not see the includer's declaration of it",
        [IMPLICIT_DIRECT] = LOST,
        [IMPLICIT_IN_FUNCTION] = "through a template, " LOST,
        [IMPLICIT_IN_CONSTANT] = "through a template, " LOST,
        [IMPLICIT_NEEDS_CLASS] = "whose definition only its includer supplies",
        [IMPLICIT_CONVERTS_CLASS] = "whose bases only its includer's definition tells",
    };
    UnitText *text = search->text;
    vec_each (bound, &uses) {
        const Declaration *declaration = bound->supplier.declaration;
        const ImplicitUse *use = &bound->use;
        bool is_own = unit_text_has(text, &bound->supplier);
        if (!search->is_over && (is_own ? is_swapped(text, bound) : is_lost(bound)) &&
            !(bound->candidate && unit_redeclares(text, declaration))) {
            raise_doubt(search,
                        (Dependency){bound->supplier, use->passage, use->offset,
                                     declaration->name->name, is_own ? SWAPPED : HOW[use->kind]});
        }
    }
}

void find_implicit_dependencies(DependencySearch *search)
{
    UnitText *text = search->text;
    FileList others = {0};
    vec_each (inclusion, &text->alone->inclusions) {
        if (search->is_over || !inclusion->file->in_tree ||
            whole_header_at(text->alone, inclusion) != inclusion) {
            continue;
        }
        const HeaderState *header = examine(search->context, inclusion->file);
        if (header->is_self_contained) {
            raise_doubts(search, header->uses);
        } else {
            add_parts(&others, text->arena, text->alone, inclusion);
        }
    }
    if (!search->is_over && others.count > 0) {
        raise_doubts(search, find_uses(search->context, search->unit, text, &others));
    }
}
