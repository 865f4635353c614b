#include "rules/fixes/result.h"

Finding *result_report(FileResult *result, uint32_t offset, Severity severity, const Hazard *hazard)
{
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
    if (record && (record->has_generated_mark || record->is_in_build_folder)) {
        finding.remedy = string_format(result->arena,
                                       "Keep the include, or change the program that generates %s.",
                                       culprit->name);
    }
    vec_each (remark, &hazard->remarks) {
        Place place = place_of(result->worker, remark->file, remark->offset);
        vec_push(result->arena, &finding.related, (Related){place, remark->message});
    }
    vec_push(result->job, &result->findings, finding);
    return &vec_last(&result->findings);
}

static bool touches_earlier_fix(const FileResult *result, const Edit *edit)
{
    return edit->start < result->edited_up_to &&
           vec_any(fix, &result->fixes, vec_any(other, &(*fix)->edits, edits_overlap(edit, other)));
}

Finding *result_fix(FileResult *result, Fix fix, RuleId rule, const char *message)
{
    if (policy_is_off(result->policy, rule) ||
        vec_any(edit, &fix.edits, touches_earlier_fix(result, edit))) {
        return NULL;
    }

    vec_each (edit, &fix.edits) {
        result->edited_up_to = MAX(result->edited_up_to, edit->end);
    }
    fix.file = result->file;
    fix.edits = edits_copy(result->arena, &fix.edits);
    Finding *finding = result_report(result, fix.offset, SEVERITY_FIX, &(Hazard){rule, message});
    finding->remedy = NULL;
    finding->fix = arena_copy(result->arena, &fix, sizeof(fix));
    vec_push(result->job, &result->fixes, finding->fix);
    return finding;
}

void result_reversal(FileResult *result, uint32_t offset, EditList edits, const char *message)
{
    Fix fix = {FIX_REPLACE, .offset = offset, .edits = edits};
    Finding *finding = result_fix(result, fix, RULE_IMPORT_TO_INCLUDE, message);
    if (finding) {
        finding->converts_include = true;
    }
}
