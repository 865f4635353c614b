// A prefix shows a source declarations that it would get only later, or never. Each is an *offer*.
// No lookup of the project's may find one: it could choose another overload, make a name ambiguous,
// or supply what the source has forgotten to import.
#include "rules/judge/lookup.h"
#include "rules/launcher/service.h"

typedef struct {
    Worker *worker;
    const Names *names;
    const Contents *contents;
    const uint32_t *first_steps;
    Map *spaces; // the spelling of a namespace to its Space
    uint32_t step;
} Walk;

// A name in the project's text, and the prefix's declaration that it would meet, if it is one.
typedef struct {
    const Symbol *name;
    const Offer *offer;
} Clash;

enum { MOST_NOMINATIONS = 8 }; // in a chain of using-directives

// The namespace of an offer, and the step at which the source first opens it.
typedef struct {
    const Scope *scope;
    uint32_t first_step;
    bool may_be_nominated;
} Space;

// The scan does not keep which namespace a function's using-directive names. But the project must
// have that name somewhere, or that of a namespace which nominates this one in turn.
static bool may_be_nominated(const Names *names, const Scope *space, unsigned nominations)
{
    return !space || nominations == MOST_NOMINATIONS ||
           vec_any(step, &names->translation->steps,
                   (*step)->in_tree && passage_spells(*step, space->name)) ||
           vec_any(known, &names->directives,
                   (*known)->declaration->name == space->name &&
                       may_be_nominated(names, (*known)->declaration->space, nominations + 1));
}

static Space find_space(const Walk *walk, Text spelling)
{
    Worker *worker = walk->worker;
    const Scope *scope = NULL;
    for (Text name; text_split(&name, &spelling, ':');) {
        if (name.length > 0) {
            scope = scope_enter(&worker->engine->scopes, &worker->arena, scope, SCOPE_NAMESPACE,
                                worker_intern(worker, name));
        }
    }
    if (!scope) {
        return (Space){.may_be_nominated = true};
    }

    Space space = {scope, NO_STEP};
    names_each (known, walk->names, scope->name) {
        if (known->declaration->kind == DECLARES_NAMESPACE &&
            known->declaration->space == scope->parent) {
            space.first_step = MIN(space.first_step, names_step(walk->names, known->passage));
        }
    }
    space.may_be_nominated = space.first_step == NO_STEP || may_be_nominated(walk->names, scope, 0);
    return space;
}

static Space space_of(const Walk *walk, const Offer *offer)
{
    Text spelling = text_of(offer->space);
    Space *space = map_get(walk->spaces, spelling);
    if (!space) {
        space = map_value(walk->spaces, &walk->worker->job, spelling, sizeof(Space));
        *space = find_space(walk, spelling);
    }
    return *space;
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
    Space space = space_of(walk, offer);
    if (!offer->is_library && space.first_step > walk->step) {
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
        return !offer->is_library || (use->is_required && !knows_name(walk, use->name->name));
    }

    Declaration further = {use->name, space.scope, .kind = (uint8_t)offer->kind,
                           .arity = offer->arity, .is_generic = offer->is_generic};
    Author author = offer->is_third_party ? AUTHOR_THIRD_PARTY : AUTHOR_PROJECT;
    Use sighted = *use;
    sighted.follows_using &= space.may_be_nominated || offer->is_library;
    return lookup_change((NameLookup){walk->names, &sighted, walk->step}, &further,
                         offer->is_library ? AUTHOR_LIBRARY : author) != CHANGE_NONE;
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

// A function that the project adds to std, such as `swap`, takes a type of the project's.
static bool redeclares(const Walk *walk, const Declaration *declaration, const Offer *offer)
{
    bool is_harmless =
        (declaration->kind == DECLARES_FUNCTION && declaration->is_definition &&
         offer->kind == DECLARES_FUNCTION && offer->is_library) ||
        declaration->kind == DECLARES_SPECIALIZATION || declaration->is_specialization ||
        declaration->is_friend || is_operator_name(declaration->name) ||
        declaration->kind == DECLARES_USING_DIRECTIVE ||
        (declaration->kind == DECLARES_NAMESPACE && offer->kind == DECLARES_NAMESPACE) ||
        (declaration->kind == DECLARES_INCOMPLETE_TYPE &&
         (offer->kind == DECLARES_TYPE || offer->kind == DECLARES_INCOMPLETE_TYPE));
    return !is_harmless && declaration_is_free(declaration) &&
           declaration->space == space_of(walk, offer).scope;
}

// A name of the project's that something which the source never reads has too. A local one would
// draw -Wshadow.
static Clash find_taken_name(const Walk *walk, const Passage *passage)
{
    vec_each (declaration, &passage->declarations) {
        for (const Offer *offer = first_offer(walk, declaration->name); offer;
             offer = offer->next) {
            if (walk->first_steps[offer->file->index] == NO_STEP &&
                redeclares(walk, declaration, offer)) {
                return (Clash){declaration->name, offer};
            }
        }
    }
    vec_each (local, &passage->local_names) {
        for (const Offer *offer = first_offer(walk, local->name); offer; offer = offer->next) {
            if (offer->kind == DECLARES_VARIABLE &&
                scope_encloses(space_of(walk, offer).scope, local->space) &&
                walk->first_steps[offer->file->index] > walk->step) {
                return (Clash){local->name, offer};
            }
        }
    }
    return (Clash){0};
}

const char *find_name_clash(Subject *subject, const Contents *contents, const uint32_t *first_steps)
{
    Judge *judge = &subject->judge;
    const PassageList *steps = &judge->textual->steps;
    Walk walk = {judge->worker, judge_source_names(judge), contents, first_steps, &(Map){0}};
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
