// A using-directive of the includer that changes what a header finds. Where it supplies a name that
// the header lacks, find_needs has said so. Here it adds functions and operators to those that the
// header finds anyway.
#include "rules/dependency/dependency.h"

typedef struct {
    const UnitText *text;
    const Declaration *directive;
    uint32_t step;
} Nomination;

static bool is_nominated(const Nomination *nomination, const Scope *space)
{
    return space && space->name == nomination->directive->name;
}

static bool stands_inside(const Nomination *nomination, const Scope *space)
{
    while (space && !is_nominated(nomination, space)) {
        space = space->parent;
    }
    return space != NULL;
}

static bool unit_has_directive(const Nomination *nomination, const Use *use, uint32_t step)
{
    const NameTable *names = nomination->text->names;
    vec_each (known, &names->directives) {
        const Declaration *own = (*known)->declaration;
        if (own != nomination->directive && own->name == nomination->directive->name &&
            scope_encloses(own->space, use->space) &&
            names_step(names, (*known)->passage) <= step &&
            unit_text_has(nomination->text, *known)) {
            return true;
        }
    }
    return false;
}

// A function with a parameter of its own namespace is found through that. Of the standard library's
// operators, only those of rel_ops have a signature, and only those are not.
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
static bool gains_overload(const Nomination *nomination, const Use *use, uint32_t step)
{
    const NameTable *names = nomination->text->names;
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
        } else if (is_nominated(nomination, declaration->space)) {
            has_nominated = has_nominated || (declaration->kind == DECLARES_FUNCTION &&
                                              needs_directive(names, entry, use));
        } else if (scope_encloses(declaration->space, use->space)) {
            if (!scope_encloses(declaration->space, nomination->directive->space)) {
                return false;
            }
            has_own |= declaration->kind == DECLARES_FUNCTION;
        }
    }
    return has_nominated && has_own;
}

// Operators that only the language's own types meet leave no operation behind.
static bool may_be_overloaded(const Passage *passage, const Use *use)
{
    if (!use->is_operator) {
        return use->is_call && !use->qualifier && !use->is_global && !use->is_member;
    }
    return vec_any(referrer, &passage->referrers,
                   vec_any(operation, &referrer->operations, operation->name == use->name));
}

static const Use *find_changed_use(const Nomination *nomination, const Passage *passage,
                                   uint32_t step)
{
    return vec_find(
        use, &passage->uses,
        scope_encloses(nomination->directive->space, use->space) && !use->follows_using &&
            may_be_overloaded(passage, use) && !stands_inside(nomination, use->space) &&
            gains_overload(nomination, use, step) && !unit_has_directive(nomination, use, step));
}

static bool check_directive(const Inquiry *inquiry, const NameEntry *directive)
{
    const UnitText *text = inquiry->text;
    const NameTable *names = text->names;
    const PassageList *steps = &names->translation->steps;
    Nomination nomination = {text, directive->declaration, names_step(names, directive->passage)};
    for (uint32_t step = nomination.step + 1; step < steps->count; step++) {
        const Passage *passage = steps->items[step];
        const Use *use = passage->in_tree && pointer_map_has(&text->files, passage->file)
                             ? find_changed_use(&nomination, passage, step)
                             : NULL;
        if (use &&
            raise_doubt(
                inquiry,
                (Dependency){
                    *directive, passage, use->offset, use->name->name,
                    string_format(inquiry->context->arena,
                                  "which its includer's `using namespace %s` gives more overloads",
                                  directive->declaration->name->name)})) {
            return true;
        }
    }
    return false;
}

static bool check_own_directive(const Inquiry *inquiry, const NameEntry *directive)
{
    UnitText *text = inquiry->text;
    const UnitPiece *own = unit_text_piece(text, directive->passage);
    Nomination nomination = {text, directive->declaration};
    vec_each (piece, &text->pieces) {
        const Use *use = pieces_are_swapped(own, piece)
                             ? find_changed_use(&nomination, piece->passage, piece->source_step)
                             : NULL;
        if (use && raise_doubt(inquiry, (Dependency){*directive, piece->passage, use->offset,
                                                     use->name->name, SWAPPED})) {
            return true;
        }
    }
    return false;
}

bool find_directive_dependency(const Inquiry *inquiry)
{
    return vec_any(directive, &inquiry->text->names->directives,
                   (*directive)->passage->in_tree && (unit_text_has(inquiry->text, *directive)
                                                          ? check_own_directive(inquiry, *directive)
                                                          : check_directive(inquiry, *directive)));
}
