// A file behaves alike in two readings when its passages got the same answers, which their
// signatures show at once. Only where they differ are the reads looked at, to name the macro.
//
// System headers configure each other in any order, and that is trusted: of their reads, only
// those of project macros are compared.
#include "rules/reading_diff/readings.h"

#include "rewrite/toolchain/standard_library.h"

typedef struct {
    Reference *reference;
    const Translation *base;
    const Translation *other;
    Difference best;
    Difference in_system; // the first in a system header
} ReadingComparison;

// The index has each inclusion by its place, and the first of each file by the file alone.
static int32_t look_up(Reference *reference, Text key)
{
    Map *index = &reference->inclusions;
    if (index->count == 0) {
        vec_each (each, &reference->translation->inclusions) {
            const uintptr_t place[] = {(uintptr_t)each->file, (uintptr_t)each->parent,
                                       each->offset};
            map_put(index, reference->arena, KEY_OF(place), each);
            if (!map_get(index, POINTER_KEY(each->file))) {
                map_put(index, reference->arena, POINTER_KEY(each->file), each);
            }
        }
    }

    const Inclusion *found = map_get(index, key);
    return found ? (int32_t)(found - reference->translation->inclusions.items) : NO_INCLUSION;
}

int32_t reference_inclusion(Reference *reference, const File *file)
{
    return look_up(reference, POINTER_KEY(file));
}

// Puts a name last in `more_names`, which has no duplicates and never the difference's own name.
static void add_name(ReadingComparison *comparison, Symbol *added)
{
    Difference *best = &comparison->best;
    vec_keep(name, &best->more_names, *name != added && *name != best->name);
    if (added && added != best->name) {
        vec_push(comparison->reference->arena, &best->more_names, added);
    }
}

File *difference_culprit(const Translation *reference, const Difference *difference)
{
    const Macro *macro = difference->expected;
    if (difference->kind == DIFFERENCE_SYSTEM && !macro) {
        macro = difference->actual;
    }
    if (!macro_is_from_project(macro)) {
        return difference->file;
    }

    bool configures = !macro_is_defined(macro) || !difference->file->in_tree ||
                      difference->is_indirect || difference->kind == DIFFERENCE_GUARD ||
                      file_kind_is_source(macro->file->kind);
    for (int32_t index = difference->inclusion; !configures && index != NO_INCLUSION;
         index = reference->inclusions.items[index].parent) {
        configures = reference->inclusions.items[index].file == macro->file;
    }
    return configures ? macro->file : difference->file;
}

static bool is_mended(const ReadingComparison *comparison, const Difference *difference)
{
    const char *mended = comparison->reference->mended;
    return difference->name && mended &&
           string_equal(difference_culprit(comparison->base, difference)->name, mended);
}

// Keeps the gravest difference, and of those the earliest, which may be the cause of the rest. The
// names of the others of its kind in its file are listed with it.
static void offer(ReadingComparison *comparison, Difference found)
{
    if (found.kind == DIFFERENCE_SYSTEM && !comparison->in_system.name) {
        comparison->in_system = found;
    }
    if (is_mended(comparison, &found)) {
        return;
    }
    if (comparison->reference->log) {
        vec_push(comparison->reference->arena, comparison->reference->log, found);
    }

    Difference *best = &comparison->best;
    if (difference_is_graver(found.kind, best->kind)) {
        *best = found;
    } else if (found.kind == best->kind && found.file != best->file) {
        *best = found.step < best->step ? found : *best;
    } else if (found.kind == best->kind) {
        Symbol *later = found.name;
        if (found.step < best->step || (found.step == best->step && found.offset < best->offset)) {
            later = best->name;
            found.more_names = best->more_names;
            *best = found;
        }
        add_name(comparison, later);
    }
}

static bool same_state(const Macro *left, const Macro *right)
{
    bool defined = macro_is_defined(left);
    return defined == macro_is_defined(right) && (!defined || left->hash == right->hash);
}

