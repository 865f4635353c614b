// --import-modules. A source's lines for a generated module go all or none. The outside C++ headers
// that they led to are included in the place of the first, because no scan can tell which of their
// operators the source applies to what the module returns. C's headers and the module's header of
// macros are included where a name would be lost.
//
// With --import-std too, the source imports std and all its modules together, and std takes the
// place of the standard headers among those.
#include "rewrite/toolchain/standard_library.h"
#include "rules/import_form/configurations.h"
#include "rules/module_import/import_checks.h"
#include "rules/module_import/lost_names.h"

// A header that may be included in the place of the first line.
typedef struct {
    const char *spelled;
    const Found *found; // NULL for a header of macros
    bool is_standard;
    bool is_included;
    const ModuleBuild *module; // of a header of macros
} SubstituteHeader;

typedef VEC(SubstituteHeader) SubstituteHeaderList;

static Hazard *clash(const Importer *importer, const char *reason, const char *remedy)
{
    Hazard *hazard = hazard_new(importer->arena, RULE_LIBRARY_CLASH, "with import %s, %s",
                                importer->module_name, reason);
    return hazard_set_remedy(hazard, "%s", remedy);
}

// The line that the imports replace or follow. Beside std it may be the first that is under no
// condition, since a module does no harm to a configuration that did without its headers.
static ReplaceableLine *main_line(const Importer *importer)
{
    ReplaceableLine *line = vec_find(
        each, &importer->lines,
        importer->std && branch_at(each->site->file, each->site->action->offset) == NO_DIRECTIVE);
    return line ? line : importer->lines.items;
}

static Hazard *place_import(Importer *importer)
{
    const Site *first = importer->lines.items->site;
    place_import_at(importer, importer->import ? importer->import : main_line(importer)->site);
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
                       !vec_any(line, &importer->lines, line->site == site) &&
                       branch_at(site->file, site->action->offset) == NO_DIRECTIVE);
}

static void offer_standard(SubstituteHeaderList *headers, const Importer *importer,
                           const char *name)
{
    HeaderChooser chooser = {importer->context->worker, importer->translation->setup};
    const Found *found = chooser_system_header(&chooser, name);
    const char *spelled = string_format(importer->arena, "<%s>", name);
    if (found && !vec_any(header, headers, string_equal(header->spelled, spelled))) {
        vec_push(importer->arena, headers, (SubstituteHeader){spelled, found, true});
    }
}

static SubstituteHeaderList list_substitutes(const Importer *importer)
{
    Arena *arena = importer->arena;
    SubstituteHeaderList headers = {0};
    PointerMap own = {0};
    vec_each (module, &importer->choice.modules) {
        if ((*module)->macros && !is_included_directly(importer, (*module)->macros)) {
            vec_push(arena, &headers,
                     (SubstituteHeader){spell_from_source(importer, (*module)->macros),
                                        .is_included = (*module)->needs_macros, .module = *module});
        }
    }
    vec_each (file, &importer->translation->files) {
        if (is_imported_file(importer, *file)) {
            pointer_map_add(&own, arena, *file);
        }
    }

    FoundList starts = {0};
    vec_append_each(arena, &starts, line, &importer->lines, line->site->found);
    vec_keep(start, &starts, is_imported_file(importer, (*start)->file));
    Worker *worker = importer->context->worker;
    vec_each_of (include, find_outside_includes(worker, &own, importer->translation, &starts)) {
        const File *file = include->found->file;
        Text name = symbol_text(include->request.name);
        bool is_standard = !file->in_tree && library_is_standard(name);
        const char *spelled = is_standard ? string_format(arena, "<%.*s>", TEXT_ARGS(name))
                                          : spell_from_source(importer, file);
        bool is_cxx =
            is_standard ? library_is_importable(name) && !importer->std : file_is_user_code(file);
        if (!is_included_directly(importer, file)) {
            vec_push(arena, &headers,
                     (SubstituteHeader){spelled, include->found, is_standard, is_cxx});
        }
    }

    if (importer->std) {
        vec_each_of (name, library_c_headers(arena)) {
            offer_standard(&headers, importer, string_format(arena, "%s.h", *name + 1));
        }
        offer_standard(&headers, importer, "version");
        vec_each (line, &importer->lines) {
            if (!is_imported_file(importer, line->site->found->file)) {
                offer_standard(&headers, importer, line->site->action->header.name->name);
            }
        }
    }
    return headers;
}

