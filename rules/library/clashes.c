// The module is built without the source's macros, and shows all of the library.
//
// More overloads beside those that the source has of a library function are trusted: they are for
// types that it cannot have in hand.
#include "rewrite/base/path.h"
#include "rewrite/project/library.h"
#include "rules/library/library.h"

static bool is_read_alike(const Library *library, const File *file, const Read *read)
{
    return vec_any(step, &library->translation->steps,
                   (*step)->file == file && passage_find_read(*step, read->name) &&
                       passage_find_read(*step, read->name)->answer == read->answer);
}

Hazard *check_configuration(const Importer *importer)
{
    vec_each (leak, &importer->translation->leaks) {
        File *file = leak->passage->file;
        if (!pointer_map_find(&importer->library->files, file)->key ||
            words_contain("assert.h cassert", text_of(path_name(file->path)))) {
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
                hazard_from(importer->judge->arena, RULE_MACRO_NOT_INHERITED, cause,
                            "the library reads {name}, which the module std would not see");
            hazard_remark_macro(hazard, read->value);
            hazard_remark(hazard, file, read->offset, "{name} is read here");
            hazard_set_remedy(hazard, "Move {name} from {file} to the command line (-%c{name}).",
                              macro_is_defined(read->value) ? 'D' : 'U');
            return hazard;
        }
    }
    return NULL;
}

typedef struct {
    const Importer *importer;
    const Names *names; // of the module
    uint32_t step;
} Walk;

static bool is_free(const Declaration *declaration)
{
    return !declaration->is_member && !declaration->owner && !declaration->is_friend &&
           !declaration->is_specialization && declaration->kind != DECLARES_SPECIALIZATION &&
           declaration->kind != DECLARES_DEDUCTION_GUIDE;
}

// Whether the source has the name in that namespace of the library by now.
static bool has_already(const Walk *walk, const Export *export)
{
    const Names *names = walk->importer->names;
    names_each (known, names, export->known.declaration->name) {
        if (!known->passage->in_tree && is_free(known->declaration) &&
            known->declaration->space == export->known.declaration->space &&
            names_step(names, known->passage) <= walk->step) {
            return true;
        }
    }
    return false;
}

// Whether the name has a function that could take any type, in a call of this kind.
static bool has_generic_function(const Walk *walk, const Export *export, Arity arity)
{
    names_each (known, walk->names, export->known.declaration->name) {
        const Declaration *declaration = known->declaration;
        if (is_free(declaration) && declaration->is_generic &&
            declaration->space == export->known.declaration->space &&
            arities_overlap(arity, declaration->arity)) {
            return true;
        }
    }
    return false;
}

// What a using-directive shows stands beside the global names, and those of other such directives.
static bool stands_beside(const Use *use, const Known *meaning)
{
    const Declaration *declaration = meaning->declaration;
    return !declaration->is_member && !declaration->owner &&
           !(declaration->space && scope_encloses(declaration->space, use->space));
}

// How the use would change, or NULL.
static const char *find_change(const Walk *walk, const Use *use, const Known *meaning,
                               const Export *export)
{
    const Names *names = walk->importer->names;
    const Declaration *own = meaning->declaration;
    bool is_visible =
        names_sees(names, use, &export->known, walk->step) && stands_beside(use, meaning);
    if (!meaning->passage->in_tree) {
        // The library's name for something of C's is the same thing, but for <locale>'s templates.
        return is_visible && !own->space && !use->is_call &&
                       has_generic_function(walk, export, use->call.arity)
                   ? "would be ambiguous"
                   : NULL;
    }
    if (has_already(walk, export)) {
        return NULL;
    }

    bool is_overloaded = own->kind == DECLARES_FUNCTION && !own->is_member && use->is_call;
    if (is_overloaded &&
        (is_visible || (!use->is_global && !library_takes_own_type(symbol_text(use->name)) &&
                        has_generic_function(walk, export, use->call.arity)))) {
        return "could call the library's";
    }
    return is_visible ? "would be ambiguous" : NULL;
}

static Hazard *describe(const Walk *walk, const Use *use, const Known *meaning, const char *change)
{
    Cause cause = {use->name->name, walk->importer->translation->steps.items[walk->step]->file,
                   use->offset};
    Hazard *hazard = hazard_from(walk->importer->judge->arena, RULE_LIBRARY_CLASH, cause,
                                 "with import std, {name} in {file} %s", change);
    hazard_remark_cause(hazard, "{name} is used here");
    hazard_remark(hazard, meaning->passage->file, meaning->declaration->offset,
                  "it means this now");
    hazard_set_remedy(hazard, "Qualify {name} in {file}.");
    return hazard;
}

static Hazard *check_use(const Walk *walk, const Use *use)
{
    const Export *first = use->qualifier || use->is_member || use->is_operator
                              ? NULL
                              : library_export(walk->importer->library, use->name);
    const Known *meaning = NULL;
    const Names *names = walk->importer->names;
    for (const Known *known = first ? names_first(names, use->name) : NULL; known;
         known = names_next(names, known)) {
        if ((known->passage->in_tree || !known->declaration->space) &&
            names_step(names, known->passage) <= walk->step &&
            names_sees(names, use, known, walk->step) &&
            (!meaning || (known->passage->in_tree && known_depth(known) > known_depth(meaning)))) {
            meaning = known;
        }
    }
    for (const Export *export = meaning ? first : NULL; export; export = export->next) {
        const char *change =
            export->known.declaration->space ? find_change(walk, use, meaning, export) : NULL;
        if (change) {
            return describe(walk, use, meaning, change);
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
                hazard_from(walk->importer->judge->arena, RULE_LIBRARY_CLASH,
                            (Cause){declaration->name->name, passage->file, declaration->offset},
                            "{file} declares its own std::{name}");
            hazard_remark_cause(hazard, "it is declared here");
            hazard_set_remedy(hazard,
                              "Remove that declaration from {file}, and use the library's.");
            return hazard;
        }
    }
    return NULL;
}

Hazard *check_visibility(const Importer *importer)
{
    Judge *judge = importer->judge;
    names_load(judge->unit_names, importer->library->translation);
    const PassageList *steps = &importer->translation->steps;
    Hazard *hazard = NULL;
    for (Walk walk = {importer, judge->unit_names}; !hazard && walk.step < steps->count;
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
