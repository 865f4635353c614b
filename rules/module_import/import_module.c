// A source's lines for a module of the configuration go all or none. The C++ headers that they led
// to come back in the place of the first, because no scan can tell which of their operators the
// source applies to what the module returns. C's headers and the module's macros come back where
// needed.
#include "rewrite/toolchain/standard_library.h"
#include "rules/import_form/configurations.h"
#include "rules/module_import/module_import.h"

// In the order in which they are included.
typedef enum { RANK_STANDARD, RANK_MACROS, RANK_OTHER } Rank;

typedef struct {
    Rank rank;
    const char *spelled;
    const Found *found; // NULL for the macros
    bool is_included;
} Substitute;

typedef struct {
    Importer importer;
    Arena *arena;
    VEC(const Site *) lines;
    const Site *import; // that the source has already, or NULL
    uint32_t last;      // the offset of the line that the import follows or replaces
    VEC(Substitute) substitutes;
    bool is_doubted;
} Exchange;

static bool imports(const Site *site, const ModuleSpec *module)
{
    return text_is(action_imported_module(site->action), module->name);
}

const ModuleBuild *module_for_line(const Task *task, const RuleContext *context,
                                   const SourceJob *job, const Site *site)
{
    if (!context->policy->imports_modules || !site->found || !site->found->file ||
        policy_is_off(context->policy, RULE_IMPORT_MODULE) || context->textual->declaration) {
        return NULL;
    }
    return vec_find(module, &task->analysis->modules,
                    module->database == job->command->database &&
                        pointer_map_has(&module->own, site->found->file) &&
                        line_can_go(context, site, module->spec->name));
}

static Hazard *clash(const Exchange *exchange, const char *reason, const char *remedy)
{
    Hazard *hazard = hazard_new(exchange->arena, RULE_LIBRARY_CLASH, "with import %s, %s",
                                importer_module_name(&exchange->importer), reason);
    return hazard_set_remedy(hazard, "%s", remedy);
}

static Hazard *place_import(Exchange *exchange)
{
    const Translation *whole = exchange->importer.translation;
    const File *file = whole->main_file;
    uint32_t first = exchange->lines.items[0]->action->offset;
    exchange->last = exchange->import ? exchange->import->action->offset
                                      : find_last_header_line(exchange->arena, file, first);
    exchange->importer.import_step = step_after_line(whole, exchange->last);
    int32_t branch = branch_at(file, exchange->import ? exchange->last : first);
    if (has_unseen_includer(whole, first, exchange->last) ||
        vec_any(line, &exchange->lines, !lies_in_branch(file, (*line)->action->offset, branch))) {
        return clash(exchange, "another configuration could lack the module where it needs it",
                     "Put the conditional includes before those of the module's headers.");
    }
    return NULL;
}

static const char *spell_from_source(const Exchange *exchange, const File *header)
{
    const Translation *whole = exchange->importer.translation;
    return spell_header(exchange->arena, exchange->importer.context->worker, whole->setup->search,
                        whole->main_file->folder->path, header);
}

// Whether the source includes it itself, in time and in every configuration.
static bool is_named(const Exchange *exchange, const File *header)
{
    const Translation *whole = exchange->importer.translation;
    return vec_any(site, &whole->sites,
                   site->inclusion == 0 && site_header(site) == header &&
                       site->action->offset <= exchange->last &&
                       branch_at(site->file, site->action->offset) == NO_DIRECTIVE);
}

static void list_substitutes(Exchange *exchange)
{
    const Importer *importer = &exchange->importer;
    Arena *arena = exchange->arena;
    FoundList starts = {0};
    vec_each (line, &exchange->lines) {
        vec_push(arena, &starts, (*line)->found);
    }

    PossibleIncludeList outside = find_outside_includes(
        importer->context->worker, &importer->module->own, importer->translation, &starts);
    vec_each (include, &outside) {
        const File *file = include->found->file;
        Text name = symbol_text(include->request.name);
        bool is_standard = !file->in_tree && library_is_standard(name);
        Substitute substitute = {
            is_standard ? RANK_STANDARD : RANK_OTHER,
            is_standard ? string_format(arena, "<%.*s>", TEXT_ARGS(name))
                        : spell_from_source(exchange, file),
            include->found, is_standard ? library_is_importable(name) : file_is_user_code(file)};
        if (!is_named(exchange, file)) {
            vec_push(arena, &exchange->substitutes, substitute);
        }
    }
    if (importer->module->macros) {
        vec_push(arena, &exchange->substitutes,
                 (Substitute){RANK_MACROS, spell_from_source(exchange, importer->module->macros)});
    }
}

