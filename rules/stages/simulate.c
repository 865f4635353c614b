// Preprocesses a source, and the units that it imports, as the plan would leave them.
#include "rewrite/toolchain/standard_library.h"
#include "rules/include_checks/macro_lost.h"
#include "rules/module_import/module_import.h"
#include "rules/stages/stages.h"
#include "rules/state/history.h"

// The topics under which histories and units remember a simulation.
static const char SOURCE_TOPIC[] = "source";
static const char UNIT_TOPIC[] = "unit";

typedef struct {
    Site site;
    const Hazard *hazard;
    bool is_everywhere; // it keeps every include of the header, whatever its rule
} SimulatedHazard;

// One simulation of a source or of a header unit. Its lists last for the worker's job. A later
// analysis can take its results again, if that has the same files and plans the same for them.
typedef struct {
    const Task *task;
    HistoryKey key;
    FileList inputs;
    AddedImportList *added_imports;
    VEC(SimulatedHazard) hazards;
    FileList watched; // the files whose part in the plan it depends on
    FileList units;   // the headers whose units need a run of their own
} SimulationRun;

static SimulationRun simulation_start(const Task *task, const void *topic, const Found *file,
                                      const Setup *setup)
{
    // Any other kind of analysis adds more to the state than the hazards that a run remembers.
    const AnalysisInput *input = &task->analysis->input;
    bool is_plain = policy_only_converts(input->policy) && !input->policy->rewrites_headers;
    SharedMap *histories = is_plain ? input->histories : NULL;
    const Plan *plan = task->analysis->simulation.plan;
    return (SimulationRun){task, {histories, topic, file, setup, input->policy, plan}};
}

// Notes a hazard in the run, and in the state of the analysis.
static void simulation_note(SimulationRun *run, SimulatedHazard found)
{
    vec_push(&run->task->worker->job, &run->hazards, found);
    if (found.is_everywhere) {
        state_spread(run->task, &found.site, found.hazard);
    } else {
        state_keep(run->task, &found.site, found.hazard);
    }
}

// Takes over the results of an earlier run, and notes its hazards again. Returns false if no
// earlier run holds.
static bool simulation_repeat(SimulationRun *run)
{
    const SimulationRun *earlier = history_recall(run->task->worker, &run->key);
    if (earlier) {
        run->watched = earlier->watched;
        run->units = earlier->units;
        vec_each (found, &earlier->hazards) {
            simulation_note(run, *found);
        }
    }
    return earlier != NULL;
}

static void add_included_files(SimulationRun *run, const Translation *translation)
{
    vec_append_each(&run->task->worker->job, &run->inputs, inclusion, &translation->inclusions,
                    inclusion->file);
}

// Adds the project files of a translation, and of the units that it imports, to the run's inputs.
static void simulation_depend_on(SimulationRun *run, const Translation *translation)
{
    // A unit has no list of files, and a file that is only tested for has no inclusion.
    vec_append(&run->task->worker->job, &run->inputs, &translation->files);
    add_included_files(run, translation);
    vec_each (unit, &translation->imported) {
        add_included_files(run, &(*unit)->translation);
    }
}

// Reads the run's file, and depends on the result.
static const Translation *simulation_translate(SimulationRun *run, ReadingMode mode)
{
    const Translation *result = task_translate(run->task, run->key.source, run->key.setup, mode);
    if (run->key.histories) {
        simulation_depend_on(run, result);
    }
    return result;
}

static void simulation_remember(const SimulationRun *run)
{
    if (!run->key.histories) {
        return;
    }

    Arena *arena = &run->task->worker->arena;
    SimulationRun *kept = arena_new(arena, SimulationRun);
    vec_copy(arena, &kept->watched, &run->watched);
    vec_copy(arena, &kept->units, &run->units);
    vec_copy(arena, &kept->hazards, &run->hazards);
    vec_each (found, &kept->hazards) {
        found->hazard = hazard_copy(arena, found->hazard);
    }
    history_add(run->task->worker, &run->key, &run->inputs, kept);
}

