#include "rewrite/pp/unit.h"

#include "rewrite/pp/preprocessor.h"
#include "rewrite/pp/versions.h"

static bool is_exported(const Preprocessor *preprocessor, const Macro *macro)
{
    return preprocessor->macros.items[macro->slot].own == macro &&
           macro_name_is_importable(macro->name);
}

static void gather_exports(Unit *unit, Arena *arena, Preprocessor *preprocessor)
{
    const PassageList *steps = &unit->translation.steps;
    bool *is_whole = arena_array(arena, bool, steps->count);
    MacroList loose = {0};
    for (size_t step = 0; step < steps->count; step++) {
        if (translation_step_is_std_module(&unit->translation, step)) {
            continue;
        }
        const MacroList *writes = &steps->items[step]->writes;
        is_whole[step] =
            !vec_any(macro, writes, macro_is_defined(*macro) && !is_exported(preprocessor, *macro));
        for (size_t index = 0; !is_whole[step] && index < writes->count; index++) {
            if (is_exported(preprocessor, writes->items[index])) {
                vec_push(preprocessor->job, &loose, writes->items[index]);
            }
        }
    }
    unit->step_is_whole = is_whole;
    vec_copy(arena, &unit->loose_macros, &loose);
    vec_copy(arena, &unit->undefinitions, &preprocessor->undefinitions);
}

// Copies only what is asked of a unit later, because a large tree has tens of thousands.
static void copy_translation(Translation *copy, Arena *arena, Translation *whole)
{
    *copy = *whole;
    copy->files = (FileList){0};
    if (whole->declaration) {
        copy->declaration = arena_copy(arena, whole->declaration, sizeof(Site));
    }
    vec_keep(site, &whole->sites, !site_is_include(site) || site->unit || site->closes_cycle);

    vec_copy(arena, &copy->steps, &whole->steps);
    vec_copy(arena, &copy->inclusions, &whole->inclusions);
    vec_copy(arena, &copy->sites, &whole->sites);
    vec_copy(arena, &copy->faults, &whole->faults);
    vec_copy(arena, &copy->leaks, &whole->leaks);
    vec_copy(arena, &copy->conflicts, &whole->conflicts);
    vec_copy(arena, &copy->unusual, &whole->unusual);
    vec_copy(arena, &copy->guard_anomalies, &whole->guard_anomalies);
    vec_copy(arena, &copy->redefinitions, &whole->redefinitions);
    vec_copy(arena, &copy->symbol_pragmas, &whole->symbol_pragmas);
    vec_copy(arena, &copy->imported, &whole->imported);
}

static Unit *make_unit(Worker *worker, const Found *found, const Setup *setup, ReadingMode mode)
{
    mode.keeps_every_use = true;
    Preprocessor *preprocessor = preprocessor_run(worker, found, setup, mode);
    Arena *arena = preprocessor->result->has_cycle ? &worker->job : &worker->units;
    Unit *unit = arena_new(arena, Unit);
    unit->file = found->file;
    copy_translation(&unit->translation, arena, preprocessor->result);
    gather_exports(unit, arena, preprocessor);
    return unit;
}

static const void *recall(Worker *worker, Text key)
{
    const void *shared = shared_map_get(&worker->engine->units, key);
    return shared ? shared : map_get(&worker->cyclic_units, key);
}

// Stores a unit, or a memo about it. What a unit in a cycle holds depends on where the cycle was
// entered, so it is not shared.
static const void *remember(Worker *worker, const Unit *unit, Text key, const void *value)
{
    if (unit->translation.has_cycle) {
        map_put(&worker->cyclic_units, &worker->job, key, (void *)value);
        return value;
    }
    return shared_map_add(&worker->engine->units, &worker->units, key, (void *)value);
}

// Whether each project file that the unit has read still has that text.
static bool has_current_files(const Unit *unit)
{
    return !vec_any(inclusion, &unit->translation.inclusions, !file_is_current(inclusion->file));
}

// The last word of the key counts the units that one header has had, as its includes have changed.
static const Unit *find_or_make(Worker *worker, const Found *found, const Setup *setup,
                                ReadingMode mode)
{
    uintptr_t key[] = {(uintptr_t)found->file, (uintptr_t)setup, (uintptr_t)mode.plan,
                       mode.is_textual, 0};
    for (const Unit *known = NULL; (known = recall(worker, KEY_OF(key))); key[4]++) {
        if (worker->engine->versions.count == 0 ||
            (has_current_files(known) &&
             !vec_any(inner, &known->translation.imported, !has_current_files(*inner)))) {
            return known;
        }
    }
    const Unit *unit = make_unit(worker, found, setup, mode);
    return remember(worker, unit, KEY_OF(key), unit);
}

const Unit *unit_for(Worker *worker, const Found *found, const Setup *setup, ReadingMode mode)
{
    if (vec_any(each, &worker->preprocessors, (*each)->main_file == found->file)) {
        return NULL;
    }
    if (mode.plan && mode.plan->changes_headers) {
        return find_or_make(worker, found, setup, (ReadingMode){.plan = mode.plan});
    }

    const Unit *unit = find_or_make(worker, found, setup, MODE_WRITTEN);
    bool differs = mode.is_textual && unit->translation.has_module_lines &&
                   (unit->translation.has_header_imports || worker->engine->settings.shows_library);
    return differs ? find_or_make(worker, found, setup, MODE_TEXTUAL) : unit;
}

const Unit *unit_of_library(Worker *worker, const Setup *setup, const char *source)
{
    const Found *found = source ? search_source(worker, source) : NULL;
    const Unit *unit = found && found->file ? unit_for(worker, found, setup, MODE_WRITTEN) : NULL;
    return unit && unit->translation.declaration ? unit : NULL;
}

Arena *unit_arena(Worker *worker, const Unit *unit)
{
    return unit->translation.has_cycle ? &worker->job : &worker->units;
}

const void *unit_recall(Worker *worker, const Unit *unit, const void *topic)
{
    const void *key[] = {unit, topic};
    return recall(worker, KEY_OF(key));
}

const void *unit_remember(Worker *worker, const Unit *unit, const void *topic, const void *memo)
{
    const void *key[] = {unit, topic};
    return remember(worker, unit, KEY_OF(key), memo);
}

static const Macro *find_definition(const MacroList *macros, uint32_t slot)
{
    const Macro **found = vec_find(each, macros, (*each)->slot == slot && macro_is_defined(*each));
    return found ? *found : NULL;
}

const Macro *unit_definition(const Unit *unit, uint32_t slot)
{
    const PassageList *steps = &unit->translation.steps;
    const Macro *macro = find_definition(&unit->loose_macros, slot);
    for (size_t step = 0; !macro && step < steps->count; step++) {
        macro =
            unit->step_is_whole[step] ? find_definition(&steps->items[step]->writes, slot) : NULL;
    }
    return macro;
}

void unit_add_definitions(MacroList *macros, Arena *arena, const Unit *unit)
{
    const PassageList *steps = &unit->translation.steps;
    for (size_t step = 0; step < steps->count; step++) {
        vec_append_if(arena, macros, macro, &steps->items[step]->writes,
                      unit->step_is_whole[step] && macro_is_defined(*macro));
    }
    vec_append(arena, macros, &unit->loose_macros);
}
