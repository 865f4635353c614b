// A prefix shows a source declarations that it would get only later, or never. Each is an *offer*.
// No lookup of the project's may find one: it could choose another overload, make a name ambiguous,
// or supply what the source has forgotten to import.
//
// More overloads beside those that the source has of the library's functions, or of a third
// party's, are trusted: they are for types that it cannot have in hand.
#include "rewrite/project/library.h"
#include "rules/launcher/service.h"

#include <string.h>

typedef struct {
    Worker *worker;
    const Names *names;
    const Contents *contents;
    uint32_t *first_steps; // at which the source reads each of the prefix's files, or NO_STEP
    Map *openings;         // a namespace to the step at which the source first opens it
    uint32_t step;
} Walk;

// A name in the project's text, and the prefix's declaration that it would meet, if it is one.
typedef struct {
    const Symbol *name;
    const Offer *offer;
} Clash;

static bool space_is(const Scope *space, Text spelling)
{
    if (!space || !text_ends_with(spelling, space->name->name)) {
        return !space && spelling.length == 0;
    }
    spelling.length -= space->name->length;
    if (!space->parent || !text_ends_with(spelling, "::")) {
        return !space->parent && spelling.length == 0;
    }
    spelling.length -= strlen("::");
    return space_is(space->parent, spelling);
}

static bool is_in_space(const Scope *space, const Offer *offer)
{
    return space_is(space, text_of(offer->space));
}

// A qualifier or a using-directive is known only by its last name.
static const char *last_name(const Offer *offer)
{
    const char *colon = strrchr(offer->space, ':');
    return colon ? colon + 1 : offer->space;
}

static bool is_free(const Declaration *declaration)
{
    return !declaration->is_member && !declaration->owner;
}

static bool is_declared(const Walk *walk, const Known *known)
{
    return is_free(known->declaration) && names_step(walk->names, known->passage) <= walk->step;
}

static bool knows_name(const Walk *walk, const char *name)
{
    names_each (known, walk->names, worker_intern(walk->worker, text_of(name))) {
        if (names_step(walk->names, known->passage) <= walk->step) {
            return true;
        }
    }
    return false;
}

static uint32_t find_first_opening(const Walk *walk, const Offer *offer)
{
    const char *name = last_name(offer);
    Text around = {offer->space,
                   name == offer->space ? 0 : (size_t)(name - offer->space) - strlen("::")};
    uint32_t first = name[0] == '\0' ? 0 : NO_STEP;
    names_each (known, walk->names, worker_intern(walk->worker, text_of(name))) {
        if (known->declaration->kind == DECLARES_NAMESPACE &&
            space_is(known->declaration->space, around)) {
            first = MIN(first, names_step(walk->names, known->passage));
        }
    }
    return first;
}

static bool knows_space(const Walk *walk, const Offer *offer)
{
    uint32_t *first = map_get(walk->openings, text_of(offer->space));
    if (!first) {
        first =
            map_value(walk->openings, &walk->worker->job, text_of(offer->space), sizeof(*first));
        *first = find_first_opening(walk, offer);
    }
    return *first <= walk->step;
}

// The source's own declaration of the name in the offer's namespace; a definition if there is one.
static const Known *find_twin(const Walk *walk, const Symbol *name, const Offer *offer)
{
    const Known *twin = NULL;
    names_each (known, walk->names, name) {
        if (is_declared(walk, known) && is_in_space(known->declaration->space, offer)) {
            twin = known;
        }
        if (twin && twin->declaration->kind != DECLARES_INCOMPLETE_TYPE) {
            break;
        }
    }
    return twin;
}

static bool lies_in_offers_space(const Scope *space, const Offer *offer)
{
    while (space && !is_in_space(space, offer)) {
        space = space->parent;
    }
    return is_in_space(space, offer);
}

static bool is_visible(const Walk *walk, const Use *use, const Offer *offer)
{
    if (use->qualifier) {
        return string_equal(use->qualifier->name, last_name(offer));
    }
    return lies_in_offers_space(use->is_global ? NULL : use->space, offer) || use->follows_using ||
           vec_any(known, &walk->names->directives,
                   (*known)->passage->in_tree &&
                       string_equal((*known)->declaration->name->name, last_name(offer)));
}

// Whether lookup stops at a declaration in a namespace around the use before it comes to the offer.
static bool is_hidden(const Walk *walk, const Use *use, const Offer *offer)
{
    if (use->qualifier || use->is_global) {
        return false;
    }
    for (const Scope *space = use->space; space && !is_in_space(space, offer);
         space = space->parent) {
        names_each (known, walk->names, use->name) {
            if (is_declared(walk, known) && known->declaration->space == space) {
                return true;
            }
        }
    }
    return false;
}

