#include "rules/module_units/module_macros.h"

#include "rewrite/toolchain/standard_library.h"

// A named import, and the macros that an include in its place would have given.
typedef struct {
    const Site *site;
    const char *name;
    Map macros;  // a name to its Macro
    Map modules; // those that it leads to
    bool has_library;
} Import;

typedef struct {
    RuleContext *context;
    const Translation *written;
    const ImportGraph *graph;
    const Map *library_macros;
    VEC(Import) imports;
    PlacedHazardList found;
} Search;

static void gather_module(const Search *search, Import *import, const char *name)
{
    Arena *arena = search->context->arena;
    const Provider *provider = graph_provider(search->graph, name);
    import->has_library |= string_is_one_of(name, "std std.compat");
    if (!provider || !map_add(&import->modules, arena, text_of(name))) {
        return;
    }

    vec_each (passage, &provider->steps) {
        vec_each (macro, &(*passage)->writes) {
            Text spelling = symbol_text((*macro)->name);
            if ((*macro)->origin == ORIGIN_PROJECT ||
                library_macro_header(search->library_macros, spelling)) {
                map_put(&import->macros, arena, spelling, (void *)*macro);
            }
        }
    }
    vec_each (edge, &search->graph->edges) {
        if (edge->unit == provider->file && edge->module && edge->is_exported) {
            gather_module(search, import, edge->module);
        }
    }
}

// An implementation unit imports its interface by its module declaration.
static void gather_imports(Search *search)
{
    const Action *declaration = translation_declaration(search->written);
    vec_each (site, &search->written->sites) {
        const Action *action = site->action;
        if (action_imports_module(action)) {
            Import import = {site, module_name(search->context->arena, action, declaration)};
            gather_module(search, &import, import.name);
            vec_push(search->context->arena, &search->imports, import);
        }
    }
}

// A file that tests a name and then defines it is giving a default, or guarding itself.
static bool is_defined_later(const Search *search, uint32_t step, const Symbol *name)
{
    const PassageList *steps = &search->written->steps;
    for (uint32_t each = step; each < steps->count; each++) {
        if (steps->items[each]->file == steps->items[step]->file &&
            passage_find_write(steps->items[each], name)) {
            return true;
        }
    }
    return false;
}

// In text, the name may be a member, a local or something else that the source declares.
static bool is_used_as_macro(const Search *search, const Passage *passage, const Symbol *name,
                             bool takes_arguments)
{
    vec_each (use, &passage->uses) {
        if (use->name == name && !use->is_member && (use->is_call || !takes_arguments)) {
            const NameEntry *entry = names_first(context_source_names(search->context), name);
            return !entry || !entry->passage->in_tree;
        }
    }
    return false;
}

static Hazard *describe(const Search *search, const Import *import, const Symbol *name,
                        const Macro *macro, const char *header)
{
    Arena *arena = search->context->arena;
    const char *home = header ? string_format(arena, "<%s>", header) : macro->file->name;
    Hazard *hazard = hazard_from(
        arena, RULE_MACRO_NOT_EXPORTED, (Cause){name->name, .supplier = home},
        "{name} is a macro from {supplier}, and the module %s passes on no macros", import->name);
    hazard_remark_macro(hazard, header ? NULL : macro);
    hazard_remark(hazard, import->site->file, import->site->action->offset, "%s is imported here",
                  import->name);
    if (!header && file_kind_is_source(macro->file->kind)) {
        hazard_set_remedy(
            hazard, "Move {name} to a header and import that here, or export a constant instead.");
    } else {
        hazard_set_remedy(hazard, "%s {supplier} here as well.", header ? "Include" : "Import");
    }
    return hazard;
}

static void check_name(Search *search, uint32_t step, PlainName read)
{
    const Passage *passage = search->written->steps.items[step];
    vec_each (import, &search->imports) {
        const Macro *macro = map_get(&import->macros, symbol_text(read.name));
        const char *header =
            macro_is_projects(macro)
                ? NULL
                : library_macro_header(search->library_macros, symbol_text(read.name));
        if (import->site->step > step ||
            !(macro_is_defined(macro) || (header && import->has_library))) {
            continue;
        }

        bool takes_arguments = macro ? macro->kind == MACRO_FUNCTION
                                     : symbol_is_one_of(read.name, "assert offsetof setjmp");
        if (read.kind == READ_TESTED
                ? !is_defined_later(search, step, read.name)
                : is_used_as_macro(search, passage, read.name, takes_arguments)) {
            vec_push(search->context->arena, &search->found,
                     (PlacedHazard){describe(search, import, read.name, macro, header),
                                    passage->file, read.offset});
        }
        return;
    }
}

// A source that has <version> has every feature-test macro that its library defines.
static bool has_feature_tests(const Translation *written, uint32_t step)
{
    return vec_any(site, &written->sites,
                   site->step <= step && site->found &&
                       text_is(symbol_text(site->action->header.name), "version"));
}

PlacedHazardList check_module_macros(RuleContext *context, const Translation *written,
                                     const ImportGraph *graph, const Map *library_macros)
{
    Search search = {context, written, graph, library_macros};
    gather_imports(&search);

    // A header that is missing could have supplied any macro.
    for (uint32_t step = 0; step < written->steps.count && written->faults.count == 0; step++) {
        const Passage *passage = written->steps.items[step];
        if (!passage->in_tree) {
            continue;
        }
        vec_each (read, &passage->reads) {
            bool is_known_absent = string_starts_with(read->name->name, "__cpp_lib_") &&
                                   has_feature_tests(written, step);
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
