// pragma-state: a header unit starts with every pragma at its default, and leaves none behind.
#include "rewrite/command/warnings.h"
#include "rules/compiler_faults/faults.h"

// The owner may vouch that a header needs no warning silenced, and no name of it marked.
static bool is_excused(const CheckedInclude *include, const Pragma *pragma)
{
    return include->is_vouched && !pragma_changes_meaning(pragma);
}

static Hazard *describe(const CheckedInclude *include, const Pragma *pragma, File *header,
                        const char *how)
{
    Hazard *hazard = hazard_from(include->context->arena, RULE_PRAGMA_STATE,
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

// A pragma that is in effect at either end. A system header needs no warning silenced.
static Hazard *check_settings(const CheckedInclude *include)
{
    const Pragma *inward = include->site->pragma;
    // Where a guard skips a project header, it is its first reading that counts.
    bool is_skipped = include->header->in_tree && include->site->step == include->site->end_step;
    if (inward && !is_skipped && !is_excused(include, inward) &&
        (include->header->in_tree || pragma_changes_meaning(inward))) {
        return describe_crossing(include, inward, "applies to");
    }

    const Pragma *outward = include->unit->translation.open_pragma;
    if (outward && !is_excused(include, outward)) {
        return describe_crossing(include, outward, "reaches out of");
    }
    return NULL;
}

static const Pragma *own_system_header_pragma(const Unit *unit)
{
    vec_each (step, &unit->translation.steps) {
        if (!(*step)->extras || (*step)->file != unit->file) {
            continue;
        }
        vec_each (pragma, &(*step)->extras->pragmas) {
            if ((*pragma)->family == FAMILY_SYSTEM_HEADER) {
                return *pragma;
            }
        }
    }
    return NULL;
}

static Hazard *check_system_header_pragma(const CheckedInclude *include)
{
    if (!include->header->in_tree ||
        !warnings_are_shown(&include->context->textual->setup->warning_flags)) {
        return NULL;
    }
    const Pragma *pragma = own_system_header_pragma(include->unit);
    if (!pragma) {
        return NULL;
    }

    Hazard *hazard =
        hazard_from(include->context->arena, RULE_PRAGMA_STATE,
                    (Cause){pragma->text, include->header, pragma->offset},
                    "{file} has #pragma {name}, which is ignored in the main file of a unit");
    hazard_remark_cause(hazard, "the pragma is here");
    hazard_set_remedy(hazard, "Silence the header's warnings by name, between a push and a pop.");
    hazard->is_local = hazard->may_be_harmless = true;
    return hazard;
}

static bool spells_name(const Translation *translation, const Symbol *name)
{
    return vec_any(step, &translation->steps, passage_spells(*step, name));
}

// Whether the source declares the name, and only in files of the unit.
static bool is_declared_only_inside(const CheckedInclude *include, const Symbol *name)
{
    const NameTable *names = context_source_names(include->context);
    const NameEntry *first = names_first(names, name);
    for (const NameEntry *entry = first; entry; entry = names_next(names, entry)) {
        if (!translation_reads_file(&include->unit->translation, entry->passage->file)) {
            return false;
        }
    }
    return first != NULL;
}

// A `weak` or a rename whose name is declared on the other side of the include.
static Hazard *check_symbols(const CheckedInclude *include)
{
    const Translation *alone = &include->unit->translation;
    for (uint32_t index = 0; index < include->site->symbol_pragmas; index++) {
        const Pragma *pragma = include->context->textual->symbol_pragmas.items[index];
        if (!translation_reads_file(alone, pragma->file) && spells_name(alone, pragma->label)) {
            return describe_crossing(include, pragma, "applies to");
        }
    }
    vec_each (pragma, &alone->symbol_pragmas) {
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
    const Translation *textual = include->context->textual;
    const Pragma *pragma = textual->inclusions.items[difference->inclusion].pragma;
    const char *how = "applied to the first include of";
    if (difference->kind == DIFFERENCE_PRAGMA && !(pragma && pragma_changes_meaning(pragma))) {
        pragma = difference->other_inclusion->pragma;
        how = "came too late for";
    }
    if (is_excused(include, pragma)) {
        return NULL;
    }

    Hazard *hazard = describe(include, pragma, difference->file, how);
    hazard_remark_chain(hazard, textual, difference->inclusion, include->site);
    hazard->is_local = true;
    hazard->may_be_harmless = !pragma_changes_meaning(pragma);
    return hazard;
}

static const Pragma *pragma_with_lookahead(const Passage *passage, const Toolchain *toolchain)
{
    const Pragma *pragma = passage->extras ? passage->extras->last_pragma : NULL;
    bool is_older = toolchain->major_version < toolchain->family->pragmas_look_ahead_until;
    return pragma && (pragma->lookahead == LOOKAHEAD_ALWAYS || is_older) ? pragma : NULL;
}

bool has_pragma_with_lookahead(const Translation *translation)
{
    return vec_any(step, &translation->steps,
                   (*step)->in_tree && pragma_with_lookahead(*step, translation->setup->toolchain));
}

// The pragma that is the last thing which the parser gets from the steps `first` to `end`, or NULL.
static const Pragma *pragma_at_end(const Translation *planned, uint32_t first, uint32_t end)
{
    for (uint32_t step = end; step-- > first;) {
        const Passage *passage = planned->steps.items[step];
        const Pragma *pragma = pragma_with_lookahead(passage, planned->setup->toolchain);
        if (pragma || passage->has_text) {
            return pragma;
        }
    }
    return NULL;
}

BlameList check_imports_after_pragmas(RuleContext *written, const Translation *planned)
{
    Arena *arena = written->arena;
    BlameList blames = {0};
    uint32_t after_import = 0;
    vec_each (site, &planned->sites) {
        bool is_conversion = site->unit && site_is_include(site);
        const Pragma *pragma = is_conversion && !site->was_moved
                                   ? pragma_at_end(planned, after_import, site->step)
                                   : NULL;
        if (is_conversion || !site_is_include(site)) {
            after_import = site->step;
        }
        if (!pragma) {
            continue;
        }

        Hazard *hazard =
            hazard_new(arena, RULE_PRAGMA_STATE,
                       "Clang cannot parse an import directly after #pragma %s", pragma->text);
        hazard_remark(hazard, pragma->file, pragma->offset, "the pragma is here");
        hazard_set_remedy(hazard, "Put the include before the pragma, or a `;` between the two.");
        hazard->is_local = true;
        vec_push(arena, &blames, (Blame){site, hazard});
    }
    return blames;
}
