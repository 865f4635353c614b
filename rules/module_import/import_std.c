// Every library line goes at first, but for the headers of the macros and C names in the source's
// own text. Each other macro or name that it then lacks brings back a line, or adds a smaller
// header where that line stood, until nothing is lacking. At the end, whatever the others have made
// needless goes again.
#include "rewrite/toolchain/standard_library.h"
#include "rules/import_form/configurations.h"
#include "rules/module_import/module_import.h"

typedef struct {
    const Site *site;
    const char *reason; // why it stays; NULL while it goes
    StringList additions;
    bool is_pinned;          // it stays for the source's own text
    size_t pinned_additions; // the first of them are for that too
} Line;

typedef struct {
    Importer importer;
    Arena *arena;
    const Site *fixed; // the source's own `import std`, or the module declaration; else NULL
    VEC(Line) lines;
    const Site *place; // that, or the line that becomes the import
    uint32_t later;    // if not 0, the import follows the line at this offset instead
    bool comes_last;   // it may
} LineChoice;

// What lies between the line and a later import may need the library in another configuration.
static bool is_cut_off(const LineChoice *choice, const Site *line)
{
    const Site *place = choice->place;
    if (has_unseen_includer(choice->importer.translation, line->action->offset, choice->later)) {
        return true;
    }
    return place->action->kind != ACTION_MODULE && line->action->offset < place->action->offset &&
           vec_any(directive, &line->file->outline.directives,
                   directive->start > line->action->offset &&
                       directive->start < place->action->offset &&
                       directive_is_conditional(directive));
}

// Where no place is fixed, the import takes that of the first line that goes in every
// configuration, or failing that of the first; or it follows the includes after that one. A line
// that it would not cover stays.
static void place_import(LineChoice *choice)
{
    const Site *place = choice->fixed;
    const File *file = choice->importer.translation->main_file;
    if (!place) {
        const Line *first =
            vec_find(line, &choice->lines,
                     !line->reason && branch_at(file, line->site->action->offset) == NO_DIRECTIVE);
        first = first ? first : vec_find(line, &choice->lines, !line->reason);
        place = first ? first->site : NULL;
    }
    choice->place = place;
    choice->importer.import_step = place ? place->step : NO_STEP;
    choice->later = 0;
    if (!place) {
        return;
    }
    if (choice->comes_last && !choice->fixed) {
        uint32_t last = find_last_header_line(choice->arena, file, place->action->offset);
        choice->later = last != place->action->offset ? last : 0;
        choice->importer.import_step = step_after_line(choice->importer.translation, last);
    }
    bool is_spoiled = false;
    vec_each (line, &choice->lines) {
        uint32_t offset = line->site->action->offset;
        if (!line->reason &&
            (is_cut_off(choice, line->site) ||
             !lies_in_branch(file, offset, branch_at(file, place->action->offset)))) {
            line->reason = "import std would not stand before it in every configuration";
            is_spoiled |= line->site == place;
        }
    }
    if (is_spoiled) {
        place_import(choice);
    }
}

static const Plan *plan_of(const LineChoice *choice)
{
    Plan *plan = arena_new(choice->arena, Plan);
    plan->arena = choice->arena;
    vec_each (line, &choice->lines) {
        Fix fix = {FIX_DROP, line->site->file, line->site->action->offset};
        vec_each (header, &line->additions) {
            strings_format(&fix.substitutes, choice->arena, "<%s>", *header);
        }
        if (!line->reason) {
            plan_add(plan, arena_copy(choice->arena, &fix, sizeof(fix)));
        }
    }
    return plan;
}

static Hazard *find_needs_now(LibraryNeedList *needs, LineChoice *choice)
{
    place_import(choice);
    return find_library_needs(needs, &choice->importer, plan_of(choice));
}

static const char *header_of(const Line *line)
{
    return line->site->action->header.name->name;
}

static bool supplies(const LineChoice *choice, const char *header, const LibraryNeed *need)
{
    HeaderChooser chooser = chooser_for_need(&choice->importer, need);
    return chooser_accepts(&chooser, chooser_system_header(&chooser, header));
}

// The header that the standard has for it, if that is well known and the module leaves a gap.
static const char *standard_supplier(const LineChoice *choice, const LibraryNeed *need)
{
    Want want = chooser_for_need(&choice->importer, need).want;
    const char *known = standard_header_for(choice->arena, &choice->importer.macro_headers, want);
    return supplies(choice, known, need) && (need->macro || !library_is_importable(text_of(known)))
               ? known
               : NULL;
}

// That, or else the smallest of C's that has it. NULL if none has.
static const char *smallest_supplier(const LineChoice *choice, const LibraryNeed *need)
{
    const char *best = standard_supplier(choice, need);
    if (!best && need->macro && need->name->name[0] == '_' && supplies(choice, "version", need)) {
        return "version";
    }

    HeaderChooser chooser = chooser_for_need(&choice->importer, need);
    StringList headers =
        best || need->is_skipped ? (StringList){0} : library_c_headers(choice->arena);
    vec_each (header, &headers) {
        best = chooser_offer(&chooser, chooser_system_header(&chooser, *header)) ? *header : best;
    }
    return best;
}

