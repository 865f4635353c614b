// Walks a translation unit from passage to passage, and executes the includes and imports between.
#include "rewrite/pp/preprocessor.h"

#include "rewrite/base/limits.h"

static int32_t read_file(Preprocessor *preprocessor, const Found *found, uint32_t offset);

// Adds a file that was found to the translation's files, once.
static void list_file(Preprocessor *preprocessor, File *file)
{
    FileState *state = preprocessor_file(preprocessor, file);
    if (!state->is_listed) {
        state->is_listed = true;
        vec_push(preprocessor->job, &preprocessor->result->files, file);
    }
}

// Searches for a header that the current file names. What is found is loaded and listed.
static const Found *find_header(Preprocessor *preprocessor, Request request, int32_t directive)
{
    const Found *found = search_include(preprocessor->worker, preprocessor->setup->search,
                                        preprocessor->current.found, request, directive);
    if (found->file) {
        list_file(preprocessor, file_load(preprocessor->worker, found->file));
    }
    return found;
}

static uint32_t current_step(const Preprocessor *preprocessor)
{
    return preprocessor->result->steps.count;
}

static const Pragma *current_pragma(const Preprocessor *preprocessor)
{
    return pragma_in_effect(&preprocessor->pragmas, &preprocessor->setup->warning_flags);
}

static void add_fault(Preprocessor *preprocessor, FaultKind kind, File *file, uint32_t offset,
                      const char *message)
{
    vec_push(preprocessor->job, &preprocessor->result->faults,
             (Fault){kind, file, offset, message});
}

static void apply_extras(Preprocessor *preprocessor, PassageVisit visit)
{
    const Extras *extras = visit.passage->extras;
    Translation *result = preprocessor->result;
    vec_each (query, &extras->queries) {
        if (query->file && result->setup->toolchain->family->lists_tested_files) {
            list_file(preprocessor, query->file);
        }
    }
    vec_each (pragma, &extras->pragmas) {
        // Compilers ignore `system_header` in the main file, and so in a header unit's own.
        if ((*pragma)->family != FAMILY_SYSTEM_HEADER ||
            (*pragma)->file != preprocessor->main_file) {
            pragma_apply(&preprocessor->pragmas, preprocessor->job, *pragma);
        }
    }
    if (extras->stateful.count > 0 || extras->hidden_import) {
        vec_push(preprocessor->job, &result->unusual, visit);
    }
    if (extras->fault.message) {
        vec_push(preprocessor->job, &result->faults, extras->fault);
    }
}

static void add_step(Preprocessor *preprocessor, const Passage *passage)
{
    Translation *result = preprocessor->result;
    PassageVisit visit = {passage, current_step(preprocessor), preprocessor->current.inclusion};
    preprocessor->scope = passage->end_scope;
    preprocessor->has_declarations |= passage->has_text;
    if (passage->has_pragma_once) {
        preprocessor_file(preprocessor, passage->file)->is_once = true;
        result->has_once_files = true;
    }
    result->has_thread_local |= passage->has_thread_local && passage->in_tree;
    result->is_order_sensitive |= passage->declines_default;
    result->has_never_merged |= passage->has_never_merged;
    if (passage->extras) {
        apply_extras(preprocessor, visit);
    }
    if (passage->reads_project && !passage->in_tree) {
        vec_push(preprocessor->job, &result->leaks, visit);
    }
    if (passage->replaces_conflict && passage->in_tree) {
        vec_push(preprocessor->job, &result->conflicts, visit);
    }
    if (!passage->is_empty) {
        vec_push(preprocessor->job, &result->steps, passage);
    }
}