static StringList included_substitutes(const Exchange *exchange)
{
    StringList headers = {0};
    for (Rank rank = RANK_STANDARD; rank <= RANK_OTHER; rank++) {
        vec_each (substitute, &exchange->substitutes) {
            if (substitute->is_included && substitute->rank == rank) {
                vec_push(exchange->arena, &headers, substitute->spelled);
            }
        }
        if (rank == RANK_STANDARD) {
            strings_sort_unique(&headers);
        }
    }
    return headers;
}

static const Plan *plan_of(const Exchange *exchange)
{
    Plan *plan = arena_new(exchange->arena, Plan);
    plan->arena = exchange->arena;
    vec_each (line, &exchange->lines) {
        Fix fix = {FIX_DROP, (*line)->file, (*line)->action->offset};
        fix.substitutes =
            line == exchange->lines.items ? included_substitutes(exchange) : (StringList){0};
        plan_add(plan, arena_copy(exchange->arena, &fix, sizeof(fix)));
    }
    return plan;
}

// Includes the smallest header that has it. Returns false if none is left.
static bool supply(Exchange *exchange, const LibraryNeed *need)
{
    const Importer *importer = &exchange->importer;
    HeaderChooser chooser = chooser_for_need(importer, need);
    Substitute *best = NULL;
    vec_each (each, &exchange->substitutes) {
        if (!each->is_included && !each->found && is_module_file(importer, need->home)) {
            best = each;
            break;
        }
        best = !each->is_included && chooser_offer(&chooser, each->found) ? each : best;
    }
    if (best) {
        best->is_included = true;
    }
    return best != NULL;
}

static Hazard *supply_all(Exchange *exchange)
{
    LibraryNeedList needs;
    Hazard *hazard = NULL;
    do {
        hazard = find_library_needs(&needs, &exchange->importer, plan_of(exchange));
    } while (!hazard && vec_any(need, &needs, supply(exchange, need)));

    const LibraryNeed *unmet = vec_find(need, &needs, !need->is_skipped);
    return hazard || !unmet
               ? hazard
               : clash(exchange,
                       string_format(exchange->arena, "no header would supply %s as it is now",
                                     unmet->name->name),
                       "Keep the includes.");
}

// A module gains nothing for a source that reads its headers anyway.
static Hazard *check_other_includers(const Exchange *exchange)
{
    const Importer *importer = &exchange->importer;
    const Translation *planned = translate_importer(importer, plan_of(exchange));
    const Site *site =
        vec_find(each, &planned->sites,
                 each->found && is_module_file(importer, each->found->file) &&
                     !plan_drop_at(planned->mode.plan, each->file, each->action->offset));
    if (!site && !vec_any(step, &planned->steps, is_module_file(importer, (*step)->file))) {
        return NULL;
    }
    if (!site) {
        return clash(exchange, "another library or a forced include would still bring its headers",
                     "Keep the includes.");
    }
    Hazard *hazard = hazard_from(exchange->arena, RULE_LIBRARY_CLASH,
                                 (Cause){site->found->file->name, site->file, site->action->offset},
                                 "with import %s, {file} would still include {name}",
                                 importer_module_name(importer));
    hazard_remark_cause(hazard, "it is included here");
    return hazard_set_remedy(hazard,
                             "Keep the includes, or take what {file} needs of {name} out of it.");
}

// Neither a pragma nor the count of __COUNTER__ comes out of a module.
static Hazard *check_lost_state(const Exchange *exchange)
{
    const Importer *importer = &exchange->importer;
    const Translation *whole = importer->translation;
    const Pragma *pragma = whole->open_pragma;
    if (pragma && pragma_changes_meaning(pragma) && is_module_file(importer, pragma->file)) {
        return clash(
            exchange,
            string_format(exchange->arena, "#pragma %s would no longer hold here", pragma->text),
            "End that pragma inside its header.");
    }
    if (vec_any(visit, &whole->unusual, is_module_file(importer, visit->passage->file)) &&
        vec_any(visit, &whole->unusual, !is_module_file(importer, visit->passage->file))) {
        return clash(exchange, "__COUNTER__ or a similar macro would have another value",
                     "Use __LINE__.");
    }
    return NULL;
}

