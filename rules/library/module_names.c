// A module of the configuration shows less than its headers, which is only what it exports. It also
// shows more, since the source may not have included them all.
#include "rules/judge/lookup.h"
#include "rules/library/library.h"

static bool is_wrapped(const Importer *importer, const Known *known)
{
    const Declaration *declaration = known->declaration;
    return importer_wraps(importer, known->passage->file) && declaration_is_free(declaration) &&
           !declaration->is_friend && !declaration_refines_template(declaration);
}

static bool is_exported(const Importer *importer, const Declaration *declaration)
{
    for (const Export *export = library_export(importer->library, declaration->name); export;
         export = export->next) {
        if (export->known.declaration->space == declaration->space) {
            return true;
        }
    }
    return false;
}

static Hazard *describe_lack(const Importer *importer, const Known *known, const char *what)
{
    Cause cause = {known->declaration->name->name, known->passage->file,
                   known->declaration->offset};
    Hazard *hazard = hazard_from(importer->judge->arena, RULE_NOT_EXPORTABLE, cause,
                                 "%s {name}, which the module %s does not export", what,
                                 importer_module_name(importer));
    hazard_remark_cause(hazard, "it is declared here");
    hazard_set_remedy(hazard, "Keep the includes, or see why in `humigrate module -v`.");
    return hazard;
}

// A call can find a function through its arguments, unless that is in a namespace where those of
// such calls are exported.
static bool may_mean(const Importer *importer, const Use *use, const Known *known, uint32_t step)
{
    const Declaration *declaration = known->declaration;
    if (names_sees(importer->names, use, known, step)) {
        const Known *meaning = names_resolve(importer->names, use, step);
        return declaration->kind == DECLARES_FUNCTION || !meaning ||
               importer_wraps(importer, meaning->passage->file);
    }
    return use->is_call && !use->qualifier && !use->is_global &&
           declaration->kind == DECLARES_FUNCTION &&
           (declaration->is_static || !names_resolve(importer->names, use, step));
}