// Whether the file's guard or its #pragma once makes this include do nothing.
static bool is_skipped(Preprocessor *preprocessor, File *file)
{
    const FileState *state = preprocessor_file(preprocessor, file);
    if (state->is_once || !file->outline.guard) {
        return state->is_once;
    }

    // A header that undefines its own guard is meant to be read again.
    const Macro *guard = preprocessor_macro(preprocessor, file->outline.guard->macro_slot);
    bool skipped = macro_is_defined(guard);
    bool is_anomaly =
        skipped ? !state->is_read && guard->file : state->is_read && guard && guard->file != file;
    if (is_anomaly && (file->in_tree || macro_is_from_project(guard))) {
        vec_push(preprocessor->job, &preprocessor->result->guard_anomalies,
                 (GuardAnomaly){file, guard, current_step(preprocessor),
                                preprocessor->current.inclusion});
    }
    return skipped;
}

static void include_header(Preprocessor *preprocessor, Site *site, bool once)
{
    File *file = site->found->file;
    FileState *state = preprocessor_file(preprocessor, file);
    state->is_once |= once && state->is_read;
    site->target = state->first_inclusion;

    // Going on after a limit would try every branch of an endless tree.
    if (is_skipped(preprocessor, file) || preprocessor->has_passed_limit) {
        return;
    }
    bool is_too_deep = preprocessor->current.depth == LIMIT_INCLUDE_DEPTH;
    if (is_too_deep || preprocessor->includes++ >= LIMIT_INCLUDES) {
        add_fault(preprocessor, FAULT_MALFORMED, site->file, site->action->offset,
                  is_too_deep ? "includes nest past the limit of 200"
                              : "one source passes the limit of 2,000,000 includes");
        preprocessor->has_passed_limit = true;
        return;
    }
    state->is_once |= once;
    site->target = read_file(preprocessor, site->found, site->action->offset);
}

static void import_header(Preprocessor *preprocessor, Site *site)
{
    Translation *result = preprocessor->result;
    if (preprocessor->worker->import_depth == LIMIT_INCLUDE_DEPTH) {
        add_fault(preprocessor, FAULT_MALFORMED, site->file, site->action->offset,
                  "imports nest past the limit of 200");
        result->has_cycle = true;
        return;
    }

    site->unit = unit_for(preprocessor->worker, site->found, result->setup, result->mode);
    site->closes_cycle = site->unit == NULL;
    result->has_cycle |= site->closes_cycle;
    if (site->unit) {
        preprocessor_import(preprocessor, site->unit);
    }
}

// Whether the reading mode takes the line at `site` as an import, when no fix is about it.
static bool is_taken_as_import(const ReadingMode *mode, const Site *site)
{
    if (!site_is_include(site)) {
        return !mode->is_textual;
    }
    return mode->translates_includes && !site->scope &&
           plan_for(mode->plan, site->found->file)->is_imported;
}

static void include_replacements(Preprocessor *preprocessor, Site site, const Fix *drop)
{
    vec_each (name, &drop->substitutes) {
        Text inner = text_slice(text_of(*name), 1, strlen(*name) - 1);
        Request request = {worker_intern(preprocessor->worker, inner), **name == '<'};
        site.found = find_header(preprocessor, request, NO_DIRECTIVE);
        if (site.found->file) {
            include_header(preprocessor, &site, false);
        }
    }
}

// Adds the passages of the headers behind `import std` as steps, and executes none of them.
static void add_std_module_steps(Preprocessor *preprocessor)
{
    Translation *result = preprocessor->result;
    if (!preprocessor->worker->engine->settings.shows_library || !result->mode.is_textual ||
        result->mode.hides_library || result->library_end_step > 0) {
        return;
    }
    const Unit *library = unit_of_library(
        preprocessor->worker, setup_without_prelude(preprocessor->worker, result->setup),
        toolchain_std_modules(result->setup->toolchain)->std);
    result->library_step = current_step(preprocessor);
    for (uint32_t step = 0; library && step < library->translation.declaration->step; step++) {
        vec_push(preprocessor->job, &result->steps, library->translation.steps.items[step]);
    }
    result->library_end_step = current_step(preprocessor);
}

