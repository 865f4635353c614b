// A hazard names only the first thing that a header lacks. Here the source in which it was found is
// read again for all of them, so that a few rounds do for a whole project.
#include "repair/requests.h"

#include "rules/dependency/dependency.h"
#include "rules/stages/stages.h"

enum { MOST_SUPPLIERS = 5 };

// The headers to examine in one job's source, and what they ask for.
typedef struct {
    FileList headers;
    RepairRequestList requests;
} JobRequests;

typedef struct {
    const Task *task;
    RepairRequestList *requests;
    RuleContext *context;
    Map suppliers;    // a lack to its SupplierList
    const Unit *unit; // of the header that is being examined
} Examination;

static bool may_edit(const Task *task, const File *file)
{
    const FileRecord *record = state_find_file(task->analysis, file);
    return record && record->is_selected && !record->is_unrepairable && !record->is_malformed &&
           file->kind == FILE_HEADER && !file->outline.fault;
}

static void ask_for_guard(const Task *task, RepairRequestList *requests, RepairRequest request)
{
    if (may_edit(task, request.file)) {
        vec_push(&task->worker->arena, requests, request);
    }
}

static SupplierList recall_suppliers(Examination *examination, const MissingName *lack)
{
    Arena *arena = &examination->task->worker->arena;
    const void *key[] = {lack->user, lack->home, lack->home->in_tree ? NULL : lack->name};
    SupplierList *suppliers = map_value(&examination->suppliers, examination->context->arena,
                                        KEY_OF(key), sizeof(SupplierList));
    if (!suppliers->items) {
        SupplierList found = suppliers_of(examination->context, lack, MOST_SUPPLIERS);
        vec_copy(arena, suppliers, &found);
        vec_each (supplier, suppliers) {
            supplier->spelled = string_clone(arena, supplier->spelled);
        }
    }
    return *suppliers;
}

// The request for the file at an inclusion of the unit, or else for the first file around it that
// can have the include; or NULL.
static const RepairRequest *include_request(Examination *examination, MissingName lack,
                                            const Inclusion *inclusion)
{
    const RepairRequest *outer = NULL;
    if (inclusion->parent != NO_INCLUSION) {
        const Inclusion *parent =
            &examination->unit->translation.inclusions.items[inclusion->parent];
        MissingName lifted = lack;
        lifted.user = parent->file;
        lifted.offset = inclusion->offset;
        lifted.is_skipped = false;
        outer = include_request(examination, lifted, parent);
    }

    RepairRequest request = {REQUEST_INCLUDE, lack.user,       examination->unit->file, lack.name,
                             lack.offset,     lack.is_skipped, .outer = outer};
    if (may_edit(examination->task, lack.user)) {
        request.suppliers = recall_suppliers(examination, &lack);
    }
    return request.suppliers.count > 0
               ? arena_copy(&examination->task->worker->arena, &request, sizeof(request))
               : outer;
}

static void ask_for_include(Examination *examination, const MissingName *lack)
{
    const Inclusion *inclusion =
        vec_find(each, &examination->unit->translation.inclusions, each->file == lack->user);
    const RepairRequest *request =
        inclusion ? include_request(examination, *lack, inclusion) : NULL;
    if (request) {
        vec_push(&examination->task->worker->arena, examination->requests, *request);
    }
}

// Returns whether the header lacks any macro. If so, what the scan says of its names is unreliable.
static bool ask_for_macros(Examination *examination)
{
    RuleContext *context = examination->context;
    const Unit *unit = examination->unit;
    DifferenceList differences = {0};
    int32_t inclusion = reference_inclusion(&context->reference, unit->file);
    context->reference.log = &differences;
    compare_readings(&context->reference, &unit->translation, inclusion,
                     context->textual->inclusions.items[inclusion].end_step);
    context->reference.log = NULL;

    bool lacks_any = false;
    vec_each (difference, &differences) {
        MissingName lack;
        lacks_any |= difference->kind == DIFFERENCE_READ;
        if (is_read_again(context, difference)) {
            ask_for_guard(examination->task, examination->requests,
                          (RepairRequest){REQUEST_GUARD, difference->file, unit->file});
        } else if (missing_macro_of(&lack, context, difference)) {
            ask_for_include(examination, &lack);
        }
    }
    return lacks_any;
}

