// Which lines a module could replace, and their way from an Importer into a plan.
#include "rules/module_import/importer.h"

#include "rewrite/toolchain/standard_library.h"
#include "rules/import_form/comments.h"
#include "rules/import_form/guarded_import.h"

// --only chooses a generated module as a whole, by its name.
static bool is_chosen(const Policy *policy, const Site *site, const char *module)
{
    const char *name = pattern_name(site->found->file, site->action);
    return !patterns_match(&policy->textual, name) &&
           (policy->only.count == 0 || patterns_match(&policy->only, module) ||
            (string_equal(module, "std") && patterns_match(&policy->only, name)));
}

// Whether the line has a form and a place that allow its removal.
static bool can_be_dropped(const RuleContext *context, const Site *site, const char *module)
{
    const Action *action = site->action;
    if (!file_kind_is_source(site->file->kind) || site->scope || site->import_macro ||
        (site->pragma && pragma_changes_meaning(site->pragma)) ||
        !is_chosen(context->policy, site, module)) {
        return false;
    }
    if (action->kind == ACTION_IMPORT_HEADER) {
        return !context->policy->guard && site->part != PART_GLOBAL_FRAGMENT &&
               import_is_plain(context->arena, site->file, action) &&
               !is_in_import_guard(context->arena, site->file, action->offset, NULL);
    }
    const Directive *directive = file_directive(site->file, action->directive);
    return directive->kind == DIRECTIVE_INCLUDE && directive->tokens->kind == TOKEN_HEADER_NAME &&
           !site_is_in_purview(site) && !has_keep_mark(context->arena, site->file, directive) &&
           !is_in_import_guard(context->arena, site->file, action->offset,
                               context->policy->guard) &&
           !include_is_guarded_for_module(context->policy, site->file, action->directive);
}

bool is_std_line(const RuleContext *context, const Site *site)
{
    return context->policy->imports_std && site_header(site) && !site->found->file->in_tree &&
           library_is_cxx(symbol_text(site->action->header.name)) &&
           !policy_is_off(context->policy, RULE_IMPORT_STD) && can_be_dropped(context, site, "std");
}

const ModuleBuild *module_for_line(const Task *task, const RuleContext *context,
                                   const SourceJob *job, const Site *site)
{
    if (!context->policy->imports_modules || policy_is_off(context->policy, RULE_IMPORT_MODULE) ||
        context->textual->declaration) {
        return NULL;
    }
    return vec_find(module, &task->analysis->modules,
                    module->database == job->command->database &&
                        pointer_map_has(&module->own, site_header(site)) &&
                        can_be_dropped(context, site, module->spec->name));
}

const Translation *translate_without_std(RuleContext *context)
{
    ReadingMode mode = {.is_textual = true, .keeps_every_use = true, .hides_library = true};
    const Translation *source = translate_again(context->worker, context->textual, mode);
    names_load(&context->memory->library_names, source);
    return source;
}

static ReplaceableLineList find_lines(const Task *task, const RuleContext *context,
                                      const SourceJob *job, const Translation *source,
                                      const ModuleChoice *choice)
{
    ReplaceableLineList lines = {0};
    vec_each (site, &source->sites) {
        if (site->inclusion == 0 &&
            (vec_contains(&choice->modules, module_for_line(task, context, job, site)) ||
             (choice->has_std && is_std_line(context, site)))) {
            vec_push(context->arena, &lines, (ReplaceableLine){site});
        }
    }
    return lines;
}

static void look_for_import(Importer *importer, const char *module)
{
    const Site *site = vec_find(each, &importer->translation->sites,
                                each->inclusion == 0 &&
                                    (string_equal(module, "std")
                                         ? action_imports_std(each->action)
                                         : text_is(action_imported_module(each->action), module)));
    if (!site) {
        vec_push(importer->arena, &importer->missing, module);
    }
    importer->import =
        site && (!importer->import || site > importer->import) ? site : importer->import;
}

Importer importer_of_module(const Importer *importer, const ModuleBuild *module)
{
    Importer view = *importer;
    view.module = module;
    view.module_name = module->spec->name;
    view.exports = exports_read(importer->context->worker, module->setup, module->unit->path);
    view.interface = &view.exports->unit->translation;
    return view;
}