// A line that goes, names this header and comes in time; or NULL. `header` may be NULL.
static Line *find_line_of(const LineChoice *choice, const LibraryNeed *need, const char *header)
{
    return vec_find(line, &choice->lines,
                    header && !line->reason && line->site->step <= need->use_step &&
                        string_equal(header_of(line), header));
}

// The line that is to stay for a need, if the source has a fit one. For a name outside std that is
// any of C's headers.
static Line *find_own_line(const LineChoice *choice, const LibraryNeed *need, const char *smallest)
{
    Line *exact = find_line_of(choice, need, smallest);
    return exact || need->macro ? exact
                                : vec_find(line, &choice->lines,
                                           !line->reason && line->site->step <= need->use_step &&
                                               !library_is_importable(text_of(header_of(line))) &&
                                               supplies(choice, header_of(line), need));
}

// The line that has brought it, or else the last one before that, of those that go.
static Line *find_bringer(const LineChoice *choice, const LibraryNeed *need)
{
    Line *bringer = NULL;
    vec_each (line, &choice->lines) {
        bringer = !line->reason && line->site->step <= need->step ? line : bringer;
    }
    return bringer;
}

static void keep_for(Line *line, Arena *arena, const LibraryNeed *need)
{
    line->reason =
        string_format(arena, "import std lacks %s, which this header gives", need->name->name);
    line->pinned_additions = line->additions.count = 0;
}

// Returns false if it cannot be added, or is there already.
static bool add_for(Line *line, Arena *arena, const LibraryNeed *need, const char *header)
{
    // Only <stdio.h> is sure to declare printf outside std.
    const char *added = need->macro ? header : string_format(arena, "%s.h", header + 1);
    if (line->site->part >= PART_PURVIEW ||
        vec_any(known, &line->additions, string_equal(*known, added))) {
        return false;
    }
    vec_push(arena, &line->additions, added);
    return true;
}

// Returns false if no line that goes has anything to do with it.
static bool supply(LineChoice *choice, const LibraryNeed *need)
{
    const char *smallest = smallest_supplier(choice, need);
    Line *bringer = find_bringer(choice, need);
    Line *kept = find_own_line(choice, need, smallest);
    if (!kept && bringer && smallest && add_for(bringer, choice->arena, need, smallest)) {
        return true;
    }

    kept = kept || need->is_skipped ? kept : bringer;
    if (kept) {
        keep_for(kept, choice->arena, need);
    }
    return kept != NULL;
}

// Whether the source names the header itself, or will, in either spelling. For a name outside std,
// any of C's that has it will do.
static bool is_named(const LineChoice *choice, const LibraryNeed *need, const char *header)
{
    StringList names = {0};
    vec_each (site, &choice->importer.translation->sites) {
        const Line *line = vec_find(each, &choice->lines, each->site == site);
        if (site->inclusion == 0 && site->found && site->step <= need->use_step) {
            if (line && !line->reason) {
                vec_append(choice->arena, &names, &line->additions);
            } else {
                vec_push(choice->arena, &names, site->action->header.name->name);
            }
        }
    }
    return vec_any(name, &names,
                   string_equal(library_cxx_name(choice->arena, *name), header) ||
                       (!need->macro && !library_is_importable(text_of(*name)) &&
                        supplies(choice, *name, need)));
}

// The source's own text must not come to lean on what some other header happens to include.
static void supply_own_text(LineChoice *choice)
{
    place_import(choice);
    LibraryNeedList needs = find_own_needs(&choice->importer);
    vec_keep(need, &needs,
             need->name->name[0] != '_' || string_starts_with(need->name->name, "__cpp_lib_"));
    vec_each (need, &needs) {
        Line *own = find_line_of(choice, need, smallest_supplier(choice, need));
        if (own) {
            keep_for(own, choice->arena, need);
            own->is_pinned = true;
        }
    }
    vec_each (need, &needs) {
        const char *header = standard_supplier(choice, need);
        if (!header || is_named(choice, need, header)) {
            continue;
        }
        Line *own = find_own_line(choice, need, header);
        Line *bringer = find_bringer(choice, need);
        if (own) {
            keep_for(own, choice->arena, need);
            own->is_pinned = true;
        } else if (bringer && need->step < bringer->site->end_step) {
            bringer->pinned_additions += add_for(bringer, choice->arena, need, header);
        }
    }
}

static bool is_complete(LineChoice *choice)
{
    LibraryNeedList needs;
    return !find_needs_now(&needs, choice) &&
           !vec_any(need, &needs, !need->is_skipped || smallest_supplier(choice, need));
}

