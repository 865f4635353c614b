// pragma-state: a header unit starts with every pragma at its default, and leaves none behind.
#include "rules/include/judge.h"

static Hazard *describe(const Case *include, const Pragma *pragma, const File *header,
                        const char *how)
{
    Arena *arena = include->judge->arena;
    Hazard *hazard =
        hazard_new(arena, RULE_PRAGMA_STATE, "#pragma %s %s %s, and would not cross an import",
                   pragma->text, how, file_label(arena, header));
    hazard_remark(hazard, pragma->file, pragma->offset, "the pragma is here");
    hazard_set_cause(hazard, header, pragma->text);
    return hazard;
}

Hazard *check_pragmas(const Case *include)
{
    const Pragma *inward = include->site->pragma;
    const Pragma *outward = include->unit->translation.open_pragma;
    if (!inward && !outward) {
        return NULL;
    }

    Hazard *hazard = inward ? describe(include, inward, include->header, "applies to")
                            : describe(include, outward, include->header, "reaches out of");
    hazard->is_contagious = true;
    return hazard;
}

Hazard *pragma_difference(const Case *include, const Difference *difference)
{
    const Translation *pasted = include->judge->pasted;
    const Pragma *pragma = pasted->entries.items[difference->entry].pragma;
    Hazard *hazard =
        pragma ? describe(include, pragma, difference->file, "applied to the first include of")
               : describe(include, difference->other_entry->pragma, difference->file,
                          "came too late for");
    hazard_remark_chain(hazard, pasted, difference->entry, include->site);
    return hazard;
}
