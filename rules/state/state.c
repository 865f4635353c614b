#include "rules/state/state.h"

#include "rewrite/base/path.h"
#include "rewrite/project/discover.h"

#include <string.h>

ThreadState *task_thread(const Task *task)
{
    return &task->analysis->threads[task->worker - task->worker->engine->workers];
}

FileRecord *state_find_file(const Analysis *analysis, const File *file)
{
    return shared_map_get(&analysis->files, POINTER_KEY(file));
}

static FileRecord *find_or_add(const Task *task, File *file)
{
    FileRecord *known = state_find_file(task->analysis, file);
    if (known) {
        return known;
    }

    const AnalysisInput *input = &task->analysis->input;
    Arena *arena = &task->worker->arena;
    FileRecord *record = arena_new(arena, FileRecord);
    record->file = file;
    record->includes = arena_array(arena, IncludeRecord, file->outline.directives.count);
    record->is_excluded = !file->in_tree || patterns_match(&input->policy->exclude, file->name);
    if (!record->is_excluded && !vec_any(name, &input->named, string_equal(*name, file->name))) {
        record->whole_file.hazard = check_generated(arena, file);
        record->is_excluded = record->is_generated = record->whole_file.hazard != NULL;
    }
    record->is_selected = !record->is_excluded && strings_contain(input->selected, file->name);
    record->is_generated |=
        !record->is_excluded && !record->is_selected &&
        lies_in_build_folder(&task->worker->job, input->engine->settings.root, file->path);
    known = shared_map_add(&task->analysis->files, arena, POINTER_KEY(file), record);
    if (known == record) {
        vec_push(arena, &task_thread(task)->records, record);
    }
    return known;
}

FileRecord *state_file(const Task *task, File *file)
{
    RecordList *known = &task_thread(task)->by_id;
    vec_extend(&task->worker->arena, known, (size_t)file->id + 1);
    FileRecord **record = &known->items[file->id];
    if (!*record) {
        *record = find_or_add(task, file);
    }
    return *record;
}

FileRecord *state_file_named(const Task *task, const char *name)
{
    Worker *worker = task->worker;
    arena_reset(&worker->scratch);
    File *file = file_find(worker, path_join(&worker->job, worker->engine->settings.root, name));
    return file ? state_file(task, file_load(worker, file)) : NULL;
}

static bool outranks(const RankedHazard *ranked, const Hazard *hazard, size_t rank)
{
    const Hazard *present = ranked->hazard;
    return !present || rank < ranked->rank ||
           (rank == ranked->rank && strcmp(hazard->message, present->message) < 0);
}

void state_rank(const Task *task, RankedHazard *ranked, const Hazard *hazard)
{
    if (!outranks(ranked, hazard, task->rank)) {
        return;
    }

    const Hazard *copy = hazard_copy(&task->worker->arena, hazard);
    pthread_mutex_lock(&task->analysis->lock);
    if (outranks(ranked, hazard, task->rank)) {
        ranked->rank = task->rank;
        ranked->hazard = copy;
    }
    pthread_mutex_unlock(&task->analysis->lock);
}

static void add_other_header(const Task *task, IncludeRecord *include, File *header)
{
    pthread_mutex_lock(&task->analysis->lock);

    // The header that reports name is the first by name, whichever was seen first.
    if (strcmp(header->name, include->header->name) < 0) {
        header = atomic_exchange(&include->header, header);
    }
    bool is_listed = header == include->header || vec_contains(&include->other_headers, header);
    if (!is_listed) {
        vec_push(&task->worker->arena, &include->other_headers, header);
    }
    pthread_mutex_unlock(&task->analysis->lock);
}

IncludeRecord *state_reach(const Task *task, const Site *site)
{
    IncludeRecord *include = &state_file(task, site->file)->includes[site->action->directive];
    const Action *action = include->action;
    if (!action && atomic_compare_exchange_strong(&include->action, &action, site->action)) {
        action = site->action;
    }
    if (action->header.name != site->action->header.name ||
        action->header.angled != site->action->header.angled) {
        state_rank(&(Task){task->analysis, task->worker}, &include->kept,
                   hazard_new(&task->worker->job, RULE_COMPUTED_INCLUDE,
                              "the header's name differs from source to source"));
    }

    File *header = site->found->file;
    File *known = include->header;
    if (header && !known && atomic_compare_exchange_strong(&include->header, &known, header)) {
        known = header;
    }
    if (header && known != header) {
        add_other_header(task, include, header);
    }
    return include;
}

bool state_is_new(const Task *task, Text key)
{
    if (shared_map_get(&task->analysis->seen, key)) {
        return false;
    }
    void *token = arena_new(&task->worker->arena, char);
    return shared_map_add(&task->analysis->seen, &task->worker->arena, key, token) == token;
}

ImportRecord *state_import(const Task *task, const Site *site)
{
    FileRecord *record = state_file(task, site->file);
    pthread_mutex_lock(&task->analysis->lock);
    uint32_t offset = site->action->offset;
    ImportRecord **known = vec_find(import, &record->imports, (*import)->action->offset == offset);
    ImportRecord *found = known ? *known : arena_new(&task->worker->arena, ImportRecord);
    if (!known) {
        found->action = site->action;
        vec_push(&task->worker->arena, &record->imports, found);
    }
    pthread_mutex_unlock(&task->analysis->lock);
    return found;
}

