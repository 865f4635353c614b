// The last stage: preprocesses a source, and the units that it imports, as the plan would leave
// them.
#include "rewrite/base/path.h"
#include "rewrite/project/library.h"
#include "rules/include/clang.h"
#include "rules/module/fragment.h"
#include "rules/stages/stages.h"

static bool has_changed(const Analysis *analysis, const RecordList *records)
{
    vec_each (record, records) {
        if ((*record)->changed_in_round == analysis->round) {
            return true;
        }
    }
    return false;
}

// Only an include that stays, or a forced one, can paste a file before an import.
static bool pastes_project_file(const Job *job)
{
    vec_each (record, &job->rewritable) {
        const File *file = (*record)->file;
        for (size_t index = 0; index < file->outline.directives.count; index++) {
            const Verdict *verdict = &(*record)->verdicts[index];
            if (verdict->header && file->states[index].plan == PLAN_INCLUDE &&
                (verdict->header->in_tree ||
                 !library_is_standard(symbol_text(verdict->action->header.name)))) {
                return true;
            }
        }
    }
    return job->setup->forced_includes.count > job->setup->toolchain->implied_includes.count;
}

// Whether some header may be read as text before an import. A source that is included counts as
// text before all of its own imports.
static bool has_text_before_import(const Job *job)
{
    bool has_text =
        job->setup->forced_includes.count > job->setup->toolchain->implied_includes.count;
    vec_each (record, &job->rewritable) {
        const File *file = (*record)->file;
        for (size_t index = 0; index < file->outline.directives.count; index++) {
            bool is_import = file->states[index].plan != PLAN_INCLUDE;
            if (is_import && has_text) {
                return true;
            }
            has_text |= !is_import && (*record)->verdicts[index].header;
        }
    }
    return false;
}

// A guess at the search path is good only for a name that the header's own includer relies on too.
static bool finds(Worker *worker, const Setup *setup, const Reliance *reliance, Request request)
{
    File *importer = reliance->through->file;
    Found origin = {.file = importer, .folder = importer->folder};
    const Found *found = search_header(worker, setup->search, &origin, request);
    bool is_same_guess =
        reliance->inner->found->is_inferred && request.name == reliance->inner->action->header.name;
    return found->file == reliance->hidden->file && (!found->is_inferred || is_same_guess);
}

// A name by which `importer` finds the hidden header: as its includer wrote it, or from some
// folder.
static const char *name_for(Worker *worker, const Setup *setup, const Reliance *reliance)
{
    File *importer = reliance->through->file;
    const File *header = reliance->hidden->file;
    Request request = reliance->inner->action->header;
    bool is_found = finds(worker, setup, reliance, request);
    for (size_t index = 0; !is_found && index <= setup->search->folders.count; index++) {
        const char *name =
            index < setup->search->folders.count
                ? path_within(setup->search->folders.items[index]->path, header->path)
                : path_relative(&worker->job, importer->folder->path, header->path);
        request = (Request){name ? worker_intern(worker, text_of(name)) : NULL};
        is_found = name && finds(worker, setup, reliance, request);
    }
    return is_found ? request_spell(&worker->arena, request) : NULL;
}

// Several sources may ask for one addition. They may spell it differently, and each needs its own.
static void add_import(Analysis *analysis, Worker *worker, FileRecord *record, Addition wanted)
{
    pthread_mutex_lock(&analysis->lock);
    bool is_listed = false;
    vec_each (addition, &record->additions) {
        is_listed |= addition->after->offset == wanted.after->offset &&
                     string_equal(addition->header, wanted.header);
    }
    if (!is_listed) {
        vec_push(&worker->arena, &record->additions, wanted);
    }
    pthread_mutex_unlock(&analysis->lock);
}

