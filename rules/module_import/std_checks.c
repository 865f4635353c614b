// A module has the standard library as it reads without the source's macros, and the module std
// shows all of it.
#include "rewrite/base/path.h"
#include "rewrite/toolchain/standard_library.h"
#include "rules/module_import/import_checks.h"

static bool is_read_alike(const Translation *interface, const File *file, const Read *read)
{
    return vec_any(step, &interface->steps,
                   (*step)->file == file && passage_find_read(*step, read->name) &&
                       passage_find_read(*step, read->name)->answer == read->answer);
}

Hazard *check_configuration(const Importer *importer)
{
    const Fault *fault =
        vec_find(each, &importer->translation->faults,
                 each->kind != FAULT_MISSING_HEADER || !importer->context->policy->ignore_missing);
    if (fault) {
        return hazard_from(
            importer->arena, RULE_UNRESOLVED_HEADER, (Cause){fault->message},
            "%s cannot be read whole, so what it needs of the library is not known: {name}",
            fault->file->name);
    }
    vec_each (leak, &importer->translation->leaks) {
        File *file = leak->passage->file;
        if (!pointer_map_has(&importer->exports->files, file) || is_module_file(importer, file) ||
            string_is_one_of(path_name(file->path), "assert.h cassert")) {
            continue;
        }
        vec_each (read, &leak->passage->reads) {
            if (read->kind == READ_SKIPPED || read->kind == READ_NAMED ||
                !macro_is_from_project(read->value) ||
                library_ignores_macro(symbol_text(read->name)) ||
                is_read_alike(importer->interface, file, read)) {
                continue;
            }
            Cause cause = {read->name->name, read->value->file, read->value->offset};
            Hazard *hazard =
                hazard_from(importer->arena, RULE_MACRO_NOT_INHERITED, cause,
                            "the library reads {name}, which the module %s would not see",
                            importer->module_name);
            hazard_remark_macro(hazard, read->value);
            hazard_remark(hazard, file, read->offset, "{name} is read here");
            return hazard_set_remedy(hazard,
                                     "Move {name} from {file} to the command line (-%c{name}).",
                                     macro_is_defined(read->value) ? 'D' : 'U');
        }
    }
    return NULL;
}

Hazard *check_other_builds(const Importer *importer)
{
    Hazard *hazard = NULL;
    vec_each (site, &importer->context->textual->sites) {
        if (!hazard && site->inclusion == 0 &&
            vec_any(line, &importer->lines, line->site->action->offset == site->action->offset)) {
            hazard = check_site_for_others(importer->context, site);
        }
    }
    return hazard;
}

Hazard *check_text_after_import(const Importer *importer)
{
    Arena *arena = importer->arena;
    const Toolchain *toolchain = importer->translation->setup->toolchain;
    if (!toolchain->family->needs_text_before_std) {
        return NULL;
    }

    const Translation *planned = importer_translate_planned(importer);
    vec_each (site, &planned->sites) {
        bool is_late = site->inclusion == 0 && site->action->offset > import_offset(importer);
        for (uint32_t step = site->step; is_late && step < site->end_step; step++) {
            const Passage *passage = planned->steps.items[step];
            if (!passage->has_text || !pointer_map_has(&importer->exports->files, passage->file)) {
                continue;
            }
            Cause cause = {request_spell(arena, site->action->header), site->file,
                           site->action->offset};
            Hazard *hazard = hazard_from(
                arena, RULE_COMPILER_FAULT, cause,
                "{name} would bring the library's text after import %s, which %s cannot read",
                importer->module_name, toolchain_name(arena, toolchain));
            hazard_remark_cause(hazard, "{name} comes here");
            return hazard_set_remedy(hazard, "Move {name} up to the other includes.");
        }
    }
    return NULL;
}

// Whether a system header has declared the same name in the same namespace by this step.
static bool system_declares(const NameTable *names, const Declaration *own, uint32_t step)
{
    return names_any(entry, names, own->name,
                     !entry->passage->in_tree && declaration_is_exportable(entry->declaration) &&
                         entry->declaration->space == own->space &&
                         names_step(names, entry->passage) <= step);
}

// Finds a project that fills in what an older library lacked.
static Hazard *check_declarations(const Importer *importer, const Passage *passage, uint32_t step)
{
    vec_each (own, &passage->declarations) {
        if (own->name && declaration_is_exportable(own) && scope_is_library(own->space) &&
            !declares_namespace_or_incomplete_type(own->kind) && !is_operator_name(own->name) &&
            exports_contain(importer->exports, own) &&
            !system_declares(importer->names, own, step)) {
            Cause cause = declaration_cause(passage, own);
            Hazard *hazard = hazard_from(importer->arena, RULE_LIBRARY_CLASH, cause,
                                         "{file} declares its own std::{name}");
            hazard_remark_cause(hazard, "it is declared here");
            return hazard_set_remedy(hazard,
                                     "Remove that declaration from {file}, and use the library's.");
        }
    }
    return NULL;
}