void state_add_substitutes(const Task *task, LibraryLine *line, const StringList *headers)
{
    Arena *arena = &task->worker->arena;
    pthread_mutex_lock(&task->analysis->lock);
    vec_each (header, headers) {
        strings_format(&line->substitutes, arena, "<%s>", *header);
    }
    strings_sort_unique(&line->substitutes);
    pthread_mutex_unlock(&task->analysis->lock);
}

bool state_set_substitutes(const Task *task, LibraryLine *line, const StringList *headers)
{
    Arena *arena = &task->worker->arena;
    pthread_mutex_lock(&task->analysis->lock);
    for (size_t index = 0; !line->has_substitutes && index < headers->count; index++) {
        vec_push(arena, &line->substitutes, string_clone(arena, headers->items[index]));
    }
    line->has_substitutes = true;
    bool agrees = strings_equal(&line->substitutes, headers);
    pthread_mutex_unlock(&task->analysis->lock);
    return agrees;
}

void state_keep(const Task *task, const Site *site, const Hazard *hazard)
{
    if (hazard_is_fault_of(hazard, site, task->analysis->input.policy->mended)) {
        return;
    }
    bool is_include = site_is_include(site);
    state_rank(task,
               is_include ? &state_reach(task, site)->kept : &state_import(task, site)->unmovable,
               hazard);
    if (rule_of(hazard->rule)->is_contagious && !hazard->is_local) {
        state_spread(task, site, hazard);
    }
}

bool state_doubt(const Task *task, const RuleContext *context, const Site *site,
                 const Hazard *hazard)
{
    if (!is_left_to_compiler(context, site, hazard) || !state_file(task, site->file)->is_selected) {
        return false;
    }
    state_rank(task, &state_reach(task, site)->doubt, hazard);
    return true;
}

void state_spread(const Task *task, const Site *site, const Hazard *hazard)
{
    File *header = site_header(site);
    const Policy *policy = task->analysis->input.policy;
    if (!header || !header->in_tree || policy->is_per_source ||
        hazard_is_fault_of(hazard, site, policy->mended)) {
        return;
    }
    if (task->spoiled) {
        vec_push(&task->worker->job, task->spoiled, header);
    } else {
        Hazard *spread = hazard_copy(&task->worker->job, hazard);
        spread->is_contagion = true;
        hazard_remark(spread, site->file, site->action->offset,
                      "%s must stay an include here, and so everywhere", header->name);
        state_rank(task, &state_file(task, header)->contagion, spread);
    }
}

Diagnostic *state_diagnose(const Task *task, File *file, Diagnostic diagnostic,
                           const Hazard *hazard)
{
    Analysis *analysis = task->analysis;
    Arena *arena = &task->worker->arena;
    FileRecord *record = state_file(task, file);
    const uintptr_t key[] = {(uintptr_t)file, diagnostic.offset, hazard->rule, diagnostic.severity};
    Diagnostic *known = shared_map_get(&analysis->diagnostics, KEY_OF(key));
    if (!known) {
        diagnostic.edits = edits_copy(arena, &diagnostic.edits);
        Diagnostic *added = arena_copy(arena, &diagnostic, sizeof(diagnostic));
        known = shared_map_add(&analysis->diagnostics, arena, KEY_OF(key), added);
        if (known == added) {
            pthread_mutex_lock(&analysis->lock);
            vec_push(arena, &record->diagnostics, added);
            pthread_mutex_unlock(&analysis->lock);
        }
    }
    state_rank(task, &known->ranked, hazard);
    return known;
}

void state_diagnose_errors(const Task *task, PlacedHazardList errors)
{
    vec_each (error, &errors) {
        if (error->hazard) {
            state_diagnose(task, error->file, (Diagnostic){error->offset, SEVERITY_ERROR},
                           error->hazard);
        }
    }
}

// The better of `best` and the contagion of a header. Either may be NULL.
static const RankedHazard *contagion_of(const Analysis *analysis, const File *header,
                                        const RankedHazard *best)
{
    const FileRecord *record = state_find_file(analysis, header);
    bool is_better =
        record && record->contagion.hazard && (!best || record->contagion.rank < best->rank);
    return is_better ? &record->contagion : best;
}

const RankedHazard *state_ranked_hazard(const Analysis *analysis, const FileRecord *record,
                                        const IncludeRecord *include)
{
    // A guarded import does no harm to a build in an older language.
    const Hazard *whole = record->whole_file.hazard;
    bool is_guarded = analysis->input.policy->guard && include->action;
    if (whole && !(whole->rule == RULE_LANGUAGE_MODE && is_guarded)) {
        return &record->whole_file;
    }
    if (include->kept.hazard) {
        return &include->kept;
    }

    // That is about header units.
    if (include->library.module) {
        return NULL;
    }
    const RankedHazard *contagion = contagion_of(analysis, include->header, NULL);
    vec_each (header, &include->other_headers) {
        contagion = contagion_of(analysis, *header, contagion);
    }
    return contagion;
}

const Hazard *state_hazard(const Analysis *analysis, const FileRecord *record,
                           const IncludeRecord *include)
{
    const RankedHazard *ranked = state_ranked_hazard(analysis, record, include);
    return ranked ? ranked->hazard : NULL;
}
