// Lookup in classes. The scan knows a class by its name and namespace alone, so lookup follows a
// class only if no other visible type has its name.
#include "rules/lookup/name_table.h"

enum { MOST_CLASSES = 12 }; // in a chain of bases and enclosing classes

// The class that the name means in `space`, or NULL.
static const NameEntry *find_only_class(const NameTable *names, const Symbol *name,
                                        const Scope *space)
{
    const NameEntry *found = NULL;
    names_each (entry, names, name) {
        const Declaration *type = entry->declaration;
        bool is_type = type->kind == DECLARES_TYPE || type->kind == DECLARES_SPECIALIZATION ||
                       (type->kind == DECLARES_ALIAS && !type->is_member);
        if (is_type && scope_encloses(type->space, space)) {
            if (found) {
                return NULL;
            }
            found = entry;
        }
    }
    return found && found->declaration->kind == DECLARES_TYPE ? found : NULL;
}

// The search ends at the first base with template arguments, because the scan lists those arguments
// as if they were further bases.
static bool inherits_member(const NameTable *names, const Symbol *name, const NameEntry *type,
                            unsigned depth)
{
    if (!type || depth == MOST_CLASSES) {
        return false;
    }
    const Declaration *derived = type->declaration;
    bool has_member =
        name != derived->name &&
        names_any(entry, names, name,
                  entry->declaration->is_member && entry->declaration->owner == derived->name &&
                      entry->declaration->space == derived->space);
    if (has_member) {
        return true;
    }

    bool may_be_template = depth == 0 && (derived->is_template || derived->is_member);
    vec_each (base, &signature_of(derived)->types) {
        bool is_found =
            !(base->has_arguments && may_be_template) &&
            inherits_member(names, name, find_only_class(names, base->name, derived->space),
                            depth + 1);
        if (is_found || base->has_arguments) {
            return is_found;
        }
    }
    return false;
}

bool names_find_member(const NameTable *names, const Symbol *name, const Symbol *owner,
                       const Scope *space)
{
    if (!owner || !names_any_member(names, name)) {
        return false;
    }
    for (unsigned depth = 0; owner && depth < MOST_CLASSES; depth++) {
        const NameEntry *type = find_only_class(names, owner, space);
        if (inherits_member(names, name, type, 0)) {
            return true;
        }
        owner = type ? type->declaration->owner : NULL;
    }
    return false;
}

// The scope is compared only for a class outside classes. A nested class may be defined outside its
// class, and a friend is no member of the class that names it.
const NameEntry *names_definition_of(const NameTable *names, const Declaration *forward)
{
    return names_find(
        entry, names, forward->name,
        entry->declaration->kind == DECLARES_TYPE &&
            (!declaration_is_free(forward) || (declaration_is_free(entry->declaration) &&
                                               entry->declaration->space == forward->space)));
}
