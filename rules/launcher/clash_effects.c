// A prefix's variables are initialized before the source's own, and the source has its definitions
// unasked.
#include "rules/launcher/service.h"

enum { MOST_ALIASES = 8 }; // in a chain

// Whether all that the name can mean is a number, a type for one, or a namespace. To mean a member,
// the declaration would have to name its class too.
static bool is_inert(const Names *names, const Symbol *name, uint32_t step, unsigned aliases)
{
    bool is_declared = false;
    names_each (known, names, name) {
        const Declaration *meaning = known->declaration;
        bool needs_class = aliases == 0 && meaning->is_member && meaning->kind != DECLARES_CONSTANT;
        if (needs_class || names_step(names, known->passage) > step) {
            continue;
        }
        is_declared = true;
        bool leads_to_inert = meaning->kind == DECLARES_ALIAS && meaning->type &&
                              aliases < MOST_ALIASES &&
                              ((meaning->type == name && aliases > 0) ||
                               is_inert(names, meaning->type, step, aliases + 1));
        if (!meaning->is_arithmetic && !leads_to_inert && meaning->kind != DECLARES_CONSTANT &&
            meaning->kind != DECLARES_NAMESPACE) {
            return false;
        }
    }
    return is_declared;
}

// The scan cannot tell `const Handle NONE = -1` from an object with a constructor, but the names
// of the translation can.
static bool is_constant(const Names *names, const Declaration *variable, uint32_t step)
{
    const Passage *passage = names->translation->steps.items[step];
    const Referrer *referrer =
        vec_find(each, &passage->referrers,
                 each->name == variable->name && each->offset == variable->offset);
    return referrer && variable->type && declaration_is_free(variable) &&
           referrer->operations.count == 0 &&
           !vec_any(mention, &referrer->mentions,
                    !string_equal(mention->name->name, "initializer_list") &&
                        !is_inert(names, mention->name, step, 0));
}

// The source's first variable that may run code, before the step `end` and outside the prefix.
static Known find_own_variable(const Names *names, const Contents *contents, uint32_t end)
{
    for (uint32_t step = 0; step < end; step++) {
        const Passage *passage = names->translation->steps.items[step];
        if (!passage->in_tree || contents_file(contents, passage->file)) {
            continue;
        }
        vec_each (each, &passage->declarations) {
            if (variable_may_run_code(each, passage) && !is_constant(names, each, step)) {
                return (Known){each, passage};
            }
        }
    }
    return (Known){0};
}

const char *find_moved_effect(Subject *subject, const Contents *contents,
                              const uint32_t *first_steps)
{
    Judge *judge = &subject->judge;
    const PrefixFile *last = NULL;
    vec_each (file, &contents->file_list) {
        if ((*file)->effect && (!last || first_steps[(*file)->index] > first_steps[last->index])) {
            last = *file;
        }
    }
    if (!last || first_steps[last->index] == NO_STEP) {
        return last ? last->effect : NULL;
    }

    Known own = find_own_variable(judge_source_names(judge), contents, first_steps[last->index]);
    return own.declaration ? string_format(judge->arena, "%s, which follows %s in %s", last->effect,
                                           own.declaration->name->name, own.passage->file->name)
                           : NULL;
}
