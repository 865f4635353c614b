#include "rules/state/state.h"

#include "rewrite/project/discover.h"
#include "rules/import_form/form.h"

ThreadState *task_thread(const Task *task)
{
    return &task->analysis->threads[task->worker - task->worker->engine->workers];
}

FileRecord *state_find_file(const Analysis *analysis, const File *file)
{
    return shared_map_get(&analysis->files, POINTER_KEY(file));
}

static FileRecord *add_record(const Task *task, File *file)
{
    Analysis *analysis = task->analysis;
    const AnalysisInput *input = &analysis->input;
    Arena *arena = &task->worker->arena;
    FileRecord *record = arena_new(arena, FileRecord);
    record->file = file;
    record->includes = arena_array(arena, IncludeRecord, file->outline.directives.count);
    record->defines_import_macro = file_defines_import_macro(file);
    record->is_excluded = !file->in_tree || patterns_match(&input->policy->exclude, file->name);
    if (!record->is_excluded && !vec_any(name, &input->named, string_equal(*name, file->name))) {
        record->whole_file.hazard = check_generated(arena, file);
        record->is_excluded = record->has_generated_mark = record->whole_file.hazard != NULL;
    }
    record->is_selected = !record->is_excluded && strings_contain(input->selected, file->name);
    record->is_in_build_folder =
        !record->is_excluded && !record->is_selected &&
        lies_in_build_folder(&task->worker->job, input->engine->settings.root, file->path);

    FileRecord *first = shared_map_add(&analysis->files, arena, POINTER_KEY(file), record);
    if (first == record) {
        pthread_mutex_lock(&analysis->lock);
        vec_push(arena, &analysis->records, record);
        pthread_mutex_unlock(&analysis->lock);
    }
    return first;
}

FileRecord *state_file(const Task *task, File *file)
{
    RecordList *by_id = &task_thread(task)->by_id;
    vec_extend(&task->worker->arena, by_id, (size_t)file->id + 1);
    if (!by_id->items[file->id]) {
        FileRecord *known = state_find_file(task->analysis, file);
        by_id->items[file->id] = known ? known : add_record(task, file);
    }
    return by_id->items[file->id];
}

FileRecord *state_file_named(const Task *task, const char *name)
{
    arena_reset(&task->worker->scratch);
    File *file = file_load_named(task->worker, name);
    return file ? state_file(task, file) : NULL;
}

// All that a report shows of a hazard, as text. The shorter chain of remarks sorts first.
static const char *sort_key(Arena *arena, const Hazard *hazard)
{
    Buffer key = {.arena = arena};
    buffer_format(&key, "%s\n%d %08x %s", hazard->message, hazard->rule, hazard->remarks.count,
                  hazard->remedy ? hazard->remedy : "");
    vec_each (remark, &hazard->remarks) {
        buffer_format(&key, "\n%s:%08x %s", remark->file->name, remark->offset, remark->message);
    }
    buffer_add_string(&key, hazard->cause.name ? cause_label(arena, &hazard->cause) : "");
    return buffer_string(&key);
}

// Hazards of one rank can come from several threads, in any order, so their text decides.
void state_rank(const Task *task, RankedHazard *ranked, const Hazard *hazard)
{
    if (ranked->hazard && ranked->rank < task->rank) {
        return;
    }

    Arena *job = &task->worker->job;
    pthread_mutex_lock(&task->analysis->lock);
    if (!ranked->hazard || task->rank < ranked->rank ||
        (task->rank == ranked->rank &&
         strcmp(sort_key(job, hazard), sort_key(job, ranked->hazard)) < 0)) {
        ranked->rank = task->rank;
        ranked->hazard = hazard_copy(&task->worker->arena, hazard);
    }
    pthread_mutex_unlock(&task->analysis->lock);
}

void state_note_reader(const Task *task, atomic_size_t *first_reader)
{
    size_t first = *first_reader;
    while ((first == 0 || task->rank < first) &&
           !atomic_compare_exchange_weak(first_reader, &first, task->rank)) {
    }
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
    if (header && header != include->header) {
        // Reports name the header that sorts first, so that no order of threads decides.
        pthread_mutex_lock(&task->analysis->lock);
        if (!include->header || strcmp(header->name, include->header->name) < 0) {
            header = atomic_exchange(&include->header, header);
        }
        if (header && header != include->header && !vec_contains(&include->other_headers, header)) {
            vec_push(&task->worker->arena, &include->other_headers, header);
        }
        pthread_mutex_unlock(&task->analysis->lock);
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
    if (task->made_textual) {
        vec_push(&task->worker->job, task->made_textual, header);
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

    pthread_mutex_lock(&analysis->lock);
    Diagnostic *known = map_get(&analysis->diagnostics, KEY_OF(key));
    if (!known) {
        diagnostic.edits = edits_copy(arena, &diagnostic.edits);
        known = arena_copy(arena, &diagnostic, sizeof(diagnostic));
        map_put(&analysis->diagnostics, arena, KEY_OF(key), known);
        vec_push(arena, &record->diagnostics, known);
    }
    pthread_mutex_unlock(&analysis->lock);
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

    // Contagion is about header units, and does not hold for a named module.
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
