// Variables are initialized, and constructor functions run, in the order of their definitions. That
// must stay. Only the standard library's may come earlier than they did.
#include "launcher/pch/comparison.h"

enum { MOST_ALIASES = 8 }; // that are followed from one name

// Whether all that the name can mean is a number, a type for one, or a namespace. To mean a member,
// the declaration would have to name its class too.
static bool is_inert(const NameTable *names, const Symbol *name, uint32_t step, unsigned aliases)
{
    bool is_declared = false;
    names_each (entry, names, name) {
        const Declaration *meaning = entry->declaration;
        bool needs_class = aliases == 0 && meaning->is_member && meaning->kind != DECLARES_CONSTANT;
        if (needs_class || names_step(names, entry->passage) > step) {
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
// of the translation can. Of a third party's variable, only the type is on record.
static bool is_constant(const NameTable *names, const Declaration *variable, uint32_t step)
{
    const Passage *passage = names->translation->steps.items[step];
    if (!passage->in_tree) {
        return variable->is_computed &&
               (!variable->type || is_inert(names, variable->type, step, 0));
    }
    const Referrer *referrer =
        vec_find(each, &passage->referrers,
                 each->name == variable->name && each->offset == variable->offset);
    return referrer && variable->type && declaration_is_free(variable) &&
           referrer->operations.count == 0 &&
           !vec_any(mention, &referrer->mentions,
                    !symbol_is(mention->name, "initializer_list") &&
                        !is_inert(names, mention->name, step, 0));
}

static bool runs_code_for(const NameTable *names, const Referrer *member)
{
    return member->kind != REFERRER_VARIABLE || member->has_initializer ||
           (member->type && !member->is_indirect &&
            names_class_definition(names, member->type, LAST_STEP));
}

// Whether the variable is a table of addresses or numbers. Its initializer then calls nothing, and
// its class has no base, no function and no member that is an object.
static bool is_plain_table(const NameTable *names, const Referrer *variable)
{
    const NameEntry *type =
        variable->type ? names_class_definition(names, variable->type, LAST_STEP) : NULL;
    const Signature *bases = type ? type->declaration->signature : NULL;
    return type && type->passage->in_tree && !(bases && bases->types.count > 0) &&
           !vec_any(mention, &variable->mentions, mention->is_call) &&
           !vec_any(each, &type->passage->referrers,
                    each->owner == variable->type && runs_code_for(names, each));
}

// A template's variables are initialized in no order ([basic.start.dynamic]), but in practice in
// that of their instantiation, which precompiling changes. A project may count on that.
static const Referrer *find_templated_startup(const NameTable *names, const Passage *passage)
{
    return vec_find(each, &passage->referrers,
                    each->kind == REFERRER_VARIABLE && each->is_template && each->has_initializer &&
                        !each->is_constexpr && !is_plain_table(names, each) &&
                        vec_any(variable, &passage->declarations,
                                variable->offset == each->offset && variable->is_dynamic));
}

// Names what the passage runs at start-up, or returns NULL.
static const char *find_startup_code(const NameTable *names, uint32_t step)
{
    const Passage *passage = names->translation->steps.items[step];
    const Declaration *variable =
        vec_find(each, &passage->declarations,
                 (each->is_dynamic && !each->is_template && !is_constant(names, each, step)) ||
                     is_misread_variable(names, each));
    if (variable) {
        return variable->name->name;
    }
    return passage->has_startup_attribute ? "a constructor function" : NULL;
}

const char *compare_startup(const PchComparison *comparison)
{
    const NameTable *names = context_source_names(&comparison->job->context);
    const Ordering *plain = &comparison->plain;
    const PassageList *steps = &plain->translation->steps;

    // Of the start-up code so far, this would run last behind the precompiled header.
    const char *latest = NULL;
    uint32_t latest_step = 0;
    for (uint32_t step = 0; step < steps->count; step++) {
        const Passage *passage = steps->items[step];
        uint32_t moved = plain->other_steps[step];
        const Referrer *templated = passage->in_tree && pch_has_file(comparison->pch, passage->file)
                                        ? find_templated_startup(names, passage)
                                        : NULL;
        if (templated) {
            return string_format(comparison->arena,
                                 "the order in which instances of %s in %s are initialized",
                                 templated->name->name, passage->file->name);
        }
        const char *code =
            passage->has_text && moved != NO_STEP ? find_startup_code(names, step) : NULL;
        if (code && moved >= latest_step) {
            latest = code;
            latest_step = moved;
        } else if (code && is_users(comparison, passage)) {
            return string_format(comparison->arena,
                                 "the initialization of %s in %s, which follows %s", code,
                                 passage->file->name, latest);
        }
    }
    return NULL;
}
