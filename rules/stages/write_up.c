// Turns the state of the analysis into findings, fixes and changed files, one selected file at a
// time.
#include "rules/fixes/result.h"
#include "rules/import_form/guarded_import.h"

static const char MSVC_REMEDY[] =
    "Build through humigrate.cmake, or convert with --guard. To judge the code under _WIN32, name "
    "a database for MinGW with -p.";

static int compare_findings(const void *left_item, const void *right_item)
{
    const Finding *left = left_item;
    const Finding *right = right_item;
    int order = ORDER_OF(left->place.offset, right->place.offset);
    order = order != 0 ? order : ORDER_OF(left->rule, right->rule);
    return order != 0 ? order : ORDER_OF(left->severity, right->severity);
}

// Drafts a repair of form, or an error if some source would not agree with it.
static void draft_repair(FileResult *result, const Diagnostic *repair)
{
    const Hazard *hazard = repair->ranked.hazard;
    if (repair->supporters >= result->record->form_checks) {
        Fix fix = {FIX_REPLACE, .offset = repair->offset, .edits = repair->edits};
        result_fix(result, fix, hazard->rule, hazard->message);
    } else {
        Hazard error = {
            hazard->rule,
            "the macros in this line differ from source to source, so no one repair suits all",
            "Write the line out by hand, under an #if for each form."};
        result_report(result, repair->offset, SEVERITY_ERROR, &error);
    }
}

static int compare_diagnostics(const void *left, const void *right)
{
    return ORDER_OF((*(Diagnostic *const *)left)->offset, (*(Diagnostic *const *)right)->offset);
}

// A fault is no error in a file that only C reads, because that is never rewritten. With --headers
// it is a warning, because the file's includes are unknown.
static Severity severity_of_malformed(const FileResult *result)
{
    const FileRecord *record = result->record;
    bool is_plainly_cxx = result->file->kind != FILE_C && result->file->kind != FILE_FRAGMENT;
    if (record->is_reached_from_cxx || (is_plainly_cxx && !record->is_reached)) {
        return SEVERITY_ERROR;
    }
    return result->policy->rewrites_headers ? SEVERITY_WARNING : SEVERITY_NOTE;
}

static void add_diagnostics(FileResult *result, FileRecord *record)
{
    const Outline *outline = &result->file->outline;
    if (outline->fault) {
        result_report(result, outline->fault_offset, severity_of_malformed(result),
                      &(Hazard){RULE_MALFORMED_FILE, outline->fault});
    }

    vec_sort(&record->diagnostics, compare_diagnostics);
    vec_each (each, &record->diagnostics) {
        const Diagnostic *diagnostic = *each;
        if (diagnostic->severity != SEVERITY_FIX) {
            Finding *finding = result_report(result, diagnostic->offset, diagnostic->severity,
                                             diagnostic->ranked.hazard);
            finding->header = diagnostic->header ? diagnostic->header->name : NULL;
        } else if (!record->is_malformed) {
            draft_repair(result, diagnostic);
        }
    }
}

static void write_up_file(Task *task)
{
    const Analysis *analysis = task->analysis;
    Worker *worker = task->worker;
    FileRecord *record = state_file_named(task, analysis->input.selected->items[task->index]);
    if (!record || (record->is_excluded && !record->has_generated_mark)) {
        return;
    }

    File *file = record->file;
    const AddedImportList *added = map_get(&analysis->simulation.added_imports, POINTER_KEY(file));
    FileResult *result = &((FileResult *)task->context)[task->index];
    const Policy *policy = analysis->input.policy;
    *result = (FileResult){analysis, policy, worker, record, file, &worker->arena, &worker->job};
    result->added_imports = added ? *added : (AddedImportList){0};
    if (!record->has_generated_mark) {
        add_diagnostics(result, record);
    }
    vec_each (import, &record->imports) {
        const Action *action = (*import)->action;
        result->imports += action->kind == ACTION_IMPORT_HEADER &&
                           !is_in_import_guard(&worker->job, file, action->offset, policy->guard);
    }
    result->imports += record->imports_module && !module_guard_of(policy, file);

    bool is_understood = !file->outline.fault && !record->is_malformed;
    if (record->has_generated_mark) {
        if (is_understood && !policy->reverses) {
            draft_includes(result);
        }
    } else if (is_understood && policy->reverses) {
        draft_reversals(result);
        if (!policy->keeps_modules) {
            draft_library_reversals(result);
        }
    } else if (is_understood) {
        draft_insertions(result);
        draft_library(result);
        draft_includes(result);
        draft_guards(result);
        draft_moves(result);
    }
    result->change = render_file(&worker->arena, &worker->job, &result->fixes);
    vec_sort(&result->findings, compare_findings);
    vec_copy(&worker->arena, &result->findings, &result->findings);
}

