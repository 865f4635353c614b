// An earlier declaration of something that a header declares too can add to it: C linkage, a
// default argument or an attribute. What that would change is not worked out.
#include "rules/dependency/dependency.h"

static bool declares_same(const Known *earlier, const Declaration *own)
{
    const Declaration *other = earlier->declaration;
    bool is_class = other->kind == DECLARES_INCOMPLETE_TYPE && own->kind == DECLARES_TYPE;

    // The parameters of a system header's functions are not known.
    return (other->kind == own->kind || is_class) && other->space == own->space &&
           !other->is_member && !other->owner &&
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
    names_each (known, text->names, own->name) {
        if (declares_same(known, own) && !adds_to(earlier, known->declaration) &&
            unit_text_has(text, known)) {
            return true;
        }
    }
    return false;
}

static const Known *find_adding(const UnitText *text, const Passage *passage,
                                const Declaration *own)
{
    names_each (known, text->names, own->name) {
        if (known->declaration != own && declares_same(known, own) &&
            adds_to(known->declaration, own) && !unit_text_has(text, known) &&
            names_step(text->names, known->passage) < names_step_of_text(text->names, passage) &&
            !is_matched(text, known->declaration, own)) {
            return known;
        }
    }
    return NULL;
}

Dependency find_earlier_declaration(const UnitText *text)
{
    vec_each (step, &text->alone->steps) {
        const Passage *passage = *step;
        for (size_t index = 0; passage->in_tree && index < passage->declarations.count; index++) {
            const Declaration *own = &passage->declarations.items[index];
            bool may_be_redeclared = own->kind == DECLARES_FUNCTION ||
                                     own->kind == DECLARES_VARIABLE || own->kind == DECLARES_TYPE ||
                                     own->kind == DECLARES_INCOMPLETE_TYPE;
            const Known *earlier =
                may_be_redeclared && !own->is_member && !own->owner && !own->is_friend
                    ? find_adding(text, passage, own)
                    : NULL;
            if (earlier) {
                return (Dependency){*earlier, passage->file, own->offset, own->name->name,
                                    "to which its includer's earlier declaration adds something"};
            }
        }
    }
    return (Dependency){0};
}
