// --import-std. At first every line goes, except for the headers of the macros and C names in the
// source's own text. Each other name that is then lost brings back a line, or adds a smaller header
// where that line stood, until none is lost. At the end, what others have made needless goes again.
#include "rewrite/toolchain/standard_library.h"
#include "rules/import_form/configurations.h"
#include "rules/module_import/import_checks.h"
#include "rules/module_import/lost_names.h"

// The source's own `import std`, or the module declaration that a new one must follow; else NULL.
static const Site *fixed_place(const Importer *importer)
{
    bool has_fragment = vec_any(line, &importer->lines, line->site->part == PART_GLOBAL_FRAGMENT);
    return importer->import || !has_fragment ? importer->import
                                             : importer->translation->declaration;
}

// Whether text between the line and a later import may need the library in another configuration.
static bool is_cut_off(const Importer *importer, const Site *line)
{
    const Action *place = importer->place->action;
    return has_skipped_include(importer->translation, line->action->offset,
                               importer->import_follows) ||
           (place->kind != ACTION_MODULE &&
            vec_any(directive, &line->file->outline.directives,
                    directive->start > line->action->offset && directive->start < place->offset &&
                        directive_is_conditional(directive)));
}

// Without a fixed place, the import takes that of the first line that goes, and prefers one under
// no condition. Each line that it would not cover is kept. With libstdc++ the import comes after
// the includes whichever compiler is in use, because GCC may build the source too.
static void place_import(Importer *importer)
{
    const Site *fixed = fixed_place(importer);
    const ReplaceableLine *first = vec_find(
        line, &importer->lines,
        !line->reason && branch_at(line->site->file, line->site->action->offset) == NO_DIRECTIVE);
    first = first ? first : vec_find(line, &importer->lines, !line->reason);
    place_import_at(importer, fixed || !first ? fixed : first->site);
    if (!fixed && first && importer->exports->uses_libstdcxx) {
        move_import_behind_includes(importer);
    }

    bool has_lost_place = false;
    vec_each (line, &importer->lines) {
        if (!line->reason &&
            (is_cut_off(importer, line->site) || !import_covers_line(importer, line->site))) {
            line->reason = "import std would not stand before it in every configuration";
            has_lost_place |= line->site == importer->place;
        }
    }
    if (has_lost_place) {
        place_import(importer);
    }
}

static const char *header_of(const Site *site)
{
    return site->action->header.name->name;
}

static bool supplies(const Importer *importer, const char *header, const LostName *lost)
{
    HeaderChooser chooser = chooser_for_lost(importer, lost);
    return chooser_offer(&chooser, chooser_system_header(&chooser, header));
}

// A macro can come from any header, but a declaration that std lacks only from one of C's.
static bool may_supply(const Importer *importer, const char *header, const LostName *lost)
{
    return (lost->want.is_macro || !library_is_importable(text_of(header))) &&
           supplies(importer, header, lost);
}

// The header that the standard has for the name, if that is well known; else NULL.
static const char *standard_supplier(const Importer *importer, const LostName *lost)
{
    const char *header = standard_header_for(importer->arena, &importer->macro_headers, lost->want);
    return header && may_supply(importer, header, lost) ? header : NULL;
}

// The standard's header for the name, or else the smallest C header that has it; or NULL.
static const char *best_supplier(const Importer *importer, const LostName *lost)
{
    const char *best = standard_supplier(importer, lost);
    if (!best && lost->want.is_macro && lost->want.name->name[0] == '_' &&
        supplies(importer, "version", lost)) {
        return "version";
    }
    if (best || lost->is_skipped) {
        return best;
    }

    HeaderChooser chooser = chooser_for_lost(importer, lost);
    vec_each_of (header, library_c_headers(importer->arena)) {
        best = chooser_offer(&chooser, chooser_system_header(&chooser, *header)) ? *header : best;
    }
    return best;
}

// A line that goes, names `header` and precedes the use; or NULL. `header` may be NULL.
static ReplaceableLine *find_line_of(const Importer *importer, const LostName *lost,
                                     const char *header)
{
    return vec_find(line, &importer->lines,
                    header && !line->reason && line->site->step <= lost->use_step &&
                        string_equal(header_of(line->site), header));
}

