// The planned source is compared with the source as it is. The module makes up for the names that
// it exports, and for nothing else.
#include "rules/module_import/lost_names.h"

typedef struct {
    const Importer *importer;
    const NameTable *planned; // NULL to take nothing as supplied
    LostNameList found;
} LossSearch;

static void add_lost(LossSearch *search, LostName lost)
{
    if (!vec_any(other, &search->found, other->want.name == lost.want.name)) {
        vec_push(search->importer->arena, &search->found, lost);
    }
}

static void add_macro(LossSearch *search, const Macro *macro, uint32_t use_step, bool is_skipped)
{
    const PassageList *steps = &search->importer->translation->steps;
    uint32_t step = use_step;
    while (step > 0 && (steps->items[step]->file != macro->file ||
                        passage_find_write(steps->items[step], macro->name) != macro)) {
        step--;
    }
    Want want = {macro->name, macro->file, .is_macro = true};
    add_lost(search, (LostName){want, step, use_step, is_skipped});
}

// Whether a dropped header may have defined the macro.
static bool may_be_lost(const Importer *importer, const Macro *macro)
{
    return macro_is_defined(macro) &&
           (macro->origin == ORIGIN_SYSTEM || is_module_file(importer, macro->file));
}

// Whether the read must still find its macro defined once the headers are dropped.
static bool needs_macro(const Importer *importer, const Passage *passage, const Read *read)
{
    if (!may_be_lost(importer, read->value) || read->kind == READ_NAMED) {
        return false;
    }
    if (passage->in_tree || is_module_file(importer, read->value->file)) {
        return true;
    }

    // Other libraries test these before they include anything themselves.
    return (string_starts_with(read->name->name, "__cpp_lib_") ||
            symbol_is_one_of(read->name, "_LIBCPP_VERSION __GLIBCXX__")) &&
           !pointer_map_has(&importer->exports->files, passage->file);
}

static void find_lost_macros(LossSearch *search, uint32_t step)
{
    const Importer *importer = search->importer;
    const Passage *passage = importer->translation->steps.items[step];
    bool needs_any = vec_any(read, &passage->reads, needs_macro(importer, passage, read));
    uint32_t planned_step = needs_any ? names_step_of_text(search->planned, passage) : NO_STEP;
    if (planned_step == NO_STEP) {
        return;
    }
    const Passage *planned = search->planned->translation->steps.items[planned_step];
    vec_each (read, &passage->reads) {
        const Read *same = planned == passage ? read : passage_find_read(planned, read->name);
        if (needs_macro(importer, passage, read) && !(same && macro_is_defined(same->value))) {
            add_macro(search, read->value, step, read->kind == READ_SKIPPED);
        }
    }
}

// Looks for a macro that the source would have sooner, or with another definition.
static Hazard *check_other_macros(LossSearch *search)
{
    const Importer *importer = search->importer;
    Reference reference = {importer->translation, importer->arena};
    Difference difference = compare_readings(&reference, search->planned->translation, 0, NO_STEP);
    if (difference.kind != DIFFERENCE_READ) {
        return NULL;
    }
    if (may_be_lost(importer, difference.expected)) {
        uint32_t end = importer->translation->inclusions.items[difference.inclusion].end_step;
        add_macro(search, difference.expected, end - 1, false);
        return NULL;
    }

    Cause cause = {difference.name->name, difference.file, difference.offset};
    Hazard *hazard = hazard_from(
        importer->arena, RULE_LIBRARY_CLASH, cause,
        "{file} reads {name}, which would be another macro without the library's headers");
    hazard_remark_cause(hazard, "{name} is read here");
    return hazard_set_remedy(hazard, "Keep the includes.");
}

// Whether the planned source has a declaration of the same kind and namespace. For a function, it
// must be from the same file too.
static bool is_still_declared(const NameTable *planned, const Use *use, const NameEntry *entry,
                              uint32_t step)
{
    const Declaration *wanted = entry->declaration;
    names_each (other, planned, wanted->name) {
        bool is_alike =
            other->declaration->kind == wanted->kind ||
            (wanted->kind == DECLARES_INCOMPLETE_TYPE && other->declaration->kind == DECLARES_TYPE);
        if (is_alike && other->declaration->space == wanted->space &&
            !other->declaration->is_member &&
            (wanted->kind != DECLARES_FUNCTION || other->passage->file == entry->passage->file) &&
            names_step(planned, other->passage) <= step && names_sees(planned, use, other, step)) {
            return true;
        }
    }
    return false;
}

