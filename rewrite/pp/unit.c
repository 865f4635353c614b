#include "rewrite/pp/unit.h"

#include "rewrite/pp/machine.h"
#include "rewrite/pp/versions.h"

static bool is_exported(const Machine *machine, const Macro *macro)
{
    return machine->macros.items[macro->slot].own == macro && macro_name_is_importable(macro->name);
}

static bool exports_all(Machine *machine, const Passage *passage)
{
    if (passage->writes.count == 0 ||
        (!passage->file->defines_keyword &&
         !machine_file(machine, passage->file)->may_have_lost_macro)) {
        return true;
    }
    return !vec_any(macro, &passage->writes,
                    macro_is_defined(*macro) && !is_exported(machine, *macro));
}

static void gather_exports(Unit *unit, Arena *arena, Machine *machine)
{
    const PassageList *steps = &unit->translation.steps;
    bool *is_whole = arena_array(arena, bool, steps->count);
    MacroList loose = {0};
    for (size_t step = 0; step < steps->count; step++) {
        if (translation_only_shows(&unit->translation, step)) {
            continue;
        }
        const MacroList *writes = &steps->items[step]->writes;
        is_whole[step] = exports_all(machine, steps->items[step]);
        for (size_t index = 0; !is_whole[step] && index < writes->count; index++) {
            if (is_exported(machine, writes->items[index])) {
                vec_push(&machine->worker->job, &loose, writes->items[index]);
            }
        }
    }
    unit->step_is_whole = is_whole;
    vec_copy(arena, &unit->loose_macros, &loose);
    vec_copy(arena, &unit->undefinitions, &machine->undefinitions);
}

// Copies only what is asked of a unit later, because a large tree has tens of thousands.
static Translation compact(Arena *arena, Translation *whole)
{
    const Site *declaration =
        whole->declaration ? arena_copy(arena, whole->declaration, sizeof(Site)) : NULL;
    vec_keep(site, &whole->sites, !site_is_include(site) || site->unit || site->closes_cycle);
    whole->files.count = 0;
    whole->declaration = declaration;
    return translation_copy(arena, whole);
}

static Unit *make_unit(Worker *worker, const Found *found, const Setup *setup, ReadingMode mode)
{
    Machine *machine = machine_acquire(worker);
    mode.keeps_every_use = true;
    machine_run(machine, found, setup, mode);
    Arena *arena = machine->result->has_cycle ? &worker->job : &worker->units;
    Unit *unit = arena_new(arena, Unit);
    unit->file = found->file;
    unit->translation = compact(arena, machine->result);
    gather_exports(unit, arena, machine);
    machine_release(machine);
    return unit;
}

static bool is_being_read(const Worker *worker, const File *file)
{
    for (size_t index = 0; index < worker->machines_in_use; index++) {
        if (worker->machines.items[index]->main_file == file) {
            return true;
        }
    }
    return false;
}

static const void *recall(Worker *worker, Text key)
{
    const void *shared = shared_map_get(&worker->engine->units, key);
    return shared ? shared : map_get(&worker->cyclic_units, key);
}

// Files a unit, or a memo about it. What a unit in a cycle holds depends on where the cycle was
// entered, so it is not shared.
static const void *remember(Worker *worker, const Unit *unit, Text key, const void *value)
{
    if (unit->translation.has_cycle) {
        map_put(&worker->cyclic_units, &worker->job, key, (void *)value);
        return value;
    }
    return shared_map_add(&worker->engine->units, &worker->units, key, (void *)value);
}

static bool is_current(const Engine *engine, const Unit *unit)
{
    return engine->versions.count == 0 || (translation_is_shown(&unit->translation) &&
                                           !vec_any(inner, &unit->translation.imported,
                                                    !translation_is_shown(&(*inner)->translation)));
}

// The last word of the key counts the units that one header has had, as its includes have changed.
static const Unit *find_or_make(Worker *worker, const Found *found, const Setup *setup,
                                ReadingMode mode)
{
    uintptr_t key[] = {(uintptr_t)found->file, (uintptr_t)setup, (uintptr_t)mode.plan,
                       mode.is_textual, 0};
    for (const Unit *known = NULL; (known = recall(worker, KEY_OF(key))); key[4]++) {
        if (is_current(worker->engine, known)) {
            return known;
        }
    }
    const Unit *unit = make_unit(worker, found, setup, mode);
    return remember(worker, unit, KEY_OF(key), unit);
}

const Unit *unit_for(Worker *worker, const Found *found, const Setup *setup, ReadingMode mode)
{
    if (is_being_read(worker, found->file)) {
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
    const Unit *unit =
        found && found->file
            ? unit_for(worker, found, setup_without_prelude(worker, setup), MODE_WRITTEN)
            : NULL;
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
        vec_each (macro, &steps->items[step]->writes) {
            if (unit->step_is_whole[step] && macro_is_defined(*macro)) {
                vec_push(arena, macros, *macro);
            }
        }
    }
    vec_each (macro, &unit->loose_macros) {
        vec_push(arena, macros, *macro);
    }
}
