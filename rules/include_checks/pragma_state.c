// pragma-state: a header unit starts with every pragma at its default, and leaves none behind.
#include "rules/include_checks/checks.h"

// The configuration may vouch for a header under any pragma that does not change what code means.
static bool is_excused(const CheckedInclude *include, const Pragma *pragma)
{
    return include->is_vouched && !pragma_changes_meaning(pragma);
}

static Hazard *describe(const CheckedInclude *include, const Pragma *pragma, File *header,
                        const char *how)
{
    Hazard *hazard = hazard_from(include->arena, RULE_PRAGMA_STATE,
                                 (Cause){pragma->text, header, .culprit = pragma->file},
                                 "#pragma {name} %s {file}, and would not cross an import", how);
    hazard_remark(hazard, pragma->file, pragma->offset, "the pragma is here");
    if (pragma->family == FAMILY_SYMBOL) {
        hazard_set_remedy(hazard, "Put the pragma directly after the declaration of %s.",
                          pragma->label->name);
    }
    return hazard;
}

// A lost warning pragma shows at once. Any other would go unnoticed, and so is contagious.
static Hazard *describe_crossing(const CheckedInclude *include, const Pragma *pragma,
                                 const char *how)
{
    Hazard *hazard = describe(include, pragma, include->header, how);
    hazard->is_local = !pragma_changes_meaning(pragma) && pragma->family != FAMILY_SYMBOL;
    if (!hazard->remedy && pragma == include->site->pragma) {
        hazard_set_remedy(hazard,
                          "In %s, put the pragma after the include, or move it into {file} between "
                          "a push and a pop.",
                          pragma->file->name);
    }
    hazard->may_be_harmless = hazard->is_local;
    return hazard;
}

// Checks the pragmas that are in effect at either end of the header. A system header needs no
// warning silenced.
static Hazard *check_settings(const CheckedInclude *include)
{
    const Pragma *inward = include->site->pragma;
    // Where a guard skips a project header, it is its first reading that counts.
    bool is_skipped = include->header->in_tree && include->site->step == include->site->end_step;
    if (inward && !is_skipped && !is_excused(include, inward) &&
        (include->header->in_tree || pragma_changes_meaning(inward))) {
        return describe_crossing(include, inward, "applies to");
    }

    const Pragma *outward = include->alone->open_pragma;
    if (outward && !is_excused(include, outward)) {
        return describe_crossing(include, outward, "reaches out of");
    }
    return NULL;
}

static Hazard *check_system_header_pragma(const CheckedInclude *include)
{
    if (!include->header->in_tree || !warnings_are_shown(&include->source->setup->warning_flags)) {
        return NULL;
    }
    vec_each (step, &include->alone->steps) {
        const Pragma **pragma =
            (*step)->extras && (*step)->file == include->header
                ? vec_find(each, &(*step)->extras->pragmas, (*each)->family == FAMILY_SYSTEM_HEADER)
                : NULL;
        if (!pragma) {
            continue;
        }
        Cause cause = {(*pragma)->text, include->header, (*pragma)->offset};
        Hazard *hazard =
            hazard_from(include->arena, RULE_PRAGMA_STATE, cause,
                        "{file} has #pragma {name}, which is ignored in the main file of a unit");
        hazard_remark_cause(hazard, "the pragma is here");
        hazard->is_local = hazard->may_be_harmless = true;
        return hazard_set_remedy(
            hazard, "Silence the header's warnings by name, between a push and a pop.");
    }
    return NULL;
}

// Whether the source declares the name, and only in files of the unit.
static bool is_declared_only_inside(const CheckedInclude *include, const Symbol *name)
{
    const NameTable *names = context_source_names(include->context);
    return names_first(names, name) &&
           !names_any(entry, names, name,
                      !translation_reads_file(include->alone, entry->passage->file));
}

// Checks for a `weak` or a rename whose name is declared on the other side of the include.
static Hazard *check_symbols(const CheckedInclude *include)
{
    for (uint32_t index = 0; index < include->site->symbol_pragmas; index++) {
        const Pragma *pragma = include->source->symbol_pragmas.items[index];
        if (!translation_reads_file(include->alone, pragma->file) &&
            vec_any(step, &include->alone->steps, passage_spells(*step, pragma->label))) {
            return describe_crossing(include, pragma, "applies to");
        }
    }
    vec_each (pragma, &include->alone->symbol_pragmas) {
        if ((*pragma)->file->in_tree && !is_declared_only_inside(include, (*pragma)->label)) {
            return describe_crossing(include, *pragma, "reaches out of");
        }
    }
    return NULL;
}

Hazard *check_pragmas(const CheckedInclude *include)
{
    Hazard *hazard = check_settings(include);
    if (hazard || include->is_vouched) {
        return hazard;
    }
    hazard = check_symbols(include);
    return hazard ? hazard : check_system_header_pragma(include);
}

Hazard *pragma_difference(const CheckedInclude *include, const Difference *difference)
{
    const Pragma *pragma = include->source->inclusions.items[difference->inclusion].pragma;
    const char *how = "applied to the first include of";
    if (difference->kind == DIFFERENCE_PRAGMA && !(pragma && pragma_changes_meaning(pragma))) {
        pragma = difference->other_inclusion->pragma;
        how = "came too late for";
    }
    if (is_excused(include, pragma)) {
        return NULL;
    }

    Hazard *hazard = describe(include, pragma, difference->file, how);
    hazard_remark_chain(hazard, include->source, difference->inclusion, include->site);
    hazard->is_local = true;
    hazard->may_be_harmless = !pragma_changes_meaning(pragma);
    return hazard;
}