// The declaration outside a class that the use can mean without the prefix, or NULL.
static const Known *find_meaning(const Walk *walk, const Use *use)
{
    names_each (known, walk->names, use->name) {
        if (is_declared(walk, known) && names_sees(walk->names, use, known, walk->step)) {
            return known;
        }
    }
    return NULL;
}

static bool twin_differs(const Use *use, const Offer *offer, const Known *twin)
{
    if (offer->kind == DECLARES_TYPE) {
        return use->needs_definition && twin->declaration->kind == DECLARES_INCOMPLETE_TYPE;
    }
    bool may_overload = offer->kind == DECLARES_FUNCTION || offer->kind == DECLARES_ALIAS;
    bool is_trusted = offer->is_library || (offer->is_third_party && !twin->passage->in_tree);
    return may_overload && !is_trusted && twin->declaration->kind == DECLARES_FUNCTION;
}

static bool finds_by_name(const Walk *walk, const Use *use, const Offer *offer)
{
    const Known *twin = find_twin(walk, use->name, offer);
    if (twin) {
        return twin_differs(use, offer, twin);
    }
    const Known *meaning = find_meaning(walk, use);
    if (!meaning) {
        return use->qualifier || !use->in_class || !names_any_member(walk->names, use->name);
    }

    // <cstring> brings into std what the source has from <string.h>.
    return !(offer->kind == DECLARES_ALIAS && offer->is_library && !meaning->passage->in_tree &&
             !meaning->declaration->space);
}

// Argument-dependent lookup, which a call has only if its name means a function. Of the library's
// functions, only a generic one can take a class from another of its headers.
static bool finds_by_argument(const Walk *walk, const Use *use, const Offer *offer)
{
    if (offer->kind != DECLARES_FUNCTION || use->qualifier || use->is_global || !use->is_call ||
        !arities_overlap(use->call.arity, offer->arity) ||
        (offer->is_library &&
         (!offer->is_generic || library_takes_own_type(symbol_text(use->name)) ||
          find_twin(walk, use->name, offer)))) {
        return false;
    }
    const Known *meaning = find_meaning(walk, use);
    return meaning && meaning->declaration->kind == DECLARES_FUNCTION &&
           !(offer->is_third_party && !meaning->passage->in_tree) && knows_space(walk, offer);
}

static bool finds_operator(const Walk *walk, const Use *use, const Offer *offer)
{
    return !offer->is_library || (use->is_required && !knows_name(walk, use->name->name));
}

// Third parties announce many classes that the code never has a pointer to. It needs the name of
// the class for that, or of something that the project has declared with it.
static bool may_point_to(const Walk *walk, const char *name)
{
    const Symbol *type = worker_intern(walk->worker, text_of(name));
    PassageList steps = {walk->names->translation->steps.items, walk->step + 1};
    const Passage *user = vec_last(&steps);
    return passage_spells(user, type) ||
           vec_any(step, &steps,
                   vec_any(referrer, &(*step)->referrers,
                           referrer->name && passage_spells(user, referrer->name) &&
                               vec_any(mention, &referrer->mentions,
                                       mention->name == type && mention->is_in_type)));
}

static bool finds(const Walk *walk, const Use *use, const Offer *offer)
{
    if (walk->first_steps[offer->file->index] <= walk->step) {
        return false;
    }

    // No code can be in a namespace that the source lacks, name it, or have an argument from it.
    if (!offer->is_library && !knows_space(walk, offer)) {
        return false;
    }

    // A function that takes a class which the source does not know yet cannot be the one that is
    // called. It can hide the one that is, but then the compiler says so.
    const PrefixFile *home =
        offer->key_file ? map_get(&walk->contents->files, text_of(offer->key_file)) : NULL;
    if ((offer->key_type && !knows_name(walk, offer->key_type)) ||
        (home && walk->first_steps[home->index] > walk->step)) {
        return false;
    }
    if (offer->pointee && !may_point_to(walk, offer->pointee)) {
        return false;
    }
    if (use->is_operator) {
        return finds_operator(walk, use, offer);
    }
    return (is_visible(walk, use, offer) && !is_hidden(walk, use, offer) &&
            finds_by_name(walk, use, offer)) ||
           finds_by_argument(walk, use, offer);
}

static const Offer *first_offer(const Walk *walk, const Symbol *name)
{
    return name ? map_get(&walk->contents->offers, symbol_text(name)) : NULL;
}

// `std::ostringstream` is declared by <iosfwd>, and defined under another name.
static const Offer *find_completed_class(const Walk *walk, const Use *use)
{
    const Known *known = use->needs_definition ? names_resolve(walk->names, use, walk->step) : NULL;
    const Symbol *name = known ? names_incomplete_class(walk->names, known, walk->step) : NULL;
    for (const Offer *offer = first_offer(walk, name); offer; offer = offer->next) {
        if (offer->kind == DECLARES_TYPE && walk->first_steps[offer->file->index] == NO_STEP) {
            return offer;
        }
    }
    return NULL;
}

