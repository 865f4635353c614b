// A generated module also shows the headers that a source did not include, and all its importers
// share one compilation of them.
#include "rules/module_import/import_checks.h"

static Hazard *describe_clash(const Importer *importer, Cause cause, const NameEntry *entry,
                              const char *what)
{
    Hazard *hazard =
        hazard_from(importer->arena, RULE_LIBRARY_CLASH, cause,
                    "with import %s, {name} in {file} %s", importer->module_name, what);
    if (cause.file != entry->passage->file) {
        hazard_remark_cause(hazard, "{name} is here");
    }
    hazard_remark(hazard, entry->passage->file, entry->declaration->offset, "the module has this");
    return hazard_set_remedy(hazard, "Keep the includes.");
}

// A source that implements the headers must go on including them, unless the module exports all. A
// specialization or another overload does not implement them.
static Hazard *check_declaration(const Importer *importer, const NameTable *module,
                                 const Passage *passage, const Declaration *own)
{
    bool is_other_kind = declares_namespace_or_incomplete_type(own->kind) ||
                         own->kind == DECLARES_ALIAS || declaration_refines_template(own);
    const NameEntry *class = own->is_member && own->owner
                                 ? names_class_definition(importer->names, own->owner, LAST_STEP)
                                 : NULL;
    bool is_of_own_class =
        own->is_member && !(class && is_module_file(importer, class->passage->file));
    if (!own->name || is_other_kind || own->is_friend || own->in_unnamed_namespace ||
        is_of_own_class) {
        return NULL;
    }
    names_each (entry, module, own->name) {
        const Declaration *other = entry->declaration;
        bool is_overload = own->kind == DECLARES_FUNCTION && other->kind == DECLARES_FUNCTION &&
                           !own->owner && own->shape != other->shape;
        const Symbol *home = other->is_member || !other->space ? other->owner : other->space->name;
        bool is_same = own->owner ? own->owner == home
                                  : own->space == other->space && declaration_is_free(other);
        if (is_module_file(importer, entry->passage->file) && is_same && !is_overload &&
            (!importer->module->spec->exports_all ||
             names_step_of_text(importer->names, entry->passage) == NO_STEP)) {
            Hazard *hazard = describe_clash(importer, declaration_cause(passage, own), entry,
                                            "would be declared or defined a second time");
            hazard->is_guess = importer->module->spec->exports_all;
            return hazard;
        }
    }
    return NULL;
}

static bool is_unread(const Importer *importer, const Passage *passage)
{
    return names_step_of_text(importer->names, passage) == NO_STEP;
}

// Where the module's inline code refers to something with internal linkage, GCC 15 refuses it, and
// GCC 16 warns and gives the importer a zero. Only the compiler can tell if this source gets there.
static Hazard *check_internals(const Importer *importer, const Passage *passage)
{
    const Declaration *internal =
        vec_find(each, &passage->declarations, declaration_is_internal(each));
    if (!internal || !toolchain_merges_badly(importer->translation->setup->toolchain)) {
        return NULL;
    }
    Hazard *hazard = hazard_from(
        importer->arena, RULE_COMPILER_FAULT, declaration_cause(passage, internal),
        "{file} has {name} with internal linkage, which GCC can get wrong in an importer of %s",
        importer->module_name);
    hazard_remark_cause(hazard, "it is declared here");
    hazard_set_remedy(hazard, "Declare {name} `inline`, or have --verify compare the programs.");
    hazard->is_guess = true;
    return hazard;
}

static bool runs_at_start(const Declaration *variable)
{
    return variable->is_dynamic && !variable->is_computed && !variable->is_template;
}

// Each source initializes its own copy of an internal variable, and the module all other variables.
// Clang does that in no order with the variables of an importer, unless the importer names them.
static Hazard *check_variables(const Importer *importer, const Passage *passage)
{
    vec_each (variable, &passage->declarations) {
        bool is_own = declaration_is_internal(variable);
        bool changes = is_own != is_unread(importer, passage);
        bool may_be_late =
            !is_own && runs_at_start(variable) &&
            vec_any(step, &importer->translation->steps,
                    !is_module_file(importer, (*step)->file) &&
                        vec_any(later, project_declarations(*step), runs_at_start(later)));
        if (may_be_late || (changes && runs_at_start(variable))) {
            const char *what =
                changes ? "would come to be initialized" : "could be initialized late";
            Hazard *hazard = describe_clash(
                importer, declaration_cause(passage, variable), &(NameEntry){variable, passage},
                is_own ? "would no longer be initialized for this source" : what);
            hazard->is_guess = is_own;
            return hazard;
        }
    }
    return NULL;
}

