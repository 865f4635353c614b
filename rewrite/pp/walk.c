// Walks a translation unit from passage to passage, and executes the includes and imports between.
#include "rewrite/base/limits.h"
#include "rewrite/pp/machine.h"

#include <string.h>

static int32_t read_file(Machine *machine, const Reading *includer, const Found *found,
                         uint32_t offset);

// Adds a file that was found to the translation's, once.
static void list_file(Machine *machine, File *file)
{
    FileState *state = machine_file(machine, file);
    if (!state->is_listed) {
        state->is_listed = true;
        vec_push(&machine->worker->job, &machine->result->files, file);
    }
}

static uint32_t current_step(const Machine *machine)
{
    return machine->result->steps.count;
}

static const Pragma *current_pragma(const Machine *machine)
{
    return pragma_in_effect(&machine->pragmas, &machine->result->setup->warning_flags);
}

static void add_fault(Machine *machine, FaultKind kind, File *file, uint32_t offset,
                      const char *message)
{
    vec_push(&machine->worker->job, &machine->result->faults, (Fault){kind, file, offset, message});
}

static void apply_extras(Machine *machine, PassageVisit visit)
{
    const Extras *extras = visit.passage->extras;
    Translation *result = machine->result;
    vec_each (query, &extras->queries) {
        if (query->file && result->setup->toolchain->family->lists_tested_files) {
            list_file(machine, query->file);
        }
    }
    vec_each (pragma, &extras->pragmas) {
        // Compilers ignore `system_header` in the main file, and so in a header unit's own.
        if ((*pragma)->family != FAMILY_SYSTEM_HEADER || (*pragma)->file != machine->main_file) {
            pragma_apply(&machine->pragmas, &machine->worker->job, *pragma);
        }
    }
    if (extras->stateful.count > 0 || extras->hidden_import) {
        vec_push(&machine->worker->job, &result->unusual, visit);
    }
    if (extras->fault) {
        add_fault(machine, extras->fault_kind, visit.passage->file, extras->fault_offset,
                  extras->fault);
    }
}

static void add_step(Machine *machine, const Reading *reading, const Passage *passage)
{
    Arena *job = &machine->worker->job;
    Translation *result = machine->result;
    PassageVisit visit = {passage, current_step(machine), reading->inclusion};
    machine->scope = passage->end_scope;
    machine->has_declarations |= passage->has_text;
    if (passage->has_pragma_once) {
        machine_file(machine, passage->file)->is_once = true;
        result->has_once_files = true;
    }
    result->has_thread_local |= passage->has_thread_local && passage->in_tree;
    result->is_order_sensitive |= passage->declines_default;
    result->has_never_merged |= passage->has_never_merged;
    if (passage->extras) {
        apply_extras(machine, visit);
    }
    if (passage->reads_project && !passage->in_tree) {
        vec_push(job, &result->leaks, visit);
    }
    if (passage->replaces_conflict && passage->in_tree) {
        vec_push(job, &result->conflicts, visit);
    }
    if (!passage->is_empty) {
        vec_push(job, &result->steps, passage);
    }
}

static void note_guard_anomaly(Machine *machine, const Reading *reading, File *file,
                               const Macro *guard)
{
    if (file->in_tree || macro_is_projects(guard)) {
        vec_push(&machine->worker->job, &machine->result->guard_anomalies,
                 (GuardAnomaly){file, guard, current_step(machine), reading->inclusion});
    }
}

// Whether the file's guard or its #pragma once makes this include do nothing.
static bool is_skipped(Machine *machine, const Reading *reading, File *file)
{
    const FileState *state = machine_file(machine, file);
    if (state->is_once || !file->outline.guard) {
        return state->is_once;
    }

    // A header that undefines its own guard is meant to be read again.
    const Macro *guard = machine_macro(machine, file->outline.guard->macro_slot);
    bool skipped = macro_is_defined(guard);
    if (skipped ? !state->is_read && guard->origin >= ORIGIN_SYSTEM
                : state->is_read && guard && guard->file != file) {
        note_guard_anomaly(machine, reading, file, guard);
    }
    return skipped;
}