static void examine_header(Examination *examination, File *header)
{
    RuleContext *context = examination->context;
    examination->unit = unit_for(context->worker, search_source(context->worker, header->path),
                                 context->textual->setup, MODE_TEXTUAL);
    if (!examination->unit->translation.is_guarded) {
        ask_for_guard(examination->task, examination->requests,
                      (RepairRequest){REQUEST_GUARD, header, header});
    }
    if (ask_for_macros(examination)) {
        return;
    }

    vec_each_of (dependency, find_certain_dependencies(context, examination->unit)) {
        MissingName lack;
        if (missing_name_of(&lack, dependency)) {
            ask_for_include(examination, &lack);
        }
    }
}

static void examine_source(Task *task)
{
    JobRequests *own = &((JobRequests *)task->context)[task->index];
    const SourceJob *job = task_take_job(task, task->index);
    if (own->headers.count == 0 || !job->setup) {
        return;
    }

    RuleContext context = task_rule_context(task, job_translate(task, job, MODE_TEXTUAL));
    Examination examination = {task, &own->requests, &context};
    vec_each (header, &own->headers) {
        if (reference_inclusion(&context.reference, *header) != NO_INCLUSION) {
            examine_header(&examination, *header);
        }
    }
}

typedef struct {
    Task task;
    JobRequests *jobs;
    const Map *given_up;
    Map asked; // the set of headers with causes; one source is enough for each
    RepairRequestList requests;
} RequestSearch;

// If a repair could free the include, has its header examined in the source that has kept it.
static void note_include(RequestSearch *search, const FileRecord *record,
                         const IncludeRecord *include)
{
    Analysis *analysis = search->task.analysis;
    File *header = include->header;
    const RankedHazard *ranked = header ? state_ranked_hazard(analysis, record, include) : NULL;
    const Hazard *hazard = ranked ? ranked->hazard : NULL;
    if (!hazard || !hazard->cause.name || hazard->is_permanent || ranked->rank == 0 ||
        rule_of(hazard->rule)->obstacle != OBSTACLE_BLOCKER ||
        (analysis->simulation.round > 0 && ranked->rank <= analysis->job_count) ||
        map_get(search->given_up, text_of(header->name))) {
        return;
    }

    Arena *arena = &analysis->arena;
    const char *key =
        string_format(arena, "%s %s", header->name, cause_label(arena, &hazard->cause));
    if (!map_add(&search->asked, arena, text_of(key))) {
        return;
    }
    FileList *headers = &search->jobs[(ranked->rank - 1) % analysis->job_count].headers;
    if (hazard->needs_macro_guard) {
        ask_for_guard(&search->task, &search->requests,
                      (RepairRequest){REQUEST_MACRO_GUARD, hazard->cause.file, header});
    } else if (header->in_tree && header->kind == FILE_HEADER && !vec_contains(headers, header)) {
        vec_push(arena, headers, header);
    }
}

RepairRequestList analysis_requests(Analysis *analysis, const Map *given_up)
{
    JobRequests *jobs = arena_array(&analysis->arena, JobRequests, analysis->job_count + 1);
    RequestSearch search = {analysis_task(analysis), jobs, given_up};
    vec_each (name, analysis->input.selected) {
        const FileRecord *record = state_file_named(&search.task, *name);
        size_t count = record && record->is_selected ? record->file->outline.directives.count : 0;
        for (size_t index = 0; index < count; index++) {
            note_include(&search, record, &record->includes[index]);
        }
    }
    worker_end_job(search.task.worker);

    analysis_for_each(analysis, "looking for repairs", analysis->job_count, examine_source, jobs);
    for (size_t job = 0; job < analysis->job_count; job++) {
        vec_append(&search.task.worker->arena, &search.requests, &jobs[job].requests);
    }
    return search.requests;
}