static Hazard *describe_doubt(const Importer *importer, Cause cause, const NameEntry *entry,
                              const char *what)
{
    Hazard *hazard = describe_clash(importer, cause, entry, what);
    hazard_set_remedy(hazard, "Have --verify compare the programs.");
    hazard->is_guess = true;
    return hazard;
}

static Hazard *check_use(const Importer *importer, const NameTable *module, const Passage *passage,
                         NameLookup lookup)
{
    names_each (entry, module, lookup.use->name) {
        if (!lookup.use->is_member && is_module_file(importer, entry->passage->file) &&
            declaration_is_exportable(entry->declaration) && is_unread(importer, entry->passage) &&
            exports_contain(importer->exports, entry->declaration) &&
            would_compete(lookup, entry->declaration, AUTHOR_PROJECT)) {
            return describe_doubt(
                importer, (Cause){lookup.use->name->name, passage->file, lookup.use->offset}, entry,
                "could mean something from a header that this source does not include");
        }
    }
    return NULL;
}

// Finds an operator, a specialization or a using-directive, which can apply without being named. It
// counts only if the source has all the types of its signature.
static Hazard *check_unnamed(const Importer *importer, const Passage *passage)
{
    vec_each (each, &passage->declarations) {
        bool is_unnamed = each->name && !each->is_member && !each->is_friend &&
                          (declaration_refines_template(each) || is_operator_name(each->name) ||
                           each->kind == DECLARES_USING_DIRECTIVE);
        if (is_unnamed &&
            !(each->signature &&
              vec_any(type, &each->signature->types, !names_first(importer->names, type->name)))) {
            return describe_doubt(importer, declaration_cause(passage, each),
                                  &(NameEntry){each, passage},
                                  "could apply to this source, which does not include it");
        }
    }
    return NULL;
}

// Whether a template may call the function where it is not in sight. Of a third party's text only
// the callees are known, and of the standard library's not even those.
static bool is_called_unseen(const Importer *importer, const NameEntry *entry)
{
    const Declaration *function = entry->declaration;
    uint32_t own_step = names_step_of_text(importer->names, entry->passage);
    steps_each (step, passage, importer->translation) {
        if ((declaration_is_internal(function) &&
             vec_contains(&passage->third_party->callees, function->name)) ||
            vec_any(use, &passage->uses,
                    use->name == function->name && use->in_template && use->is_call &&
                        !use->qualifier && !use->is_member &&
                        (step < own_step || (step == own_step && use->offset < function->offset) ||
                         !names_sees(importer->names, use, entry, step)))) {
            return true;
        }
    }
    return symbol_is_one_of(function->name, "begin end get swap make_error_code");
}

// In an importer, argument-dependent lookup finds no function that is not exported.
static Hazard *check_hooks(const Importer *importer, const Passage *passage)
{
    vec_each (each, &passage->declarations) {
        const NameEntry entry = {each, passage};
        if (each->kind == DECLARES_FUNCTION && declaration_is_exportable(each) &&
            !each->has_c_linkage && !exports_contain(importer->exports, each) &&
            is_called_unseen(importer, &entry)) {
            return describe_doubt(importer, declaration_cause(passage, each), &entry,
                                  "is not exported, so no template would find it");
        }
    }
    return NULL;
}

Hazard *check_module_clashes(const Importer *importer)
{
    NameTable *module = &importer->context->memory->unit_names;
    names_load(module, importer->interface);
    Hazard *worst = NULL;
    steps_each (step, passage, importer->translation) {
        bool is_in_module = pointer_map_has(&importer->exports->files, passage->file) ||
                            is_imported_file(importer, passage->file);
        if (passage->in_tree && !is_in_module) {
            vec_each (own, &passage->declarations) {
                keep_worst(&worst, check_declaration(importer, module, passage, own));
            }
        }

        // The module's own templates are instantiated in the importer.
        vec_each (use, &passage->uses) {
            if (!worst && (!is_in_module || use->in_template)) {
                worst =
                    check_use(importer, module, passage, (NameLookup){importer->names, use, step});
            }
        }
    }
    vec_each (step, &importer->interface->steps) {
        if (is_module_file(importer, (*step)->file)) {
            keep_worst(&worst, check_variables(importer, *step));
            keep_worst(&worst,
                       worst || is_unread(importer, *step) ? NULL : check_hooks(importer, *step));
            keep_worst(&worst, is_unread(importer, *step) ? check_unnamed(importer, *step)
                                                          : check_internals(importer, *step));
        }
    }
    return worst;
}