// One need at a time, because a header that is added for one has many others.
static Hazard *supply_all(LineChoice *choice)
{
    for (;;) {
        LibraryNeedList needs;
        Hazard *hazard = find_needs_now(&needs, choice);
        if (hazard) {
            return hazard;
        }
        if (vec_any(need, &needs, supply(choice, need))) {
            continue;
        }

        const LibraryNeed *unmet = vec_find(need, &needs, !need->is_skipped);
        if (unmet) {
            hazard = hazard_new(choice->arena, RULE_LIBRARY_CLASH,
                                "import std lacks %s, and no header could be kept for it",
                                unmet->name->name);
            hazard_set_remedy(hazard, "Include the header for %s.", unmet->name->name);
        }
        return hazard;
    }
}

static void prune(LineChoice *choice)
{
    vec_each (line, &choice->lines) {
        for (size_t index = line->additions.count; index-- > line->pinned_additions;) {
            StringList all = line->additions;
            vec_copy(choice->arena, &line->additions, &all);
            vec_keep(added, &line->additions, *added != all.items[index]);
            line->additions = is_complete(choice) ? line->additions : all;
        }
    }
    for (size_t index = choice->lines.count; index-- > 0;) {
        LineChoice trial = *choice;
        vec_copy(choice->arena, &trial.lines, &choice->lines);
        trial.lines.items[index].reason = NULL;
        if (choice->lines.items[index].reason && !choice->lines.items[index].is_pinned &&
            is_complete(&trial)) {
            *choice = trial;
        }
    }
    place_import(choice);
}

static void note_line(const Task *task, const LineChoice *choice, const Line *line)
{
    const Site *site = line->site;
    bool is_include = site_is_include(site);
    LibraryLine *record = line_record(task, site);
    state_add_substitutes(task, record, &line->additions);
    record->header = site->found->file;
    if (site == choice->place) {
        record->becomes_import = true;
        record->import_follows = choice->later;
    }
    if (line->reason && is_include) {
        Hazard *hazard = hazard_new(&task->worker->job, RULE_SYSTEM_HEADER, "%s", line->reason);
        hazard_set_remedy(hazard, "Keep the include.");
        state_keep(task, site, hazard);
    } else if (line->reason) {
        record->stays = true;
    }
}

static Hazard *check_source(LineChoice *choice)
{
    const Translation *whole = choice->importer.translation;
    if (whole->declaration &&
        branch_at(whole->main_file, whole->declaration->action->offset) != NO_DIRECTIVE) {
        Hazard *hazard = hazard_new(choice->arena, RULE_GLOBAL_MODULE_FRAGMENT,
                                    "the module declaration is conditional");
        return hazard_set_remedy(hazard, "Keep the include.");
    }
    return check_configuration(&choice->importer);
}

static Hazard *check_new_import(const LineChoice *choice, const SourceJob *job)
{
    Hazard *hazard = check_visibility(&choice->importer);
    if (!hazard) {
        hazard = check_text_after_import(&choice->importer, plan_of(choice),
                                         MAX(choice->later, choice->place->action->offset));
    }
    return hazard ? hazard
                  : check_library_builds(choice->arena, choice->importer.library, job->command);
}

void survey_library(const Task *task, RuleContext *context, SourceJob *job)
{
    if (!vec_any(site, &context->textual->sites,
                 site->inclusion == 0 && is_library_line(context, site))) {
        return;
    }
    const Library *library =
        library_of(task->worker, job->setup, toolchain_std_modules(job->setup->toolchain)->std);
    LineChoice choice = {importer_start(context, library, NULL), context->arena};
    const Translation *whole = choice.importer.translation;

    const Site *import =
        vec_find(site, &whole->sites, site->inclusion == 0 && action_imports_std(site->action));
    vec_each (site, &whole->sites) {
        if (site->inclusion == 0 && is_library_line(context, site)) {
            vec_push(choice.arena, &choice.lines, (Line){site});
        }
    }
    bool has_fragment_line = vec_any(line, &choice.lines, line->site->part == PART_GLOBAL_FRAGMENT);
    choice.fixed = import || !has_fragment_line ? import : whole->declaration;

    choice.comes_last = import_comes_last(&choice.importer);

    Hazard *hazard = check_source(&choice);
    if (!hazard) {
        supply_own_text(&choice);
        hazard = supply_all(&choice);
    }
    if (!hazard) {
        prune(&choice);
        hazard = import || !choice.place ? NULL : check_new_import(&choice, job);
    }

    FileRecord *record = state_file(task, whole->main_file);
    vec_each (line, &choice.lines) {
        line->reason = hazard ? NULL : line->reason;
        note_line(task, &choice, line);
    }
    if (hazard) {
        keep_library(task, record, hazard);
    }
    record->declaration_gains_std |= choice.fixed && !import;
    job->import_line = choice.place && !choice.fixed ? choice.place->action : NULL;
    job->drops_library = !hazard;
}
