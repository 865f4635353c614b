// --to-include: the headers that replace the import of a module. For std, they are those under
// which the module lists the names that the source uses. For a generated module, they are all that
// its interface includes.
#include "rewrite/toolchain/standard_library.h"
#include "rules/import_form/guarded_import.h"
#include "rules/module_import/importer.h"

// These have functions for the language's own types. Any other overload comes with its class.
static const char GENERAL_HEADERS[] = "algorithm cctype cmath cstdio cstdlib iterator utility";

typedef struct {
    Arena *arena;
    const NameTable *names; // the source's
    const ModuleExports *std;
    const ModuleExports *compat; // NULL unless the import is of std.compat
    StringList headers;
} StdHeaderSearch;

// Whether the use may mean something that only the import supplies. In the importing file, another
// system header's function or incomplete class is not enough.
static bool needs_import(const NameTable *names, const Use *use, uint32_t step, bool is_in_importer)
{
    if (use->is_member) {
        return is_in_importer;
    }
    const NameEntry *meaning = names_resolve(names, use, step);
    return !meaning || (is_in_importer && !meaning->passage->in_tree &&
                        (use->is_call || names_incomplete_class(names, meaning, step)));
}

// Adds the headers under which a module lists what the use can mean.
static void add_exporters(StringList *headers, const StdHeaderSearch *search,
                          const ModuleExports *module, const Use *use, uint32_t step)
{
    Arena *arena = search->arena;
    vec_each_of (export, exports_named(module, use->name)) {
        const Declaration *declaration = export->entry.declaration;
        const char *header =
            export->header ? export->header : library_name_header(arena, symbol_text(use->name));
        if (header && (declaration->space || declaration->kind != DECLARES_NAMESPACE) &&
            (use->is_required || names_sees(search->names, use, &export->entry, step))) {
            bool is_global = !declaration->space && !library_is_importable(text_of(header));
            vec_push(arena, headers, is_global ? string_format(arena, "%s.h", header + 1) : header);
        }
    }
}

static void choose_among(StdHeaderSearch *search, const Use *use, StringList exporters)
{
    vec_keep(header, &exporters, !string_equal(*header, "iosfwd"));
    vec_append_if(search->arena, &search->headers, header, &exporters,
                  use->is_call && string_is_one_of(*header, GENERAL_HEADERS));
    const char *usual = library_name_header(search->arena, symbol_text(use->name));
    bool has_usual = usual && strings_contain(&exporters, usual);
    bool is_type = !use->is_call && !use->is_operator;
    bool is_covered = vec_any(header, &search->headers, strings_contain(&exporters, *header));
    if (exporters.count > 0 && (!is_covered || (has_usual && is_type && exporters.count <= 2))) {
        vec_push(search->arena, &search->headers, has_usual ? usual : exporters.items[0]);
    }
}

// With `takes_shared`, it also chooses for the names that several headers have.
static void add_std_headers(StdHeaderSearch *search, const Site *import, bool takes_shared)
{
    const PassageList *steps = &search->names->translation->steps;
    for (uint32_t step = import->step; step < steps->count; step++) {
        const Passage *passage = steps->items[step];
        vec_each (use, &passage->uses) {
            if ((use->is_operator && !use->is_required) ||
                !needs_import(search->names, use, step, passage->file == import->file)) {
                continue;
            }
            StringList exporters = {0};
            add_exporters(&exporters, search, search->std, use, step);
            add_exporters(&exporters, search, search->compat, use, step);
            strings_sort_unique(&exporters);
            if (exporters.count == 1) {
                vec_push(search->arena, &search->headers, exporters.items[0]);
            } else if (takes_shared) {
                choose_among(search, use, exporters);
            }
        }
    }
}

static bool is_included_before(const Translation *source, const Site *import, const char *header)
{
    return vec_any(site, &source->sites,
                   site->inclusion == 0 && site->found && site->step <= import->step &&
                       symbol_is(site->action->header.name, header));
}

// If the import cannot be turned into includes, this records why and returns true.
static bool keep_if_irreversible(const Task *task, const Site *site, bool has_module)
{
    Arena *arena = &task->worker->job;
    const char *reason = NULL;
    if (!has_module) {
        reason = "there is no such module to tell which headers it stands for";
    } else if (site->inclusion != 0 || site->action->is_exported) {
        reason = "other files may count on it";
    } else if (!import_is_plain(arena, site->file, site->action)) {
        reason = "it is not a plain import on a line of its own";
    } else {
        return false;
    }
    Hazard *hazard =
        hazard_new(arena, RULE_IMPORT_TO_INCLUDE, "this import stays, because %s", reason);
    hazard_set_remedy(hazard, "Write the includes by hand.");
    state_rank(task, &state_import(task, site)->irreversible, hazard);
    return true;
}

void survey_std_reversal(const Task *task, RuleContext *context)
{
    if (!vec_any(site, &context->textual->sites, action_imports_std(site->action))) {
        return;
    }
    const Translation *source = translate_without_std(context);
    const StdModules *paths = toolchain_std_modules(source->setup->toolchain);
    vec_each (site, &source->sites) {
        if (!action_imports_std(site->action)) {
            continue;
        }
        bool is_compat = !symbol_is(site->action->module, "std");
        StdHeaderSearch search = {context->arena, &context->memory->library_names};
        const Setup *bare = setup_without_prelude(task->worker, source->setup);
        search.std = exports_read(task->worker, bare, paths->std);
        search.compat = exports_read(task->worker, bare, is_compat ? paths->compat : NULL);
        if (keep_if_irreversible(task, site, (is_compat ? search.compat : search.std) != NULL)) {
            continue;
        }

        // The names that only one header has come first, because they settle most of the others.
        add_std_headers(&search, site, false);
        add_std_headers(&search, site, true);
        strings_sort_unique(&search.headers);
        vec_keep(header, &search.headers, !is_included_before(source, site, *header));
        state_add_substitutes(task, &state_import(task, site)->library, &search.headers);
    }
}

static void reverse_import(const Task *task, const SourceJob *job, const Site *site,
                           const ModuleSpec *spec)
{
    Arena *arena = &task->worker->job;
    const ModuleBuild *module =
        vec_find(each, &task->analysis->modules,
                 each->spec == spec && each->database == job->command->database);
    ImportRecord *record = state_import(task, site);
    record->library.module = spec->name;
    if (keep_if_irreversible(task, site, module != NULL)) {
        return;
    }

    StringList headers = {0};
    vec_each (header, &module->headers) {
        if (!spec->exports_all || is_within_reach(task->worker, module, *header, job->setup)) {
            vec_push(arena, &headers,
                     spell_header(arena, task->worker, job->setup->search, site->file->folder->path,
                                  *header));
        }
    }
    if (!state_set_substitutes(task, &record->library, &headers)) {
        Hazard *hazard = hazard_new(
            arena, RULE_IMPORT_TO_INCLUDE,
            "this import stays, because the configurations find its headers by different names");
        state_rank(task, &record->irreversible, hazard);
    }
}

void survey_module_reversal(const Task *task, const RuleContext *context, const SourceJob *job)
{
    vec_each (site, &context->textual->sites) {
        const ModuleSpec *spec =
            policy_module(context->policy, action_imported_module(site->action));
        if (spec) {
            reverse_import(task, job, site, spec);
        }

        // An include of the module's header of macros goes with the import.
        const ModuleBuild *owner = vec_find(each, &task->analysis->modules,
                                            site->inclusion == 0 && site_is_include(site) &&
                                                each->macros && site->found->file == each->macros);
        if (owner) {
            state_reach(task, site)->library.module = owner->spec->name;
        }
    }
}
