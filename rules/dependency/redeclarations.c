// An earlier declaration of something that a header declares too can add to it: C linkage, a
// default argument or an attribute. What that would change is not worked out.
#include "rules/dependency/dependency.h"

static bool declares_same(const NameEntry *earlier, const Declaration *own)
{
    const Declaration *other = earlier->declaration;
    bool is_class = other->kind == DECLARES_INCOMPLETE_TYPE && own->kind == DECLARES_TYPE;

    // The parameters of a system header's functions are not known.
    return (other->kind == own->kind || is_class) && other->space == own->space &&
           declaration_is_free(other) &&
           (other->shape == own->shape || (!earlier->passage->in_tree && other->has_c_linkage));
}

static bool adds_to(const Declaration *earlier, const Declaration *own)
{
    return (earlier->has_c_linkage && !own->has_c_linkage) ||
           (earlier->is_static && !own->is_static) ||
           (earlier->adornment != 0 && earlier->adornment != own->adornment);
}

// Whether the unit has what the earlier one adds, from a declaration of its own.
static bool is_matched(const UnitText *text, const Declaration *earlier, const Declaration *own)
{
    names_each (entry, text->names, own->name) {
        if (declares_same(entry, own) && !adds_to(earlier, entry->declaration) &&
            unit_text_has(text, entry)) {
            return true;
        }
    }
    return false;
}

static bool may_be_redeclared(const Declaration *own)
{
    return (own->kind == DECLARES_FUNCTION || own->kind == DECLARES_VARIABLE ||
            own->kind == DECLARES_TYPE || own->kind == DECLARES_INCOMPLETE_TYPE) &&
           declaration_is_free(own) && !own->is_friend;
}

static void find_redeclarations(RuleContext *context, const Passage *passage)
{
    const NameTable *names = context->source_names;
    vec_each (own, &passage->declarations) {
        const NameEntry *entry = may_be_redeclared(own) ? names_first(names, own->name) : NULL;
        for (; entry; entry = names_next(names, entry)) {
            if (entry->declaration != own && declares_same(entry, own) &&
                adds_to(entry->declaration, own) &&
                names_step(names, entry->passage) < names_step(names, passage)) {
                vec_push(context->arena, &context->redeclarations,
                         (Redeclaration){{own, passage}, entry});
            }
        }
    }
}

static bool is_lost(const Inquiry *inquiry, const Redeclaration *redeclaration)
{
    const UnitText *text = inquiry->text;
    const Declaration *own = redeclaration->own.declaration;
    const Declaration *earlier = redeclaration->earlier->declaration;
    return unit_text_has(text, &redeclaration->own) &&
           !unit_text_has(text, redeclaration->earlier) && !is_matched(text, earlier, own);
}

bool find_earlier_declaration(const Inquiry *inquiry)
{
    RuleContext *context = inquiry->context;
    const PassageList *steps = &context->textual->steps;
    for (size_t step = 0; !context->has_redeclarations && step < steps->count; step++) {
        if (steps->items[step]->in_tree) {
            find_redeclarations(context, steps->items[step]);
        }
    }
    context->has_redeclarations = true;

    vec_each (each, &context->redeclarations) {
        const Declaration *own = each->own.declaration;
        Dependency dependency = {*each->earlier,
                                 each->own.passage,
                                 own->offset,
                                 own->name->name,
                                 "to which its includer's earlier declaration adds something",
                                 .is_beyond_lookup = true};
        if (is_lost(inquiry, each) && raise_doubt(inquiry, dependency)) {
            return true;
        }
    }
    return false;
}
