// The macro table, with the import rules of [cpp.import].
//
// There, every #define of every unit is a definition of its own, and several may be active for one
// name. The table holds only what a lookup finds. The full set is needed when an imported #undef
// removes some of it, which is rare, and is then worked out again from the list of imports.
#include "rewrite/pp/machine.h"

#include <string.h>

static MacroState *touch(Machine *machine, uint32_t slot)
{
    Arena *arena = &machine->worker->arena;
    vec_extend(arena, &machine->macros, (size_t)slot + 1);

    MacroState *state = &machine->macros.items[slot];
    if (!state->is_touched) {
        state->is_touched = true;
        vec_push(arena, &machine->touched, slot);
    }
    return state;
}

static void end_imported_definitions(Machine *machine, MacroState *state, uint32_t slot)
{
    uint32_t imports = machine->result->imported.count;
    if (state->is_imported) {
        vec_push(&machine->worker->job, &machine->undefinitions, (Undefinition){slot, imports});
    }
    state->is_imported = false;
    state->first_live_import = imports;
}

static void define(Machine *machine, MacroState *state, const Macro *macro)
{
    const Macro *old = state->value;
    if (state->is_imported && macro_is_defined(old) && old->hash != macro->hash) {
        if (old->origin == ORIGIN_PROJECT || macro->origin == ORIGIN_PROJECT) {
            Translation *result = machine->result;
            vec_push(&machine->worker->job, &result->redefinitions,
                     (Redefinition){old, macro, result->steps.count});
        }
        end_imported_definitions(machine, state, macro->slot);
    }
    state->value = state->own = macro;
}

// Only a project's #undef is worth remembering, and only when it undefines something.
static void undefine(Machine *machine, MacroState *state, const Macro *macro)
{
    const Macro *own = state->own;
    if (state->is_imported && own && machine->result->mode.plan &&
        (own->origin == ORIGIN_COMMAND_LINE || own->origin == ORIGIN_PROJECT)) {
        state->outlives_undef = true;
        vec_push(&machine->worker->job, &machine->outlived, own);
    }
    end_imported_definitions(machine, state, macro->slot);
    if (macro_is_defined(state->value)) {
        state->value = macro->origin == ORIGIN_PROJECT ? macro : NULL;
    }
    state->own = NULL;
}

static void pop(Machine *machine, MacroState *state, const Macro *macro)
{
    for (size_t index = machine->pushed.count; index-- > 0;) {
        PushedMacro *pushed = &machine->pushed.items[index];
        if (pushed->push->slot == macro->slot) {
            end_imported_definitions(machine, state, macro->slot);
            state->value = pushed->value;
            state->own = macro_is_defined(pushed->value) ? pushed->value : NULL;
            machine->pushed.count--;
            memmove(pushed, pushed + 1, (machine->pushed.count - index) * sizeof(*pushed));
            return;
        }
    }
    machine->result->open_push = macro;
}

void machine_write(Machine *machine, const Macro *macro)
{
    MacroState *state = touch(machine, macro->slot);
    const Macro *old = state->value;
    machine->import_epoch += state->is_imported;
    if (macro_is_projects(macro) || macro_is_projects(old)) {
        machine->result->is_order_sensitive |= old || !macro_name_is_importable(macro->name);
    }

    if (state->own && state->own->file) {
        machine_file(machine, state->own->file)->may_have_lost_macro = true;
    }

    switch (macro->kind) {
    case MACRO_UNDEFINED:
        undefine(machine, state, macro);
        break;
    case MACRO_PUSHED:
        vec_push(&machine->worker->job, &machine->pushed, (PushedMacro){macro, old});
        break;
    case MACRO_POPPED:
        pop(machine, state, macro);
        break;
    default:
        define(machine, state, macro);
    }
}

// Nearly all writes are the first definition of a system macro, which has nothing to replace.
// Returns how many such there are at the start.
static size_t write_first_definitions(Machine *machine, const Macro *const *macros, size_t count)
{
    MacroState *states = machine->macros.items;
    size_t slots = machine->macros.count;
    uint32_t *touched = machine->touched.items + machine->touched.count;
    size_t index = 0;
    for (; index < count; index++) {
        const Macro *macro = macros[index];
        uint32_t slot = macro->slot;
        if (slot >= slots || states[slot].is_touched || macro->kind < MACRO_OBJECT ||
            macro->origin == ORIGIN_PROJECT) {
            break;
        }
        states[slot] = (MacroState){macro, macro, .is_touched = true};
        touched[index] = slot;
    }
    machine->touched.count += (uint32_t)index;
    return index;
}

void machine_write_all(Machine *machine, const MacroList *macros)
{
    vec_reserve(&machine->worker->arena, &machine->touched,
                machine->touched.count + macros->count + 1);
    const Macro *const *next = macros->items;
    for (size_t left = macros->count; left > 0;) {
        size_t written = write_first_definitions(machine, next, left);
        if (written < left) {
            machine_write(machine, next[written++]);
        }
        next += written;
        left -= written;
    }
}

