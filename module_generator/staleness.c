// stale-module outside `humigrate module`: in a check, in the hook, and before sources are made to
// import a module.
#include "module_generator/generator.h"
#include "rewrite/base/path.h"
#include "rules/module_units/module_headers.h"

static bool is_affected(const Run *run, const ModuleSpec *module, const StringList *changed)
{
    if (strings_contain(changed, CONFIG_NAME) || strings_contain(changed, module->interface) ||
        strings_contain(changed, module->macros) ||
        vec_any(name, changed, patterns_match(&module->headers, *name))) {
        return true;
    }

    Worker *worker = run->engine->workers;
    const Found *unit = search_source(
        worker, path_join(&worker->job, run->settings->tree->root, module->interface));
    for (unsigned database = 0; unit->file && database < MAX(run->databases.count, 1); database++) {
        const Setup *setup = module_setup(&(Command){0}, worker, run->settings->policy, module,
                                          &run->all_commands, database);
        const Translation *read = translate(worker, unit, setup, MODE_TEXTUAL);
        if (read->faults.count > 0 ||
            vec_any(file, &read->files, strings_contain(changed, (*file)->name))) {
            return true;
        }
    }
    return false;
}

static int check_modules(FindingList *findings, Run *run, const StringList *changed, Error *error)
{
    Arena *arena = run->settings->tree->arena;
    vec_each (module, &run->settings->policy->modules) {
        if (changed && !is_affected(run, module, changed)) {
            continue;
        }

        // Not everyone who commits has libclang.
        Libclang libclang;
        if (!module->exports_all && libclang_load(&libclang, LIBCLANG_FOR_MODULES, error) != 0) {
            const char *message =
                string_format(arena, "the modules were not checked: %s", error->message);
            vec_push(arena, findings,
                     (Finding){RULE_TOOLCHAIN, SEVERITY_WARNING, .message = message});
            return 0;
        }
        GeneratedModule generated;
        GeneratorInput input = {run, &libclang, .only_checks = true};
        if (generate_module(&generated, input, module, error) != 0) {
            return -1;
        }

        // The findings outlive the run that has read their files.
        vec_each (finding, &generated.staleness) {
            finding->place.path = string_clone(arena, finding->place.path);
            finding->place.source = text_of(string_copy(arena, finding->place.source));
            vec_push(arena, findings, *finding);
        }
    }
    return 0;
}

int find_stale_modules(FindingList *findings, const RunSettings *settings, const Revision *revision,
                       Error *error)
{
    const Tree *tree = settings->tree;
    if (settings->policy->modules.count == 0 ||
        policy_is_off(settings->policy, RULE_STALE_MODULE)) {
        return 0;
    }
    Run run = {settings, .wants_all_commands = true};
    Overlay overlay = {0};
    StringList changed = {0};
    if (revision) {
        changed = revision_changed_names(tree->arena, revision);
        vec_keep(name, &changed,
                 string_equal(*name, CONFIG_NAME) || file_kind_is_interface(file_kind_of(*name)));
        if (changed.count == 0) {
            return 0;
        }
        overlay = snapshot_overlay(revision->after);
        run.files =
            (Selection){.all = snapshot_names(tree->arena, revision->after), .has_all = true};
    }

    Tree whole = *tree;
    whole.paths.count = 0;
    bool is_done = selection_list_all(&run.files, &whole, error) == 0 &&
                   run_start(&run, READ_EVERYTHING, revision ? &overlay : NULL, error) == 0 &&
                   check_modules(findings, &run, revision ? &changed : NULL, error) == 0;
    run_stop(&run);
    return is_done ? 0 : -1;
}
