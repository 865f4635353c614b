// hidden-import: Clang hides what a header unit imports. An importer that needs some of that gets
// an import of its own, and where it cannot, the header keeps its include.
#include "rewrite/base/path.h"
#include "rules/stages/stages.h"

// Whether the request finds the hidden header. A guessed path counts only if its includer's does.
static bool finds(Worker *worker, const Setup *setup, const HiddenDependency *dependency,
                  Request request)
{
    File *importer = dependency->through->file;
    Found origin = {.file = importer, .folder = importer->folder};
    const Found *found = search_header(worker, setup->search, &origin, request);
    bool is_same_guess = dependency->inner->found->is_inferred &&
                         request.name == dependency->inner->action->header.name;
    return found->file == dependency->hidden->file && (!found->is_inferred || is_same_guess);
}

// A name by which the importer finds the hidden header, or NULL. It is the name that the header's
// includer wrote, or else a path from a folder of the search path or from the importer.
static const char *name_for(Worker *worker, const Setup *setup, const HiddenDependency *dependency)
{
    File *importer = dependency->through->file;
    const File *header = dependency->hidden->file;
    Request request = dependency->inner->action->header;
    bool is_found = finds(worker, setup, dependency, request);
    for (size_t index = 0; !is_found && index <= setup->search->folders.count; index++) {
        const char *name =
            index < setup->search->folders.count
                ? path_within(setup->search->folders.items[index]->path, header->path)
                : path_relative(&worker->job, importer->folder->path, header->path);
        request = (Request){name ? worker_intern(worker, text_of(name)) : NULL};
        is_found = name && finds(worker, setup, dependency, request);
    }
    return is_found ? request_spell(&worker->arena, request) : NULL;
}

// Sources may spell a header differently, and then each spelling needs its own import.
static void add_to_file(Analysis *analysis, const AddedImport *wanted)
{
    AddedImportList *imports = map_value(&analysis->simulation.added_imports, &analysis->arena,
                                         POINTER_KEY(wanted->file), sizeof(AddedImportList));
    if (!vec_any(known, imports,
                 known->after->offset == wanted->after->offset && known->hider == wanted->hider &&
                     known->hider_offset == wanted->hider_offset &&
                     string_equal(known->header, wanted->header))) {
        vec_push(&analysis->arena, imports, *wanted);
    }
}

void gather_added_imports(Analysis *analysis)
{
    Map seen = {0};
    analysis->simulation.added_imports = (Map){0};
    for (size_t job = 0; job < analysis->job_count; job++) {
        vec_each (list, &analysis->jobs[job].added_imports) {
            if ((*list)->count > 0 && map_add(&seen, &analysis->arena, POINTER_KEY(*list))) {
                vec_each (import, *list) {
                    add_to_file(analysis, import);
                }
            }
        }
    }
}

static Hazard *describe(Arena *arena, const HiddenDependency *dependency)
{
    const char *importer = dependency->through->file->name;
    Cause cause = dependency->need;
    cause.supplier = file_label(arena, dependency->hidden->file);
    if (dependency->is_shadowing) {
        Hazard *hazard = hazard_from(
            arena, RULE_HIDDEN_IMPORT, cause,
            "this header and {supplier} both define {name}, and Clang would then lose it in %s",
            importer);
        hazard_remark_cause(hazard, "{name} is defined here");
        return hazard_set_remedy(hazard, "Put this include before the header's other includes.");
    }

    Hazard *hazard = hazard_from(
        arena, RULE_HIDDEN_IMPORT, cause,
        "%s needs {name} from {supplier}, and Clang does not pass a header unit's imports on",
        importer);
    hazard_remark_cause(hazard, "{name} is used here");
    if (dependency->hidden->file->in_tree) {
        hazard_set_remedy(hazard, "Rewrite the importer in the same run.");
    }
    return hazard;
}

// Returns whether the importer has, or now gets, what it needs.
static bool satisfy(AddedImportList *imports, const Task *task, const Setup *setup,
                    const HiddenDependency *dependency)
{
    const Site *through = dependency->through;
    const FileRecord *importer = state_file(task, through->file);

    // An importer that is not rewritten in this run still has the header as text.
    if (site_is_include(through) && !importer->is_selected) {
        return true;
    }
    bool may_add = importer->is_selected && !importer->is_malformed &&
                   !through->action->is_exported && dependency->hidden->file->in_tree;
    const char *name = may_add ? name_for(task->worker, setup, dependency) : NULL;
    if (name) {
        const Site *inner = dependency->inner;
        vec_push(&task->worker->arena, imports,
                 (AddedImport){through->file, through->action, name, inner->file,
                               inner->action->offset});
    }
    return name != NULL;
}

void satisfy_hidden_dependencies(AddedImportList *imports, const Task *task, RuleContext *written,
                                 const Translation *planned)
{
    vec_each_of (dependency, find_hidden_dependencies(written, planned)) {
        if (dependency->is_shadowing || !satisfy(imports, task, planned->setup, dependency)) {
            state_keep(task, dependency->inner, describe(written->arena, dependency));
        }
    }
}
