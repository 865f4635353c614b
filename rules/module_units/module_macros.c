#include "rules/module_units/import_graph.h"

#include "rewrite/toolchain/standard_library.h"

// A named import, and the macros that an include in its place would have given.
typedef struct {
    const Site *site;
    const char *name;
    Map macros;  // a name to its Macro
    Map modules; // the set of the modules that it leads to
    bool reaches_std;
} NamedImport;

typedef struct {
    Arena *arena;
    RuleContext *context;
    const Translation *written;
    const ImportGraph *graph;
    const Map *library_macros;
    VEC(NamedImport) imports;
    PlacedHazardList found;
} MacroUseSearch;

static void gather_module(const MacroUseSearch *search, NamedImport *import, const char *name)
{
    const Provider *provider = graph_provider(search->graph, name);
    import->reaches_std |= string_is_one_of(name, "std std.compat");
    if (!provider || !map_add(&import->modules, search->arena, text_of(name))) {
        return;
    }

    vec_each (passage, &provider->steps) {
        vec_each (macro, &(*passage)->writes) {
            Text spelling = symbol_text((*macro)->name);
            if ((*macro)->origin == ORIGIN_PROJECT ||
                library_macro_header(search->library_macros, spelling)) {
                map_put(&import->macros, search->arena, spelling, (void *)*macro);
            }
        }
    }
    vec_each (edge, &search->graph->edges) {
        if (edge->unit == provider->file && edge->module && edge->is_exported) {
            gather_module(search, import, edge->module);
        }
    }
}

// A file that tests a name and then defines it is giving a default, or guarding itself.
static bool is_defined_later(const PassageList *steps, uint32_t step, const Symbol *name)
{
    PassageList rest = {steps->items + step, steps->count - step};
    return vec_any(later, &rest,
                   (*later)->file == steps->items[step]->file && passage_find_write(*later, name));
}

// Outside directives, the name may be a member, a local or something else that the source declares.
static bool is_used_as_macro(RuleContext *context, const Passage *passage, const Symbol *name,
                             bool takes_arguments)
{
    if (!vec_any(use, &passage->uses,
                 use->name == name && !use->is_member && (use->is_call || !takes_arguments))) {
        return false;
    }
    const NameEntry *entry = names_first(context_source_names(context), name);
    return !entry || !entry->passage->in_tree;
}

static Hazard *describe(Arena *arena, const NamedImport *import, const Symbol *name,
                        const Macro *macro, const char *header)
{
    const char *home = header ? string_format(arena, "<%s>", header) : macro->file->name;
    Hazard *hazard = hazard_from(
        arena, RULE_MACRO_NOT_EXPORTED, (Cause){name->name, .supplier = home},
        "{name} is a macro from {supplier}, and the module %s passes on no macros", import->name);
    hazard_remark_macro(hazard, header ? NULL : macro);
    hazard_remark(hazard, import->site->file, import->site->action->offset, "%s is imported here",
                  import->name);
    if (!header && file_kind_is_source(macro->file->kind)) {
        return hazard_set_remedy(
            hazard, "Move {name} to a header and import that here, or export a constant instead.");
    }
    return hazard_set_remedy(hazard, "%s {supplier} here as well.", header ? "Include" : "Import");
}

static void check_name(MacroUseSearch *search, uint32_t step, PlainName read)
{
    const Passage *passage = search->written->steps.items[step];
    Text name = symbol_text(read.name);
    vec_each (import, &search->imports) {
        const Macro *macro = map_get(&import->macros, name);
        const char *header = macro_is_from_project(macro)
                                 ? NULL
                                 : library_macro_header(search->library_macros, name);
        if (import->site->step > step ||
            !(macro_is_defined(macro) || (header && import->reaches_std))) {
            continue;
        }

        bool takes_arguments = macro ? macro->kind == MACRO_FUNCTION
                                     : symbol_is_one_of(read.name, "assert offsetof setjmp");
        if (read.kind == READ_TESTED
                ? !is_defined_later(&search->written->steps, step, read.name)
                : is_used_as_macro(search->context, passage, read.name, takes_arguments)) {
            Hazard *hazard = describe(search->arena, import, read.name, macro, header);
            vec_push(search->arena, &search->found,
                     (PlacedHazard){hazard, passage->file, read.offset});
        }
        return;
    }
}

PlacedHazardList check_module_macros(RuleContext *context, const Translation *written,
                                     const ImportGraph *graph, const Map *library_macros)
{
    MacroUseSearch search = {context->arena, context, written, graph, library_macros};
    vec_each (site, &written->sites) {
        if (action_imports_module(site->action)) {
            NamedImport import = {
                site, module_name(search.arena, site->action, translation_declaration(written))};
            gather_module(&search, &import, import.name);
            vec_push(search.arena, &search.imports, import);
        }
    }

    // A header that is missing could have supplied any macro.
    for (uint32_t step = 0; step < written->steps.count && written->faults.count == 0; step++) {
        const Passage *passage = written->steps.items[step];
        if (!passage->in_tree) {
            continue;
        }
        vec_each (read, &passage->reads) {
            // A source that has <version> has every feature-test macro that its library defines.
            bool is_known_absent = string_starts_with(read->name->name, "__cpp_lib_") &&
                                   has_site_for(written, "version", step);
            if (!read->value && read->kind != READ_SKIPPED && !is_known_absent) {
                check_name(&search, step, (PlainName){read->name, read->offset, read->kind});
            }
        }
        vec_each (plain, &passage->plain) {
            if (plain->kind != READ_SKIPPED) {
                check_name(&search, step, *plain);
            }
        }
    }
    return search.found;
}
