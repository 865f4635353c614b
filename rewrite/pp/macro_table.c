// The macro table, with the import rules of [cpp.import].
//
// There, every #define of every unit is a definition of its own, and several may be active for one
// name. The table holds only what a lookup finds. The full set is needed when an imported #undef
// removes some of it, which is rare, and is then worked out again from the list of imports.
#include "rewrite/pp/preprocessor.h"

static inline MacroState *macro_state(Preprocessor *preprocessor, uint32_t slot)
{
    vec_extend(&preprocessor->worker->arena, &preprocessor->macros, (size_t)slot + 1);
    MacroState *state = &preprocessor->macros.items[slot];
    if (state->run != preprocessor->run) {
        *state = (MacroState){.run = preprocessor->run};
    }
    return state;
}

static void end_imported_definitions(Preprocessor *preprocessor, MacroState *state,
                                     const Macro *write)
{
    uint32_t imports = preprocessor->result->imported.count;
    if (state->is_imported) {
        vec_push(preprocessor->job, &preprocessor->undefinitions,
                 (Undefinition){write, write->slot, imports});
    }
    state->is_imported = false;
    state->first_live_import = imports;
}

static void define(Preprocessor *preprocessor, MacroState *state, const Macro *macro)
{
    const Macro *old = state->value;
    if (state->is_imported && macro_is_defined(old) && old->hash != macro->hash) {
        if (old->origin == ORIGIN_PROJECT || macro->origin == ORIGIN_PROJECT) {
            vec_push(preprocessor->job, &preprocessor->result->redefinitions,
                     (Redefinition){old, macro, preprocessor->result->steps.count});
        }
        end_imported_definitions(preprocessor, state, macro);
    }
    state->value = state->own = macro;
}

// Only a project's #undef is worth remembering, and only when it undefines something.
static void undefine(Preprocessor *preprocessor, MacroState *state, const Macro *macro)
{
    const Macro *own = state->own;
    if (state->is_imported && own && preprocessor->result->mode.plan &&
        (own->origin == ORIGIN_COMMAND_LINE || own->origin == ORIGIN_PROJECT)) {
        state->outlives_undef = true;
        vec_push(preprocessor->job, &preprocessor->outlived, own);
    }
    end_imported_definitions(preprocessor, state, macro);
    if (macro_is_defined(state->value)) {
        state->value = macro->origin == ORIGIN_PROJECT ? macro : NULL;
    }
    state->own = NULL;
}

static void pop(Preprocessor *preprocessor, MacroState *state, const Macro *macro)
{
    for (size_t index = preprocessor->pushed.count; index-- > 0;) {
        PushedMacro *pushed = &preprocessor->pushed.items[index];
        if (pushed->push->slot == macro->slot) {
            end_imported_definitions(preprocessor, state, macro);
            state->value = pushed->value;
            state->own = macro_is_defined(pushed->value) ? pushed->value : NULL;
            vec_keep(each, &preprocessor->pushed, each != pushed);
            return;
        }
    }
    preprocessor->result->open_push = macro;
}

void preprocessor_write(Preprocessor *preprocessor, const Macro *macro)
{
    MacroState *state = macro_state(preprocessor, macro->slot);
    const Macro *old = state->value;
    preprocessor->import_epoch += state->is_imported;
    if (macro_is_from_project(macro) || macro_is_from_project(old)) {
        preprocessor->result->is_order_sensitive |= old || !macro_name_is_importable(macro->name);
    }

    switch (macro->kind) {
    case MACRO_UNDEFINED:
        undefine(preprocessor, state, macro);
        break;
    case MACRO_PUSHED:
        vec_push(preprocessor->job, &preprocessor->pushed, (PushedMacro){macro, old});
        break;
    case MACRO_POPPED:
        pop(preprocessor, state, macro);
        break;
    default:
        define(preprocessor, state, macro);
    }
}

void preprocessor_write_all(Preprocessor *preprocessor, const MacroList *macros)
{
    vec_each (each, macros) {
        // Nearly all writes define a system macro that has no definition to replace.
        const Macro *macro = *each;
        MacroState *state = macro_state(preprocessor, macro->slot);
        if (!state->value && !state->is_imported && macro_is_defined(macro) &&
            !macro_is_from_project(macro)) {
            state->value = state->own = macro;
        } else {
            preprocessor_write(preprocessor, macro);
        }
    }
}

// Makes the Macro that stands for two active definitions. It expands as the later one would.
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
    conflict->origin = macro_is_from_project(earlier) ? ORIGIN_PROJECT : later->origin;
    return shared_map_add(&worker->engine->macros, &worker->arena, KEY_OF(key), conflict);
}

