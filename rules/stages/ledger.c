#include "rules/stages/ledger.h"

#include "rewrite/base/path.h"
#include "rules/form/form.h"

#include <string.h>

Desk *analysis_desk(Analysis *analysis, const Worker *worker)
{
    return &analysis->desks[worker - analysis->input.engine->workers];
}

FileRecord *ledger_find(const File *file)
{
    return file->record;
}

FileRecord *ledger_record(Analysis *analysis, Worker *worker, File *file)
{
    void *known = file->record;
    if (known) {
        return known;
    }

    FileRecord *record = arena_new(&worker->arena, FileRecord);
    record->file = file;
    record->verdicts = arena_array(&worker->arena, Verdict, file->outline.directives.count);
    record->is_excluded =
        !file->in_tree || patterns_match(&analysis->input.policy->exclude, file->name);
    record->is_selected =
        !record->is_excluded && strings_contain(analysis->input.selected, file->name);
    record->defines_import_macro = file_defines_import_macro(file);
    if (!atomic_compare_exchange_strong(&file->record, &known, record)) {
        return known;
    }
    vec_push(&worker->arena, &analysis_desk(analysis, worker)->records, record);
    return record;
}

FileRecord *ledger_named(Analysis *analysis, Worker *worker, const char *name)
{
    arena_reset(&worker->scratch);
    File *file = file_find(worker, path_join(&worker->job, worker->engine->settings.root, name));
    return file ? ledger_record(analysis, worker, file_load(worker, file)) : NULL;
}

static bool outranks(const Ruling *ruling, const Hazard *hazard, size_t rank)
{
    const Hazard *present = ruling->hazard;
    return !present || rank < ruling->rank ||
           (rank == ruling->rank && strcmp(hazard->message, present->message) < 0);
}

void ledger_rule(Analysis *analysis, Worker *worker, Ruling *ruling, const Hazard *hazard,
                 size_t rank)
{
    if (!outranks(ruling, hazard, rank)) {
        return;
    }

    const Hazard *copy = hazard_copy(&worker->arena, hazard);
    pthread_mutex_lock(&analysis->lock);
    if (outranks(ruling, hazard, rank)) {
        ruling->rank = rank;
        ruling->hazard = copy;
    }
    pthread_mutex_unlock(&analysis->lock);
}

static void add_other_header(Analysis *analysis, Worker *worker, Verdict *verdict, File *header)
{
    pthread_mutex_lock(&analysis->lock);

    // The header that reports name is the first by name, whichever was seen first.
    if (strcmp(header->name, verdict->header->name) < 0) {
        header = atomic_exchange(&verdict->header, header);
    }
    bool is_listed = header == verdict->header;
    vec_each (other, &verdict->other_headers) {
        is_listed |= *other == header;
    }
    if (!is_listed) {
        vec_push(&worker->arena, &verdict->other_headers, header);
    }
    pthread_mutex_unlock(&analysis->lock);
}

Verdict *ledger_reach(Analysis *analysis, Worker *worker, const Site *site)
{
    Verdict *verdict =
        &ledger_record(analysis, worker, site->file)->verdicts[site->action->directive];
    const Action *action = verdict->action;
    if (!action && atomic_compare_exchange_strong(&verdict->action, &action, site->action)) {
        action = site->action;
    }
    if (action->header.name != site->action->header.name ||
        action->header.angled != site->action->header.angled) {
        ledger_rule(analysis, worker, &verdict->ruling,
                    hazard_new(&worker->job, RULE_COMPUTED_INCLUDE,
                               "the header's name differs from source to source"),
                    0);
    }

    File *header = site->found->file;
    File *known = verdict->header;
    if (header && !known && atomic_compare_exchange_strong(&verdict->header, &known, header)) {
        known = header;
    }
    if (header && known != header) {
        add_other_header(analysis, worker, verdict, header);
    }
    return verdict;
}

bool ledger_has_seen(const Analysis *analysis, Text key)
{
    return shared_map_get(&analysis->seen, key) != NULL;
}

bool ledger_is_new(Analysis *analysis, Worker *worker, Text key)
{
    if (ledger_has_seen(analysis, key)) {
        return false;
    }
    void *token = arena_new(&worker->arena, char);
    return shared_map_add(&analysis->seen, &worker->arena, key, token) == token;
}

