// An earlier declaration of something that a header declares too can add to it: C linkage, a
// default argument or an attribute. What that would change is not worked out.
#include "rules/dependency/dependency.h"

// A project file's declaration, to which an earlier one of the same entity adds something.
struct Redeclaration {
    NameEntry own;
    const NameEntry *earlier;
};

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
           (earlier->attribute_hash != 0 && earlier->attribute_hash != own->attribute_hash);
}

static void add_redeclarations(RuleContext *context, const Passage *passage)
{
    const NameTable *names = context->source_names;
    vec_each (own, project_declarations(passage)) {
        bool may_be_redeclared = own->kind == DECLARES_FUNCTION || own->kind == DECLARES_VARIABLE ||
                                 own->kind == DECLARES_TYPE ||
                                 own->kind == DECLARES_INCOMPLETE_TYPE;
        if (!may_be_redeclared || !declaration_is_free(own) || own->is_friend) {
            continue;
        }
        names_each (entry, names, own->name) {
            if (entry->declaration != own && declares_same(entry, own) &&
                adds_to(entry->declaration, own) &&
                names_step(names, entry->passage) < names_step(names, passage)) {
                vec_push(context->arena, &context->redeclarations,
                         (Redeclaration){{own, passage}, entry});
            }
        }
    }
}

// Whether the unit has the declaration, and none that adds what the earlier one does.
static bool is_lost(const UnitText *text, const Redeclaration *redeclaration)
{
    const Declaration *own = redeclaration->own.declaration;
    const NameEntry *earlier = redeclaration->earlier;
    return unit_text_has(text, &redeclaration->own) && !unit_text_has(text, earlier) &&
           !names_any(entry, text->names, own->name,
                      declares_same(entry, own) &&
                          !adds_to(earlier->declaration, entry->declaration) &&
                          unit_text_has(text, entry));
}

void find_earlier_declarations(DependencySearch *search)
{
    RuleContext *context = search->context;
    if (!context->has_redeclarations) {
        context->has_redeclarations = true;
        vec_each (step, &context->textual->steps) {
            add_redeclarations(context, *step);
        }
    }

    const char *how = "to which its includer's earlier declaration adds something";
    vec_each (each, &context->redeclarations) {
        const Declaration *own = each->own.declaration;
        if (is_lost(search->text, each)) {
            raise_doubt(search, (Dependency){*each->earlier, each->own.passage, own->offset,
                                             own->name->name, how, .is_beyond_lookup = true});
        }
    }
}
