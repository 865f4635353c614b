// A module is built once, with its own flags. A source that would have read its headers otherwise
// must go on reading them.
#include "rules/module_import/module_import.h"

// Compilers refuse a module that was built with another answer to one of these.
static const char *const LANGUAGE_MACROS[][2] = {
    {"__cplusplus", "-std"},  {"__STRICT_ANSI__", "-std"},    {"__cpp_exceptions", "-fexceptions"},
    {"__cpp_rtti", "-frtti"}, {"__cpp_char8_t", "-fchar8_t"},
};

static Hazard *check_dialect(const Importer *importer)
{
    Arena *arena = importer->context->arena;
    for (size_t index = 0; index < COUNT_OF(LANGUAGE_MACROS); index++) {
        const char *name = LANGUAGE_MACROS[index][0];
        const char *own = toolchain_macro(arena, importer->translation->setup->toolchain, name);
        const char *other = toolchain_macro(arena, importer->module->setup->toolchain, name);
        if (!string_equal(own ? own : "", other ? other : "")) {
            Hazard *hazard =
                hazard_from(arena, RULE_LANGUAGE_MODE, (Cause){LANGUAGE_MACROS[index][1]},
                            "the module %s is built with another {name} than this source",
                            importer_module_name(importer));
            return hazard_set_remedy(hazard, "Build both with the same {name}.");
        }
    }
    return NULL;
}

// A library is built with its symbols exported, and its users need no such attribute.
static bool sets_visibility(const Macro *macro)
{
    bool has_word = false;
    for (uint32_t index = 0; macro_is_defined(macro) && index < macro->body_count; index++) {
        has_word |= words_contain("visibility __visibility__ dllexport dllimport",
                                  token_text(&macro->body[index]));
    }
    return has_word;
}

// A read of `passage` that the passages of that file in another translation answer otherwise.
static const Read *find_other_answer(const Passage *passage, const Passage *twin,
                                     const Translation *other)
{
    vec_each (read, &passage->reads) {
        const Read *same = twin ? passage_find_read(twin, read->name) : NULL;
        for (size_t step = 0; !twin && !same && step < other->steps.count; step++) {
            same = other->steps.items[step]->file == passage->file
                       ? passage_find_read(other->steps.items[step], read->name)
                       : NULL;
        }
        if (read->kind != READ_SKIPPED && read->answer != (same ? same->answer : 0) &&
            !sets_visibility(read->value) && !(same && sets_visibility(same->value))) {
            return read;
        }
    }
    return NULL;
}

static Hazard *describe(const Importer *importer, const Passage *passage, const Read *read)
{
    Hazard *hazard = hazard_from(
        importer->context->arena, RULE_MACRO_NOT_INHERITED,
        (Cause){read ? read->name->name : "a macro", passage->file, read ? read->offset : 0},
        "{file} reads {name}, which is another for this source than for the module %s",
        importer_module_name(importer));
    if (read && read->value) {
        hazard_remark_macro(hazard, read->value);
    }
    hazard_remark_cause(hazard, "{name} is read here");
    return hazard_set_remedy(hazard, "Give the module and its importers the same {name}.");
}

// A passage without text on either side can only change macros. Those show in a later one, or in
// the source, for which the header of macros takes the same branches.
static Hazard *check_passage(const Importer *importer, const Passage *passage, const Passage *twin)
{
    bool is_alike =
        twin && (twin->signature == passage->signature ||
                 (file_has_outcomes(passage->file) && twin->outcome == passage->outcome));
    if (is_alike || (!passage->has_text && !(twin && twin->has_text))) {
        return NULL;
    }
    const Read *read = find_other_answer(passage, twin, &importer->library->unit->translation);
    if (!read && twin) {
        read = find_other_answer(twin, passage, importer->translation);
    }
    return read || !twin ? describe(importer, passage, read) : NULL;
}

Hazard *check_module_flags(const Importer *importer)
{
    Arena *arena = importer->context->arena;
    PointerMap twins = pointer_map_new(arena, 0);
    vec_each (step, &importer->library->unit->translation.steps) {
        PointerCell *cell = is_module_file(importer, (*step)->file)
                                ? pointer_map_add(&twins, arena, passage_text(*step))
                                : NULL;
        if (cell && !cell->pointer) {
            cell->pointer = (void *)*step;
        }
    }

    // Of a file that is read several times, one of the module's readings will do.
    Hazard *hazard = check_dialect(importer);
    const PassageList *steps = &importer->translation->steps;
    for (size_t index = 0; !hazard && index < steps->count; index++) {
        const Passage *passage = steps->items[index];
        if (is_module_file(importer, passage->file) &&
            !vec_contains(&importer->library->unit->translation.steps, passage)) {
            hazard = check_passage(importer, passage,
                                   pointer_map_find(&twins, passage_text(passage))->pointer);
        }
    }
    return hazard;
}