static void include_header(Machine *machine, const Reading *reading, Site *site, bool once)
{
    File *file = site->found->file;
    FileState *state = machine_file(machine, file);
    state->is_once |= once && state->is_read;
    site->target = state->first_inclusion;
    if (is_skipped(machine, reading, file)) {
        return;
    }

    // Going on after a limit would try every branch of an endless tree.
    if (machine->has_passed_limit) {
        return;
    }
    bool is_too_deep = reading->depth == LIMIT_INCLUDE_DEPTH;
    if (is_too_deep || machine->includes++ >= LIMIT_INCLUDES) {
        add_fault(machine, FAULT_MALFORMED, site->file, site->action->offset,
                  is_too_deep ? "includes nest past the limit of 200"
                              : "one source passes the limit of 2,000,000 includes");
        machine->has_passed_limit = true;
        return;
    }
    state->is_once |= once;
    site->target = read_file(machine, reading, site->found, site->action->offset);
}

static void import_header(Machine *machine, Site *site)
{
    Worker *worker = machine->worker;
    Translation *result = machine->result;
    if (worker->machines_in_use == LIMIT_INCLUDE_DEPTH) {
        add_fault(machine, FAULT_MALFORMED, site->file, site->action->offset,
                  "imports nest past the limit of 200");
        result->has_cycle = true;
        return;
    }

    site->unit = unit_for(worker, site->found, result->setup, result->mode);
    site->closes_cycle = site->unit == NULL;
    result->has_cycle |= site->closes_cycle;
    if (site->unit) {
        machine_import(machine, site->unit);
    }
}

// Whether a world takes the include or import at `site` as an import, when no fix is about it.
// Every unit is built behind the forced includes too, so an import in those can only be text.
static bool is_import_in(const Machine *machine, const Site *site)
{
    ReadingMode mode = machine->result->mode;
    if (machine->reads_forced_include) {
        return false;
    }
    if (!site_is_include(site)) {
        return !mode.is_textual;
    }
    return mode.translates_includes && !site->scope &&
           plan_for(mode.plan, site->found->file)->is_imported;
}

static void include_substitutes(Machine *machine, const Reading *reading, const Site *site,
                                const Fix *drop)
{
    Worker *worker = machine->worker;
    vec_each (name, &drop->substitutes) {
        Site substitute = *site;
        Text inner = text_slice(text_of(*name), 1, strlen(*name) - 1);
        substitute.found = search_header(worker, machine->result->setup->search, reading->found,
                                         (Request){worker_intern(worker, inner), **name == '<'});
        if (substitute.found->file) {
            list_file(machine, file_load(worker, substitute.found->file));
            include_header(machine, reading, &substitute, false);
        }
    }
}

// Takes the passages of the module's headers as steps, and executes none of them.
static void show_library(Machine *machine)
{
    Translation *result = machine->result;
    if (!machine->worker->engine->settings.shows_library || !result->mode.is_textual ||
        result->mode.hides_library || result->library_end_step > 0) {
        return;
    }
    const Unit *library = unit_of_library(machine->worker, result->setup,
                                          toolchain_std_modules(result->setup->toolchain)->std);
    result->library_step = current_step(machine);
    for (uint32_t step = 0; library && step < library->translation.declaration->step; step++) {
        vec_push(&machine->worker->job, &result->steps, library->translation.steps.items[step]);
    }
    result->library_end_step = current_step(machine);
}

static void reach_header(Machine *machine, const Reading *reading, Site *site)
{
    Translation *result = machine->result;
    const Action *action = site->action;
    bool is_include = action->kind == ACTION_INCLUDE;
    result->has_header_imports |= !is_include;
    result->has_forced_imports |= !is_include && machine->reads_forced_include;
    const SearchPath *path = result->setup->search;
    site->found = is_include ? search_include(machine->worker, path, reading->found, action->header,
                                              action->directive)
                             : search_header(machine->worker, path, reading->found, action->header);
    if (!site->found->file) {
        add_fault(machine, FAULT_MISSING_HEADER, site->file, action->offset,
                  request_spell(&machine->worker->arena, action->header));
        return;
    }
    list_file(machine, file_load(machine->worker, site->found->file));

    const Plan *plan = result->mode.plan;
    const Fix *fix = plan ? plan_import_at(plan, site->file, action->offset) : NULL;
    const Fix *drop = plan && !fix ? plan_drop_at(plan, site->file, action->offset) : NULL;
    if (drop) {
        include_substitutes(machine, reading, site, drop);
    } else if (fix && fix->kind == FIX_MOVE) {
        vec_push(&machine->worker->job, &machine->moved, *site);
    } else if ((fix && !machine->reads_forced_include) || is_import_in(machine, site)) {
        import_header(machine, site);
    } else {
        include_header(machine, reading, site,
                       !is_include ||
                           file_directive(site->file, action->directive)->kind == DIRECTIVE_IMPORT);
    }
}

