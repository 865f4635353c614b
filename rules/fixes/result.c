#include "rules/fixes/result.h"

Finding *result_report(FileResult *result, uint32_t offset, Severity severity, const Hazard *hazard)
{
    Arena *arena = &result->worker->arena;
    Finding finding = {
        .rule = hazard->rule,
        .severity = policy_severity(result->policy, hazard->rule, severity),
        .place = place_of(result->worker, result->file, offset),
        .message = hazard->message,
        .remedy = hazard->remedy ? hazard->remedy : rule_of(hazard->rule)->remedy,
        .cause = hazard->cause.name ? &hazard->cause : NULL,
    };
    const File *culprit = finding.cause ? cause_culprit(finding.cause) : NULL;
    const FileRecord *record =
        culprit && culprit != result->file ? state_find_file(result->analysis, culprit) : NULL;
    if (record && record->is_generated) {
        finding.remedy = string_format(
            arena, "Keep the include, or change the program that generates %s.", culprit->name);
    }
    vec_each (remark, &hazard->remarks) {
        vec_push(
            arena, &finding.related,
            (Related){place_of(result->worker, remark->file, remark->offset), remark->message});
    }
    vec_push(result->job, &result->findings, finding);
    return &vec_last(&result->findings);
}

static bool touches_earlier_fix(const FileResult *result, const Edit *edit)
{
    for (size_t index = 0; edit->start < result->edited_up_to && index < result->fixes.count;
         index++) {
        if (vec_any(earlier, &result->fixes.items[index]->edits, edits_overlap(edit, earlier))) {
            return true;
        }
    }
    return false;
}

Finding *result_fix(FileResult *result, Fix fix, RuleId rule, const char *message)
{
    bool is_left_out = policy_is_off(result->policy, rule);
    uint32_t end = result->edited_up_to;
    vec_each (edit, &fix.edits) {
        is_left_out |= touches_earlier_fix(result, edit);
        end = MAX(end, edit->end);
    }
    if (is_left_out) {
        return NULL;
    }

    fix.file = result->file;
    fix.edits = edits_copy(&result->worker->arena, &fix.edits);
    Finding *finding = result_report(result, fix.offset, SEVERITY_FIX, &(Hazard){rule, message});
    finding->remedy = NULL;
    finding->fix = arena_copy(&result->worker->arena, &fix, sizeof(fix));
    vec_push(result->job, &result->fixes, finding->fix);
    result->edited_up_to = end;
    return finding;
}
