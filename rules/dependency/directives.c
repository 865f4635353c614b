// A using-directive of the includer that changes what a header finds. Where it supplies a name that
// the header lacks, find_unresolved_uses has said so. Here it adds functions and operators to those
// that the header finds anyway.
#include "rules/dependency/dependency.h"

static bool nominates(const Declaration *directive, const Scope *space)
{
    return space && space->name == directive->name;
}

static bool is_inside_nominated(const Declaration *directive, const Scope *space)
{
    while (space && !nominates(directive, space)) {
        space = space->parent;
    }
    return space != NULL;
}

// Whether the unit has another directive for the same namespace that applies to the use.
static bool unit_repeats(const UnitText *text, const Declaration *directive, const Use *use,
                         uint32_t step)
{
    return vec_any(
        own, &text->names->directives,
        (*own)->declaration != directive && (*own)->declaration->name == directive->name &&
            scope_encloses((*own)->declaration->space, use->space) &&
            names_step(text->names, (*own)->passage) <= step && unit_text_has(text, *own));
}

// Argument-dependent lookup finds a function with a parameter from its own namespace. Of the
// standard library's operators, only those of rel_ops need a directive, and only they have a
// signature.
static bool needs_directive(const NameTable *names, const NameEntry *entry, const Use *use)
{
    const Declaration *function = entry->declaration;
    if (!function->signature) {
        return !use->is_operator;
    }
    vec_each (spelled, &function->signature->types) {
        const NameEntry *type = resolve_type(names, entry, spelled);
        if (type && type->declaration->space == function->space) {
            return false;
        }
    }
    return true;
}

// The nominated names act as if the directive's namespace, or one around it, declared them. So a
// declaration further in hides them, and a call needs another function to compete with.
static bool gains_overload(const NameTable *names, const Declaration *directive, const Use *use,
                           uint32_t step)
{
    bool has_nominated = false;
    bool has_own = use->is_operator;
    names_each (entry, names, use->name) {
        const Declaration *declaration = entry->declaration;
        if (declaration->is_member) {
            if (use->in_class && !use->is_operator && entry->passage->in_tree) {
                return false;
            }
        } else if (declaration->owner || declaration->is_friend ||
                   names_step(names, entry->passage) > step) {
            continue;
        } else if (nominates(directive, declaration->space)) {
            has_nominated = has_nominated || (declaration->kind == DECLARES_FUNCTION &&
                                              needs_directive(names, entry, use));
        } else if (scope_encloses(declaration->space, use->space)) {
            if (!scope_encloses(declaration->space, directive->space)) {
                return false;
            }
            has_own |= declaration->kind == DECLARES_FUNCTION;
        }
    }
    return has_nominated && has_own;
}

// The scan records no operation for an operator whose operands have fundamental types.
static bool may_be_overloaded(const Passage *passage, const Use *use)
{
    if (!use->is_operator) {
        return use->is_call && !use->qualifier && !use->is_global && !use->is_member;
    }
    return vec_any(referrer, &passage->referrers,
                   vec_any(operation, &referrer->operations, operation->name == use->name));
}

static void check_passage(DependencySearch *search, const NameEntry *entry, const Passage *passage,
                          uint32_t step)
{
    const UnitText *text = search->text;
    const Declaration *directive = entry->declaration;
    const Use *use = vec_find(each, &passage->uses,
                              scope_encloses(directive->space, each->space) &&
                                  !each->follows_using && may_be_overloaded(passage, each) &&
                                  !is_inside_nominated(directive, each->space) &&
                                  gains_overload(text->names, directive, each, step) &&
                                  !unit_repeats(text, directive, each, step));
    if (use) {
        const char *how =
            unit_text_has(text, entry)
                ? SWAPPED
                : string_format(search->context->arena,
                                "which its includer's `using namespace %s` gives more overloads",
                                directive->name->name);
        raise_doubt(search, (Dependency){*entry, passage, use->offset, use->name->name, how});
    }
}

// If the unit has a directive too, that matters for the text that the source has on its other side.
// Otherwise it matters for all of the unit's text that follows it in the source.
void find_directive_dependencies(DependencySearch *search)
{
    UnitText *text = search->text;
    const PassageList *steps = &text->names->translation->steps;
    vec_each (entry, &text->names->directives) {
        const NameEntry *directive = *entry;
        if (search->is_over || !directive->passage->in_tree) {
            continue;
        }
        if (unit_text_has(text, directive)) {
            const UnitPassage *own = unit_passage(text, directive->passage);
            vec_each (each, unit_passages(text)) {
                if (passages_are_swapped(own, each)) {
                    check_passage(search, directive, each->passage, each->source_step);
                }
            }
            continue;
        }

        uint32_t first = names_step(text->names, directive->passage) + 1;
        for (uint32_t step = first; step < steps->count && !search->is_over; step++) {
            const Passage *passage = steps->items[step];
            if (passage->in_tree && pointer_map_has(&text->files, passage->file)) {
                check_passage(search, directive, passage, step);
            }
        }
    }
}