static void start_part(Machine *machine, ModulePart part)
{
    machine->part = part;
    machine->has_declarations = false;
    vec_each (site, &machine->moved) {
        site->step = site->end_step = current_step(machine);
        site->was_moved = true;
        import_header(machine, site);
        vec_push(&machine->worker->job, &machine->result->sites, *site);
    }
    machine->moved.count = 0;
}

static const Macro *import_as_macro(const Machine *machine)
{
    const Macro *macro = machine_macro(machine, machine->import_word->macro_slot);
    return macro && macro->kind == MACRO_OBJECT ? macro : NULL;
}

// Whether the file's includes are recorded. Those inside system headers seldom are.
static bool has_sites(const Machine *machine, const Reading *reading)
{
    return reading->depth == 0 || reading->found->file->in_tree ||
           machine->worker->engine->settings.lists_every_include;
}

// Returns the inclusion at which the action's header was read, or NO_INCLUSION.
static int32_t execute(Machine *machine, const Reading *reading, const Action *action)
{
    Translation *result = machine->result;
    Site site = {.action = action,
                 .file = reading->found->file,
                 .inclusion = reading->inclusion,
                 .step = current_step(machine),
                 .fault = result->faults.count,
                 .target = NO_INCLUSION};
    bool is_recorded = has_sites(machine, reading) || action->kind != ACTION_INCLUDE;
    size_t index = result->sites.count;
    result->has_module_lines |= action->kind != ACTION_INCLUDE;
    if (is_recorded) {
        site.scope = machine->scope;
        site.pragma = current_pragma(machine);
        site.symbol_pragmas = machine->pragmas.symbols.count;
        site.import_macro = import_as_macro(machine);
        site.part = machine->part;
        site.follows_declaration = machine->has_declarations;
        vec_push(&machine->worker->job, &result->sites, site);
    }

    if (action->kind == ACTION_INCLUDE || action->kind == ACTION_IMPORT_HEADER) {
        reach_header(machine, reading, &site);
    } else if (action_imports_std(action)) {
        result->imports_compat |= !string_equal(action->module->name, "std");
        show_library(machine);
    } else if (action->kind != ACTION_IMPORT_MODULE) {
        static const ModulePart PARTS[] = {[ACTION_GLOBAL_FRAGMENT] = PART_GLOBAL_FRAGMENT,
                                           [ACTION_MODULE] = PART_PURVIEW,
                                           [ACTION_PRIVATE_FRAGMENT] = PART_PRIVATE_FRAGMENT};
        start_part(machine, PARTS[action->kind]);
    }

    site.end_step = current_step(machine);
    site.end_fault = result->faults.count;
    if (is_recorded) {
        result->sites.items[index] = site;
    }
    return site.target;
}

static int32_t open_inclusion(Machine *machine, File *file, int32_t parent, uint32_t offset)
{
    Translation *result = machine->result;
    int32_t index = (int32_t)result->inclusions.count;
    vec_push(&machine->worker->job, &result->inclusions,
             (Inclusion){.file = file,
                         .parent = parent,
                         .offset = offset,
                         .first_step = current_step(machine),
                         .scope = machine->scope,
                         .pragma = current_pragma(machine)});

    FileState *state = machine_file(machine, file);
    if (state->first_inclusion == NO_INCLUSION) {
        state->first_inclusion = index;
    }
    return index;
}

