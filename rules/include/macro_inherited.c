// macro-not-inherited: a header unit sees no macro of its importer ([cpp.import]).
#include "rewrite/project/library.h"
#include "rules/include/judge.h"

enum { MOST_NAMES_LISTED = 4 };

static const char *list_names(Arena *arena, const Difference *difference)
{
    Buffer names = {.arena = arena};
    buffer_add_string(&names, difference->name->name);
    size_t count = difference->more_names.count;
    for (size_t index = 0; index < count && index < MOST_NAMES_LISTED; index++) {
        buffer_format(&names, "%s%s", index + 1 == count ? " and " : ", ",
                      difference->more_names.items[index]->name);
    }
    if (count > MOST_NAMES_LISTED) {
        buffer_format(&names, " and %zu more", count - MOST_NAMES_LISTED);
    }
    return buffer_string(&names);
}

static const char *consequence(const Difference *difference)
{
    bool expected = macro_is_defined(difference->expected);
    if (difference->kind == DIFFERENCE_SKIPPED) {
        return " in a branch that this configuration skips; where that is taken, a header unit "
               "would not see it";
    }
    if (difference->kind == DIFFERENCE_GUARD) {
        return expected ? ", its guard, which something else has defined; a header unit would not "
                          "see that"
                        : ", its guard, which was undefined to include it again; a header unit "
                          "would not see that";
    }
    if (!macro_is_defined(difference->actual)) {
        return ", which a header unit would not see";
    }
    return expected ? ", which would have another definition in a header unit"
                    : ", which is not defined there, but would be in a header unit";
}

static const char *supplier_of(Arena *arena, const Macro *macro)
{
    if (macro->file->in_tree) {
        return macro->file->name;
    }

    Map headers = {0};
    library_index_macros(&headers, arena);
    const char *header = library_macro_header(&headers, symbol_text(macro->name));
    return header ? string_format(arena, "<%s>", header)
                  : string_format(arena, "a header that defines %s", macro->name->name);
}

static void suggest(Hazard *hazard, const Difference *difference, const File *header)
{
    const Macro *macro = difference->expected;
    if (difference->kind == DIFFERENCE_GUARD) {
        hazard_set_remedy(hazard, "Let only %s define {name}, or keep the include.",
                          difference->file->name);
    } else if (!macro_is_defined(macro) || !macro->file) {
        hazard_set_remedy(hazard,
                          "Give {name} one state on the command line, or keep the include.");
    } else if (file_kind_is_source(macro->file->kind) || !header->in_tree) {
        hazard_set_remedy(hazard,
                          "Move {name} to the command line (-D{name}), or keep the include.");
    } else {
        hazard->cause.supplier = supplier_of(hazard->arena, macro);
        hazard_set_remedy(hazard, "Include {supplier} at the top of %s, or keep the include.",
                          difference->file->in_tree ? difference->file->name : header->name);
    }
}

static Hazard *describe(Judge *judge, const Difference *difference, const File *header,
                        const Site *site)
{
    Arena *arena = judge->arena;
    const char *reader = file_label(arena, difference->file);
    if (difference->file != header) {
        reader = string_format(arena, "%s, inside %s,", reader, file_label(arena, header));
    }

    // A system header cannot be changed, so there the cause is the definition.
    const Macro *origin = difference->expected ? difference->expected : difference->actual;
    Cause cause = {difference->name->name, difference->file, difference->offset};
    if (difference->kind == DIFFERENCE_SYSTEM && origin && origin->file) {
        cause = (Cause){cause.name, origin->file, origin->offset};
    }

    Hazard *hazard = hazard_from(arena, RULE_MACRO_NOT_INHERITED, cause, "%s reads %s%s", reader,
                                 list_names(arena, difference), consequence(difference));
    hazard_remark_macro(hazard, origin);
    hazard_remark_chain(hazard, judge->textual, difference->inclusion, site);
    hazard_remark(hazard, difference->file, difference->offset, "{name} is read here");
    suggest(hazard, difference, header);
    hazard->is_local = difference->kind == DIFFERENCE_SYSTEM;
    hazard->may_be_harmless = difference->kind == DIFFERENCE_SKIPPED;
    return hazard;
}

Hazard *check_inherited(const Case *include)
{
    const Site *site = include->site;
    Difference difference = compare_readings(
        &include->judge->reference, &include->unit->translation, site->target, site->end_step);
    switch (difference.kind) {
    case DIFFERENCE_NONE:
        return NULL;
    case DIFFERENCE_SCOPE:
        return scope_difference(include, &difference);
    case DIFFERENCE_WARNINGS:
    case DIFFERENCE_PRAGMA:
        return pragma_difference(include, &difference);
    default:
        return describe(include->judge, &difference, include->header, site);
    }
}

Hazard *check_inclusion_inherits(Judge *judge, const Unit *unit, int32_t inclusion)
{
    Difference difference = compare_readings(&judge->reference, &unit->translation, inclusion,
                                             judge->textual->inclusions.items[inclusion].end_step);
    bool inherits = difference.kind >= DIFFERENCE_GUARD || difference.kind == DIFFERENCE_SKIPPED;
    return inherits ? describe(judge, &difference, unit->file, NULL) : NULL;
}
