// A using-directive of the includer that changes what a header finds. Where it supplies a name that
// the header lacks, find_needs has said so. Here it adds functions and operators to those that the
// header finds anyway.
#include "rules/dependency/dependency.h"

typedef struct {
    const UnitText *text;
    const Declaration *directive;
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
    vec_each (entry, &names->directives) {
        const Declaration *own = (*entry)->declaration;
        if (own != nomination->directive && own->name == nomination->directive->name &&
            scope_encloses(own->space, use->space) &&
            names_step(names, (*entry)->passage) <= step &&
            unit_text_has(nomination->text, *entry)) {
            return true;
        }
    }
    return false;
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

// For a directive that the unit lacks, checks the unit's text that follows it in the source.
static void check_lost_directive(DependencySearch *search, const NameEntry *directive)
{
    const UnitText *text = search->text;
    const PassageList *steps = &text->names->translation->steps;
    Nomination nomination = {text, directive->declaration};
    for (uint32_t step = names_step(text->names, directive->passage) + 1;
         !search->is_over && step < steps->count; step++) {
        const Passage *passage = steps->items[step];
        bool is_in_unit = passage->in_tree && pointer_map_has(&text->files, passage->file);
        const Use *use = is_in_unit ? find_changed_use(&nomination, passage, step) : NULL;
        if (use) {
            const char *how =
                string_format(search->context->arena,
                              "which its includer's `using namespace %s` gives more overloads",
                              directive->declaration->name->name);
            raise_doubt(search,
                        (Dependency){*directive, passage, use->offset, use->name->name, how});
        }
    }
}

// For a directive that the unit has too, checks the text that the source has on its other side.
static void check_own_directive(DependencySearch *search, const NameEntry *directive)
{
    const UnitPassage *own = unit_passage(search->text, directive->passage);
    Nomination nomination = {search->text, directive->declaration};
    vec_each (each, unit_passages(search->text)) {
        const Use *use = passages_are_swapped(own, each)
                             ? find_changed_use(&nomination, each->passage, each->source_step)
                             : NULL;
        if (use) {
            raise_doubt(search, (Dependency){*directive, each->passage, use->offset,
                                             use->name->name, SWAPPED});
        }
    }
}

void find_directive_dependencies(DependencySearch *search)
{
    vec_each (directive, &search->text->names->directives) {
        if ((*directive)->passage->in_tree && unit_text_has(search->text, *directive)) {
            check_own_directive(search, *directive);
        } else if ((*directive)->passage->in_tree) {
            check_lost_directive(search, *directive);
        }
    }
}
