#include "rules/lookup/lookup.h"

#include "rewrite/toolchain/standard_library.h"

static bool is_declared(NameLookup lookup, const NameEntry *entry)
{
    return declaration_is_free(entry->declaration) &&
           names_step(lookup.names, entry->passage) <= lookup.step;
}

const NameEntry *lookup_meaning(NameLookup lookup)
{
    const NameEntry *meaning = NULL;
    names_each (entry, lookup.names, lookup.use->name) {
        if (is_declared(lookup, entry) &&
            names_sees(lookup.names, lookup.use, entry, lookup.step) &&
            (!meaning || (entry->passage->in_tree && entry_depth(entry) > entry_depth(meaning)))) {
            meaning = entry;
        }
    }
    return meaning;
}

// The declaration of the name in exactly this namespace. A definition is preferred.
static const NameEntry *find_in_namespace(NameLookup lookup, const Scope *space)
{
    const NameEntry *existing = NULL;
    names_each (entry, lookup.names, lookup.use->name) {
        if (is_declared(lookup, entry) && entry->declaration->space == space &&
            (!existing || existing->declaration->kind == DECLARES_INCOMPLETE_TYPE)) {
            existing = entry;
        }
    }
    return existing;
}

// A using-directive of the project's counts wherever it stands, since another may lead to it.
static bool is_visible(NameLookup lookup, const Scope *space)
{
    const Use *use = lookup.use;
    if (use->qualifier) {
        return space && use->qualifier == space->name;
    }
    return scope_encloses(space, use->is_global ? NULL : use->space) || use->follows_using ||
           vec_any(directive, &lookup.names->directives,
                   (*directive)->passage->in_tree &&
                       (*directive)->declaration->name == space->name);
}

// Whether lookup stops in a namespace around the use before it comes to this one.
static bool is_hidden(NameLookup lookup, const Scope *space)
{
    if (lookup.use->qualifier || lookup.use->is_global) {
        return false;
    }
    for (const Scope *inner = lookup.use->space; inner && inner != space; inner = inner->parent) {
        if (find_in_namespace(lookup, inner)) {
            return true;
        }
    }
    return false;
}

static LookupChange change_beside(const NameEntry *existing, const Use *use,
                                  const Declaration *further, Author author)
{
    DeclarationKind kind = existing->declaration->kind;
    if (further->kind == DECLARES_TYPE) {
        return use->needs_definition && kind == DECLARES_INCOMPLETE_TYPE ? CHANGE_SUPPLIES
                                                                         : CHANGE_NONE;
    }
    bool may_overload = further->kind == DECLARES_FUNCTION || further->kind == DECLARES_ALIAS;
    return may_overload && author != AUTHOR_LIBRARY && kind == DECLARES_FUNCTION ? CHANGE_COMPETES
                                                                                 : CHANGE_NONE;
}

bool is_ruled_out_by(const Use *use, const Declaration *own, const Declaration *further)
{
    if (own->kind != DECLARES_FUNCTION || further->kind != DECLARES_FUNCTION ||
        !declaration_is_free(own) || own->is_friend || own->space != further->space) {
        return false;
    }
    return own->is_template ? use->has_arguments && !further->is_template
                            : use->call.shape != 0 && own->shape == use->call.shape;
}

static LookupChange change_by_name(NameLookup lookup, const Declaration *further, Author author)
{
    const Use *use = lookup.use;
    const NameEntry *existing = find_in_namespace(lookup, further->space);
    if (existing) {
        return change_beside(existing, use, further, author);
    }

    const NameEntry *meaning = lookup_meaning(lookup);
    if (!meaning) {
        bool is_member =
            !use->qualifier && use->in_class && names_any_member(lookup.names, use->name);
        return is_member ? CHANGE_NONE : CHANGE_SUPPLIES;
    }

    // <cstring> brings into std what the code has from <string.h>, and <locale> has a toupper for
    // two arguments.
    bool is_from_c =
        author == AUTHOR_LIBRARY && !meaning->passage->in_tree && !meaning->declaration->space;
    bool is_harmless =
        further->kind == DECLARES_ALIAS || !arities_overlap(use->call.arity, further->arity);
    return is_from_c && is_harmless ? CHANGE_NONE : CHANGE_COMPETES;
}

// A call has argument-dependent lookup only if its name means a function. Of the library's
// functions, only a generic one can take a class from another of its headers.
static bool is_found_by_argument(NameLookup lookup, const Declaration *further, Author author)
{
    const Use *use = lookup.use;
    if (further->kind != DECLARES_FUNCTION || use->qualifier || use->is_global || !use->is_call ||
        !arities_overlap(use->call.arity, further->arity)) {
        return false;
    }
    if (author == AUTHOR_LIBRARY &&
        (!further->is_generic || library_takes_own_type(symbol_text(use->name)) ||
         find_in_namespace(lookup, further->space))) {
        return false;
    }
    const NameEntry *meaning = lookup_meaning(lookup);
    return meaning && meaning->declaration->kind == DECLARES_FUNCTION;
}

LookupChange lookup_change(NameLookup lookup, const Declaration *further, Author author)
{
    const Use *use = lookup.use;
    if (names_find_member(lookup.names, use->name, use->owner, use->space)) {
        return CHANGE_NONE;
    }
    bool is_reached = is_visible(lookup, further->space) && !is_hidden(lookup, further->space);
    LookupChange change = is_reached ? change_by_name(lookup, further, author) : CHANGE_NONE;
    return change == CHANGE_NONE && is_found_by_argument(lookup, further, author)
               ? CHANGE_BY_ARGUMENT
               : change;
}
