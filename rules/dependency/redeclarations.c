// An earlier declaration of something that a header declares too can add to it: C linkage, a
// default argument or an attribute. What that would change is not worked out.
#include "rules/dependency/dependency.h"

static bool declares_same(const Known *earlier, const Declaration *own)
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
    names_each (known, text->names, own->name) {
        if (declares_same(known, own) && !adds_to(earlier, known->declaration) &&
            unit_text_has(text, known)) {
            return true;
        }
    }
    return false;
}

// Other linkage is evidence. An attribute or a default argument may well change nothing.
static const Known *find_adding(const Inquiry *inquiry, const Passage *passage,
                                const Declaration *own)
{
    const UnitText *text = inquiry->text;
    names_each (known, text->names, own->name) {
        if (known->declaration != own && declares_same(known, own) &&
            adds_to(known->declaration, own) && !unit_text_has(text, known) &&
            names_step(text->names, known->passage) < names_step_of_text(text->names, passage) &&
            !is_matched(text, known->declaration, own) &&
            (!inquiry->wants_evidence ||
             (known->declaration->has_c_linkage && !own->has_c_linkage))) {
            return known;
        }
    }
    return NULL;
}

Dependency find_earlier_declaration(const Inquiry *inquiry)
{
    const UnitText *text = inquiry->text;
    vec_each (step, &text->alone->steps) {
        const Passage *passage = *step;
        for (size_t index = 0; passage->in_tree && index < passage->declarations.count; index++) {
            const Declaration *own = &passage->declarations.items[index];
            bool may_be_redeclared = own->kind == DECLARES_FUNCTION ||
                                     own->kind == DECLARES_VARIABLE || own->kind == DECLARES_TYPE ||
                                     own->kind == DECLARES_INCOMPLETE_TYPE;
            const Known *earlier = may_be_redeclared && declaration_is_free(own) && !own->is_friend
                                       ? find_adding(inquiry, passage, own)
                                       : NULL;
            if (earlier) {
                return (Dependency){*earlier, passage->file, own->offset, own->name->name,
                                    "to which its includer's earlier declaration adds something"};
            }
        }
    }
    return (Dependency){0};
}
