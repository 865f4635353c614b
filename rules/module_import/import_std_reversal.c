// --to-include: the headers that stand for `import std`. They are those under which the module
// lists the names that the source uses.
#include "rewrite/toolchain/standard_library.h"
#include "rules/import_form/guarded_import.h"
#include "rules/module_import/module_import.h"

// These have functions for the language's own types. Any other overload comes with its class.
static const char GENERAL_HEADERS[] = "algorithm cctype cmath cstdio cstdlib iterator utility";

typedef struct {
    Arena *arena;
    const Translation *translation;
    const NameTable *names;
    const Library *libraries[2]; // std, and std.compat or NULL
    StringList headers;
} Search;

// Whether the use means something that only the import has.
static bool needs_import(const Search *search, const Use *use, uint32_t step)
{
    const NameEntry *meaning = use->is_member ? NULL : names_resolve(search->names, use, step);
    return !meaning || (!meaning->passage->in_tree &&
                        (use->is_call || names_incomplete_class(search->names, meaning, step)));
}

static StringList find_exporters(const Search *search, const Use *use, uint32_t step)
{
    StringList headers = {0};
    for (size_t index = 0; index < COUNT_OF(search->libraries) && search->libraries[index];
         index++) {
        for (const Export *export = library_export(search->libraries[index], use->name); export;
             export = export->next) {
            const Declaration *declaration = export->known.declaration;
            const char *header = export->header
                                     ? export->header
                                     : library_name_header(search->arena, symbol_text(use->name));
            if (header && (declaration->space || declaration->kind != DECLARES_NAMESPACE) &&
                (use->is_required || names_sees(search->names, use, &export->known, step))) {
                bool is_global = !declaration->space && !library_is_importable(text_of(header));
                vec_push(search->arena, &headers,
                         is_global ? string_format(search->arena, "%s.h", header + 1) : header);
            }
        }
    }
    strings_sort_unique(&headers);
    return headers;
}

static bool has_header(const Search *search, const char *header)
{
    return vec_any(known, &search->headers, string_equal(*known, header));
}

static void choose_among(Search *search, const Use *use, StringList exporters)
{
    vec_keep(header, &exporters, !string_equal(*header, "iosfwd"));
    vec_each (header, &exporters) {
        if (use->is_call && string_is_one_of(*header, GENERAL_HEADERS)) {
            vec_push(search->arena, &search->headers, *header);
        }
    }
    const char *known = library_name_header(search->arena, symbol_text(use->name));
    const char **usual = vec_find(header, &exporters, known && string_equal(*header, known));
    bool is_type = !use->is_call && !use->is_operator;
    if (exporters.count > 0 && (!vec_any(header, &exporters, has_header(search, *header)) ||
                                (usual && is_type && exporters.count <= 2))) {
        vec_push(search->arena, &search->headers, usual ? *usual : exporters.items[0]);
    }
}

static bool is_included_before(const Translation *translation, const Site *import,
                               const char *header)
{
    return vec_any(site, &translation->sites,
                   site->inclusion == 0 && site->found && site->step <= import->step &&
                       string_equal(site->action->header.name->name, header));
}

// The names that one header has come first, because they settle most of the others.
static void find_headers(Search *search, const Site *import)
{
    const PassageList *steps = &search->translation->steps;
    for (int takes_shared = 0; takes_shared <= 1; takes_shared++) {
        for (uint32_t step = import->step; step < steps->count; step++) {
            bool is_own = steps->items[step]->file == import->file;
            vec_each (use, &steps->items[step]->uses) {
                bool counts =
                    (!use->is_operator || use->is_required) &&
                    (is_own ? needs_import(search, use, step)
                            : !use->is_member && !names_resolve(search->names, use, step));
                StringList exporters = counts ? find_exporters(search, use, step) : (StringList){0};
                if (exporters.count == 1) {
                    vec_push(search->arena, &search->headers, exporters.items[0]);
                } else if (takes_shared) {
                    choose_among(search, use, exporters);
                }
            }
        }
    }
    strings_sort_unique(&search->headers);
    vec_keep(header, &search->headers, !is_included_before(search->translation, import, *header));
}

Hazard *check_reversible(Arena *arena, const Site *site, bool has_module)
{
    const char *why = NULL;
    if (!has_module) {
        why = "there is no such module to tell which headers it stands for";
    } else if (site->inclusion != 0 || site->action->is_exported) {
        why = "other files may count on it";
    } else if (!import_is_plain(arena, site->file, site->action)) {
        why = "it is not a plain import on a line of its own";
    }
    Hazard *hazard =
        why ? hazard_new(arena, RULE_IMPORT_TO_INCLUDE, "this import stays, because %s", why)
            : NULL;
    if (hazard) {
        hazard_set_remedy(hazard, "Write the includes by hand.");
    }
    return hazard;
}

void survey_library_reversal(const Task *task, RuleContext *context)
{
    const Translation *textual = context->textual;
    if (!vec_any(site, &textual->sites, action_imports_std(site->action))) {
        return;
    }
    Worker *worker = task->worker;
    const Translation *whole = importer_start(context, NULL, NULL).translation;

    const StdModules *modules = toolchain_std_modules(whole->setup->toolchain);
    vec_each (site, &whole->sites) {
        if (!action_imports_std(site->action)) {
            continue;
        }
        bool is_compat = !text_is(symbol_text(site->action->module), "std");
        Search search = {context->arena,
                         whole,
                         context->library_names,
                         {library_of(worker, whole->setup, modules->std),
                          is_compat ? library_of(worker, whole->setup, modules->compat) : NULL}};
        ImportRecord *record = state_import(task, site);
        Hazard *hazard =
            check_reversible(context->arena, site, search.libraries[is_compat] != NULL);
        if (hazard) {
            state_rank(task, &record->irreversible, hazard);
        } else {
            find_headers(&search, site);
            state_add_substitutes(task, &record->library, &search.headers);
        }
    }
}