// As find_line_of, but for a declaration any C header that has it will do.
static ReplaceableLine *find_line_for(const Importer *importer, const LostName *lost,
                                      const char *header)
{
    ReplaceableLine *exact = find_line_of(importer, lost, header);
    if (exact || lost->want.is_macro) {
        return exact;
    }
    return vec_find(line, &importer->lines,
                    !line->reason && line->site->step <= lost->use_step &&
                        may_supply(importer, header_of(line->site), lost));
}

// Of the lines that go, the one that has brought the name, or else the last one before that.
static ReplaceableLine *find_bringer(const Importer *importer, const LostName *lost)
{
    ReplaceableLine *bringer = NULL;
    vec_each (line, &importer->lines) {
        bringer = !line->reason && line->site->step <= lost->step ? line : bringer;
    }
    return bringer;
}

static void keep_for(ReplaceableLine *line, Arena *arena, const LostName *lost)
{
    line->reason =
        string_format(arena, "import std lacks %s, which this header gives", lost->want.name->name);
    line->pinned_substitutes = line->substitutes.count = 0;
}

// Returns false if the line can have no substitutes, or has this one already.
static bool add_substitute(ReplaceableLine *line, Arena *arena, const LostName *lost,
                           const char *header)
{
    // Only <stdio.h>, and not <cstdio>, is sure to declare printf outside std.
    const char *added = lost->want.is_macro ? header : string_format(arena, "%s.h", header + 1);
    if (site_is_in_purview(line->site) ||
        vec_any(other, &line->substitutes, string_equal(*other, added))) {
        return false;
    }
    vec_push(arena, &line->substitutes, added);
    return true;
}

// Keeps a line or adds a header for the name. Returns false if it can do neither.
static bool supply(Importer *importer, const LostName *lost)
{
    const char *header = best_supplier(importer, lost);
    ReplaceableLine *bringer = find_bringer(importer, lost);
    ReplaceableLine *kept = find_line_for(importer, lost, header);
    if (!kept && bringer && header && add_substitute(bringer, importer->arena, lost, header)) {
        return true;
    }

    kept = kept || lost->is_skipped ? kept : bringer;
    if (kept) {
        keep_for(kept, importer->arena, lost);
    }
    return kept != NULL;
}

// Whether the planned source includes the header itself, as <cmath> or as <math.h>. For a
// declaration, any C header that has it will do.
static bool is_included_directly(const Importer *importer, const LostName *lost, const char *header)
{
    StringList names = {0};
    vec_each (site, &importer->translation->sites) {
        const ReplaceableLine *line = vec_find(each, &importer->lines, each->site == site);
        if (site->inclusion == 0 && site->found && site->step <= lost->use_step) {
            if (line && !line->reason) {
                vec_append(importer->arena, &names, &line->substitutes);
            } else {
                vec_push(importer->arena, &names, header_of(site));
            }
        }
    }
    return vec_any(name, &names,
                   string_equal(library_cxx_name(importer->arena, *name), header) ||
                       (!lost->want.is_macro && may_supply(importer, *name, lost)));
}

// The source's own text must not come to depend on what some other header happens to include.
static void supply_own_text(Importer *importer)
{
    place_import(importer);
    LostNameList names = find_own_system_names(importer);
    vec_keep(lost, &names,
             lost->want.name->name[0] != '_' ||
                 string_starts_with(lost->want.name->name, "__cpp_lib_"));
    vec_each (lost, &names) {
        ReplaceableLine *own = find_line_of(importer, lost, best_supplier(importer, lost));
        if (own) {
            keep_for(own, importer->arena, lost);
            own->is_pinned = true;
        }
    }
    vec_each (lost, &names) {
        const char *header = standard_supplier(importer, lost);
        if (!header || is_included_directly(importer, lost, header)) {
            continue;
        }
        ReplaceableLine *own = find_line_for(importer, lost, header);
        ReplaceableLine *bringer = find_bringer(importer, lost);
        if (own) {
            keep_for(own, importer->arena, lost);
            own->is_pinned = true;
        } else if (bringer && lost->step < bringer->site->end_step) {
            bringer->pinned_substitutes += add_substitute(bringer, importer->arena, lost, header);
        }
    }
}