// Offers each read of `passage` that `twin` made too, with another answer. A name that only one of
// them read comes after they took different branches, so it is an effect and not a cause.
static void compare_reads(ReadingComparison *comparison, Difference place, const Passage *passage,
                          const Passage *twin, bool is_reference)
{
    vec_each (read, &passage->reads) {
        const Read *match =
            macro_is_defined(read->value) ? passage_find_read(twin, read->name) : NULL;
        const Macro *value = match ? match->value : NULL;
        if (same_state(read->value, value) ||
            (!match && !vec_any(plain, &twin->plain, plain->name == read->name)) ||
            (read->kind == READ_SKIPPED && library_ignores_macro(symbol_text(read->name)))) {
            continue;
        }

        place.name = read->name;
        place.offset = match && match->offset < read->offset ? match->offset : read->offset;
        place.expected = is_reference ? read->value : value;
        place.actual = is_reference ? value : read->value;
        if (read->answer != (match ? match->answer : 0)) {
            place.kind = DIFFERENCE_READ;
            if (!is_indifferent(comparison->reference->arena, passage, twin, read->value, value)) {
                offer(comparison, place);
            }
        } else if (is_reference && read->kind == READ_SKIPPED &&
                   read->value->origin == ORIGIN_PROJECT) {
            place.kind = DIFFERENCE_SKIPPED;
            offer(comparison, place);
        }
    }
}

static uint32_t next_own_step(const Translation *translation, const Inclusion *inclusion,
                              uint32_t step)
{
    while (step < inclusion->end_step && !inclusion_owns(translation, inclusion, step)) {
        step++;
    }
    return step;
}

static void compare_passages(ReadingComparison *comparison, Difference place,
                             const Inclusion *expected)
{
    const Inclusion *actual = place.other_inclusion;
    uint32_t base_step = next_own_step(comparison->base, expected, expected->first_step);
    place.step = next_own_step(comparison->other, actual, actual->first_step);
    while (base_step < expected->end_step && place.step < actual->end_step) {
        const Passage *base = comparison->base->steps.items[base_step];
        const Passage *other = comparison->other->steps.items[place.step];
        if (base->fingerprint != other->fingerprint || base->signature != other->signature) {
            compare_reads(comparison, place, base, other, true);
            compare_reads(comparison, place, other, base, false);
        }
        if (base->next != other->next) {
            return;
        }
        base_step = next_own_step(comparison->base, expected, base_step + 1);
        place.step = next_own_step(comparison->other, actual, place.step + 1);
    }
}

// Silencing more warnings than before is no difference.
static DifferenceKind compare_pragmas(const Pragma *expected, const Pragma *actual)
{
    if (expected && actual && string_equal(expected->text, actual->text)) {
        return DIFFERENCE_NONE;
    }
    if ((expected && pragma_changes_meaning(expected)) ||
        (actual && pragma_changes_meaning(actual))) {
        return DIFFERENCE_PRAGMA;
    }
    return expected ? DIFFERENCE_WARNINGS : DIFFERENCE_NONE;
}

// A header that has only macros is the same in any scope.
static bool has_text(const Translation *translation, const Inclusion *inclusion)
{
    PassageList steps = {translation->steps.items + inclusion->first_step,
                         inclusion->end_step - inclusion->first_step};
    return vec_any(step, &steps, (*step)->has_text);
}

static void compare_inclusion(ReadingComparison *comparison, const Inclusion *actual, int32_t index)
{
    const Inclusion *expected = &comparison->base->inclusions.items[index];
    Difference place = {.file = actual->file,
                        .inclusion = index,
                        .step = actual->first_step,
                        .other_inclusion = actual};
    if (expected->fingerprint != actual->fingerprint || expected->signature != actual->signature) {
        compare_passages(comparison, place, expected);
    }
    place.kind = expected->scope != actual->scope && has_text(comparison->other, actual)
                     ? DIFFERENCE_SCOPE
                     : compare_pragmas(expected->pragma, actual->pragma);
    if (place.kind != DIFFERENCE_NONE) {
        offer(comparison, place);
    }
}

// The reference's inclusion at the same place, or the file's first if a guard skipped that one.
static int32_t counterpart(Reference *reference, const Inclusion *inclusion, int32_t parent)
{
    const uintptr_t place[] = {(uintptr_t)inclusion->file, (uintptr_t)parent, inclusion->offset};
    int32_t found = look_up(reference, KEY_OF(place));
    return found != NO_INCLUSION ? found : reference_inclusion(reference, inclusion->file);
}

static void compare_inclusions(ReadingComparison *comparison, int32_t root)
{
    const Translation *other = comparison->other;
    int32_t *counterparts =
        arena_array(comparison->reference->arena, int32_t, other->inclusions.count);
    for (size_t index = 0; index < other->inclusions.count; index++) {
        const Inclusion *inclusion = &other->inclusions.items[index];
        counterparts[index] = index == 0 ? root
                                         : counterpart(comparison->reference, inclusion,
                                                       counterparts[inclusion->parent]);
        if (counterparts[index] != NO_INCLUSION && inclusion->file->in_tree) {
            compare_inclusion(comparison, inclusion, counterparts[index]);
        }
    }
}