static Hazard *check_exchange(Exchange *exchange)
{
    const Importer *importer = &exchange->importer;
    Hazard *hazard = place_import(exchange);
    list_substitutes(exchange);
    hazard = hazard ? hazard : check_configuration(importer);
    hazard = hazard ? hazard : check_other_includers(exchange);
    hazard = hazard ? hazard : check_lost_state(exchange);
    hazard = hazard ? hazard : check_module_flags(importer);
    hazard = hazard ? hazard : supply_all(exchange);

    // That has left the names of the planned source there.
    hazard = hazard ? hazard : check_module_uses(importer, importer->context->unit_names);
    hazard = hazard ? hazard : check_text_after_import(importer, plan_of(exchange), exchange->last);
    hazard = hazard ? hazard : find_uninstantiated(importer->context, importer->library->unit);
    hazard = hazard ? hazard : check_module_visibility(importer);
    exchange->is_doubted = hazard && hazard->is_guess && importer->context->policy->tries_doubts;
    return exchange->is_doubted ? NULL : hazard;
}

static void note_lines(const Task *task, const Exchange *exchange, const Hazard *hazard)
{
    vec_each (site, &exchange->lines) {
        LibraryLine *line = line_record(task, *site);
        line->header = (*site)->found->file;
        line->module = importer_module_name(&exchange->importer);
        line->is_doubted |= exchange->is_doubted;
        if (hazard && (*site)->action->kind == ACTION_INCLUDE) {
            state_rank(task, &state_reach(task, *site)->kept, hazard);
        } else if (hazard) {
            keep_import(task, (*site)->file, state_import(task, *site), hazard);
        }
    }
}

// Returns whether the lines go.
static bool survey_module(const Task *task, RuleContext *context, SourceJob *job,
                          const ModuleBuild *module)
{
    const Library *library = library_of(task->worker, module->setup, module->unit->path);
    Exchange exchange = {importer_start(context, library, module), context->arena};
    const Translation *whole = exchange.importer.translation;
    vec_each (site, &whole->sites) {
        if (site->inclusion == 0 && module_for_line(task, context, job, site) == module) {
            vec_push(exchange.arena, &exchange.lines, site);
        }
    }
    if (exchange.lines.count == 0) {
        return false;
    }
    exchange.import =
        vec_find(site, &whole->sites, site->inclusion == 0 && imports(site, module->spec));

    Hazard *hazard = check_exchange(&exchange);
    const Site *first = exchange.lines.items[0];
    LibraryLine *line = line_record(task, first);
    StringList substitutes = included_substitutes(&exchange);
    if (!hazard && !state_set_substitutes(task, line, &substitutes)) {
        hazard = clash(&exchange, "the configurations would need different headers beside it",
                       "Keep the includes.");
    }
    note_lines(task, &exchange, hazard);
    if (!hazard && !exchange.import) {
        line->becomes_import = true;
        line->import_follows = exchange.last != first->action->offset ? exchange.last : 0;
        job->import_line = first->action;
    }
    job->drops_library |= !hazard;
    return !hazard;
}

bool survey_modules(const Task *task, RuleContext *context, SourceJob *job)
{
    const Translation *textual = context->textual;
    bool is_importer = vec_any(module, &context->policy->modules,
                               vec_any(site, &textual->sites, imports(site, module)));
    vec_each (module, &task->analysis->modules) {
        if (vec_any(site, &textual->sites,
                    site->inclusion == 0 && module_for_line(task, context, job, site) == module)) {
            is_importer |= survey_module(task, context, job, module);
        }
    }
    return is_importer;
}

void survey_module_reversal(const Task *task, const RuleContext *context, const SourceJob *job)
{
    const Translation *textual = context->textual;
    vec_each (site, &textual->sites) {
        const ModuleSpec *spec = vec_find(each, &context->policy->modules, imports(site, each));
        if (!spec) {
            continue;
        }
        const ModuleBuild *module =
            vec_find(each, &task->analysis->modules,
                     each->spec == spec && each->database == job->command->database);
        ImportRecord *record = state_import(task, site);
        record->library.module = spec->name;
        Hazard *hazard = check_reversible(context->arena, site, module != NULL);
        if (hazard || !module) {
            state_rank(task, &record->irreversible, hazard);
            continue;
        }
        StringList headers = {0};
        vec_each (header, &module->headers) {
            vec_push(context->arena, &headers,
                     spell_header(context->arena, task->worker, job->setup->search,
                                  site->file->folder->path, *header));
        }
        if (!state_set_substitutes(task, &record->library, &headers)) {
            state_rank(task, &record->irreversible,
                       hazard_new(context->arena, RULE_IMPORT_TO_INCLUDE,
                                  "this import stays, because the configurations find its headers "
                                  "by different names"));
        }
    }

    vec_each (site, &textual->sites) {
        const ModuleBuild *module = vec_find(each, &task->analysis->modules,
                                             site->inclusion == 0 && site_is_include(site) &&
                                                 each->macros && site->found->file == each->macros);
        if (module) {
            state_reach(task, site)->library.module = module->spec->name;
        }
    }
}