static Hazard *check_use(const Importer *importer, const Passage *passage, const Use *use,
                         uint32_t step, const Names *planned)
{
    names_each (known, importer->names, use->name) {
        if (use->is_member || use->is_operator || !is_wrapped(importer, known) ||
            names_step(importer->names, known->passage) > step ||
            !may_mean(importer, use, known, step)) {
            continue;
        }
        DeclarationKind kind = known->declaration->kind;
        bool takes_any =
            kind == DECLARES_NAMESPACE ||
            (kind <= DECLARES_TYPE && !use->needs_definition && step < importer->import_step);
        if (takes_any && names_resolve(planned, use, names_step_of_text(planned, passage))) {
            return NULL;
        }
        if (!is_exported(importer, known->declaration)) {
            Hazard *hazard = describe_lack(importer, known, "this source needs");
            hazard_remark(hazard, passage->file, use->offset, "it is used here");
            return hazard;
        }
        if (step < importer->import_step) {
            Hazard *hazard = hazard_from(importer->judge->arena, RULE_LIBRARY_CLASH,
                                         (Cause){use->name->name, passage->file, use->offset},
                                         "{file} uses {name} before the place of import %s",
                                         importer_module_name(importer));
            hazard_remark_cause(hazard, "it is used here");
            hazard_set_remedy(hazard, "Keep the includes.");
            return hazard;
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
                     is_wrapped(importer, &(Known){each, passage}) && !is_exported(importer, each));
    return lacking ? describe_lack(importer, &(Known){lacking, passage}, "this source may need")
                   : NULL;
}

Hazard *check_module_uses(const Importer *importer, const Names *planned)
{
    const PassageList *steps = &importer->translation->steps;
    Hazard *hazard = NULL;
    for (uint32_t step = 0; !hazard && step < steps->count; step++) {
        const Passage *passage = steps->items[step];
        bool is_own = importer_wraps(importer, passage->file);
        hazard = is_own ? check_operators(importer, passage) : NULL;
        for (size_t index = 0;
             !hazard && !is_own && passage->in_tree && index < passage->uses.count; index++) {
            hazard = check_use(importer, passage, &passage->uses.items[index], step, planned);
        }
    }
    return hazard;
}

static Hazard *describe_clash(const Importer *importer, Cause cause, const Known *known,
                              const char *what)
{
    Hazard *hazard =
        hazard_from(importer->judge->arena, RULE_LIBRARY_CLASH, cause,
                    "with import %s, {name} in {file} %s", importer_module_name(importer), what);
    if (cause.file != known->passage->file) {
        hazard_remark_cause(hazard, "{name} is here");
    }
    hazard_remark(hazard, known->passage->file, known->declaration->offset, "the module has this");
    hazard_set_remedy(hazard, "Keep the includes.");
    return hazard;
}

static bool is_of_own_class(const Importer *importer, const Declaration *member)
{
    const Known *class =
        member->owner ? names_class_definition(importer->names, member->owner, LAST_STEP) : NULL;
    return member->is_member && !(class && importer_wraps(importer, class->passage->file));
}

// What implements the headers keeps including them. A specialization or another overload is no such
// thing.
static Hazard *check_declaration(const Importer *importer, const Names *module,
                                 const Passage *passage, const Declaration *own)
{
    bool is_other_kind = own->kind <= DECLARES_INCOMPLETE_TYPE || own->kind == DECLARES_ALIAS ||
                         declaration_refines_template(own);
    if (!own->name || is_other_kind || own->is_friend || own->in_unnamed_namespace ||
        is_of_own_class(importer, own)) {
        return NULL;
    }
    names_each (known, module, own->name) {
        const Declaration *other = known->declaration;
        bool is_overload = own->kind == DECLARES_FUNCTION && other->kind == DECLARES_FUNCTION &&
                           !own->owner && own->shape != other->shape;
        bool is_same =
            own->owner ? own->owner == other->owner ||
                             (other->space && own->owner == other->space->name && !other->is_member)
                       : own->space == other->space && declaration_is_free(other);
        if (importer_wraps(importer, known->passage->file) && is_same && !is_overload) {
            return describe_clash(importer, (Cause){own->name->name, passage->file, own->offset},
                                  known, "would be declared or defined a second time");
        }
    }
    return NULL;
}

static bool is_unread(const Importer *importer, const Passage *passage)
{
    return names_step_of_text(importer->names, passage) == NO_STEP;
}

static bool is_internal(const Declaration *declaration)
{
    bool is_constant = declaration->kind == DECLARES_VARIABLE && declaration->is_const &&
                       !declaration->is_inline && !declaration->is_extern;
    return declaration->name && declaration_is_free(declaration) &&
           (declaration->is_static || declaration->in_unnamed_namespace || is_constant);
}

// Where the module's inline code refers to such a thing, GCC 15 refuses it, and GCC 16 warns and
// gives the importer a zero. Only the compiler can tell whether this source gets there.
static Hazard *check_internals(const Importer *importer, const Passage *passage)
{
    const Toolchain *toolchain = importer->translation->setup->toolchain;
    const Declaration *internal = vec_find(each, &passage->declarations, is_internal(each));
    if (!internal || !toolchain->is_named || toolchain->family != &FAMILY_GCC) {
        return NULL;
    }
    Hazard *hazard = hazard_from(
        importer->judge->arena, RULE_COMPILER_FAULT,
        (Cause){internal->name->name, passage->file, internal->offset},
        "{file} has {name} with internal linkage, which GCC can get wrong in an importer of %s",
        importer_module_name(importer));
    hazard_remark_cause(hazard, "it is declared here");
    hazard_set_remedy(hazard, "Declare {name} `inline`, or have --verify compare the programs.");
    hazard->is_guess = true;
    return hazard;
}

// Each source has its own copy of an internal one, and the module initializes all the others.
static Hazard *check_variables(const Importer *importer, const Passage *passage)
{
    vec_each (variable, &passage->declarations) {
        bool is_own = is_internal(variable);
        if (variable->is_dynamic && !variable->is_computed && !variable->is_template &&
            is_own != is_unread(importer, passage)) {
            Hazard *hazard = describe_clash(
                importer, (Cause){variable->name->name, passage->file, variable->offset},
                &(Known){variable, passage},
                is_own ? "would no longer be initialized for this source"
                       : "would come to be initialized");
            hazard->is_guess = is_own;
            return hazard;
        }
    }
    return NULL;
}

static Hazard *check_newcomers(const Importer *importer, const Names *module,
                               const Passage *passage, NameLookup lookup)
{
    names_each (known, module, lookup.use->name) {
        if (!lookup.use->is_member && is_wrapped(importer, known) &&
            is_unread(importer, known->passage) && is_exported(importer, known->declaration) &&
            lookup_change(lookup, known->declaration, AUTHOR_PROJECT) > CHANGE_SUPPLIES) {
            Hazard *hazard = describe_clash(
                importer, (Cause){lookup.use->name->name, passage->file, lookup.use->offset}, known,
                "could mean something from a header that this source does not include");
            hazard_set_remedy(hazard, "Have --verify compare the programs.");
            hazard->is_guess = true;
            return hazard;
        }
    }
    return NULL;
}

// The first hazard that is certain, or else the first guess.
static void weigh(Hazard **worst, Hazard *hazard)
{
    if (hazard && (!*worst || ((*worst)->is_guess && !hazard->is_guess))) {
        *worst = hazard;
    }
}

Hazard *check_module_visibility(const Importer *importer)
{
    Names *module = importer->judge->unit_names;
    names_load(module, importer->library->translation);
    Hazard *worst = NULL;
    const PassageList *steps = &importer->translation->steps;
    for (uint32_t step = 0; step < steps->count; step++) {
        const Passage *passage = steps->items[step];
        if (!passage->in_tree || pointer_map_find(&importer->library->files, passage->file)->key) {
            continue;
        }
        vec_each (declaration, &passage->declarations) {
            weigh(&worst, check_declaration(importer, module, passage, declaration));
        }
        vec_each (use, &passage->uses) {
            weigh(&worst, worst ? NULL
                                : check_newcomers(importer, module, passage,
                                                  (NameLookup){importer->names, use, step}));
        }
    }
    vec_each (step, &importer->library->translation->steps) {
        if (importer_wraps(importer, (*step)->file)) {
            weigh(&worst, check_variables(importer, *step));
            weigh(&worst, is_unread(importer, *step) ? NULL : check_internals(importer, *step));
        }
    }
    return worst;
}