// The declaration that the use means now, if one that std exports would compete with it; else NULL.
static const NameEntry *find_challenged(const Importer *importer, const NameTable *std_names,
                                        const Use *use, uint32_t step)
{
    if (use->qualifier || use->is_member || use->is_operator ||
        exports_named(importer->exports, use->name).count == 0) {
        return NULL;
    }
    NameLookup lookup = {importer->names, use, step};
    const NameEntry *meaning = lookup_meaning(lookup);
    if (!meaning || (!meaning->passage->in_tree && meaning->declaration->space)) {
        return NULL;
    }
    names_each (entry, std_names, use->name) {
        const Declaration *further = entry->declaration;
        if (further->space && declaration_is_exportable(further) &&
            exports_contain(importer->exports, further) &&
            would_compete(lookup, further, AUTHOR_LIBRARY)) {
            return meaning;
        }
    }
    return NULL;
}

static Hazard *describe_clash(Arena *arena, File *file, const Use *use, const NameEntry *meaning)
{
    bool is_overloaded = meaning->declaration->kind == DECLARES_FUNCTION && use->is_call;
    Hazard *hazard =
        hazard_from(arena, RULE_LIBRARY_CLASH, (Cause){use->name->name, file, use->offset},
                    "with import std, {name} in {file} %s",
                    is_overloaded ? "could call the library's" : "would be ambiguous");
    hazard_remark_cause(hazard, "{name} is used here");
    hazard_remark(hazard, meaning->passage->file, meaning->declaration->offset,
                  "it means this now");
    return hazard_set_remedy(hazard, "Qualify {name} in {file}.");
}

Hazard *check_std_clashes(const Importer *importer)
{
    NameTable *std_names = &importer->context->memory->unit_names;
    names_load(std_names, importer->interface);
    steps_each (step, passage, importer->translation) {
        Hazard *hazard = passage->in_tree ? check_declarations(importer, passage, step) : NULL;
        if (hazard) {
            return hazard;
        }

        // A template that comes before the import is instantiated after it.
        vec_each (use, &passage->uses) {
            bool sees_std = step >= importer->import_step || use->in_template;
            const NameEntry *meaning =
                sees_std ? find_challenged(importer, std_names, use, step) : NULL;
            if (meaning) {
                return describe_clash(importer->arena, passage->file, use, meaning);
            }
        }
    }
    return NULL;
}

Hazard *check_has_std_module(Arena *arena, const Setup *setup)
{
    if (toolchain_std_modules(setup->toolchain)->std) {
        return NULL;
    }
    Hazard *hazard = hazard_from(arena, RULE_TOOLCHAIN, (Cause){"no module std"},
                                 "the library that %s uses here has {name}",
                                 toolchain_name(arena, setup->toolchain));
    return hazard_set_remedy(
        hazard, "Build with Clang 19 or later and -stdlib=libc++, or with GCC 15's library.");
}

Hazard *check_std_builds(const Importer *importer, const Command *command)
{
    Arena *arena = importer->arena;
    const Translation *interface = importer->interface;
    Flags flags = flags_read(arena, command);
    StringList options = {0};

    // With -nostdinc++, only the command tells the compiler where the library is.
    bool needs_folders = vec_any(flag, &flags.probe_flags, string_starts_with(*flag, "-nostdinc"));
    vec_each (folder, &interface->setup->search->folders) {
        if (needs_folders &&
            vec_any(step, &interface->steps, path_within((*folder)->path, (*step)->file->path))) {
            strings_format(&options, arena, "-isystem%s", (*folder)->path);
        }
    }
    Map noticed = translation_noticed_macros(arena, interface);
    vec_each (macro, &flags.macros) {
        if (macro->undefine || map_get(&noticed, macro_option_name(macro))) {
            vec_push(arena, &options, macro_option_spell(arena, macro));
        }
    }

    const char *error = toolchain_try_std(arena, interface->setup->toolchain, &options);
    if (!error) {
        return NULL;
    }
    Hazard *hazard = hazard_from(arena, RULE_TOOLCHAIN, (Cause){error},
                                 "%s cannot build the module std with this source's flags: {name}",
                                 toolchain_name(arena, interface->setup->toolchain));
    return hazard_set_remedy(hazard, "Change those flags, or migrate without --import-std.");
}