// A using-directive of the prefix's that the source has not come to yet, and that the use would
// obey.
static bool meets_early_directive(const Walk *walk, const Use *use)
{
    return vec_any(known, &walk->names->directives,
                   (*known)->passage->in_tree &&
                       names_step(walk->names, (*known)->passage) > walk->step &&
                       scope_encloses((*known)->declaration->space, use->space) &&
                       contents_file(walk->contents, (*known)->passage->file));
}

static Clash find_changed_use(const Walk *walk, const Passage *passage)
{
    vec_each (use, &passage->uses) {
        if (use->is_member) {
            continue;
        }
        for (const Offer *offer = first_offer(walk, use->name); offer; offer = offer->next) {
            if (finds(walk, use, offer)) {
                return (Clash){use->name, offer};
            }
        }
        const Offer *definition = find_completed_class(walk, use);
        if (definition || meets_early_directive(walk, use)) {
            return (Clash){use->name, definition};
        }
    }
    return (Clash){0};
}

static bool redeclares(const Declaration *declaration, const Offer *offer)
{
    bool is_harmless =
        declaration->kind == DECLARES_SPECIALIZATION || declaration->is_specialization ||
        declaration->is_friend || is_operator_name(declaration->name) ||
        declaration->kind == DECLARES_USING_DIRECTIVE ||
        (declaration->kind == DECLARES_NAMESPACE && offer->kind == DECLARES_NAMESPACE) ||
        (declaration->kind == DECLARES_INCOMPLETE_TYPE &&
         (offer->kind == DECLARES_TYPE || offer->kind == DECLARES_INCOMPLETE_TYPE));
    return !is_harmless && is_free(declaration) && is_in_space(declaration->space, offer);
}

// A name of the project's that something which the source never reads has too. A local one would
// draw -Wshadow.
static Clash find_taken_name(const Walk *walk, const Passage *passage)
{
    vec_each (declaration, &passage->declarations) {
        for (const Offer *offer = first_offer(walk, declaration->name); offer;
             offer = offer->next) {
            if (walk->first_steps[offer->file->index] == NO_STEP &&
                redeclares(declaration, offer)) {
                return (Clash){declaration->name, offer};
            }
        }
    }
    vec_each (local, &passage->local_names) {
        for (const Offer *offer = first_offer(walk, local->name); offer; offer = offer->next) {
            if (offer->kind == DECLARES_VARIABLE && lies_in_offers_space(local->space, offer) &&
                walk->first_steps[offer->file->index] > walk->step) {
                return (Clash){local->name, offer};
            }
        }
    }
    return (Clash){0};
}

// The prefix's variables are initialized first.
static const char *find_moved_variable(const Walk *walk, const Translation *textual)
{
    uint32_t first_own = 0;
    while (first_own < textual->steps.count &&
           (!textual->steps.items[first_own]->in_tree ||
            contents_file(walk->contents, textual->steps.items[first_own]->file) ||
            !passage_dynamic_variable(textual->steps.items[first_own]))) {
        first_own++;
    }

    vec_each (each, &walk->contents->file_list) {
        const PrefixFile *file = *each;
        uint32_t step = walk->first_steps[file->index];
        if (file->variable && step > first_own) {
            return file->variable;
        }
    }
    return NULL;
}

const char *find_name_clash(Subject *subject, const Contents *contents)
{
    Judge *judge = &subject->judge;
    const PassageList *steps = &judge->textual->steps;
    Walk walk = {judge->worker, judge_source_names(judge), contents,
                 arena_array(judge->arena, uint32_t, contents->file_list.count), &(Map){0}};
    for (size_t file = 0; file < contents->file_list.count; file++) {
        walk.first_steps[file] = NO_STEP;
    }
    for (size_t step = steps->count; step-- > 0;) {
        const PrefixFile *file = contents_file(contents, steps->items[step]->file);
        if (file) {
            walk.first_steps[file->index] = (uint32_t)step;
        }
    }

    const char *variable = find_moved_variable(&walk, judge->textual);
    if (variable) {
        return string_format(judge->arena, "the initialization of %s", variable);
    }
    for (; walk.step < steps->count; walk.step++) {
        const Passage *passage = steps->items[walk.step];
        if (!passage->in_tree || contents_file(contents, passage->file)) {
            continue;
        }
        Clash clash = find_taken_name(&walk, passage);
        clash = clash.name ? clash : find_changed_use(&walk, passage);
        if (clash.name) {
            return string_format(judge->arena, "the name %s in %s%s%s", clash.name->name,
                                 passage->file->name, clash.offer ? ", by one in " : "",
                                 clash.offer ? clash.offer->file->path : "");
        }
    }
    return NULL;
}
