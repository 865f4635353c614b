// The module is built without the source's macros, and shows all of the library.
#include "rewrite/base/path.h"
#include "rewrite/toolchain/standard_library.h"
#include "rules/lookup/lookup.h"
#include "rules/module_import/module_import.h"

static bool is_read_alike(const Library *library, const File *file, const Read *read)
{
    return vec_any(step, &library->unit->translation.steps,
                   (*step)->file == file && passage_find_read(*step, read->name) &&
                       passage_find_read(*step, read->name)->answer == read->answer);
}

Hazard *check_configuration(const Importer *importer)
{
    const Fault *fault =
        vec_find(each, &importer->translation->faults,
                 each->kind != FAULT_MISSING_HEADER || !importer->context->policy->ignore_missing);
    if (fault) {
        return hazard_from(
            importer->context->arena, RULE_UNRESOLVED_HEADER, (Cause){fault->message},
            "%s cannot be read whole, so what it needs of the library is not known: {name}",
            fault->file->name);
    }
    vec_each (leak, &importer->translation->leaks) {
        File *file = leak->passage->file;
        if (!pointer_map_has(&importer->library->files, file) || is_module_file(importer, file) ||
            string_is_one_of(path_name(file->path), "assert.h cassert")) {
            continue;
        }
        vec_each (read, &leak->passage->reads) {
            if (read->kind < READ_TESTED || !macro_is_projects(read->value) ||
                library_ignores_macro(symbol_text(read->name)) ||
                is_read_alike(importer->library, file, read)) {
                continue;
            }
            Cause cause = {read->name->name, read->value->file, read->value->offset};
            Hazard *hazard =
                hazard_from(importer->context->arena, RULE_MACRO_NOT_INHERITED, cause,
                            "the library reads {name}, which the module %s would not see",
                            importer_module_name(importer));
            hazard_remark_macro(hazard, read->value);
            hazard_remark(hazard, file, read->offset, "{name} is read here");
            return hazard_set_remedy(hazard,
                                     "Move {name} from {file} to the command line (-%c{name}).",
                                     macro_is_defined(read->value) ? 'D' : 'U');
        }
    }
    return NULL;
}

typedef struct {
    const Importer *importer;
    const NameTable *names; // of the module
    uint32_t step;
} Walk;

static bool is_free(const Declaration *declaration)
{
    return declaration_is_free(declaration) && !declaration->is_friend &&
           !declaration_refines_template(declaration);
}

// Whether the source has the name in that namespace of the library by now.
static bool has_already(const Walk *walk, const Export *export)
{
    const NameTable *names = walk->importer->names;
    names_each (known, names, export->known.declaration->name) {
        if (!known->passage->in_tree && is_free(known->declaration) &&
            known->declaration->space == export->known.declaration->space &&
            names_step(names, known->passage) <= walk->step) {
            return true;
        }
    }
    return false;
}

// What the name lacks now is no clash: the source does not compile as it is.
static LookupChange find_change(const Walk *walk, NameLookup lookup, const Export *export)
{
    names_each (known, walk->names, lookup.use->name) {
        const Declaration *further = known->declaration;
        LookupChange change = is_free(further) && further->space == export->known.declaration->space
                                  ? lookup_change(lookup, further, AUTHOR_LIBRARY)
                                  : CHANGE_NONE;
        if (change > CHANGE_SUPPLIES) {
            return change;
        }
    }
    return CHANGE_NONE;
}

static Hazard *describe(const Walk *walk, const Use *use, const NameEntry *meaning)
{
    bool is_overloaded = meaning->declaration->kind == DECLARES_FUNCTION && use->is_call;
    const char *change = is_overloaded ? "could call the library's" : "would be ambiguous";
    Cause cause = {use->name->name, walk->importer->translation->steps.items[walk->step]->file,
                   use->offset};
    Hazard *hazard = hazard_from(walk->importer->context->arena, RULE_LIBRARY_CLASH, cause,
                                 "with import std, {name} in {file} %s", change);
    hazard_remark_cause(hazard, "{name} is used here");
    hazard_remark(hazard, meaning->passage->file, meaning->declaration->offset,
                  "it means this now");
    return hazard_set_remedy(hazard, "Qualify {name} in {file}.");
}

static Hazard *check_use(const Walk *walk, const Use *use)
{
    const Export *first = use->qualifier || use->is_member || use->is_operator
                              ? NULL
                              : library_export(walk->importer->library, use->name);
    NameLookup lookup = {walk->importer->names, use, walk->step};
    const NameEntry *meaning = first ? lookup_meaning(lookup) : NULL;
    if (!meaning || (!meaning->passage->in_tree && meaning->declaration->space)) {
        return NULL;
    }
    for (const Export *export = first; export; export = export->next) {
        if (export->known.declaration->space && find_change(walk, lookup, export) != CHANGE_NONE) {
            return describe(walk, use, meaning);
        }
    }
    return NULL;
}

// A project that fills in what an older library lacked.
static Hazard *check_declaration(const Walk *walk, const Passage *passage,
                                 const Declaration *declaration)
{
    bool defines =
        declaration->name && is_free(declaration) && scope_is_library(declaration->space) &&
        declaration->kind > DECLARES_INCOMPLETE_TYPE && !is_operator_name(declaration->name);
    for (const Export *export = defines ? library_export(walk->importer->library, declaration->name)
                                        : NULL;
         export; export = export->next) {
        if (export->known.declaration->space == declaration->space && !has_already(walk, export)) {
            Hazard *hazard =
                hazard_from(walk->importer->context->arena, RULE_LIBRARY_CLASH,
                            (Cause){declaration->name->name, passage->file, declaration->offset},
                            "{file} declares its own std::{name}");
            hazard_remark_cause(hazard, "it is declared here");
            return hazard_set_remedy(hazard,
                                     "Remove that declaration from {file}, and use the library's.");
        }
    }
    return NULL;
}

Hazard *check_visibility(const Importer *importer)
{
    RuleContext *context = importer->context;
    names_load(context->unit_names, &importer->library->unit->translation);
    const PassageList *steps = &importer->translation->steps;
    Hazard *hazard = NULL;
    for (Walk walk = {importer, context->unit_names}; !hazard && walk.step < steps->count;
         walk.step++) {
        const Passage *passage = steps->items[walk.step];
        for (size_t index = 0; !hazard && passage->in_tree && index < passage->declarations.count;
             index++) {
            hazard = check_declaration(&walk, passage, &passage->declarations.items[index]);
        }

        // A template that comes before the import is instantiated after it.
        for (size_t index = 0; !hazard && index < passage->uses.count; index++) {
            const Use *use = &passage->uses.items[index];
            hazard = walk.step >= importer->import_step || use->in_template ? check_use(&walk, use)
                                                                            : NULL;
        }
    }
    return hazard;
}