static bool is_from_system(const Importer *importer, const NameEntry *entry)
{
    return !entry->passage->in_tree && !is_module_file(importer, entry->passage->file);
}

static void check_use(LossSearch *search, const Use *use, uint32_t step, uint32_t planned_step,
                      bool is_skipped)
{
    const Importer *importer = search->importer;
    bool sees_module = step >= importer->import_step;
    const NameEntry *meaning = use->is_member ? NULL : names_resolve(importer->names, use, step);
    if (!meaning || !is_from_system(importer, meaning) || (use->is_operator && sees_module) ||
        (meaning->declaration->kind == DECLARES_NAMESPACE && sees_module &&
         (symbol_is(use->name, "std") || scope_is_library(meaning->declaration->space)))) {
        return;
    }

    // The declaration that the source reads first is taken, so that no order of threads decides.
    LostName lost = {{use->name}, NO_STEP, step, is_skipped};
    names_each (entry, importer->names, use->name) {
        const Declaration *declaration = entry->declaration;
        uint32_t home = names_step(importer->names, entry->passage);
        if (!is_from_system(importer, entry) || !declaration_is_free(declaration) || home > step ||
            declaration->kind == DECLARES_SPECIALIZATION ||
            !names_sees(importer->names, use, entry, step)) {
            continue;
        }

        // With `using namespace std`, size_t is the module's too.
        bool is_in_std = importer->std && sees_module && scope_is_library(declaration->space) &&
                         exports_named(importer->std, use->name).count > 0;
        if (is_in_std && declaration->kind == DECLARES_ALIAS && !use->is_global) {
            return;
        }
        if (!is_in_std && home < lost.step &&
            !(search->planned && is_still_declared(search->planned, use, entry, planned_step))) {
            lost.want.home = entry->passage->file;
            lost.step = home;
        }
    }
    if (lost.step != NO_STEP) {
        add_lost(search, lost);
    }
}

static void find_lost_declarations(LossSearch *search, uint32_t step)
{
    const Passage *passage = search->importer->translation->steps.items[step];
    uint32_t planned_step =
        passage->in_tree ? names_step_of_text(search->planned, passage) : NO_STEP;
    if (planned_step == NO_STEP) {
        return;
    }
    vec_each (use, &passage->uses) {
        check_use(search, use, step, planned_step, false);
    }
    vec_each (plain, &passage->plain) {
        if (plain->kind == READ_SKIPPED && file_kind_is_source(passage->file->kind)) {
            check_use(search, &(Use){plain->name, .is_global = true}, step, planned_step, true);
        }
    }
}

Hazard *find_lost_names(LostNameList *lost_names, const Importer *importer)
{
    names_load(&importer->context->memory->unit_names, importer_translate_planned(importer));
    LossSearch search = {importer, &importer->context->memory->unit_names};
    uint32_t step_count = importer->translation->steps.count;
    for (uint32_t step = 0; step < step_count; step++) {
        find_lost_macros(&search, step);
    }

    Hazard *hazard = first_used_name(&search.found) ? NULL : check_other_macros(&search);
    bool has_all_macros = !hazard && !first_used_name(&search.found);
    for (uint32_t step = 0; has_all_macros && step < step_count; step++) {
        find_lost_declarations(&search, step);
    }
    *lost_names = search.found;
    return hazard;
}

LostNameList find_own_system_names(const Importer *importer)
{
    LossSearch search = {importer};
    steps_each (step, passage, importer->translation) {
        if (passage->file != importer->translation->main_file) {
            continue;
        }
        vec_each (read, &passage->reads) {
            if (needs_macro(importer, passage, read)) {
                add_macro(&search, read->value, step, read->kind == READ_SKIPPED);
            }
        }
        vec_each (use, &passage->uses) {
            check_use(&search, use, step, step, false);
        }
    }
    return search.found;
}
