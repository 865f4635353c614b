// --import-modules. A source's lines for a generated module go all or none. The outside C++ headers
// that they led to are included in the place of the first, because no scan can tell which of their
// operators the source applies to what the module returns. C's headers and the module's header of
// macros are included where a name would be lost.
#include "rewrite/toolchain/standard_library.h"
#include "rules/import_form/configurations.h"
#include "rules/module_import/import_checks.h"
#include "rules/module_import/lost_names.h"

// A header that may be included in the place of the first line.
typedef struct {
    const char *spelled;
    const Found *found; // NULL for the header of macros
    bool is_standard;
    bool is_included;
} SubstituteHeader;

typedef VEC(SubstituteHeader) SubstituteHeaderList;

static Hazard *clash(const Importer *importer, const char *reason, const char *remedy)
{
    Hazard *hazard = hazard_new(importer->arena, RULE_LIBRARY_CLASH, "with import %s, %s",
                                importer->module_name, reason);
    return hazard_set_remedy(hazard, "%s", remedy);
}

static Hazard *place_import(Importer *importer)
{
    const Site *first = importer->lines.items->site;
    place_import_at(importer, importer->import ? importer->import : first);
    if (!importer->import) {
        move_import_behind_includes(importer);
    }
    if (has_skipped_include(importer->translation, first->action->offset,
                            import_offset(importer)) ||
        vec_any(line, &importer->lines, !import_covers_line(importer, line->site))) {
        return clash(importer, "another configuration could lack the module where it needs it",
                     "Put the conditional includes before those of the module's headers.");
    }
    return NULL;
}

static const char *spell_from_source(const Importer *importer, const File *header)
{
    const Translation *source = importer->translation;
    return spell_header(importer->arena, importer->context->worker, source->setup->search,
                        source->main_file->folder->path, header);
}

// Whether the source includes the header itself, before the import and in every configuration.
static bool is_included_directly(const Importer *importer, const File *header)
{
    return vec_any(site, &importer->translation->sites,
                   site->inclusion == 0 && site_header(site) == header &&
                       site->action->offset <= import_offset(importer) &&
                       branch_at(site->file, site->action->offset) == NO_DIRECTIVE);
}

static SubstituteHeaderList list_substitutes(const Importer *importer)
{
    Arena *arena = importer->arena;
    SubstituteHeaderList headers = {0};
    if (importer->module->macros) {
        const char *spelled = spell_from_source(importer, importer->module->macros);
        vec_push(arena, &headers, (SubstituteHeader){spelled});
    }

    FoundList starts = {0};
    vec_append_each(arena, &starts, line, &importer->lines, line->site->found);
    PossibleIncludeList outside = find_outside_includes(
        importer->context->worker, &importer->module->own, importer->translation, &starts);
    vec_keep(include, &outside, !is_included_directly(importer, include->found->file));
    vec_each (include, &outside) {
        const File *file = include->found->file;
        Text name = symbol_text(include->request.name);
        bool is_standard = !file->in_tree && library_is_standard(name);
        const char *spelled = is_standard ? string_format(arena, "<%.*s>", TEXT_ARGS(name))
                                          : spell_from_source(importer, file);
        bool is_cxx = is_standard ? library_is_importable(name) : file_is_user_code(file);
        vec_push(arena, &headers, (SubstituteHeader){spelled, include->found, is_standard, is_cxx});
    }
    return headers;
}

// Gives the first line the included headers: the standard's by name, and then the others.
static void set_substitutes(Importer *importer, const SubstituteHeaderList *headers)
{
    StringList standard = {0};
    StringList others = {0};
    vec_each (header, headers) {
        if (header->is_included) {
            vec_push(importer->arena, header->is_standard ? &standard : &others, header->spelled);
        }
    }
    strings_sort_unique(&standard);
    vec_append(importer->arena, &standard, &others);
    importer->lines.items->substitutes = standard;
}

// Includes the smallest header that has the name. Returns false if none is left.
static bool supply(Importer *importer, SubstituteHeaderList *headers, const LostName *lost)
{
    HeaderChooser chooser = chooser_for_lost(importer, lost);
    SubstituteHeader *best = NULL;
    vec_each (header, headers) {
        if (!header->is_included && !header->found && is_module_file(importer, lost->want.home)) {
            best = header;
            break;
        }
        best = !header->is_included && chooser_offer(&chooser, header->found) ? header : best;
    }
    if (best) {
        best->is_included = true;
        set_substitutes(importer, headers);
    }
    return best != NULL;
}

