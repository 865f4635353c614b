// The opposite of a dependency: a specialization or a deduction guide in a unit, which code before
// the import did not see. Clang loads every unit at the start, and finds these from then on.
#include "rules/dependency/dependency.h"

// The step at which the innermost include starts that leads to `step` and could be converted.
static uint32_t start_of_include(const Judge *judge, uint32_t step)
{
    uint32_t start = 0;
    vec_each (site, &judge->textual->sites) {
        if ((site->inclusion == 0 || judge->policy->rewrites_headers) && site->step <= step &&
            step < site->end_step) {
            start = site->step;
        }
    }
    return start;
}

// What the source has read before a step, as a translation of its own.
static const Translation *prefix_of(Arena *arena, const Translation *source, uint32_t end)
{
    Translation *prefix = arena_copy(arena, source, sizeof(Translation));
    prefix->steps.count = end;
    while (prefix->inclusions.count > 1 && vec_last(&prefix->inclusions).first_step >= end) {
        prefix->inclusions.count--;
    }
    return prefix;
}

static void find_all(Judge *judge)
{
    const Translation *source = judge->textual;
    UnitText earlier = {0};
    vec_each (candidate, &judge_candidates(judge)->candidates) {
        const Declaration *declaration = candidate->known.declaration;
        if (!candidate->known.passage->in_tree ||
            !(is_specialization(declaration) || declaration->kind == DECLARES_DEDUCTION_GUIDE)) {
            continue;
        }

        uint32_t end = start_of_include(judge, candidate->step);
        if (!earlier.alone || earlier.alone->steps.count != end) {
            earlier = unit_text_of(judge->arena, judge->indexes, judge_source_names(judge),
                                   prefix_of(judge->arena, source, end));
        }
        Meeting meeting = find_meeting_if_first(judge, &earlier, candidate);
        if (meeting.node.referrer) {
            vec_push(judge->arena, &judge->premature,
                     (PrematureUse){candidate, meeting.node.piece->passage->file, meeting.offset});
        }
    }
}

Hazard *check_premature(const Case *include)
{
    Judge *judge = include->judge;
    if (!include->header->in_tree || include->is_vouched) {
        return NULL;
    }
    if (!judge->has_premature) {
        judge->has_premature = true;
        find_all(judge);
    }

    vec_each (use, &judge->premature) {
        const Known *known = &use->candidate->known;
        if (!translation_reads_file(&include->unit->translation, known->passage->file)) {
            continue;
        }

        const char *kind =
            is_specialization(known->declaration) ? "specialisation" : "deduction guide";
        Cause cause = {known->declaration->name->name, known->passage->file,
                       known->declaration->offset};
        Hazard *hazard = hazard_from(judge->arena, RULE_NOT_SELF_CONTAINED, cause,
                                     "%s uses {name} before the %s in {file}, and with an import "
                                     "Clang would find that already",
                                     use->file->name, kind);
        hazard_remark(hazard, use->file, use->offset, "{name} is used here");
        hazard_remark_cause(hazard, "the %s is here", kind);
        hazard_set_remedy(hazard, "Include {file} before the first use of {name}.");
        return hazard;
    }
    return NULL;
}