// The main line gets the standard's headers by name, and the first line then the others.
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
    importer->lines.items->substitutes = (StringList){0};
    main_line(importer)->substitutes = standard;
    vec_append(importer->arena, &importer->lines.items->substitutes, &others);
}

// The header that the standard has for the name, in the form that is sure to give it; or NULL.
static SubstituteHeader *standard_supplier(const Importer *importer, SubstituteHeaderList *headers,
                                           HeaderChooser *chooser)
{
    Arena *arena = importer->arena;
    const char *name =
        importer->std ? standard_header_for(arena, &importer->macro_headers, chooser->want) : NULL;
    if (!name || (!chooser->want.is_macro && library_is_importable(text_of(name)))) {
        return NULL;
    }
    name = chooser->want.is_macro ? name : string_format(arena, "%s.h", name + 1);
    offer_standard(headers, importer, name);
    return vec_find(header, headers,
                    string_equal(header->spelled, string_format(arena, "<%s>", name)) &&
                        !header->is_included && chooser_offer(chooser, header->found));
}

// Includes the smallest header that has the name. Returns false if none is left.
static bool supply(Importer *importer, SubstituteHeaderList *headers, const LostName *lost)
{
    HeaderChooser chooser = chooser_for_lost(importer, lost);
    SubstituteHeader *best = standard_supplier(importer, headers, &chooser);
    best = best ? best
                : vec_find(header, headers,
                           !header->is_included && header->module &&
                               pointer_map_has(&header->module->own, lost->want.home));
    bool is_settled = best != NULL;
    vec_each (header, headers) {
        if (!is_settled && !header->is_included && chooser_offer(&chooser, header->found)) {
            best = header;
        }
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
                        "{file} is in no module, and would still include {name} beside import %s",
                        importer->module_name);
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

// Another compiler than Clang gets all of such a module's headers as text.
static Hazard *check_text_for_others(const Importer *view)
{
    const ModuleBuild *module = view->module;
    File **header =
        vec_find(each, &module->headers,
                 module->needs_macros && !is_within_reach(view->context->worker, module, *each,
                                                          view->translation->setup));
    return header ? clash(view,
                          string_format(view->arena, "GCC would have to read %s without its flags",
                                        (*header)->name),
                          "Give the module's names external linkage, as --project --repair does.")
                  : NULL;
}

// Whether the line is worth a change to a source that has its imports. A small standard header is
// not, and neither is one that would come back.
static bool is_needless(const Importer *importer, const SubstituteHeaderList *headers,
                        const Site *line)
{
    Text name = symbol_text(line->action->header.name);
    return is_imported_file(importer, line->found->file) ||
           (library_is_importable(name) && !text_is(name, "version") &&
            !vec_any(header, headers,
                     header->is_included && header->found &&
                         header->found->file == line->found->file));
}

// The modules save time only where they take the place of most of the text.
static Hazard *check_gain(const Importer *importer)
{
    const Translation *before = importer->translation;
    const Translation *after = importer_translate_planned(importer);
    size_t library = 0;
    steps_each (step, passage, after) {
        library += passage->file == after->main_file ? 0 : passage->token_count;
    }
    size_t all = translation_count_tokens(before, &(Site){.end_step = before->steps.count});
    return importer->import || library < all / 2
               ? NULL
               : clash(importer, "the source would still read most of its headers as text",
                       "Keep the includes.");
}

// Places the imports and chooses the substitutes. With a hazard, all lines stay.
static Hazard *replace_lines(Importer *importer, const Command *command)
{
    Hazard *hazard = place_import(importer);
    SubstituteHeaderList headers = list_substitutes(importer);
    set_substitutes(importer, &headers);
    hazard = hazard ? hazard : check_configuration(importer);
    hazard = hazard ? hazard : check_other_builds(importer);
    hazard = hazard ? hazard : check_other_includers(importer);
    hazard = hazard ? hazard : check_lost_state(importer);
    vec_each (module, &importer->choice.modules) {
        Importer view = importer_of_module(importer, *module);
        hazard = hazard ? hazard : check_configuration(&view);
        hazard = hazard ? hazard : check_module_flags(&view);
        hazard = hazard ? hazard : check_text_for_others(&view);
    }
    hazard = hazard ? hazard : supply_all(importer, &headers);
    if (!hazard && importer->import &&
        !vec_any(line, &importer->lines, is_needless(importer, &headers, line->site))) {
        return hazard_new(importer->arena, RULE_SYSTEM_HEADER, "it may give what the modules lack");
    }
    if (!hazard && vec_any(name, &importer->missing, string_equal(*name, "std"))) {
        hazard = importer->context->policy->is_project ? check_gain(importer) : NULL;
        hazard = hazard ? hazard : check_text_after_import(importer);
        hazard = hazard ? hazard : check_std_builds(importer, command);
        Hazard *guess = hazard ? NULL : check_std_clashes(importer);
        if (guess) {
            guess->is_guess = true;
            hazard = guess;
        }
    }
    vec_each (module, &importer->choice.modules) {
        if (hazard && !hazard->is_guess) {
            break;
        }
        Importer view = importer_of_module(importer, *module);
        NameTable *planned = &importer->context->memory->unit_names;
        names_load(planned, importer_translate_planned(importer));
        keep_worst(&hazard, check_module_uses(&view, planned));
        keep_worst(&hazard, check_text_after_import(&view));
        keep_worst(&hazard, find_uninstantiated(importer->context, view.exports->unit));
        keep_worst(&hazard, check_module_clashes(&view));
    }
    return hazard;
}

// Returns whether the lines go.
static bool record_lines(const Task *task, SourceJob *job, const Importer *importer, Hazard *hazard)
{
    const Policy *policy = importer->context->policy;
    bool is_doubted = hazard && hazard->is_guess && policy->tries_doubts;
    hazard = is_doubted ? NULL : hazard;

    if (!hazard &&
        vec_any(line, &importer->lines,
                !state_set_substitutes(task, importer_record_line(importer, task, line->site),
                                       &line->substitutes))) {
        hazard = clash(importer, "the configurations would need different headers beside it",
                       "Keep the includes.");
    }
    vec_each (line, &importer->lines) {
        LibraryLine *record = importer_record_line(importer, task, line->site);
        const ModuleBuild *module = module_for_line(task, importer->context, job, line->site);
        record->module = module ? module->spec->name : NULL;
        record->is_doubted |= is_doubted || (policy->is_project && policy->tries_doubts);
        if (hazard && site_is_include(line->site)) {
            state_rank(task, &state_reach(task, line->site)->kept, hazard);
        } else if (hazard) {
            keep_header_import(task, line->site->file, state_import(task, line->site), hazard);
        }
    }
    if (!hazard && !importer->import) {
        job->import_line = importer->place->action;
    }
    job->drops_library |= !hazard;
    return !hazard;
}

// std, and each module whose headers the source reads, directly or not.
static ModuleChoice choose_all(const Task *task, const RuleContext *context, const SourceJob *job)
{
    ModuleChoice choice = {.has_std = true};
    vec_each (module, &task->analysis->modules) {
        if (module->database == job->command->database &&
            vec_any(file, &context->textual->files, pointer_map_has(&module->own, *file))) {
            vec_push(context->arena, &choice.modules, module);
        }
    }
    return choice;
}

bool survey_import_modules(const Task *task, RuleContext *context, SourceJob *job)
{
    const Policy *policy = context->policy;
    Importer importer;
    ModuleChoice all = choose_all(task, context, job);
    if (policy->imports_std && policy->imports_modules && !context->textual->declaration &&
        (policy->is_project || all.modules.count > 0) &&
        importer_start(&importer, task, context, job, all)) {
        Hazard *hazard = replace_lines(&importer, job->command);
        job->has_judged_std =
            policy->is_project || !hazard || (hazard->is_guess && policy->tries_doubts);
        if (job->has_judged_std) {
            return record_lines(task, job, &importer, hazard) || policy->is_project;
        }
    }

    // Outside a project of modules, each is worth importing alone.
    bool is_importer =
        policy->is_project || vec_any(site, &context->textual->sites,
                                      policy_module(policy, action_imported_module(site->action)));
    vec_each (module, &all.modules) {
        if (importer_start(&importer, task, context, job, (ModuleChoice){{module, 1}})) {
            is_importer |=
                record_lines(task, job, &importer, replace_lines(&importer, job->command));
        }
    }
    return is_importer;
}
