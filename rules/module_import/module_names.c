// A generated module shows less than its headers do: only what it exports.
#include "rules/module_import/import_checks.h"

static Hazard *describe_unexported(const Importer *importer, const NameEntry *entry,
                                   const char *what)
{
    Cause cause = declaration_cause(entry->passage, entry->declaration);
    Hazard *hazard =
        hazard_from(importer->arena, RULE_NOT_EXPORTABLE, cause,
                    "%s {name}, which the module %s does not export", what, importer->module_name);
    hazard_remark_cause(hazard, "it is declared here");
    return hazard_set_remedy(hazard, "Keep the includes, or see why in `humigrate module -v`.");
}

// Whether the use may mean this declaration. Argument-dependent lookup can find a function that is
// not in sight; the module exports such functions as a precaution, unless they are static.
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
        if (use->is_member || use->is_operator || !is_module_file(importer, entry->passage->file) ||
            !declaration_is_exportable(entry->declaration) ||
            names_step(importer->names, entry->passage) > step ||
            !may_mean(importer, use, entry, step)) {
            continue;
        }
        DeclarationKind kind = entry->declaration->kind;
        bool takes_any = kind == DECLARES_NAMESPACE ||
                         ((declares_namespace_or_incomplete_type(kind) || kind == DECLARES_TYPE) &&
                          !use->needs_definition && step < importer->import_step);
        if (takes_any && names_resolve(planned, use, names_step_of_text(planned, passage))) {
            return NULL;
        }
        if (!exports_contain(importer->exports, entry->declaration)) {
            Hazard *hazard = describe_unexported(importer, entry, "this source needs");
            return hazard_remark(hazard, passage->file, use->offset, "it is used here");
        }
        if (step < importer->import_step) {
            Hazard *hazard = hazard_from(importer->arena, RULE_LIBRARY_CLASH,
                                         (Cause){use->name->name, passage->file, use->offset},
                                         "{file} uses {name} before the place of import %s",
                                         importer->module_name);
            hazard_remark_cause(hazard, "it is used here");
            return hazard_set_remedy(hazard, "Keep the includes.");
        }
    }
    return NULL;
}

// Whether the interface names a template or a class, or it is the headers' own. The compiler drops
// the specializations of any other.
static bool keeps_specializations(const Importer *importer, const Symbol *name)
{
    ExportList named = exports_named(importer->exports, name);
    return vec_any(each, &named, each->entry.declaration->kind != DECLARES_NAMESPACE) ||
           names_any(entry, importer->names, name,
                     is_module_file(importer, entry->passage->file) &&
                         entry->declaration->kind != DECLARES_NAMESPACE &&
                         declaration_is_exportable(entry->declaration));
}

// No scan can tell where an operator or a specialization applies, and the compiler may silently
// take another.
static Hazard *check_unnamed_uses(const Importer *importer, const Passage *passage)
{
    vec_each (each, &passage->declarations) {
        bool is_lost = declaration_refines_template(each)
                           ? !importer->module->spec->exports_all && !each->is_member &&
                                 !keeps_specializations(importer, each->name) &&
                                 !(each->owner && keeps_specializations(importer, each->owner))
                           : each->name && is_operator_name(each->name) &&
                                 declaration_is_exportable(each) &&
                                 !exports_contain(importer->exports, each);
        if (is_lost) {
            return describe_unexported(importer, &(NameEntry){each, passage},
                                       "this source may need");
        }
    }
    return NULL;
}

Hazard *check_module_uses(const Importer *importer, const NameTable *planned)
{
    const PassageList *steps = &importer->translation->steps;
    Hazard *hazard = NULL;
    for (uint32_t step = 0; !hazard && step < steps->count; step++) {
        const Passage *passage = steps->items[step];
        bool is_own = is_imported_file(importer, passage->file);
        hazard =
            is_module_file(importer, passage->file) ? check_unnamed_uses(importer, passage) : NULL;
        for (size_t index = 0;
             !hazard && !is_own && passage->in_tree && index < passage->uses.count; index++) {
            hazard = check_use(importer, passage, &passage->uses.items[index], step, planned);
        }
    }
    return hazard;
}