static void compare_guards(ReadingComparison *comparison, uint32_t end)
{
    vec_each (anomaly, &comparison->base->guard_anomalies) {
        bool is_in_both =
            vec_any(other, &comparison->other->guard_anomalies,
                    other->file == anomaly->file && same_state(other->macro, anomaly->macro));
        if (anomaly->step <= end && !is_in_both &&
            translation_reads_file(comparison->other, anomaly->file)) {
            DifferenceKind kind = anomaly->file->in_tree ? DIFFERENCE_GUARD : DIFFERENCE_SYSTEM;
            offer(comparison, (Difference){.kind = kind,
                                           .file = anomaly->file,
                                           .offset = file_directive(anomaly->file, 0)->start,
                                           .inclusion = anomaly->inclusion,
                                           .name = anomaly->macro->name,
                                           .expected = anomaly->macro});
        }
    }
}

// Returns whether `translation` reads the system file before step `end`. Sets `twin` to its read of
// the same macro there, if it has any, and prefers one with the same answer.
static bool find_system_read(const Read **twin, const Translation *translation, uint32_t end,
                             const File *file, const Read *read)
{
    bool reads_file = false;
    for (uint32_t step = 0; step < end && step < translation->steps.count; step++) {
        const Passage *passage = translation->steps.items[step];
        const Read *match = passage->file == file ? passage_find_read(passage, read->name) : NULL;
        reads_file |= passage->file == file;
        if (match && (!*twin || match->answer == read->answer)) {
            *twin = match;
        }
    }
    return reads_file;
}

static void compare_leak(ReadingComparison *comparison, const PassageVisit *leak, uint32_t end,
                         bool is_reference)
{
    const Translation *twin_reading = is_reference ? comparison->other : comparison->base;
    File *file = leak->passage->file;
    vec_each (read, &leak->passage->reads) {
        const Read *twin = NULL;
        if ((read->kind != READ_TESTED && read->kind != READ_REPLACED) ||
            !macro_is_from_project(read->value) || library_ignores_macro(symbol_text(read->name)) ||
            !find_system_read(&twin, twin_reading, is_reference ? NO_STEP : end, file, read) ||
            (twin ? twin->answer : 0) == read->answer) {
            continue;
        }

        const Macro *value = twin ? twin->value : NULL;
        offer(comparison, (Difference){.kind = DIFFERENCE_SYSTEM,
                                       .file = file,
                                       .offset = read->offset,
                                       .inclusion = is_reference ? leak->inclusion : NO_INCLUSION,
                                       .step = leak->step,
                                       .name = read->name,
                                       .expected = is_reference ? read->value : value,
                                       .actual = is_reference ? value : read->value});
    }
}

static int compare_names(const void *left, const void *right)
{
    return strcmp((*(Symbol *const *)left)->name, (*(Symbol *const *)right)->name);
}

// Where a system header defines a macro such as assert in two ways, the cause is the project macro
// that the system header has read.
static void trace_to_root(Difference *difference, const Difference *root)
{
    if (difference->kind == DIFFERENCE_READ && root->name && macro_is_defined(difference->actual) &&
        difference->expected && difference->expected->origin == ORIGIN_SYSTEM) {
        difference->name = root->name;
        difference->expected = root->expected;
        difference->actual = root->actual;
        difference->more_names.count = 0;
        difference->is_indirect = true;
    }
}

Difference compare_readings(Reference *reference, const Translation *other, int32_t root,
                            uint32_t end)
{
    ReadingComparison comparison = {reference, reference->translation, other};
    const Translation *base = reference->translation;
    bool is_all_text = !other->mode.plan && !other->has_header_imports;
    bool is_identical = root != NO_INCLUSION && is_all_text &&
                        base->inclusions.items[root].closure == other->inclusions.items[0].closure;
    if (!is_identical) {
        compare_inclusions(&comparison, root);
    }
    compare_guards(&comparison, end);
    vec_each (leak, &base->leaks) {
        if (leak->step < end) {
            compare_leak(&comparison, leak, end, true);
        }
    }
    vec_each (leak, &other->leaks) {
        compare_leak(&comparison, leak, end, false);
    }
    if (is_all_text) {
        trace_to_root(&comparison.best, &comparison.in_system);
    }
    vec_sort(&comparison.best.more_names, compare_names);
    return is_mended(&comparison, &comparison.best) ? (Difference){0} : comparison.best;
}
