#include "rules/campaign/plan_report.h"

#include "rewrite/base/map.h"
#include "rewrite/base/path.h"

size_t progress_total(const FolderProgress *progress)
{
    return progress->imported + progress->ready + progress->blocked;
}

typedef struct {
    Arena *arena;
    PlanReport report;
    Map folders; // each to its place in the report, from 1
    Map blockers;
} Tally;

static FolderProgress *folder_of(Tally *tally, const char *name)
{
    const char *folder = path_folder(tally->arena, name);
    size_t *number = map_value(&tally->folders, tally->arena, text_of(folder), sizeof(size_t));
    if (*number == 0) {
        vec_push(tally->arena, &tally->report.folders, (FolderProgress){folder});
        *number = tally->report.folders.count;
    }
    return &tally->report.folders.items[*number - 1];
}

static void add_blocked(Tally *tally, const Finding *finding)
{
    FolderProgress *folder = folder_of(tally, finding->place.path);
    folder->blocked++;

    const char *cause = finding->cause ? cause_label(tally->arena, finding->cause) : NULL;
    const char *header = finding->pattern_name;
    if (!header) {
        header = cause ? cause : finding->place.path;
    }
    const char *key = string_format(tally->arena, "%d %s", finding->rule, cause ? cause : header);
    size_t *number = map_value(&tally->blockers, tally->arena, text_of(key), sizeof(size_t));
    if (*number == 0) {
        vec_push(tally->arena, &tally->report.blockers, (Blocker){finding, header});
        *number = tally->report.blockers.count;
    }
    Blocker *blocker = &tally->report.blockers.items[*number - 1];
    blocker->includes++;
    vec_each (holding, &blocker->folders) {
        if (holding->folder == folder->name) {
            holding->includes++;
            return;
        }
    }
    vec_push(tally->arena, &blocker->folders, (Holding){folder->name, 1});
}

static int compare_blockers(const void *left_item, const void *right_item)
{
    const Blocker *left = left_item;
    const Blocker *right = right_item;
    return left->includes != right->includes ? ORDER_OF(right->includes, left->includes)
                                             : ORDER_OF(left->example, right->example);
}

PlanReport plan_report_of(Arena *arena, const Outcome *outcome)
{
    Tally tally = {arena, {.total = {"total"}}};
    vec_each (file, &outcome->files) {
        if (file->imports > 0) {
            folder_of(&tally, file->name)->imported += file->imports;
        }
    }
    vec_each (finding, &outcome->findings) {
        if (finding->converts_include) {
            folder_of(&tally, finding->place.path)->ready++;
        } else if (finding->is_blocked) {
            add_blocked(&tally, finding);
        }
    }

    PlanReport *report = &tally.report;
    vec_each (folder, &report->folders) {
        report->total.imported += folder->imported;
        report->total.ready += folder->ready;
        report->total.blocked += folder->blocked;
    }
    vec_sort(&report->folders, string_compare);
    vec_sort(&report->blockers, compare_blockers);
    return *report;
}