// Whether the file has lost a fix in this round, or is no longer imported.
static bool has_changed(const Simulation *simulation, const File *file)
{
    const FilePlan *before = plan_for(simulation->previous, file);
    const FilePlan *now = plan_for(simulation->plan, file);
    return before->fixes.count != now->fixes.count || (before->is_imported && !now->is_imported);
}

// What the includes that stay, and the forced ones, leave as text in a source.
typedef struct {
    bool has_project_file; // some text is not the standard library's
    bool precedes_import;  // some text comes before an import, or is an included source
} RemainingText;

static RemainingText remaining_text(const Plan *plan, const SourceJob *job)
{
    bool has_text =
        job->setup->forced_includes.count > job->setup->toolchain->implied_includes.count;
    RemainingText text = {.has_project_file = has_text};
    vec_each (record, &job->rewritable) {
        for (size_t index = 0; index < (*record)->file->outline.directives.count; index++) {
            const File *header = (*record)->includes[index].header;
            const Action *action = (*record)->includes[index].action;
            if (header && plan_import_at(plan, (*record)->file, action->offset)) {
                text.precedes_import |= has_text;
            } else if (header) {
                has_text = true;
                text.has_project_file = text.has_project_file || header->in_tree ||
                                        !library_is_standard(symbol_text(action->header.name));
            }
        }
    }
    return text;
}

typedef void CompilerCheck(BlameList *blames, RuleContext *written, const Translation *planned);

static CompilerCheck *const COMPILER_CHECKS[] = {
    check_premature_imports, check_once_files,
    check_once_files_again,  check_two_copies,
    check_merging,           check_late_overloads,
    check_unnamed_members,   check_imports_after_pragmas,
};

// Looks for the compilers' shortcomings. Keeping an include for one check can cure the next, so
// they take their turns in separate rounds. Only Clang can overrule them.
static BlameList check_compilers(const Task *task, RuleContext *written, const Translation *planned,
                                 bool may_be_premature)
{
    bool is_clang = planned->setup->toolchain->family == &FAMILY_CLANG;
    BlameList blames = {0};
    size_t first = may_be_premature ? 0 : 1;
    for (size_t index = first; blames.count == 0 && index < COUNT_OF(COMPILER_CHECKS); index++) {
        COMPILER_CHECKS[index](&blames, written, planned);
        vec_keep(blame, &blames,
                 !(is_clang && state_doubt(task, written, blame->site, blame->hazard)));
    }
    return blames;
}

// Returns whether no include had to be taken back for its macros or its place.
static bool simulate(SimulationRun *run, const Translation *written, const Translation *planned,
                     bool may_be_premature)
{
    const Task *task = run->task;
    RuleContext context = task_rule_context(task, written);
    Blame blame = check_macro_flow(&context.reference, planned, SUSPECT_CONVERSION);
    if (!blame.site && planned->declaration) {
        blame = check_fragment_needs(&context, planned);
    }

    // From here on names are looked up with every header textual, to find those behind imports.
    if (written->has_header_imports) {
        context = task_rule_context(task, simulation_translate(run, MODE_TEXTUAL));
    }
    BlameList blames = blame.site ? (BlameList){&blame, 1, 1}
                                  : check_compilers(task, &context, planned, may_be_premature);
    vec_each (each, &blames) {
        simulation_note(run, (SimulatedHazard){*each->site, each->hazard});
    }

    if (context.policy->rewrites_headers) {
        satisfy_hidden_dependencies(run->added_imports, task, &context, planned);
    }
    return blames.count == 0;
}

// Reads the source with every include of an imported header as an import, as a compiler that has
// the unit at hand may. Where that changes a macro, the header is imported nowhere.
static void simulate_translated(SimulationRun *run, const Translation *written)
{
    const Policy *policy = run->key.policy;
    if (policy->is_per_source) {
        return;
    }

    Reference reference = {written, &run->task->worker->job, policy->mended};
    ReadingMode mode = {.plan = run->key.plan, .translates_includes = true};
    const Translation *translated = simulation_translate(run, mode);
    Blame blame = check_macro_flow(&reference, translated, SUSPECT_CONVERSION);
    if (blame.site) {
        simulation_note(run, (SimulatedHazard){*blame.site, blame.hazard, .is_everywhere = true});
    }
}

