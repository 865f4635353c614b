// Doubts about what a header need not name: operators, overloads, specializations, and the
// definitions of classes that it only declares.
//
// Each header is held against each declaration once, with what it includes itself. A source then
// has a list of encounters for each header, and a unit only has to compare their order. Headers
// that lean on their includer are taken together, with the whole unit that they are in.
#include "rules/dependency/contacts.h"

// A contact, with the source's declaration.
typedef struct {
    Contact contact;
    NameEntry supplier;
    const Candidate *candidate; // NULL for the definition of a class
    bool is_supplier_first;
} Encounter;

typedef VEC(Encounter) EncounterList;

// What is known of one header in one source.
typedef struct {
    const Unit *unit;
    bool leans; // its own text is not the same, or not whole, without its includer
    bool is_examined;
    bool stands_alone; // nothing in its unit leans
    EncounterList encounters;
} HeaderState;

// What is remembered of a region and a passage of declarations.
typedef struct {
    Contact contact;
    uint32_t candidate; // among those of the passage
} KnownContact;

typedef VEC(KnownContact) KnownContacts;

typedef struct {
    Region region;
    bool is_one_header;
    uint32_t own_step;    // at which its code starts in the unit
    uint32_t source_step; // and in the source
    EncounterList encounters;
} Search;

static bool is_whole(const Translation *translation, const Inclusion *inclusion)
{
    return whole_header_at(translation, inclusion) == inclusion;
}

