// Writes the imports that leave a global module fragment behind the module declaration.
#include "rules/stages/sheet.h"

static int compare_departures(const void *left, const void *right)
{
    return ORDER_OF(((const Departure *)left)->edit.start, ((const Departure *)right)->edit.start);
}

// The repair of form that covers a place, or NULL.
static Edit *repair_at(const Sheet *sheet, uint32_t offset)
{
    vec_each (edit, &sheet->edits) {
        if (edit->start <= offset && offset < edit->end) {
            return edit;
        }
    }
    return NULL;
}

// An import that needs a repair too leaves as that repair, unless it shares its line.
static bool take_along(Sheet *sheet, Edit *departure)
{
    Arena *job = &sheet->worker->job;
    Edit *repair = repair_at(sheet, departure->start);
    if (!repair) {
        return true;
    }

    Text rest = text_slice(sheet->file->text, repair->end,
                           file_line_break(job, sheet->file, repair->end).offset);
    if (line_start(sheet->file->text, repair->start) != repair->start ||
        text_trim(rest).length > 0) {
        return false;
    }
    *departure = *repair;
    *repair = sheet->edits.items[--sheet->edits.count];
    return true;
}

static void add_departure(Sheet *sheet, const ImportRecord *import)
{
    const Action *action = import->action;
    const Hazard *hazard = import->departure.hazard;
    Arena *job = &sheet->worker->job;
    Edit edit = {action->offset, action->end,
                 string_copy(job, text_slice(sheet->file->decoded, action->offset, action->end))};
    if (policy_severity(sheet->analysis->input.policy, RULE_IMPORT_PLACEMENT, SEVERITY_FIX) ==
        SEVERITY_OFF) {
        return;
    }
    if (!hazard && take_along(sheet, &edit)) {
        vec_push(job, &sheet->departures, (Departure){edit, ""});
        sheet_fix(sheet, action->offset, RULE_IMPORT_PLACEMENT,
                  "move this import behind the module declaration", &(EditList){0});
        return;
    }

    Hazard error =
        hazard ? *hazard
               : (Hazard){.message = "it shares its line", .remedy = "Run humigrate again."};
    error.rule = RULE_IMPORT_PLACEMENT;
    error.message = string_format(
        &sheet->worker->arena,
        "an import may not stand in a global module fragment, and this one cannot move: %s",
        error.message);
    sheet_report(sheet, action->offset, SEVERITY_ERROR, &error);
}

// After the declaration's line; or, when a repair ends that line, before what it moves down.
static Edit arrival(Sheet *sheet, const char *lines)
{
    Arena *job = &sheet->worker->job;
    const Action *declaration = sheet->record->declaration;
    Text text = sheet->file->text;
    Text ending = line_ending(text, declaration->offset);
    uint32_t end = file_line_break(job, sheet->file, declaration->end).offset;

    const Edit *repair = repair_at(sheet, declaration->end - 1);
    if (repair && text_trim(text_slice(text, repair->end, end)).length > 0) {
        return (Edit){repair->end, repair->end,
                      string_format(job, "%s%.*s", lines, TEXT_ARGS(ending))};
    }
    return (Edit){end, end, string_format(job, "%.*s%s", TEXT_ARGS(ending), lines)};
}

// The edits of a move belong together, and go with the first finding that moves.
static Finding *first_move(const Sheet *sheet)
{
    vec_each (finding, &sheet->findings) {
        if (finding->is_fix && finding->replacements.count == 0) {
            return finding;
        }
    }
    return NULL;
}

void sheet_add_departures(Sheet *sheet)
{
    vec_each (import, &sheet->record->imports) {
        if ((*import)->is_in_fragment) {
            add_departure(sheet, *import);
        }
    }
    if (sheet->departures.count == 0) {
        return;
    }

    EditList edits = {0};
    vec_sort(&sheet->departures, compare_departures);
    const char *lines =
        plan_departures(&edits, &sheet->worker->job, sheet->file, &sheet->departures);
    vec_push(&sheet->worker->job, &edits, arrival(sheet, lines));
    sheet_add_edits(sheet, first_move(sheet), &edits);
}
