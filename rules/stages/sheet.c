#include "rules/stages/sheet.h"

Place place_of(Worker *worker, File *file, uint32_t offset)
{
    const LineTable *lines = file_lines(worker, file);
    unsigned line = lines_number(lines, offset);
    uint32_t start = lines->items[line - 1];
    uint32_t end = line < lines->count ? lines->items[line] : (uint32_t)file->text.length;
    while (end > start && newline_length(file->text.data + end - 1) > 0) {
        end--;
    }
    return (Place){file->name, line, offset - start + 1, offset,
                   text_slice(file->decoded, start, end)};
}

Finding *sheet_report(Sheet *sheet, uint32_t offset, Severity severity, const Hazard *hazard)
{
    Arena *arena = &sheet->worker->arena;
    Finding finding = {
        .rule = hazard->rule,
        .severity = policy_severity(sheet->analysis->input.policy, hazard->rule, severity),
        .place = place_of(sheet->worker, sheet->file, offset),
        .message = hazard->message,
        .remedy = hazard->remedy ? hazard->remedy : rule_of(hazard->rule)->remedy,
        .cause = hazard->cause,
    };
    vec_each (remark, &hazard->remarks) {
        vec_push(arena, &finding.related,
                 (Related){place_of(sheet->worker, remark->file, remark->offset), remark->message});
    }
    vec_push(&sheet->worker->job, &sheet->findings, finding);
    return &vec_last(&sheet->findings);
}

static bool touches_earlier_fix(const Sheet *sheet, const EditList *edits)
{
    vec_each (edit, edits) {
        for (size_t index = 0; edit->start < sheet->edited_up_to && index < sheet->edits.count;
             index++) {
            if (edits_overlap(edit, &sheet->edits.items[index])) {
                return true;
            }
        }
    }
    return false;
}

void sheet_add_edits(Sheet *sheet, Finding *finding, const EditList *edits)
{
    Arena *arena = &sheet->worker->arena;
    finding->replacements.items = arena_array(arena, Replacement, edits->count);
    vec_each (edit, edits) {
        Edit kept = {edit->start, edit->end, string_copy(arena, text_of(edit->text))};
        finding->replacements.items[finding->replacements.count++] =
            (Replacement){place_of(sheet->worker, sheet->file, kept.start),
                          place_of(sheet->worker, sheet->file, kept.end), kept.text};
        vec_push(&sheet->worker->job, &sheet->edits, kept);
        sheet->edited_up_to = kept.end > sheet->edited_up_to ? kept.end : sheet->edited_up_to;
    }
}

Finding *sheet_fix(Sheet *sheet, uint32_t offset, RuleId rule, const char *message,
                   const EditList *edits)
{
    if (policy_severity(sheet->analysis->input.policy, rule, SEVERITY_FIX) == SEVERITY_OFF ||
        touches_earlier_fix(sheet, edits)) {
        return NULL;
    }

    Finding *finding =
        sheet_report(sheet, offset, SEVERITY_FIX, &(Hazard){.rule = rule, .message = message});
    finding->is_fix = true;
    finding->remedy = NULL;
    sheet_add_edits(sheet, finding, edits);
    return finding;
}