static uint64_t add_plan_state(uint64_t state, const Plan *plan, const Translation *translation)
{
    vec_each (inclusion, &translation->inclusions) {
        const FilePlan *of_file = plan_for(plan, inclusion->file);
        state = hash_combine(state + 1, (2 * of_file->fixes.count) + of_file->is_imported);
    }
    return state;
}

// Simulates a unit once for each state of the plan in its files, and for whichever source comes to
// it first. Its rank is therefore no source's. The result is complete when the round ends.
static const AddedImportList *simulate_unit(Task task, const Unit *unit)
{
    Simulation *simulation = &task.analysis->simulation;
    const Translation *planned = &unit->translation;
    uint64_t state = add_plan_state(0, simulation->plan, planned);
    vec_each (inner, &planned->imported) {
        state = add_plan_state(state, simulation->plan, &(*inner)->translation);
    }
    const uint64_t key[] = {(uintptr_t)unit->file, (uintptr_t)planned->setup, state};
    AddedImportList *known = shared_map_get(&simulation->units, KEY_OF(key));
    if (known) {
        return known;
    }
    AddedImportList *imports = arena_new(&task.worker->arena, AddedImportList);
    known = shared_map_add(&simulation->units, &task.worker->arena, KEY_OF(key), imports);
    if (known != imports) {
        return known;
    }

    task_take_job(&task, 0);
    const Found *found = search_source(task.worker, unit->file->path);
    SimulationRun run = simulation_start(&task, UNIT_TOPIC, found, planned->setup);
    run.added_imports = imports;
    const Translation *written =
        &unit_for(task.worker, found, planned->setup, MODE_WRITTEN)->translation;
    simulation_depend_on(&run, written);
    bool has_plan = simulation->plan->changes_headers && planned->imported.count > 0;
    if ((!has_plan || simulate(&run, written, planned, true)) && written->is_order_sensitive) {
        simulate_translated(&run, written);
    }
    simulation_remember(&run);
    return imports;
}

static void simulate_units(SimulationRun *run, SourceJob *job, const Translation *planned)
{
    Worker *worker = run->task->worker;
    bool changes_headers = run->key.plan->changes_headers;
    vec_each (each, &planned->imported) {
        const Unit *unit = *each;
        bool is_sensitive = unit->translation.is_order_sensitive;
        if (!unit->file->in_tree) {
            continue;
        }
        if (!changes_headers && is_sensitive) {
            vec_push(&worker->job, &run->units, unit->file);
        } else if (changes_headers && (is_sensitive || unit->translation.imported.count > 0)) {
            // Such a unit, and so its memo, lasts for one round.
            const AddedImportList *imports = unit_recall(worker, unit, UNIT_TOPIC);
            if (!imports) {
                imports = unit_remember(worker, unit, UNIT_TOPIC, simulate_unit(*run->task, unit));
            }
            vec_push(&worker->arena, &job->added_imports, imports);
        }
    }
}

// Whether this round could find anything in the source. A large one can take dozens of rounds to
// settle, and the others must not be read in each.
static bool is_due(const Simulation *simulation, const SourceJob *job)
{
    if (job->watched.count > 0) {
        return vec_any(file, &job->watched, has_changed(simulation, *file));
    }
    if (simulation->plan->changes_headers) {
        return true;
    }

    RemainingText text = remaining_text(simulation->plan, job);
    if (job->traits.needs_compiler_checks || job->traits.has_premature_uses || job->drops_library ||
        text.precedes_import) {
        return true;
    }
    bool is_at_risk =
        job->traits.needs_simulation || (job->traits.has_once_files && text.has_project_file);
    return is_at_risk &&
           (text.has_project_file || job->imports_headers ||
            vec_any(record, &job->rewritable, has_changed(simulation, (*record)->file)));
}

static void watch_planned_files(SimulationRun *run, Map *listed, const Translation *translation)
{
    Arena *arena = &run->task->worker->job;
    vec_each (inclusion, &translation->inclusions) {
        const FilePlan *of_file = plan_for(run->key.plan, inclusion->file);
        if ((of_file->is_imported || of_file->fixes.count > 0) &&
            map_add(listed, arena, POINTER_KEY(inclusion->file))) {
            vec_push(arena, &run->watched, inclusion->file);
        }
    }
}