// Stands for two active definitions. It is replaced as the later one would be.
static const Macro *conflict_of(Worker *worker, const Macro *earlier, const Macro *later)
{
    const uintptr_t key[] = {(uintptr_t)earlier, (uintptr_t)later};
    Macro *conflict = shared_map_get(&worker->engine->macros, KEY_OF(key));
    if (conflict) {
        return conflict;
    }

    conflict = arena_copy(&worker->arena, later, sizeof(Macro));
    conflict->earlier = earlier;
    conflict->later = later;
    conflict->hash = hash_combine(earlier->hash, later->hash);
    conflict->origin = MAX(earlier->origin, later->origin);
    return shared_map_add(&worker->engine->macros, &worker->arena, KEY_OF(key), conflict);
}

// glibc defines __UINT64_C as Clang does, but for two spaces. Clang says nothing of that; GCC
// would.
static bool restates_predefined(const Machine *machine, const Macro *old, const Macro *macro)
{
    return old->origin == ORIGIN_COMPILER && macro->origin == ORIGIN_SYSTEM &&
           machine->result->setup->toolchain->family->ignores_respacing &&
           macros_expand_alike(old, macro);
}

static void import_definition(Machine *machine, const Macro *macro)
{
    MacroState *state = touch(machine, macro->slot);
    const Macro *old = state->value;
    state->is_imported = true;

    // GCC 12 does not undefine an imported copy of a macro that the importer has defined too, and
    // meets it again at the next import of that name. A plan must not lead there.
    for (size_t index = 0; state->outlives_undef && index < machine->outlived.count; index++) {
        const Macro *outlived = machine->outlived.items[index];
        if (outlived->slot == macro->slot && outlived->hash != macro->hash) {
            old = outlived;
        }
    }
    if (!macro_is_defined(old) || restates_predefined(machine, old, macro)) {
        state->value = macro;
    } else if (old != macro && old->hash != macro->hash && !old->earlier) {
        state->value = conflict_of(machine->worker, old, macro);
    }
}

// Whether any imported unit has undefined what `owner` defines in `slot`.
static bool is_undefined_by_import(const Machine *machine, const Unit *owner, uint32_t slot)
{
    vec_each (unit, &machine->result->imported) {
        vec_each (undefinition, &(*unit)->undefinitions) {
            for (size_t index = 0; undefinition->slot == slot && index < undefinition->import_count;
                 index++) {
                if ((*unit)->translation.imported.items[index]->file == owner->file) {
                    return true;
                }
            }
        }
    }
    return false;
}

// unit_definition, remembered: the same few names are undefined again and again.
static const Macro *recall_definition(Worker *worker, const Unit *unit, uint32_t slot)
{
    if (unit->translation.has_cycle) {
        return unit_definition(unit, slot);
    }

    const uintptr_t key[] = {(uintptr_t)unit, slot};
    const Macro **known = map_get(&worker->unit_definitions, KEY_OF(key));
    if (!known) {
        known = arena_new(&worker->units, const Macro *);
        *known = unit_definition(unit, slot);
        map_put(&worker->unit_definitions, &worker->units, KEY_OF(key), (void *)known);
    }
    return *known;
}

static void recompute(Machine *machine, uint32_t slot)
{
    const UnitList *imported = &machine->result->imported;
    MacroState *state = touch(machine, slot);
    state->value = state->own;
    machine->import_epoch++;
    for (size_t index = state->first_live_import; index < imported->count; index++) {
        const Macro *macro = recall_definition(machine->worker, imported->items[index], slot);
        if (macro && !is_undefined_by_import(machine, imported->items[index], slot)) {
            import_definition(machine, macro);
        }
    }
}

// Units of one library have most of their headers in common. Importing a passage again changes
// nothing, unless one of the imported macros has been written since.
static bool is_imported_again(Machine *machine, const Passage *passage)
{
    if (passage->in_tree || machine->outlived.count > 0) {
        return false;
    }
    vec_extend(&machine->worker->arena, &machine->import_epochs, (size_t)passage->id + 1);
    size_t *epoch = &machine->import_epochs.items[passage->id];
    bool is_again = *epoch == machine->import_epoch;
    *epoch = machine->import_epoch;
    return is_again;
}

static void import_step(Machine *machine, const Passage *passage, bool is_whole)
{
    if (is_whole && is_imported_again(machine, passage)) {
        return;
    }
    FileState *file = machine_file(machine, passage->file);
    file->is_read = true;
    file->is_once |= passage->has_pragma_once;
    for (size_t index = 0; is_whole && index < passage->writes.count; index++) {
        const Macro *macro = passage->writes.items[index];
        if (macro_is_defined(macro)) {
            import_definition(machine, macro);
        }
    }
}

// Brings one unit's macros. Only its first import is a point of definition for them.
static void import_one(Machine *machine, const Unit *unit)
{
    Arena *job = &machine->worker->job;
    const uintptr_t key[] = {(uintptr_t)unit->file};
    if (!map_add(&machine->imported, job, KEY_OF(key))) {
        return;
    }
    vec_push(job, &machine->result->imported, unit);

    const PassageList *steps = &unit->translation.steps;
    for (size_t step = 0; step < steps->count; step++) {
        import_step(machine, steps->items[step], unit->step_is_whole[step]);
    }
    vec_each (macro, &unit->loose_macros) {
        import_definition(machine, *macro);
    }
    vec_each (undefinition, &unit->undefinitions) {
        recompute(machine, undefinition->slot);
    }
}

void machine_import(Machine *machine, const Unit *unit)
{
    vec_each (indirect, &unit->translation.imported) {
        import_one(machine, *indirect);
    }
    import_one(machine, unit);
    machine->result->has_cycle |= unit->translation.has_cycle;
}