static void include_or_import(Preprocessor *preprocessor, Site *site)
{
    Translation *result = preprocessor->result;
    const Action *action = site->action;
    bool is_include = action->kind == ACTION_INCLUDE;
    result->has_header_imports |= !is_include;
    result->has_forced_imports |= !is_include && preprocessor->reads_forced_include;
    site->found = find_header(preprocessor, action->header, action->directive);
    if (!site->found->file) {
        add_fault(preprocessor, FAULT_MISSING_HEADER, site->file, action->offset,
                  request_spell(&preprocessor->worker->arena, action->header));
        return;
    }

    // Every unit is built behind the forced includes too, so an import in those can only be text.
    bool may_import = !preprocessor->reads_forced_include;
    const Plan *plan = result->mode.plan;
    const Fix *fix = plan ? plan_import_at(plan, site->file, action->offset) : NULL;
    const Fix *drop = plan && !fix ? plan_drop_at(plan, site->file, action->offset) : NULL;
    if (drop) {
        include_replacements(preprocessor, *site, drop);
    } else if (fix && fix->kind == FIX_MOVE) {
        vec_push(preprocessor->job, &preprocessor->moved, *site);
    } else if (may_import && (fix || is_taken_as_import(&result->mode, site))) {
        import_header(preprocessor, site);
    } else {
        bool once =
            !is_include || file_directive(site->file, action->directive)->kind == DIRECTIVE_IMPORT;
        include_header(preprocessor, site, once);
    }
}

static void start_part(Preprocessor *preprocessor, ModulePart part)
{
    preprocessor->part = part;
    preprocessor->has_declarations = false;
    vec_each (site, &preprocessor->moved) {
        site->step = site->end_step = current_step(preprocessor);
        site->was_moved = true;
        import_header(preprocessor, site);
        vec_push(preprocessor->job, &preprocessor->result->sites, *site);
    }
    preprocessor->moved.count = 0;
}

// Returns the inclusion at which the action's header was read, or NO_INCLUSION.
static int32_t execute(Preprocessor *preprocessor, const Action *action)
{
    Translation *result = preprocessor->result;
    Site site = {.action = action,
                 .file = preprocessor->current.found->file,
                 .inclusion = preprocessor->current.inclusion,
                 .step = current_step(preprocessor),
                 .fault = result->faults.count,
                 .target = NO_INCLUSION};
    bool is_recorded = action->kind != ACTION_INCLUDE || preprocessor->current.depth == 0 ||
                       site.file->in_tree ||
                       preprocessor->worker->engine->settings.lists_every_include;
    size_t index = result->sites.count;
    result->has_module_lines |= action->kind != ACTION_INCLUDE;
    if (is_recorded) {
        const Macro *import =
            preprocessor_macro(preprocessor, preprocessor->import_word->macro_slot);
        site.scope = preprocessor->scope;
        site.pragma = current_pragma(preprocessor);
        site.symbol_pragmas = preprocessor->pragmas.symbols.count;
        site.import_macro = import && import->kind == MACRO_OBJECT ? import : NULL;
        site.part = preprocessor->part;
        site.follows_declaration = preprocessor->has_declarations;
        vec_push(preprocessor->job, &result->sites, site);
    }

    if (action->kind == ACTION_INCLUDE || action->kind == ACTION_IMPORT_HEADER) {
        include_or_import(preprocessor, &site);
    } else if (action_imports_std(action)) {
        result->imports_compat |= !symbol_is(action->module, "std");
        add_std_module_steps(preprocessor);
    } else if (action->kind != ACTION_IMPORT_MODULE) {
        static const ModulePart PARTS[] = {[ACTION_GLOBAL_FRAGMENT] = PART_GLOBAL_FRAGMENT,
                                           [ACTION_MODULE] = PART_PURVIEW,
                                           [ACTION_PRIVATE_FRAGMENT] = PART_PRIVATE_FRAGMENT};
        start_part(preprocessor, PARTS[action->kind]);
    }

    site.end_step = current_step(preprocessor);
    site.end_fault = result->faults.count;
    if (is_recorded) {
        result->sites.items[index] = site;
    }
    return site.target;
}