// Notes the files on which this simulation has depended. Later rounds only take imports back, so
// they depend on no file that neither has one nor is imported now.
static void watch(SimulationRun *run, const SourceJob *job, const Translation *written,
                  const Translation *planned)
{
    Map listed = {0};
    vec_append_each(&run->task->worker->job, &run->watched, record, &job->rewritable,
                    (*record)->file);
    bool changes_headers = run->key.plan->changes_headers;
    if (job->traits.needs_simulation || changes_headers) {
        watch_planned_files(run, &listed, written);
    }
    vec_each (unit, &planned->imported) {
        if ((*unit)->translation.is_order_sensitive || changes_headers) {
            watch_planned_files(run, &listed, &(*unit)->translation);
        }
    }
}

// Each job has chosen the lines that go for itself, and together they may leave one without its
// import or a macro short. Returns whether all is well.
static bool check_drops(const Task *task, const SourceJob *job, const Translation *written,
                        const Translation *planned)
{
    const Plan *plan = planned->mode.plan;
    if (!vec_any(fix, &plan_for(plan, written->main_file)->fixes, (*fix)->kind == FIX_DROP)) {
        return true;
    }

    Reference reference = {written, &task->worker->job};
    Difference difference = compare_readings(&reference, planned, 0, NO_STEP);
    Hazard *hazard = NULL;
    if (job->import_line && !plan_drop_at(plan, written->main_file, job->import_line->offset)) {
        hazard = hazard_new(reference.arena, RULE_LIBRARY_CLASH,
                            "the configurations do not agree on a place for the import");
    } else if (difference.kind == DIFFERENCE_READ && !macro_is_from_project(difference.expected) &&
               !macro_is_from_project(difference.actual)) {
        hazard = hazard_new(reference.arena, RULE_LIBRARY_CLASH,
                            "with the module and the other imports, %s would read another %s",
                            difference.file->name, difference.name->name);
    } else {
        return true;
    }
    hazard_set_remedy(hazard, "Keep the includes.");
    keep_replaceable_lines(task, state_file(task, written->main_file), hazard);
    return false;
}

static void run_source(SimulationRun *run, SourceJob *job)
{
    const Plan *plan = run->key.plan;
    Arena *arena = &run->task->worker->arena;
    run->added_imports = arena_new(arena, AddedImportList);
    job->added_imports.count = 0;
    vec_push(arena, &job->added_imports, run->added_imports);

    const Translation *written = simulation_translate(run, MODE_WRITTEN);
    const Translation *planned = simulation_translate(run, (ReadingMode){.plan = plan});
    if ((!job->drops_library || check_drops(run->task, job, written, planned)) &&
        simulate(run, written, planned, job->traits.has_premature_uses) &&
        job->traits.needs_simulation && remaining_text(plan, job).has_project_file) {
        simulate_translated(run, written);
    }
    simulate_units(run, job, planned);
    watch(run, job, written, planned);
    simulation_remember(run);
}

void simulate_source(Task *task)
{
    SourceJob *job = task_take_job(task, task->index);
    if (!job->setup || !toolchain_has_modules(job->setup->toolchain) ||
        !is_due(&task->analysis->simulation, job)) {
        return;
    }

    SimulationRun run = simulation_start(task, SOURCE_TOPIC, job->source, job->setup);
    if (!simulation_repeat(&run)) {
        run_source(&run, job);
    }
    job->watched.count = 0;
    vec_append(&task->worker->arena, &job->watched, &run.watched);

    // While no header changes, a unit is the same in every plan. Its hazards have no source's rank.
    task_take_job(task, 0);
    vec_each (header, &run.units) {
        const Found *found = search_source(task->worker, (*header)->path);
        SimulationRun of_unit = simulation_start(task, UNIT_TOPIC, found, job->setup);
        if (!simulation_repeat(&of_unit)) {
            simulate_unit(*task, unit_for(task->worker, found, job->setup, MODE_WRITTEN));
        }
    }
}