// A large project has many setups, in most of which a header reads alike. The first one stands for
// all in which the header is what it is there alone.
static const Unit *shared_unit(RuleContext *context, File *header, const Inclusion *inclusion)
{
    const Setup *setup = context->textual->setup;
    const uint64_t key[] = {(uintptr_t)setup->toolchain, inclusion ? inclusion->closure : 0};
    const Setup *first = map_get(context->first_setups, KEY_OF(key));
    const Unit *unit = unit_for(context->worker, &(Found){header, header->folder},
                                first ? first : setup, MODE_TEXTUAL);
    if (!first && unit->translation.inclusions.items[0].closure == key[1]) {
        map_put(context->first_setups, &context->worker->arena, KEY_OF(key), (void *)setup);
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
    state->leans =
        !inclusion ||
        inclusion->signature != state->unit->translation.inclusions.items[0].signature ||
        vec_any(need, &facts->needs,
                need->passage->file == header && !need->use->is_member &&
                    !(need->use->in_template && (need->use->qualifier || need->use->is_call)) &&
                    find_supplier(context, facts, need));
    return state;
}

// Whether every reading of the region has the declaration on the same side: a header's own, and one
// that it includes before its code.
static bool keeps_its_side(const Search *search, const NameEntry *entry, uint32_t step)
{
    const UnitText *text = search->region.text;
    const File *file = entry->passage->file;
    const PointerCell *included = pointer_map_find(&text->files, file);
    if (file == text->alone->main_file) {
        return search->is_one_header;
    }
    return included->key && included->number <= search->own_step && step < search->source_step &&
           !names_file_reaches(text->names, file, text->alone->main_file);
}

static void add_known(KnownContacts *known, Arena *arena, ContactList contacts, uint32_t candidate)
{
    vec_each (contact, &contacts) {
        vec_push(arena, known, (KnownContact){*contact, candidate});
    }
}

// A source's own declarations are met only once, and are not remembered.
static const KnownContacts *remember(const Region *region, const Passage *passage, uint64_t topic,
                                     const KnownContacts *found)
{
    static const KnownContacts NONE = {0};
    if (file_kind_is_source(passage->file->kind)) {
        return found;
    }
    Arena *arena = &region->context->worker->arena;
    KnownContacts *kept = found->count > 0 ? arena_new(arena, KnownContacts) : NULL;
    if (kept) {
        vec_copy(arena, kept, found);
    }
    return region_remember(region, topic, kept ? kept : &NONE);
}

static void add_encounter(Search *search, const Contact *contact, NameEntry supplier,
                          const Candidate *candidate)
{
    RuleContext *context = search->region.context;
    const NameTable *names = search->region.text->names;
    uint32_t step = names_step_of_text(names, contact->passage);
    Use use = {supplier.declaration->name, .space = contact->space};
    if (step != NO_STEP &&
        (!contact->needs_sight || names_sees(names, &use, &supplier, LAST_STEP))) {
        vec_push(
            context->arena, &search->encounters,
            (Encounter){*contact, supplier, candidate, names_step(names, supplier.passage) < step});
    }
}

static void meet_group(Search *search, const CandidateGroup *group)
{
    const Candidate *first =
        &context_candidates(search->region.context)->candidates.items[group->first];
    const Passage *passage = first->known.passage;
    if (keeps_its_side(search, &first->known, first->step)) {
        return;
    }

    const Region *region = &search->region;
    const KnownContacts *known = region_recall(region, group->identity);
    KnownContacts found = {0};
    if (!known) {
        bool is_own = !passage->in_tree && unit_text_has(region->text, &first->known);
        for (uint32_t index = 0; !is_own && index < group->count; index++) {
            add_known(&found, region->text->arena, contacts_with_candidate(region, first + index),
                      index);
        }
        known = remember(region, passage, group->identity, &found);
    }
    vec_each (each, known) {
        add_encounter(search, &each->contact, first[each->candidate].known,
                      first + each->candidate);
    }
}

// A source instantiates at its end, so a definition after the include counts too.
static void meet_class(Search *search, const Declaration *announcement)
{
    const NameTable *names = search->region.text->names;
    const NameEntry *definition = names_definition_of(names, announcement);
    if (!definition || keeps_its_side(search, definition, names_step(names, definition->passage))) {
        return;
    }
    const Region *region = &search->region;
    uint64_t topic = (uintptr_t)definition->declaration;
    const KnownContacts *known = region_recall(region, topic);
    KnownContacts found = {0};
    if (!known) {
        add_known(&found, region->text->arena, contacts_with_class(region, definition), 0);
        known = remember(region, definition->passage, topic, &found);
    }
    vec_each (each, known) {
        add_encounter(search, &each->contact, *definition, NULL);
    }
}

static EncounterList find_encounters(RuleContext *context, const Unit *unit, UnitText *text,
                                     const FileList *files)
{
    PointerMap members = pointer_map_new(text->arena, files->count);
    Search search = {region_of(context, text, &members),
                     state_of(context, unit->file)->stands_alone, NO_STEP, NO_STEP};
    uint64_t *identity = &search.region.identity;
    *identity =
        hash_combine(unit_text_identity(text), context_candidates(context)->third_party_identity);
    vec_each (file, files) {
        pointer_map_add(&members, text->arena, *file);
        *identity = hash_combine(*identity, (uintptr_t)*file);
    }
    vec_each (step, &text->alone->steps) {
        if ((*step)->in_tree && (*step)->referrers.count > 0 &&
            pointer_map_has(&members, (*step)->file)) {
            uint32_t source_step = names_step_of_text(text->names, *step);
            search.source_step = MIN(search.source_step, source_step);
            search.own_step = MIN(search.own_step, (uint32_t)(step - text->alone->steps.items));
        }
    }
    if (search.source_step == NO_STEP) {
        return search.encounters;
    }

    const UnitFacts *facts = unit_facts(context, unit);
    vec_each (group, &context_candidates(context)->groups) {
        meet_group(&search, group);
    }
    vec_each (type, &facts->incomplete_classes) {
        meet_class(&search, *type);
    }
    vec_each (type, &facts->announced_classes) {
        meet_class(&search, *type);
    }
    return search.encounters;
}

// The header with its fragments, and with the headers in it that have no guard.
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
    state->stands_alone = !vec_any(each, &alone->inclusions,
                                   is_whole(alone, each) && state_of(context, each->file)->leans);
    if (state->stands_alone) {
        Arena scratch = {0};
        UnitText text =
            unit_text_of(&scratch, context->indexes, context_source_names(context), alone);
        FileList files = {0};
        add_parts(&files, &scratch, alone, alone->inclusions.items);
        state->encounters = find_encounters(context, state->unit, &text, &files);
        arena_free(&scratch);
    }
    return state;
}