static int32_t open_inclusion(Preprocessor *preprocessor, File *file, int32_t parent,
                              uint32_t offset)
{
    Translation *result = preprocessor->result;
    int32_t index = (int32_t)result->inclusions.count;
    vec_push(preprocessor->job, &result->inclusions,
             (Inclusion){.file = file,
                         .parent = parent,
                         .offset = offset,
                         .first_step = current_step(preprocessor),
                         .scope = preprocessor->scope,
                         .pragma = current_pragma(preprocessor)});

    FileState *state = preprocessor_file(preprocessor, file);
    if (state->first_inclusion == NO_INCLUSION) {
        state->first_inclusion = index;
    }
    return index;
}

static void read_passages(Preprocessor *preprocessor)
{
    File *file = preprocessor->current.found->file;
    preprocessor_file(preprocessor, file)->is_read = true;
    if (file->outline.fault) {
        add_fault(preprocessor, FAULT_MALFORMED, file, file->outline.fault_offset,
                  file->outline.fault);
    }

    uint64_t signature = 0;
    uint64_t fingerprint = 0;
    uint64_t closure = (uintptr_t)file;
    uint64_t digest = 0;
    Checkpoint *checkpoint = checkpoint_at(preprocessor->worker, file, (Checkpoint){0});
    while (checkpoint) {
        const Passage *passage = preprocessor_read_passage(preprocessor, checkpoint);
        add_step(preprocessor, passage);
        signature += passage->signature;
        fingerprint += passage->fingerprint;
        digest = passage->digest != 0 ? hash_combine(digest, passage->digest) : digest;
        vec_each (action, &passage->actions) {
            int32_t target = execute(preprocessor, action);
            const Inclusion *all = preprocessor->result->inclusions.items;
            if (target != NO_INCLUSION && all[target].closure != 0) {
                closure = hash_combine(closure, all[target].closure);
                digest = hash_combine(digest, all[target].digest);
            }
        }
        checkpoint = passage->next;
    }

    if (file->in_tree || preprocessor->current.depth == 0) {
        Inclusion *inclusion =
            &preprocessor->result->inclusions.items[preprocessor->current.inclusion];
        inclusion->end_step = current_step(preprocessor);
        inclusion->signature = signature;
        inclusion->fingerprint = fingerprint;
        inclusion->digest = digest;
        uintptr_t surroundings = (uintptr_t)inclusion->scope + (uintptr_t)inclusion->pragma;
        inclusion->closure = hash_combine(closure + fingerprint, surroundings) | 1;
    }
}

// Reads an included file. Returns its inclusion, or NO_INCLUSION for a system file.
static int32_t read_file(Preprocessor *preprocessor, const Found *found, uint32_t offset)
{
    CurrentFile includer = preprocessor->current;
    const Setting *system_header = preprocessor->pragmas.settings[FAMILY_SYSTEM_HEADER];
    bool in_tree = found->file->in_tree;
    int32_t inclusion = in_tree
                            ? open_inclusion(preprocessor, found->file, includer.inclusion, offset)
                            : NO_INCLUSION;

    preprocessor->current =
        (CurrentFile){found, in_tree ? inclusion : includer.inclusion, includer.depth + 1};
    read_passages(preprocessor);
    preprocessor->current = includer;
    preprocessor->pragmas.settings[FAMILY_SYSTEM_HEADER] = system_header;
    return inclusion;
}

static void read_forced_includes(Preprocessor *preprocessor, size_t first, size_t end)
{
    for (size_t index = first; index < end; index++) {
        Symbol *name = preprocessor->setup->forced_includes.items[index];
        const Found *found = find_header(preprocessor, (Request){name}, NO_DIRECTIVE);
        if (!found->file) {
            add_fault(preprocessor, FAULT_MISSING_HEADER, preprocessor->main_file, 0, name->name);
        } else if (!is_skipped(preprocessor, found->file)) {
            read_file(preprocessor, found, 0);
        }
    }
}

