// Turns the ledger into findings and changed files, one selected file at a time.
#include "rules/form/guard.h"
#include "rules/stages/sheet.h"
#include "rules/stages/stages.h"

static int compare_findings(const void *left_item, const void *right_item)
{
    const Finding *left = left_item;
    const Finding *right = right_item;
    const unsigned orders[][2] = {{left->place.line, right->place.line},
                                  {left->place.column, right->place.column},
                                  {left->rule, right->rule},
                                  {left->severity, right->severity}};
    for (size_t index = 0; index < COUNT_OF(orders); index++) {
        if (orders[index][0] != orders[index][1]) {
            return ORDER_OF(orders[index][0], orders[index][1]);
        }
    }
    return 0;
}

// A repair that some source would not agree with is no repair.
static void add_fix(Sheet *sheet, const Report *report)
{
    if (report->supporters >= sheet->record->form_readings) {
        sheet_fix(sheet, report->offset, report->rule, report->ruling.hazard->message,
                  &report->edits);
        return;
    }
    sheet_report(
        sheet, report->offset, SEVERITY_ERROR,
        &(Hazard){
            report->rule,
            "the macros in this line differ from source to source, so no one repair suits all",
            "Write the line out by hand, under an #if for each form."});
}

static int compare_reports(const void *left, const void *right)
{
    return ORDER_OF((*(Report *const *)left)->offset, (*(Report *const *)right)->offset);
}

static void add_reports(Sheet *sheet)
{
    const Outline *outline = &sheet->file->outline;
    if (outline->fault) {
        sheet_report(sheet, outline->fault_offset, SEVERITY_ERROR,
                     &(Hazard){RULE_MALFORMED_FILE, outline->fault});
    }

    vec_sort(&sheet->record->reports, compare_reports);
    vec_each (each, &sheet->record->reports) {
        const Report *report = *each;
        if (report->severity != SEVERITY_FIX) {
            Finding *finding =
                sheet_report(sheet, report->offset, report->severity, report->ruling.hazard);
            finding->header = report->header ? report->header->name : NULL;
        } else if (!sheet->record->is_malformed) {
            add_fix(sheet, report);
        }
    }
}

static void apply_edits(Sheet *sheet)
{
    const File *file = sheet->file;
    Text edited;
    if (sheet->edits.count > 0 &&
        edits_apply(&edited, &sheet->worker->job, file->decoded, &sheet->edits)) {
        Text after = encoding_encode(&sheet->worker->job, edited, file->encoding);
        after.data = string_copy(&sheet->worker->arena, after);
        sheet->change = (Change){file->path, file->name, file->bytes, after};
    }
}

static void draw_up(Analysis *analysis, Worker *worker, size_t index, void *context)
{
    Sheet *sheet = &((Sheet *)context)[index];
    FileRecord *record = ledger_named(analysis, worker, analysis->input.selected->items[index]);
    if (!record || record->is_excluded) {
        return;
    }

    File *file = record->file;
    *sheet = (Sheet){.analysis = analysis, .worker = worker, .record = record, .file = file};
    add_reports(sheet);
    vec_each (import, &record->imports) {
        const Action *action = (*import)->action;
        sheet->imports += action->kind == ACTION_IMPORT_HEADER &&
                          !import_is_guarded(&worker->job, file, action->offset);
    }
    bool is_understood = !file->outline.fault && !record->is_malformed;
    if (is_understood && analysis->input.policy->reverses) {
        sheet_add_reversals(sheet);
    } else if (is_understood) {
        sheet_add_includes(sheet);
        sheet_add_departures(sheet);
    }
    apply_edits(sheet);
    vec_sort(&sheet->findings, compare_findings);
    vec_copy(&worker->arena, &sheet->findings, &sheet->findings);
}

static const char *warning_for(Arena *arena, const Toolchain *toolchain)
{
    if (toolchain->family == COMPILER_NONE || toolchain_copes(toolchain) ||
        !toolchain_has_modules(toolchain)) {
        return NULL;
    }
    return string_format(arena,
                         "%s cannot build header units of the standard library; with it, "
                         "`humigrate cc` reads imports as "
                         "includes, and the build is no faster",
                         toolchain_name(arena, toolchain));
}

// Once a run for each thing that there is to say.
static void add_toolchain_findings(Outcome *outcome, Analysis *analysis, Arena *arena,
                                   bool converts)
{
    Map said = {0};
    for (size_t job = 0; job < analysis->job_count; job++) {
        const Toolchain *toolchain =
            analysis->jobs[job].setup ? analysis->jobs[job].setup->toolchain : NULL;
        if (!toolchain || !map_add(&said, arena, POINTER_KEY(toolchain))) {
            continue;
        }

        const char *const notices[][2] = {
            {toolchain->notice, rule_of(RULE_TOOLCHAIN)->remedy},
            {converts ? warning_for(arena, toolchain) : NULL,
             "Build with Clang 19 or later to gain from the migration."},
        };
        for (size_t index = 0; index < COUNT_OF(notices); index++) {
            if (notices[index][0] && map_add(&said, arena, text_of(notices[index][0]))) {
                Severity severity =
                    policy_severity(analysis->input.policy, RULE_TOOLCHAIN, SEVERITY_WARNING);
                outcome_add_finding(outcome, arena,
                                    &(Finding){RULE_TOOLCHAIN, severity,
                                               .message = notices[index][0],
                                               .remedy = notices[index][1]});
            }
        }
    }
}

Outcome analysis_outcome(Analysis *analysis)
{
    // The findings take the units' place in memory.
    engine_forget_units(analysis->input.engine);
    size_t count = analysis->input.selected->count;
    Sheet *sheets = arena_array(&analysis->arena, Sheet, count);
    analysis_for_each(analysis, "writing up", count, draw_up, sheets);

    Arena *arena = &analysis->input.engine->workers[0].arena;
    Outcome outcome = {0};
    size_t total = 0;
    bool converts = false;
    for (size_t index = 0; index < count; index++) {
        total += sheets[index].findings.count;
        converts |= sheets[index].change.path && !analysis->input.policy->reverses;
    }
    add_toolchain_findings(&outcome, analysis, arena, converts);
    vec_reserve(arena, &outcome.findings, outcome.findings.count + total);
    for (size_t index = 0; index < count; index++) {
        const Sheet *sheet = &sheets[index];
        if (sheet->file) {
            outcome.totals.files++;
            vec_push(arena, &outcome.files, (FileProgress){sheet->file->name, sheet->imports});
        }
        if (sheet->file && sheet->record->contagion.hazard) {
            vec_push(arena, &outcome.textual_headers, sheet->file->name);
        }
        vec_each (finding, &sheet->findings) {
            outcome_add_finding(&outcome, arena, finding);
        }
        if (sheet->change.path) {
            vec_push(arena, &outcome.changes, sheet->change);
        }
    }
    return outcome;
}