static Hazard *describe_shadowing(Arena *arena, const Reliance *reliance)
{
    Hazard *hazard = hazard_new(
        arena, RULE_IN_HEADER,
        "this header and %s both define %s, and Clang would then lose it in %s",
        file_label(arena, reliance->hidden->file), reliance->name, reliance->through->file->name);
    hazard_remark(hazard, reliance->user, reliance->offset, "%s is defined here", reliance->name);
    hazard_set_remedy(hazard, "Put this include before the header's other includes.");
    return hazard;
}

static void satisfy(Analysis *analysis, Judge *written, const Reliance *reliance, size_t rank)
{
    Worker *worker = written->worker;
    const Site *through = reliance->through;
    FileRecord *importer = ledger_record(analysis, worker, through->file);

    if (reliance->is_shadowing) {
        ledger_keep(analysis, worker, reliance->inner, describe_shadowing(written->arena, reliance),
                    rank);
        return;
    }

    // An importer that is not rewritten in this run still pastes the header, and loses nothing.
    if (through->action->kind == ACTION_INCLUDE && !importer->is_selected) {
        return;
    }
    bool is_library = !reliance->hidden->file->in_tree;
    bool may_add =
        importer->is_selected && !importer->is_malformed && !through->action->is_exported;
    const char *name =
        may_add && !is_library ? name_for(worker, written->pasted->setup, reliance) : NULL;
    if (name) {
        add_import(analysis, worker, importer, (Addition){through->action, name});
        return;
    }

    Hazard *hazard = hazard_new(
        written->arena, RULE_IN_HEADER,
        "%s needs %s from %s, and Clang does not pass a header unit's imports on",
        through->file->name, reliance->name, file_label(written->arena, reliance->hidden->file));
    hazard_remark(hazard, reliance->user, reliance->offset, "%s is used here", reliance->name);
    hazard_set_remedy(hazard,
                      is_library ? "Keep the include." : "Rewrite the importer in the same run.");
    ledger_keep(analysis, worker, reliance->inner, hazard, rank);
}

// Each of these can cure the next, so they take their turns in separate rounds.
static BlameList check_clang(Judge *written, const Translation *planned)
{
    BlameList blames = check_pasted_before_import(written->arena, planned);
    if (blames.count == 0) {
        blames = check_two_copies(written, planned);
    }
    if (blames.count == 0) {
        blames = check_unnamed_members(written, planned);
    }
    if (blames.count == 0) {
        blames = check_imports_after_pragmas(written->arena, planned);
    }
    return blames;
}

// Returns whether no include had to be taken back for its macros or its place.
static bool rehearse(Analysis *analysis, Worker *worker, const Translation *written,
                     const Translation *planned, size_t rank)
{
    Judge judge = analysis_judge(analysis, worker, written);
    Blame blame = check_macro_flow(&judge.baseline, planned, SUSPECT_CONVERSION);
    if (!blame.site && planned->declaration) {
        blame = check_fragment_needs(&judge, planned);
    }

    // From here on names are looked up with every header pasted, to find those behind imports.
    if (written->has_header_imports) {
        const Found *found = search_source(worker, planned->entries.items[0].file->path);
        judge = analysis_judge(analysis, worker,
                               translate(worker, found, written->setup, WORLD_PASTED));
    }
    BlameList blames = blame.site ? (BlameList){&blame, 1, 1} : check_clang(&judge, planned);
    vec_each (each, &blames) {
        ledger_keep(analysis, worker, each->site, each->hazard, rank);
    }

    if (analysis->input.policy->rewrites_headers) {
        RelianceList reliances = find_reliances(&judge, planned);
        vec_each (reliance, &reliances) {
            satisfy(analysis, &judge, reliance, rank);
        }
    }
    return blames.count == 0;
}

