// A generated module is built once, with its own flags. A source whose flags or macros make
// something else of the module's headers must go on including them.
#include "rules/module_import/import_checks.h"

// Compilers refuse a module that was built with another value of one of these macros.
static const char *const LANGUAGE_MACROS[][2] = {
    {"__cplusplus", "-std"},  {"__STRICT_ANSI__", "-std"},    {"__cpp_exceptions", "-fexceptions"},
    {"__cpp_rtti", "-frtti"}, {"__cpp_char8_t", "-fchar8_t"},
};

static Hazard *check_dialect(const Importer *importer)
{
    Arena *arena = importer->arena;
    for (size_t index = 0; index < COUNT_OF(LANGUAGE_MACROS); index++) {
        const char *name = LANGUAGE_MACROS[index][0];
        const char *own = toolchain_macro(arena, importer->translation->setup->toolchain, name);
        const char *other = toolchain_macro(arena, importer->module->setup->toolchain, name);
        if (!string_equal(own ? own : "", other ? other : "")) {
            Hazard *hazard =
                hazard_from(arena, RULE_LANGUAGE_MODE, (Cause){LANGUAGE_MACROS[index][1]},
                            "the module %s is built with another {name} than this source",
                            importer->module_name);
            return hazard_set_remedy(hazard, "Build both with the same {name}.");
        }
    }
    return NULL;
}

// Such a macro may differ: a library is built with its symbols exported, and its users are not.
static bool sets_visibility(const Macro *macro)
{
    bool has_word = false;
    for (uint32_t index = 0; macro_is_defined(macro) && index < macro->body_count; index++) {
        has_word |= words_contain("visibility __visibility__ dllexport dllimport",
                                  token_text(&macro->body[index]));
    }
    return has_word;
}

// A read of `passage` that gets another answer in the translation `other`, or NULL. `twin` is the
// same text there; if it is NULL, any passage of that file will do.
static const Read *find_other_answer(const Passage *passage, const Passage *twin,
                                     const Translation *other)
{
    PassageList twins = twin ? (PassageList){&twin, 1} : other->steps;
    vec_each (read, &passage->reads) {
        const Passage **reader = vec_find(
            each, &twins, (*each)->file == passage->file && passage_find_read(*each, read->name));
        const Read *same = reader ? passage_find_read(*reader, read->name) : NULL;
        if (read->kind != READ_SKIPPED && read->answer != (same ? same->answer : 0) &&
            !sets_visibility(read->value) && !(same && sets_visibility(same->value))) {
            return read;
        }
    }
    return NULL;
}

// `twin` is the module's reading of the same text, or NULL. A passage without tokens on either side
// can only change macros. Those show in a later passage, or in the source, for which the header of
// macros takes the same branches.
static Hazard *check_passage(const Importer *importer, const Passage *passage, const Passage *twin)
{
    bool is_alike =
        twin && (twin->signature == passage->signature ||
                 (file_has_outcomes(passage->file) && twin->outcome == passage->outcome));
    if (is_alike || (!passage->has_text && !(twin && twin->has_text))) {
        return NULL;
    }
    const Read *read = find_other_answer(passage, twin, importer->interface);
    if (!read && twin) {
        read = find_other_answer(twin, passage, importer->translation);
    }
    if (!read && twin) {
        return NULL;
    }

    Cause cause = {read ? read->name->name : "a macro", passage->file, read ? read->offset : 0};
    Hazard *hazard =
        hazard_from(importer->arena, RULE_MACRO_NOT_INHERITED, cause,
                    "{file} reads {name}, which is another for this source than for the module %s",
                    importer->module_name);
    hazard_remark_macro(hazard, read ? read->value : NULL);
    hazard_remark_cause(hazard, "{name} is read here");
    return hazard_set_remedy(hazard, "Give the module and its importers the same {name}.");
}

Hazard *check_module_flags(const Importer *importer)
{
    const PassageList *built = &importer->interface->steps;
    const PassageList *steps = &importer->translation->steps;
    Hazard *hazard = check_dialect(importer);
    for (size_t index = 0; !hazard && index < steps->count; index++) {
        // For a file that is read several times, any one of the module's readings will do.
        const Passage *passage = steps->items[index];
        if (is_module_file(importer, passage->file) && !vec_contains(built, passage)) {
            const Passage **twin = vec_find(each, built, passage_has_same_text(*each, passage));
            hazard = check_passage(importer, passage, twin ? *twin : NULL);
        }
    }
    return hazard;
}