// For a unit that has the declaration too. One that comes with its types is met by no other file
// before it, and code that changes sides with a type does not know that type.
static bool is_swapped(UnitText *text, const Encounter *encounter)
{
    const Candidate *candidate = encounter->candidate;
    if (encounter->contact.kind == CONTACT_IN_FUNCTION || !encounter->supplier.passage->in_tree) {
        return false;
    }
    const UnitPiece *user = unit_text_piece(text, encounter->contact.passage);
    if (!pieces_are_swapped(unit_text_piece(text, encounter->supplier.passage), user)) {
        return false;
    }
    return !candidate ||
           ((candidate->has_project_key || (!is_overload(candidate->known.declaration) &&
                                            encounter->contact.kind != CONTACT_IN_CONSTANT)) &&
            !vec_any(key, &candidate->keys,
                     (*key)->passage->file == candidate->known.passage->file ||
                         pieces_are_swapped(unit_text_piece(text, (*key)->passage), user)));
}

// For a unit that lacks it. What is instantiated at the source's end sees even a later one.
static bool is_lost(const Encounter *encounter)
{
    ContactKind kind = encounter->contact.kind;
    return encounter->is_supplier_first || kind == CONTACT_NEEDS_CLASS ||
           ((kind == CONTACT_IN_FUNCTION || kind == CONTACT_IN_CONSTANT) &&
            encounter->candidate->has_project_key);
}

static bool raise_encounters(const Inquiry *inquiry, const EncounterList *encounters)
{
    static const char *const HOW[] = {
        [CONTACT_IN_TEMPLATE] =
            "in a template, which in a header unit would not see the includer's declaration of it",
        [CONTACT_DIRECT] = LOST,
        [CONTACT_IN_FUNCTION] = "through a template, " LOST,
        [CONTACT_IN_CONSTANT] = "through a template, " LOST,
        [CONTACT_NEEDS_CLASS] = "whose definition only its includer supplies",
        [CONTACT_CONVERTS_CLASS] = "whose bases only its includer's definition tells",
    };
    UnitText *text = inquiry->text;
    vec_each (encounter, encounters) {
        const Declaration *declaration = encounter->supplier.declaration;
        const Contact *contact = &encounter->contact;
        bool is_own = unit_text_has(text, &encounter->supplier);
        if ((is_own ? is_swapped(text, encounter) : is_lost(encounter)) &&
            !(encounter->candidate && text_redeclares(text, declaration)) &&
            raise_doubt(inquiry, (Dependency){encounter->supplier, contact->passage,
                                              contact->offset, declaration->name->name,
                                              is_own ? SWAPPED : HOW[contact->kind]})) {
            return true;
        }
    }
    return false;
}

bool header_may_meet(RuleContext *context, File *header, const Candidate *candidate)
{
    const HeaderState *state = examine(context, header);
    return !state->stands_alone || vec_any(each, &state->encounters, each->candidate == candidate);
}

bool find_unnamed_dependency(const Inquiry *inquiry)
{
    UnitText *text = inquiry->text;
    const Translation *alone = text->alone;
    FileList leaning = {0};
    vec_each (inclusion, &alone->inclusions) {
        const HeaderState *header = is_whole(alone, inclusion) && inclusion->file->in_tree
                                        ? examine(inquiry->context, inclusion->file)
                                        : NULL;
        if (header && !header->stands_alone) {
            add_parts(&leaning, text->arena, alone, inclusion);
        } else if (header && raise_encounters(inquiry, &header->encounters)) {
            return true;
        }
    }
    EncounterList rest = leaning.count > 0
                             ? find_encounters(inquiry->context, inquiry->unit, text, &leaning)
                             : (EncounterList){0};
    return raise_encounters(inquiry, &rest);
}
