// Lookup in classes. The scan knows a class by its name and namespace alone, so it follows only
// those that are the one of their name.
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

static bool has_member(const NameTable *names, const Symbol *name, const NameEntry *type)
{
    names_each (entry, names, name) {
        const Declaration *member = entry->declaration;
        if (member->is_member && member->owner == type->declaration->name &&
            member->space == type->declaration->space && name != member->owner) {
            return true;
        }
    }
    return false;
}

// What follows the first base with template arguments may be one of those.
static bool inherits_member(const NameTable *names, const Symbol *name, const NameEntry *type,
                            unsigned depth)
{
    if (!type || depth == MOST_CLASSES) {
        return false;
    }
    const Declaration *derived = type->declaration;
    bool is_found = has_member(names, name, type);
    for (size_t index = 0;
         !is_found && derived->signature && index < derived->signature->types.count; index++) {
        const TypeName *base = &derived->signature->types.items[index];
        if (base->has_arguments && depth == 0 && (derived->is_template || derived->is_member)) {
            break;
        }
        is_found = inherits_member(names, name, find_only_class(names, base->name, derived->space),
                                   depth + 1);
        if (base->has_arguments) {
            break;
        }
    }
    return is_found;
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

// A nested class may be defined outside its class, and a friend is no member of the one that names
// it.
const NameEntry *names_definition_of(const NameTable *names, const Declaration *announcement)
{
    bool is_free = declaration_is_free(announcement);
    names_each (entry, names, announcement->name) {
        const Declaration *type = entry->declaration;
        if (type->kind == DECLARES_TYPE &&
            (!is_free || (declaration_is_free(type) && type->space == announcement->space))) {
            return entry;
        }
    }
    return NULL;
}