ImportRecord *ledger_import(Analysis *analysis, Worker *worker, const Site *site)
{
    FileRecord *record = ledger_record(analysis, worker, site->file);
    pthread_mutex_lock(&analysis->lock);
    ImportRecord *found = NULL;
    vec_each (import, &record->imports) {
        found = (*import)->action->offset == site->action->offset ? *import : found;
    }
    if (!found) {
        found = arena_new(&worker->arena, ImportRecord);
        found->action = site->action;
        vec_push(&worker->arena, &record->imports, found);
    }
    pthread_mutex_unlock(&analysis->lock);
    return found;
}

void ledger_keep(Analysis *analysis, Worker *worker, const Site *site, const Hazard *hazard,
                 size_t rank)
{
    Ruling *ruling = site->action->kind == ACTION_INCLUDE
                         ? &ledger_reach(analysis, worker, site)->ruling
                         : &ledger_import(analysis, worker, site)->departure;
    ledger_rule(analysis, worker, ruling, hazard, rank);
    ledger_spread(analysis, worker, site, hazard, rank);
}

void ledger_spread(Analysis *analysis, Worker *worker, const Site *site, const Hazard *hazard,
                   size_t rank)
{
    File *header = site->found ? site->found->file : NULL;
    if (hazard->is_contagious && header && header->in_tree) {
        Hazard *spread = hazard_copy(&worker->job, hazard);
        spread->message =
            string_format(spread->arena, "in %s, %s", site->file->name, hazard->message);
        hazard_remark(spread, site->file, site->action->offset,
                      "%s must stay an include here, and so everywhere", header->name);
        ledger_rule(analysis, worker, &ledger_record(analysis, worker, header)->contagion, spread,
                    rank);
    }
}

Report *ledger_report(Analysis *analysis, Worker *worker, File *file, Report report,
                      const Hazard *hazard, size_t rank)
{
    FileRecord *record = ledger_record(analysis, worker, file);
    const uintptr_t key[] = {(uintptr_t)file, report.offset, hazard->rule, report.severity};
    Report *known = shared_map_get(&analysis->reports, KEY_OF(key));
    if (!known) {
        report.rule = hazard->rule;
        vec_copy(&worker->arena, &report.edits, &report.edits);
        vec_each (edit, &report.edits) {
            edit->text = string_copy(&worker->arena, text_of(edit->text));
        }
        Report *added = arena_copy(&worker->arena, &report, sizeof(report));
        known = shared_map_add(&analysis->reports, &worker->arena, KEY_OF(key), added);
        if (known == added) {
            pthread_mutex_lock(&analysis->lock);
            vec_push(&worker->arena, &record->reports, added);
            pthread_mutex_unlock(&analysis->lock);
        }
    }
    ledger_rule(analysis, worker, &known->ruling, hazard, rank);
    return known;
}

void ledger_report_errors(Analysis *analysis, Worker *worker, PlacedHazardList errors, size_t rank)
{
    vec_each (error, &errors) {
        if (error->hazard) {
            ledger_report(analysis, worker, error->file,
                          (Report){.offset = error->offset, .severity = SEVERITY_ERROR},
                          error->hazard, rank);
        }
    }
}

static const Ruling *contagion_of(const File *header, const Ruling *best)
{
    const FileRecord *record = header ? ledger_find(header) : NULL;
    bool is_better =
        record && record->contagion.hazard && (!best || record->contagion.rank < best->rank);
    return is_better ? &record->contagion : best;
}

const Hazard *ledger_hazard(const Analysis *analysis, const FileRecord *record,
                            const Verdict *verdict)
{
    // A guarded import does no harm to a build in an older language.
    const Hazard *whole = record->whole_file.hazard;
    bool is_excused = whole && whole->rule == RULE_LANGUAGE_MODE && analysis->input.policy->guard &&
                      verdict->action;
    if ((whole && !is_excused) || verdict->ruling.hazard) {
        return whole && !is_excused ? whole : verdict->ruling.hazard;
    }

    const Ruling *contagion = contagion_of(verdict->header, NULL);
    vec_each (header, &verdict->other_headers) {
        contagion = contagion_of(*header, contagion);
    }
    return contagion ? contagion->hazard : NULL;
}