bool importer_start(Importer *importer, const Task *task, RuleContext *context,
                    const SourceJob *job, ModuleChoice choice)
{
    if (find_lines(task, context, job, context->textual, &choice).count == 0) {
        return false;
    }

    *importer = (Importer){context, context->arena, choice, .module_name = "std"};
    importer->translation = translate_without_std(context);
    importer->names = &context->memory->library_names;
    importer->lines = find_lines(task, context, job, importer->translation, &choice);
    if (choice.has_std) {
        const char *path = toolchain_std_modules(job->setup->toolchain)->std;
        importer->exports = importer->std =
            exports_read(task->worker, setup_without_prelude(task->worker, job->setup), path);
        importer->interface = &importer->std->unit->translation;
        library_index_macros(&importer->macro_headers, importer->arena);
        look_for_import(importer, "std");
    } else {
        *importer = importer_of_module(importer, choice.modules.items[0]);
        importer->module = NULL;
    }
    for (size_t index = 0; index < choice.modules.count; index++) {
        importer->module_name = choice.modules.items[index]->spec->name;
        look_for_import(importer, importer->module_name);
    }
    importer->import = importer->missing.count == 0 ? importer->import : NULL;
    return importer->lines.count > 0;
}

const Translation *importer_translate_planned(const Importer *importer)
{
    Arena *arena = importer->arena;
    Plan plan = {arena};
    vec_each (line, &importer->lines) {
        Fix fix = {FIX_DROP, line->site->file, line->site->action->offset};
        vec_each (header, &line->substitutes) {
            strings_format(&fix.substitutes, arena, strchr("<\"", **header) ? "%s" : "<%s>",
                           *header);
        }
        if (!line->reason) {
            plan_add(&plan, arena_copy(arena, &fix, sizeof(fix)));
        }
    }

    ReadingMode mode = importer->translation->mode;
    mode.plan = arena_copy(arena, &plan, sizeof(plan));
    return translate_again(importer->context->worker, importer->translation, mode);
}

static const StringList *import_lines(Arena *arena, const StringList *modules)
{
    StringList *lines = arena_new(arena, StringList);
    vec_each (module, modules) {
        strings_format(lines, arena, "import %s;", *module);
    }
    return lines;
}

LibraryLine *importer_record_line(const Importer *importer, const Task *task, const Site *site)
{
    LibraryLine *record = site_is_include(site) ? &state_reach(task, site)->library
                                                : &state_import(task, site)->library;
    record->header = site->found->file;
    if (site == importer->place) {
        record->imports = import_lines(&task->worker->arena, &importer->missing);
        record->import_follows = importer->import_follows;
    }
    return record;
}

void keep_header_import(const Task *task, File *file, ImportRecord *import, const Hazard *hazard)
{
    import->library.stays = true;
    if (import->library.module) {
        Diagnostic diagnostic = {import->action->offset, rule_of(hazard->rule)->severity,
                                 import->library.header};
        state_diagnose(task, file, diagnostic, hazard);
    }
}

void keep_replaceable_lines(const Task *task, FileRecord *record, const Hazard *hazard)
{
    for (size_t index = 0; index < record->file->outline.directives.count; index++) {
        if (record->includes[index].library.header) {
            state_rank(task, &record->includes[index].kept, hazard);
        }
    }
    ImportRecordList imports;
    pthread_mutex_lock(&task->analysis->lock);
    vec_copy(&task->worker->job, &imports, &record->imports);
    pthread_mutex_unlock(&task->analysis->lock);
    vec_each (import, &imports) {
        keep_header_import(task, record->file, *import, hazard);
    }
}

static void plan_line(Plan *plan, File *file, const Action *action, const LibraryLine *line)
{
    Fix fix = {FIX_DROP, file, action->offset, line->header, .module = line->module};
    fix.is_doubted = line->is_doubted;
    fix.substitutes = line->substitutes;
    fix.imports = line->imports;
    fix.import_follows = line->import_follows;
    plan_add(plan, arena_copy(plan->arena, &fix, sizeof(fix)));
}

void plan_replaceable_lines(Plan *plan, const Analysis *analysis, const FileRecord *record)
{
    for (size_t index = 0; index < record->file->outline.directives.count; index++) {
        const IncludeRecord *include = &record->includes[index];
        if (include->library.header && !state_hazard(analysis, record, include)) {
            plan_line(plan, record->file, include->action, &include->library);
        }
    }
    vec_each (import, &record->imports) {
        if ((*import)->library.header && !(*import)->library.stays && !record->whole_file.hazard) {
            plan_line(plan, record->file, (*import)->action, &(*import)->library);
        }
    }
}
