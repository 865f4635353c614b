// The source is read with some library lines left out, and compared with itself. The module makes
// up for the names that it exports, and for nothing else.
#include "rewrite/toolchain/standard_library.h"
#include "rules/module_import/module_import.h"

typedef struct {
    const Importer *importer;
    const Translation *planned;
    const NameTable *names; // of that; NULL to take nothing as supplied
    PointerMap seen;
    LibraryNeedList *needs;
} Search;

static void add_need(Search *search, LibraryNeed need)
{
    Arena *arena = search->importer->context->arena;
    if (!pointer_map_has(&search->seen, need.name)) {
        pointer_map_add(&search->seen, arena, need.name);
        vec_push(arena, search->needs, need);
    }
}

static void need_macro(Search *search, const Macro *macro, uint32_t use_step, bool is_skipped)
{
    const PassageList *steps = &search->importer->translation->steps;
    uint32_t step = use_step;
    while (step > 0 && (steps->items[step]->file != macro->file ||
                        passage_find_write(steps->items[step], macro->name) != macro)) {
        step--;
    }
    add_need(search, (LibraryNeed){macro->name, macro, macro->file, step, use_step, is_skipped});
}

// Other libraries test these before they include anything themselves.
static bool describes_library(const Symbol *name)
{
    return string_starts_with(name->name, "__cpp_lib_") ||
           symbol_is_one_of(name, "_LIBCPP_VERSION __GLIBCXX__");
}

// Whether a header that goes may have defined it.
static bool may_be_lost(const Importer *importer, const Macro *macro)
{
    return macro_is_defined(macro) &&
           (macro->origin == ORIGIN_SYSTEM || is_module_file(importer, macro->file));
}

static bool counts(const Search *search, const Passage *passage, const Read *read)
{
    if (!may_be_lost(search->importer, read->value) || read->kind == READ_NAMED) {
        return false;
    }
    return passage->in_tree || is_module_file(search->importer, read->value->file) ||
           (describes_library(read->name) &&
            !pointer_map_has(&search->importer->library->files, passage->file));
}

static void find_lost_macros(Search *search)
{
    const PassageList *steps = &search->importer->translation->steps;
    for (uint32_t step = 0; step < steps->count; step++) {
        const Passage *passage = steps->items[step];
        uint32_t twin_step = vec_any(read, &passage->reads, counts(search, passage, read))
                                 ? names_step_of_text(search->names, passage)
                                 : NO_STEP;
        const Passage *twin =
            twin_step == NO_STEP ? passage : search->planned->steps.items[twin_step];
        for (size_t index = 0; twin != passage && index < passage->reads.count; index++) {
            const Read *read = &passage->reads.items[index];
            const Read *other = passage_find_read(twin, read->name);
            if (counts(search, passage, read) && !(other && macro_is_defined(other->value))) {
                need_macro(search, read->value, step, read->kind == READ_SKIPPED);
            }
        }
    }
}

// Any other difference: a macro that the source would have sooner, or with another definition.
static Hazard *check_other_macros(Search *search)
{
    const Importer *importer = search->importer;
    Reference reference = {importer->translation, importer->context->arena};
    Difference difference = compare_readings(&reference, search->planned, 0, NO_STEP);
    if (difference.kind != DIFFERENCE_READ) {
        return NULL;
    }
    if (may_be_lost(importer, difference.expected)) {
        uint32_t end = importer->translation->inclusions.items[difference.inclusion].end_step;
        need_macro(search, difference.expected, end - 1, false);
        return NULL;
    }

    Hazard *hazard = hazard_from(
        importer->context->arena, RULE_LIBRARY_CLASH,
        (Cause){difference.name->name, difference.file, difference.offset},
        "{file} reads {name}, which would be another macro without the library's headers");
    hazard_remark_cause(hazard, "{name} is read here");
    return hazard_set_remedy(hazard, "Keep the includes.");
}

static bool is_exported(const Importer *importer, const NameEntry *entry, uint32_t step)
{
    return !importer->module && step >= importer->import_step &&
           scope_is_library(entry->declaration->space) &&
           library_export(importer->library, entry->declaration->name);
}

// Whether the planned source has something of the same kind from the same file, or for a name that
// many headers give, from any.
static bool has_equal(const Search *search, const Use *use, const NameEntry *entry, uint32_t step)
{
    const Declaration *wanted = entry->declaration;
    names_each (other, search->names, wanted->name) {
        bool is_alike =
            other->declaration->kind == wanted->kind ||
            (wanted->kind == DECLARES_INCOMPLETE_TYPE && other->declaration->kind == DECLARES_TYPE);
        if (is_alike && other->declaration->space == wanted->space &&
            !other->declaration->is_member &&
            (wanted->kind != DECLARES_FUNCTION || other->passage->file == entry->passage->file) &&
            names_step(search->names, other->passage) <= step &&
            names_sees(search->names, use, other, step)) {
            return true;
        }
    }
    return false;
}