// Supplies one name at a time, because a header that is added for one has many others.
static Hazard *supply_all(Importer *importer)
{
    LostNameList names;
    Hazard *hazard = NULL;
    do {
        place_import(importer);
        hazard = find_lost_names(&names, importer);
    } while (!hazard && vec_any(lost, &names, supply(importer, lost)));

    const char *unsupplied = first_used_name(&names);
    if (hazard || !unsupplied) {
        return hazard;
    }
    hazard = hazard_new(importer->arena, RULE_LIBRARY_CLASH,
                        "import std lacks %s, and no header could be kept for it", unsupplied);
    return hazard_set_remedy(hazard, "Include the header for %s.", unsupplied);
}

static bool loses_nothing(Importer *importer)
{
    place_import(importer);
    LostNameList names;
    return !find_lost_names(&names, importer) &&
           !vec_any(lost, &names, !lost->is_skipped || best_supplier(importer, lost));
}

// Tries to do without each substitute and each kept line that is not pinned.
static void drop_needless_headers(Importer *importer)
{
    vec_each (line, &importer->lines) {
        for (size_t index = line->substitutes.count; index-- > line->pinned_substitutes;) {
            StringList all = line->substitutes;
            vec_copy(importer->arena, &line->substitutes, &all);
            vec_keep(header, &line->substitutes, *header != all.items[index]);
            line->substitutes = loses_nothing(importer) ? line->substitutes : all;
        }
    }
    for (size_t index = importer->lines.count; index-- > 0;) {
        ReplaceableLineList before = importer->lines;
        if (before.items[index].reason && !before.items[index].is_pinned) {
            vec_copy(importer->arena, &importer->lines, &before);
            importer->lines.items[index].reason = NULL;
            importer->lines = loses_nothing(importer) ? importer->lines : before;
        }
    }
    place_import(importer);
}

// Decides what becomes of each line. With a hazard, all of them stay.
static Hazard *choose_lines(Importer *importer, const Command *command)
{
    const Site *declaration = importer->translation->declaration;
    if (declaration &&
        branch_at(importer->translation->main_file, declaration->action->offset) != NO_DIRECTIVE) {
        Hazard *hazard = hazard_new(importer->arena, RULE_GLOBAL_MODULE_FRAGMENT,
                                    "the module declaration is conditional");
        return hazard_set_remedy(hazard, "Keep the include.");
    }
    Hazard *hazard = check_configuration(importer);
    hazard = hazard ? hazard : check_other_builds(importer);
    if (!hazard) {
        supply_own_text(importer);
        hazard = supply_all(importer);
    }
    if (hazard) {
        return hazard;
    }

    drop_needless_headers(importer);
    if (importer->import || !importer->place) {
        return NULL;
    }
    hazard = check_std_clashes(importer);
    hazard = hazard ? hazard : check_text_after_import(importer);
    return hazard ? hazard : check_std_builds(importer, command);
}

void survey_import_std(const Task *task, RuleContext *context, SourceJob *job)
{
    Importer importer;
    if (!importer_start(&importer, task, context, job, (ModuleChoice){.has_std = true})) {
        return;
    }
    Hazard *hazard = choose_lines(&importer, job->command);

    vec_each (line, &importer.lines) {
        LibraryLine *record = importer_record_line(&importer, task, line->site);
        state_add_substitutes(task, record, &line->substitutes);
        if (!hazard && line->reason && site_is_include(line->site)) {
            Hazard *kept = hazard_new(importer.arena, RULE_SYSTEM_HEADER, "%s", line->reason);
            state_keep(task, line->site, hazard_set_remedy(kept, "Keep the include."));
        } else if (!hazard && line->reason) {
            record->stays = true;
        }
    }

    FileRecord *source = state_file(task, importer.translation->main_file);
    if (hazard) {
        keep_replaceable_lines(task, source, hazard);
    }
    const Site *fixed = fixed_place(&importer);
    source->declaration_gains_std |= fixed && !importer.import;
    job->import_line = importer.place && !fixed ? importer.place->action : NULL;
    job->drops_library = !hazard;
}