// glibc defines __UINT64_C as Clang does, but for two spaces. Clang lets that pass; GCC would not.
static bool restates_predefined(const Preprocessor *preprocessor, const Macro *old,
                                const Macro *macro)
{
    return old->origin == ORIGIN_COMPILER && macro->origin == ORIGIN_SYSTEM &&
           preprocessor->setup->toolchain->family->ignores_respacing &&
           macros_expand_alike(old, macro);
}

static void import_definition(Preprocessor *preprocessor, const Macro *macro)
{
    MacroState *state = macro_state(preprocessor, macro->slot);
    const Macro *old = state->value;
    state->is_imported = true;

    // GCC 12 does not undefine an imported copy of a macro that the importer has defined too, and
    // meets it again at the next import of that name. A plan must not lead there.
    for (size_t index = 0; state->outlives_undef && index < preprocessor->outlived.count; index++) {
        const Macro *outlived = preprocessor->outlived.items[index];
        if (outlived->slot == macro->slot && outlived->hash != macro->hash) {
            old = outlived;
        }
    }
    if (!macro_is_defined(old) || restates_predefined(preprocessor, old, macro)) {
        state->value = macro;
    } else if (old != macro && old->hash != macro->hash && !old->earlier) {
        state->value = conflict_of(preprocessor->worker, old, macro);
    }
}

// Whether any imported unit has undefined what `owner` defines in `slot`.
static bool is_undefined_by_import(const Preprocessor *preprocessor, const Unit *owner,
                                   uint32_t slot)
{
    vec_each (unit, &preprocessor->result->imported) {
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

// Remembers what unit_definition gives, because the same few names are undefined again and again.
static const Macro *recall_definition(Worker *worker, const Unit *unit, const Macro *write)
{
    const Macro *const *known = (const Macro *const *)unit_recall(worker, unit, write);
    if (!known) {
        const Macro **found = arena_new(unit_arena(worker, unit), const Macro *);
        *found = unit_definition(unit, write->slot);
        known = (const Macro *const *)unit_remember(worker, unit, write, (const void *)found);
    }
    return *known;
}

// Works out which definitions are still active after an imported unit's `write` has ended some.
static void recompute(Preprocessor *preprocessor, const Macro *write)
{
    const UnitList *imported = &preprocessor->result->imported;
    MacroState *state = macro_state(preprocessor, write->slot);
    state->value = state->own;
    preprocessor->import_epoch++;
    for (size_t index = state->first_live_import; index < imported->count; index++) {
        const Macro *macro = recall_definition(preprocessor->worker, imported->items[index], write);
        if (macro && !is_undefined_by_import(preprocessor, imported->items[index], write->slot)) {
            import_definition(preprocessor, macro);
        }
    }
}

// Units of one library have most of their headers in common. Importing a passage again changes
// nothing, unless one of the imported macros has been written since.
static bool is_imported_again(Preprocessor *preprocessor, const Passage *passage)
{
    if (passage->in_tree || preprocessor->outlived.count > 0) {
        return false;
    }
    vec_extend(&preprocessor->worker->arena, &preprocessor->import_epochs, (size_t)passage->id + 1);
    size_t *epoch = &preprocessor->import_epochs.items[passage->id];
    bool is_again = *epoch == preprocessor->import_epoch;
    *epoch = preprocessor->import_epoch;
    return is_again;
}

static void import_step(Preprocessor *preprocessor, const Passage *passage, bool is_whole)
{
    if (is_whole && is_imported_again(preprocessor, passage)) {
        return;
    }
    FileState *file = preprocessor_file(preprocessor, passage->file);
    file->is_read = true;
    file->is_once |= passage->has_pragma_once;
    for (size_t index = 0; is_whole && index < passage->writes.count; index++) {
        const Macro *macro = passage->writes.items[index];
        if (macro_is_defined(macro)) {
            import_definition(preprocessor, macro);
        }
    }
}

// Brings one unit's macros. Only its first import is a point of definition for them.
static void import_one(Preprocessor *preprocessor, const Unit *unit)
{
    FileState *header = preprocessor_file(preprocessor, unit->file);
    if (header->is_imported) {
        return;
    }
    header->is_imported = true;
    vec_push(preprocessor->job, &preprocessor->result->imported, unit);

    const PassageList *steps = &unit->translation.steps;
    for (size_t step = 0; step < steps->count; step++) {
        import_step(preprocessor, steps->items[step], unit->step_is_whole[step]);
    }
    vec_each (macro, &unit->loose_macros) {
        import_definition(preprocessor, *macro);
    }
    vec_each (undefinition, &unit->undefinitions) {
        recompute(preprocessor, undefinition->write);
    }
}

void preprocessor_import(Preprocessor *preprocessor, const Unit *unit)
{
    vec_each (indirect, &unit->translation.imported) {
        import_one(preprocessor, *indirect);
    }
    import_one(preprocessor, unit);
    preprocessor->result->has_cycle |= unit->translation.has_cycle;
}
