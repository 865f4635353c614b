// Questions about what the scan has found.
#include "rewrite/scan/scan.h"

bool is_operator_name(const Symbol *name)
{
    return string_starts_with(name->name, "operator") && !string_is_alphanumeric(name->name, "_");
}

bool declaration_is_unmergeable(const Declaration *declaration)
{
    if (!declaration->name || !declaration_is_free(declaration) || declaration->is_friend) {
        return false;
    }
    if (declaration->is_weak && declaration->is_definition && !declaration->is_inline) {
        return true;
    }
    if (declaration->in_unnamed_namespace || declaration->is_static ||
        (declaration->has_unnamed_type && !declaration->names_that_type)) {
        return declaration->kind != DECLARES_USING_DIRECTIVE &&
               !(declaration->kind == DECLARES_VARIABLE && declaration->is_template);
    }
    return declaration->is_const && !declaration->is_inline && !declaration->is_extern &&
           !declaration->is_specialization;
}

bool declaration_is_never_merged(const Declaration *declaration)
{
    return declaration->has_unnamed_type && declaration->kind != DECLARES_CONSTANT &&
           declaration_is_unmergeable(declaration);
}

bool declares_type(const DeclarationList *declarations, const Symbol *name)
{
    return vec_any(declaration, declarations,
                   declaration->name == name && declares_type_name(declaration->kind));
}