static Hazard *supply_all(Importer *importer, SubstituteHeaderList *headers)
{
    LostNameList names;
    Hazard *hazard = NULL;
    do {
        hazard = find_lost_names(&names, importer);
    } while (!hazard && vec_any(lost, &names, supply(importer, headers, lost)));

    const char *unsupplied = first_used_name(&names);
    if (hazard || !unsupplied) {
        return hazard;
    }
    const char *reason =
        string_format(importer->arena, "no header would supply %s as it is now", unsupplied);
    return clash(importer, reason, "Keep the includes.");
}

// A module gains nothing for a source that reads its headers anyway.
static Hazard *check_other_includers(const Importer *importer)
{
    const Translation *planned = importer_translate_planned(importer);
    const Site *site =
        vec_find(each, &planned->sites,
                 is_module_file(importer, site_header(each)) &&
                     !plan_drop_at(planned->mode.plan, each->file, each->action->offset));
    if (site) {
        Cause cause = {site->found->file->name, site->file, site->action->offset};
        Hazard *hazard =
            hazard_from(importer->arena, RULE_LIBRARY_CLASH, cause,
                        "with import %s, {file} would still include {name}", importer->module_name);
        hazard_remark_cause(hazard, "it is included here");
        return hazard_set_remedy(
            hazard, "Keep the includes, or take what {file} needs of {name} out of it.");
    }
    if (vec_any(step, &planned->steps, is_module_file(importer, (*step)->file))) {
        return clash(importer, "another library or a forced include would still bring its headers",
                     "Keep the includes.");
    }
    return NULL;
}

// Neither a pragma nor the count of __COUNTER__ comes out of a module.
static Hazard *check_lost_state(const Importer *importer)
{
    const Translation *source = importer->translation;
    const Pragma *pragma = source->open_pragma;
    if (pragma && pragma_changes_meaning(pragma) && is_module_file(importer, pragma->file)) {
        const char *reason =
            string_format(importer->arena, "#pragma %s would no longer hold here", pragma->text);
        return clash(importer, reason, "End that pragma inside its header.");
    }
    if (vec_any(visit, &source->unusual, is_module_file(importer, visit->passage->file)) &&
        vec_any(visit, &source->unusual, !is_module_file(importer, visit->passage->file))) {
        return clash(importer, "__COUNTER__ or a similar macro would have another value",
                     "Use __LINE__.");
    }
    return NULL;
}

// Places the import and chooses the substitutes. With a hazard, all lines stay.
static Hazard *replace_lines(Importer *importer)
{
    Hazard *hazard = place_import(importer);
    SubstituteHeaderList headers = list_substitutes(importer);
    set_substitutes(importer, &headers);
    hazard = hazard ? hazard : check_configuration(importer);
    hazard = hazard ? hazard : check_other_includers(importer);
    hazard = hazard ? hazard : check_lost_state(importer);
    hazard = hazard ? hazard : check_module_flags(importer);
    hazard = hazard ? hazard : supply_all(importer, &headers);

    // find_lost_names has left the planned source's names in `unit_names`.
    hazard = hazard ? hazard : check_module_uses(importer, &importer->context->memory->unit_names);
    hazard = hazard ? hazard : check_text_after_import(importer);
    hazard = hazard ? hazard : find_uninstantiated(importer->context, importer->exports->unit);
    return hazard ? hazard : check_module_clashes(importer);
}

// Returns whether the lines go.
static bool survey_module(const Task *task, SourceJob *job, Importer *importer)
{
    Hazard *hazard = replace_lines(importer);
    bool is_doubted = hazard && hazard->is_guess && importer->context->policy->tries_doubts;
    hazard = is_doubted ? NULL : hazard;

    const ReplaceableLine *first = importer->lines.items;
    if (!hazard && !state_set_substitutes(task, importer_record_line(importer, task, first->site),
                                          &first->substitutes)) {
        hazard = clash(importer, "the configurations would need different headers beside it",
                       "Keep the includes.");
    }
    vec_each (line, &importer->lines) {
        LibraryLine *record = importer_record_line(importer, task, line->site);
        record->module = importer->module_name;
        record->is_doubted |= is_doubted;
        if (hazard && site_is_include(line->site)) {
            state_rank(task, &state_reach(task, line->site)->kept, hazard);
        } else if (hazard) {
            keep_header_import(task, line->site->file, state_import(task, line->site), hazard);
        }
    }
    if (!hazard && !importer->import) {
        job->import_line = first->site->action;
    }
    job->drops_library |= !hazard;
    return !hazard;
}

bool survey_import_modules(const Task *task, RuleContext *context, SourceJob *job)
{
    bool is_importer =
        vec_any(site, &context->textual->sites,
                policy_module(context->policy, action_imported_module(site->action)));
    vec_each (module, &task->analysis->modules) {
        Importer importer;
        if (importer_start(&importer, task, context, job, module)) {
            is_importer |= survey_module(task, job, &importer);
        }
    }
    return is_importer;
}
