// A module of the configuration shows less than its headers do: only what it exports.
#include "rules/module_import/module_import.h"

bool module_declares(const Importer *importer, const NameEntry *entry)
{
    const Declaration *declaration = entry->declaration;
    return is_module_file(importer, entry->passage->file) && declaration_is_free(declaration) &&
           !declaration->is_friend && !declaration_refines_template(declaration);
}

bool module_exports(const Importer *importer, const Declaration *declaration)
{
    for (const Export *export = library_export(importer->library, declaration->name); export;
         export = export->next) {
        if (export->known.declaration->space == declaration->space) {
            return true;
        }
    }
    return false;
}

static Hazard *describe_lack(const Importer *importer, const NameEntry *entry, const char *what)
{
    Cause cause = {entry->declaration->name->name, entry->passage->file,
                   entry->declaration->offset};
    Hazard *hazard = hazard_from(importer->context->arena, RULE_NOT_EXPORTABLE, cause,
                                 "%s {name}, which the module %s does not export", what,
                                 importer_module_name(importer));
    hazard_remark_cause(hazard, "it is declared here");
    return hazard_set_remedy(hazard, "Keep the includes, or see why in `humigrate module -v`.");
}

// A call can find a function through its arguments, unless that is in a namespace where those of
// such calls are exported.
static bool may_mean(const Importer *importer, const Use *use, const NameEntry *entry,
                     uint32_t step)
{
    const Declaration *declaration = entry->declaration;
    if (names_sees(importer->names, use, entry, step)) {
        const NameEntry *meaning = names_resolve(importer->names, use, step);
        return declaration->kind == DECLARES_FUNCTION || !meaning ||
               is_module_file(importer, meaning->passage->file);
    }
    return use->is_call && !use->qualifier && !use->is_global &&
           declaration->kind == DECLARES_FUNCTION &&
           (declaration->is_static || !names_resolve(importer->names, use, step));
}

static Hazard *check_use(const Importer *importer, const Passage *passage, const Use *use,
                         uint32_t step, const NameTable *planned)
{
    names_each (entry, importer->names, use->name) {
        if (use->is_member || use->is_operator || !module_declares(importer, entry) ||
            names_step(importer->names, entry->passage) > step ||
            !may_mean(importer, use, entry, step)) {
            continue;
        }
        DeclarationKind kind = entry->declaration->kind;
        bool takes_any =
            kind == DECLARES_NAMESPACE ||
            (kind <= DECLARES_TYPE && !use->needs_definition && step < importer->import_step);
        if (takes_any && names_resolve(planned, use, names_step_of_text(planned, passage))) {
            return NULL;
        }
        if (!module_exports(importer, entry->declaration)) {
            Hazard *hazard = describe_lack(importer, entry, "this source needs");
            hazard_remark(hazard, passage->file, use->offset, "it is used here");
            return hazard;
        }
        if (step < importer->import_step) {
            Hazard *hazard = hazard_from(importer->context->arena, RULE_LIBRARY_CLASH,
                                         (Cause){use->name->name, passage->file, use->offset},
                                         "{file} uses {name} before the place of import %s",
                                         importer_module_name(importer));
            hazard_remark_cause(hazard, "it is used here");
            return hazard_set_remedy(hazard, "Keep the includes.");
        }
    }
    return NULL;
}

// No scan can tell where an operator applies, and another one may be taken in silence.
static Hazard *check_operators(const Importer *importer, const Passage *passage)
{
    const Declaration *lacking =
        vec_find(each, &passage->declarations,
                 each->name && is_operator_name(each->name) &&
                     module_declares(importer, &(NameEntry){each, passage}) &&
                     !module_exports(importer, each));
    return lacking ? describe_lack(importer, &(NameEntry){lacking, passage}, "this source may need")
                   : NULL;
}

Hazard *check_module_uses(const Importer *importer, const NameTable *planned)
{
    const PassageList *steps = &importer->translation->steps;
    Hazard *hazard = NULL;
    for (uint32_t step = 0; !hazard && step < steps->count; step++) {
        const Passage *passage = steps->items[step];
        bool is_own = is_module_file(importer, passage->file);
        hazard = is_own ? check_operators(importer, passage) : NULL;
        for (size_t index = 0;
             !hazard && !is_own && passage->in_tree && index < passage->uses.count; index++) {
            hazard = check_use(importer, passage, &passage->uses.items[index], step, planned);
        }
    }
    return hazard;
}