// Reads the forced includes, which are looked for in the compiler's working directory first.
static void read_prelude(Preprocessor *preprocessor)
{
    const Setup *setup = preprocessor->setup;
    const Found *precompiled = preprocessor->result->mode.precompiled;
    size_t implied = setup->toolchain->implied_includes.count;
    preprocessor->current.found =
        arena_copy(preprocessor->job, &(Found){.folder = setup->directory}, sizeof(Found));
    preprocessor->reads_forced_include = true;
    read_forced_includes(preprocessor, 0, implied);
    if (precompiled) {
        read_file(preprocessor, precompiled, 0);
    }
    read_forced_includes(preprocessor, implied, setup->forced_includes.count);
    preprocessor->reads_forced_include = false;
    preprocessor->result->forced_steps = current_step(preprocessor);
    preprocessor->has_declarations = false;
}

static void finish(Preprocessor *preprocessor)
{
    Translation *result = preprocessor->result;
    result->end_scope = preprocessor->scope;
    result->open_pragma = pragma_unbalanced(&preprocessor->pragmas, &result->setup->warning_flags);
    result->symbol_pragmas = preprocessor->pragmas.symbols;
    if (preprocessor->pushed.count > 0) {
        result->open_push = preprocessor->pushed.items[0].push;
    }

    const Symbol *guard = preprocessor->main_file->outline.guard;
    result->is_guarded =
        preprocessor_file(preprocessor, preprocessor->main_file)->is_once ||
        (guard && macro_is_defined(preprocessor_macro(preprocessor, guard->macro_slot)));
    result->declaration = vec_find(site, &result->sites, site->action->kind == ACTION_MODULE);
}

// Takes the worker's state for the next level of nested units, and empties it.
static Preprocessor *start_run(Worker *worker, File *main_file, const Setup *setup,
                               ReadingMode mode)
{
    if (worker->import_depth == worker->preprocessors.count) {
        vec_push(&worker->arena, &worker->preprocessors, arena_new(&worker->arena, Preprocessor));
    }
    Preprocessor *preprocessor = worker->preprocessors.items[worker->import_depth++];
    *preprocessor = (Preprocessor){.run = preprocessor->run + 1,
                                   .macros = preprocessor->macros,
                                   .files = preprocessor->files,
                                   .import_epoch = preprocessor->import_epoch + 1,
                                   .import_epochs = preprocessor->import_epochs,
                                   .worker = worker,
                                   .job = &worker->job,
                                   .setup = setup,
                                   .import_word = worker_intern(worker, text_of("import")),
                                   .result = arena_new(&worker->job, Translation),
                                   .main_file = main_file};
    *preprocessor->result = (Translation){main_file, setup, mode};
    return preprocessor;
}

Preprocessor *preprocessor_run(Worker *worker, const Found *main_file, const Setup *setup,
                               ReadingMode mode)
{
    File *file = file_load(worker, main_file->file);
    Preprocessor *preprocessor = start_run(worker, file, setup, mode);
    preprocessor_write_all(preprocessor, setup->predefined);
    preprocessor_write_all(preprocessor, &setup->command_line);

    list_file(preprocessor, file);
    open_inclusion(preprocessor, file, NO_INCLUSION, 0);
    read_prelude(preprocessor);
    preprocessor->current.found = main_file;
    if (preprocessor_file(preprocessor, file)->is_read) {
        preprocessor->result->inclusions.items[0].end_step = current_step(preprocessor);
    } else {
        read_passages(preprocessor);
    }

    finish(preprocessor);
    preprocessor->main_file = NULL;
    worker->import_depth--;
    return preprocessor;
}

const Translation *translate(Worker *worker, const Found *source, const Setup *setup,
                             ReadingMode mode)
{
    return preprocessor_run(worker, source, setup, mode)->result;
}

const Translation *translate_command(Worker *worker, const Command *command)
{
    Flags flags = flags_read(&worker->job, command);
    const Found *source = search_source(worker, command->file);
    return source->file && flags.language == LANGUAGE_CXX
               ? translate(worker, source, setup_for(worker, &flags), MODE_TEXTUAL)
               : NULL;
}

const Translation *translate_again(Worker *worker, const Translation *translation, ReadingMode mode)
{
    return translate(worker, search_source(worker, translation->main_file->path),
                     translation->setup, mode);
}