// A compiler that has a header's unit at hand may import it for any include, even one inside
// another header. Where that would change a macro, the header is imported nowhere.
static void rehearse_translated(Analysis *analysis, Worker *worker, const Found *found,
                                const Translation *written, size_t rank)
{
    Baseline baseline = {written, &worker->job};
    Blame blame = check_macro_flow(
        &baseline, translate(worker, found, written->setup, WORLD_TRANSLATED), SUSPECT_CONVERSION);
    if (blame.site) {
        blame.hazard->is_contagious = true;
        ledger_spread(analysis, worker, blame.site, blame.hazard, rank);
    }
}

// A unit is rehearsed once a round, by whichever source comes to it first, so its rank is no
// source's.
static void rehearse_unit(Analysis *analysis, Worker *worker, const Unit *unit)
{
    const Translation *planned = &unit->translation;
    bool has_plan = analysis->input.policy->rewrites_headers && planned->imported.count > 0;
    const uintptr_t key[] = {(uintptr_t)unit->file, (uintptr_t)planned->setup, analysis->round, 0};
    if (!unit->file->in_tree || !(has_plan || planned->is_order_sensitive) ||
        !ledger_is_new(analysis, worker, KEY_OF(key))) {
        return;
    }

    size_t rank = analysis_rank(analysis, 0);
    const Found *found = search_source(worker, unit->file->path);
    const Translation *written =
        &unit_for(worker, found, planned->setup, WORLD_WRITTEN)->translation;
    if ((!has_plan || rehearse(analysis, worker, written, planned, rank)) &&
        written->is_order_sensitive) {
        rehearse_translated(analysis, worker, found, written, rank);
    }
}

// A large source can take dozens of rounds to settle, and the others must not be read in each.
static bool is_due(const Analysis *analysis, const Job *job)
{
    if (analysis->input.policy->rewrites_headers) {
        return true;
    }
    if (job->watched.count > 0) {
        return has_changed(analysis, &job->watched);
    }

    if (job->needs_clang_checks || has_text_before_import(job)) {
        return true;
    }

    bool pastes = pastes_project_file(job);
    bool is_at_risk = job->needs_rehearsal || (job->has_once_files && pastes);
    return is_at_risk &&
           (pastes || job->imports_headers || has_changed(analysis, &job->rewritable));
}

static void add_imported_files(RecordList *records, Map *listed, Arena *arena,
                               const Translation *translation)
{
    vec_each (entry, &translation->entries) {
        if (entry->file->is_imported && map_add(listed, arena, POINTER_KEY(entry->file))) {
            vec_push(arena, records, ledger_find(entry->file));
        }
    }
}

// Later rounds only take imports back, so they depend on no file that is not imported now.
static void watch(Job *job, Worker *worker, const Translation *written, const Translation *planned)
{
    RecordList records;
    Map listed = {0};
    vec_copy(&worker->job, &records, &job->rewritable);
    if (job->needs_rehearsal) {
        add_imported_files(&records, &listed, &worker->job, written);
    }
    vec_each (unit, &planned->imported) {
        if ((*unit)->translation.is_order_sensitive) {
            add_imported_files(&records, &listed, &worker->job, &(*unit)->translation);
        }
    }

    job->watched.count = 0;
    vec_append(&worker->arena, &job->watched, &records);
}

void rehearse_source(Analysis *analysis, Worker *worker, size_t index, void *context)
{
    (void)context;
    Job *job = &analysis->jobs[index];
    if (!job->setup || !toolchain_has_modules(job->setup->toolchain) || !is_due(analysis, job)) {
        return;
    }

    size_t rank = analysis_rank(analysis, index);
    const Translation *written = translate(worker, job->source, job->setup, WORLD_WRITTEN);
    const Translation *planned = translate(worker, job->source, job->setup, WORLD_PLANNED);
    if (rehearse(analysis, worker, written, planned, rank) && job->needs_rehearsal &&
        pastes_project_file(job)) {
        rehearse_translated(analysis, worker, job->source, written, rank);
    }
    vec_each (unit, &planned->imported) {
        rehearse_unit(analysis, worker, *unit);
    }
    watch(job, worker, written, planned);
}