static void read_passages(Machine *machine, const Reading *reading, bool has_inclusion)
{
    File *file = reading->found->file;
    machine_file(machine, file)->is_read = true;
    if (file->outline.fault) {
        add_fault(machine, FAULT_MALFORMED, file, file->outline.fault_offset, file->outline.fault);
    }

    uint64_t signature = 0;
    uint64_t fingerprint = 0;
    uint64_t closure = (uintptr_t)file;
    uint64_t digest = 0;
    Checkpoint *checkpoint = checkpoint_at(machine->worker, file, (Checkpoint){0});
    while (checkpoint) {
        const Passage *passage = machine_pass(machine, reading, checkpoint);
        add_step(machine, reading, passage);
        signature += passage->signature;
        fingerprint += passage->fingerprint;
        digest = passage->digest != 0 ? hash_combine(digest, passage->digest) : digest;
        vec_each (action, &passage->actions) {
            int32_t target = execute(machine, reading, action);
            const Inclusion *all = machine->result->inclusions.items;
            if (target != NO_INCLUSION && all[target].closure != 0) {
                closure = hash_combine(closure, all[target].closure);
                digest = hash_combine(digest, all[target].digest);
            }
        }
        checkpoint = passage->next;
    }

    if (has_inclusion) {
        Inclusion *inclusion = &machine->result->inclusions.items[reading->inclusion];
        inclusion->end_step = current_step(machine);
        inclusion->signature = signature;
        inclusion->fingerprint = fingerprint;
        inclusion->digest = digest;
        inclusion->closure = hash_combine(closure + fingerprint, (uintptr_t)inclusion->scope +
                                                                     (uintptr_t)inclusion->pragma) |
                             1;
    }
}

// Returns the file's inclusion, or NO_INCLUSION for a system file.
static int32_t read_file(Machine *machine, const Reading *includer, const Found *found,
                         uint32_t offset)
{
    Reading reading = {found, includer->inclusion, includer->depth + 1};
    if (!found->file->in_tree) {
        read_passages(machine, &reading, false);
        return NO_INCLUSION;
    }

    reading.inclusion = open_inclusion(machine, found->file, includer->inclusion, offset);
    const Setting *system_header = machine->pragmas.settings[FAMILY_SYSTEM_HEADER];
    read_passages(machine, &reading, true);
    machine->pragmas.settings[FAMILY_SYSTEM_HEADER] = system_header;
    return reading.inclusion;
}

// They are looked for in the compiler's working directory first.
static void read_forced_includes(Machine *machine, const Reading *reading, size_t first, size_t end)
{
    const Setup *setup = machine->result->setup;
    for (size_t index = first; index < end; index++) {
        Symbol *name = setup->forced_includes.items[index];
        const Found *found =
            search_header(machine->worker, setup->search, reading->found, (Request){.name = name});
        if (!found->file) {
            add_fault(machine, FAULT_MISSING_HEADER, machine->main_file, 0, name->name);
            continue;
        }
        list_file(machine, file_load(machine->worker, found->file));
        if (!is_skipped(machine, reading, found->file)) {
            read_file(machine, reading, found, 0);
        }
    }
}

static void read_prelude(Machine *machine)
{
    const Setup *setup = machine->result->setup;
    const Found *precompiled = machine->result->mode.precompiled;
    Reading reading = {&(Found){.folder = setup->directory}, 0, 0};
    size_t implied = setup->toolchain->implied_includes.count;
    machine->reads_forced_include = true;
    read_forced_includes(machine, &reading, 0, implied);
    if (precompiled) {
        read_file(machine, &reading, precompiled, 0);
    }
    read_forced_includes(machine, &reading, implied, setup->forced_includes.count);
    machine->reads_forced_include = false;
}

void machine_walk(Machine *machine, const Found *main_file)
{
    list_file(machine, machine->main_file);
    Reading reading = {main_file, open_inclusion(machine, machine->main_file, NO_INCLUSION, 0), 0};
    read_prelude(machine);
    machine->result->forced_steps = current_step(machine);
    machine->has_declarations = false;
    if (machine_file(machine, machine->main_file)->is_read) {
        machine->result->inclusions.items[0].end_step = current_step(machine);
    } else {
        read_passages(machine, &reading, true);
    }
}