static const char *warning_for(Arena *arena, const Toolchain *toolchain)
{
    if (!toolchain->program || toolchain->is_msvc || toolchain_builds_library_units(toolchain) ||
        !toolchain_has_modules(toolchain)) {
        return NULL;
    }
    return string_format(
        arena,
        "%s cannot build header units of the standard library; with it, "
        "`humigrate cc` reads imports as includes, and cannot check that they build as units",
        toolchain_name(arena, toolchain));
}

// Warns of the compilers, once a run for each thing that there is to say.
static void add_toolchain_findings(Outcome *outcome, Analysis *analysis, Arena *arena,
                                   bool converts)
{
    Severity severity = policy_severity(analysis->input.policy, RULE_TOOLCHAIN, SEVERITY_WARNING);
    Map said = {0};
    for (size_t job = 0; job < analysis->job_count; job++) {
        const Setup *setup = analysis->jobs[job].setup;
        if (!setup || !map_add(&said, arena, POINTER_KEY(setup->toolchain))) {
            continue;
        }

        const Finding findings[] = {
            {RULE_TOOLCHAIN, severity, .message = setup->toolchain->notice,
             .remedy = setup->toolchain->is_msvc ? MSVC_REMEDY : rule_of(RULE_TOOLCHAIN)->remedy},
            {RULE_TOOLCHAIN, severity,
             .message = converts ? warning_for(arena, setup->toolchain) : NULL,
             .remedy = "Have CI build with Clang 19 or later too, with HUMIGRATE_UNITS=exact."},
        };
        for (const Finding *each = findings; each < findings + COUNT_OF(findings); each++) {
            if (each->message && map_add(&said, arena, text_of(each->message))) {
                outcome_add_finding(outcome, arena, each);
            }
        }
    }
}

static Indentation find_directive_step(Analysis *analysis)
{
    Task task = analysis_task(analysis);
    FileList files = {0};
    vec_each (name, analysis->input.selected) {
        const FileRecord *record = state_file_named(&task, *name);
        if (record && record->is_selected) {
            vec_push(&task.worker->job, &files, record->file);
        }
    }
    Indentation step = usual_directive_step(&task.worker->job, &files);
    worker_end_job(task.worker);
    return step;
}

Outcome analysis_outcome(Analysis *analysis)
{
    // The findings take the units' place in memory, unless another analysis is to follow.
    if (!analysis->input.histories) {
        engine_forget_units(analysis->input.engine);
    }
    if (analysis->input.policy->guard) {
        analysis->directive_step = find_directive_step(analysis);
    }
    size_t count = analysis->input.selected->count;
    FileResult *results = arena_array(&analysis->arena, FileResult, count);
    analysis_for_each(analysis, "writing up", count, write_up_file, results);

    Arena *arena = &analysis->input.engine->workers[0].arena;
    Outcome outcome = {.plan = {arena}};
    size_t total = 0;
    bool converts = false;
    for (size_t index = 0; index < count; index++) {
        total += results[index].findings.count;
        converts |= results[index].change.path && !analysis->input.policy->reverses;
    }
    add_toolchain_findings(&outcome, analysis, arena, converts);
    vec_reserve(arena, &outcome.findings, outcome.findings.count + total);
    for (size_t index = 0; index < count; index++) {
        const FileResult *result = &results[index];
        if (result->file) {
            vec_push(arena, &outcome.files, (FileProgress){result->file->name, result->imports});
        }
        vec_each (finding, &result->findings) {
            outcome_add_finding(&outcome, arena, finding);
        }
        if (result->change.path) {
            vec_push(arena, &outcome.changes, result->change);
        }
    }
    for (size_t index = 0; index < count; index++) {
        link_insertions(&outcome.plan, &results[index]);
    }
    outcome.totals.files = outcome.files.count;
    return outcome;
}