static void check_use(Search *search, const Use *use, uint32_t step, uint32_t planned_step,
                      bool is_skipped)
{
    const Importer *importer = search->importer;
    const NameEntry *meaning = use->is_member ? NULL : names_resolve(importer->names, use, step);
    if (!meaning || meaning->passage->in_tree || is_module_file(importer, meaning->passage->file) ||
        (meaning->declaration->kind == DECLARES_NAMESPACE && step >= importer->import_step &&
         (symbol_is(use->name, "std") || scope_is_library(meaning->declaration->space))) ||
        (use->is_operator && step >= importer->import_step)) {
        return;
    }

    // Of several, the one that the source reads first, so that no order of threads decides.
    const NameEntry *lost = NULL;
    names_each (entry, importer->names, use->name) {
        const Declaration *declaration = entry->declaration;
        uint32_t home = names_step(importer->names, entry->passage);
        if (entry->passage->in_tree || is_module_file(importer, entry->passage->file) ||
            declaration->is_member || declaration->owner || home > step ||
            declaration->kind == DECLARES_SPECIALIZATION ||
            !names_sees(importer->names, use, entry, step)) {
            continue;
        }

        // With `using namespace std`, size_t is the module's too.
        if (is_exported(importer, entry, step) && declaration->kind == DECLARES_ALIAS &&
            !use->is_global) {
            return;
        }
        if (!is_exported(importer, entry, step) &&
            !(search->names && has_equal(search, use, entry, planned_step)) &&
            (!lost || home < names_step(importer->names, lost->passage))) {
            lost = entry;
        }
    }
    if (lost) {
        add_need(search,
                 (LibraryNeed){use->name, NULL, lost->passage->file,
                               names_step(importer->names, lost->passage), step, is_skipped});
    }
}

static void find_lost_names(Search *search)
{
    const PassageList *steps = &search->importer->translation->steps;
    for (uint32_t step = 0; step < steps->count; step++) {
        const Passage *passage = steps->items[step];
        uint32_t planned_step =
            passage->in_tree ? names_step_of_text(search->names, passage) : NO_STEP;
        if (planned_step == NO_STEP) {
            continue;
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
}

Importer importer_start(RuleContext *context, const Library *library, const ModuleBuild *module)
{
    ReadingMode mode = {.is_textual = true, .keeps_every_use = true, .hides_library = true};
    const Translation *whole = translate_again(context->worker, context->textual, mode);
    names_load(context->library_names, whole);
    Importer importer = {context, library, whole, context->library_names, .module = module};
    library_index_macros(&importer.macro_headers, context->arena);
    return importer;
}

const Translation *translate_importer(const Importer *importer, const Plan *plan)
{
    ReadingMode mode = importer->translation->mode;
    mode.plan = plan;
    return translate_again(importer->context->worker, importer->translation, mode);
}

Hazard *find_library_needs(LibraryNeedList *needs, const Importer *importer, const Plan *plan)
{
    RuleContext *context = importer->context;
    Search search = {importer, translate_importer(importer, plan), context->unit_names,
                     pointer_map_new(context->arena, 0), needs};
    names_load(context->unit_names, search.planned);

    *needs = (LibraryNeedList){0};
    find_lost_macros(&search);
    Hazard *hazard = vec_any(need, needs, !need->is_skipped) ? NULL : check_other_macros(&search);
    if (!hazard && !vec_any(need, needs, !need->is_skipped)) {
        find_lost_names(&search);
    }
    return hazard;
}

LibraryNeedList find_own_needs(const Importer *importer)
{
    LibraryNeedList needs = {0};
    Search search = {importer, .seen = pointer_map_new(importer->context->arena, 0),
                     .needs = &needs};
    const PassageList *steps = &importer->translation->steps;
    for (uint32_t step = 0; step < steps->count; step++) {
        const Passage *passage = steps->items[step];
        if (passage->file != importer->translation->main_file) {
            continue;
        }
        vec_each (read, &passage->reads) {
            if (counts(&search, passage, read)) {
                need_macro(&search, read->value, step, read->kind == READ_SKIPPED);
            }
        }
        vec_each (use, &passage->uses) {
            check_use(&search, use, step, step, false);
        }
    }
    return needs;
}

HeaderChooser chooser_for_need(const Importer *importer, const LibraryNeed *need)
{
    return (HeaderChooser){importer->context->worker,
                           importer->translation->setup,
                           {need->name, need->home, need->macro != NULL}};
}
