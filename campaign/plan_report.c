#include "campaign/plan_report.h"

#include "rewrite/base/map.h"
#include "rewrite/base/path.h"

// A count costs an analysis of the sources that the change reaches. Blockers are counted until all
// these analyses have read twice the project, or this many tokens.
enum { LEAST_EFFORT = 500000000, MOST_COUNTED = 100, MOST_REMEDIES = 3 };

size_t progress_total(const FolderProgress *progress)
{
    return progress->imported + progress->ready + progress->blocked;
}

typedef struct {
    Arena *arena;
    Run *run;
    const Repairs *repairs;
    bool has_repairs; // the run takes them as made
    Gain base;
    size_t effort; // of all suppositions so far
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

static const char *describe_repairs(Arena *arena, const RepairList *repairs)
{
    const char *name = repairs->items[0]->file->name;
    bool guards = repairs->items[0]->rule == RULE_INCLUDE_GUARD;
    Buffer text = {.arena = arena};
    if (guards) {
        buffer_format(&text, "Give %s an include guard.%s", name, repairs->count > 1 ? " " : "");
    }
    for (size_t index = guards; index < repairs->count; index++) {
        const char *separator = index + 1 == repairs->count ? " and " : ", ";
        buffer_format(&text, "%s%s", index == guards ? "Include " : separator,
                      repairs->items[index]->choices.items->spelled);
    }
    if (repairs->count > guards) {
        buffer_format(&text, " in %s.", name);
    }
    return buffer_string(&text);
}

static bool is_cured_by(const Finding *finding, const RepairList *repairs)
{
    RuleId cure =
        finding->cause && finding->cause->supplier ? RULE_MISSING_INCLUDE : RULE_INCLUDE_GUARD;
    return vec_any(repair, repairs, (*repair)->rule == cure);
}

// Adds a copy of a repair to what the blocker's remedies come to.
static void add_edit(Blocker *blocker, Arena *arena, Repair repair)
{
    if (!vec_any(known, &blocker->edits,
                 (*known)->rule == repair.rule && (repair.rule == RULE_INCLUDE_GUARD ||
                                                   string_equal((*known)->choices.items->spelled,
                                                                repair.choices.items->spelled)))) {
        repair.file = blocker->edits.count > 0 ? blocker->edits.items[0]->file : repair.file;
        vec_push(arena, &blocker->edits, arena_copy(arena, &repair, sizeof(repair)));
    }
}

// An include that --repair will not add, because some source's tokens would change.
static Repair include_by_hand(Arena *arena, const Cause *cause)
{
    Repair repair = {RULE_MISSING_INCLUDE, cause->file, .needed = cause->name,
                     .first_use = cause->offset, .last_use = cause->offset};
    vec_push(arena, &repair.choices, (IncludeChoice){cause->supplier, POSITION_IN_ORDER});
    return repair;
}

// One for each file to change.
static Blocker *blocker_of(Tally *tally, const Finding *finding)
{
    Arena *arena = tally->arena;
    const File *culprit = finding->cause ? cause_culprit(finding->cause) : NULL;
    const char *header = finding->place.path;
    if (finding->cause) {
        header = culprit ? culprit->name : finding->cause->name;
    }
    RepairList repairs = finding->is_repairable && !tally->has_repairs
                             ? repairs_of_file(tally->repairs, header)
                             : (RepairList){0};

    size_t *number = map_value(&tally->blockers, arena, text_of(header), sizeof(size_t));
    if (*number == 0) {
        vec_push(arena, &tally->report.blockers, (Blocker){finding, header, .is_repairable = true});
        *number = tally->report.blockers.count;
    }

    Blocker *blocker = &tally->report.blockers.items[*number - 1];
    bool is_cured = is_cured_by(finding, &repairs);
    blocker->is_repairable &= is_cured;
    if (is_cured) {
        vec_each (repair, &repairs) {
            add_edit(blocker, arena, **repair);
        }
    } else if (culprit && culprit == finding->cause->file && finding->cause->supplier &&
               finding->is_repairable && !tally->has_repairs) {
        add_edit(blocker, arena, include_by_hand(arena, finding->cause));
    } else {
        blocker->needs_more = true;
    }
    const char *remedy = is_cured ? describe_repairs(arena, &repairs) : finding->remedy;
    if (remedy && !vec_any(known, &blocker->remedies, string_equal(*known, remedy))) {
        vec_push(arena, &blocker->remedies, remedy);
    }
    return blocker;
}

static void add_blocked(Tally *tally, const Finding *finding)
{
    FolderProgress *folder = folder_of(tally, finding->place.path);
    folder->blocked++;

    Blocker *blocker = blocker_of(tally, finding);
    blocker->is_certain |= !finding->is_resolvable || finding->is_repairable;
    blocker->held.includes++;
    blocker->held.tokens += finding->tokens;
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
    const size_t orders[][2] = {{right->is_certain, left->is_certain},
                                {right->freed.tokens, left->freed.tokens},
                                {right->freed.includes, left->freed.includes},
                                {right->held.tokens, left->held.tokens},
                                {right->held.includes, left->held.includes}};
    for (size_t index = 0; index < COUNT_OF(orders); index++) {
        if (orders[index][0] != orders[index][1]) {
            return ORDER_OF(orders[index][0], orders[index][1]);
        }
    }
    return ORDER_OF(left->example, right->example);
}

static int find_gain(Gain *gain, Tally *tally, Supposition supposition, Error *error)
{
    if (tally->has_repairs) {
        supposition.repairs = tally->repairs;
    }
    return suppose(gain, &tally->effort, tally->run, tally->base, supposition, error);
}

static int add_prospect(Tally *tally, const char *options, Supposition supposition, Error *error)
{
    Prospect prospect = {options};
    int status = find_gain(&prospect.freed, tally, supposition, error);
    if (prospect.freed.includes > 0 &&
        !vec_any(other, &tally->report.prospects,
                 !other->is_bound && supposition.repairs && supposition.is_per_source &&
                     other->freed.includes >= prospect.freed.includes)) {
        vec_push(tally->arena, &tally->report.prospects, prospect);
    }
    return status;
}

static int add_prospects(Tally *tally, const Outcome *outcome, Error *error)
{
    Prospect resolving = {"--resolve", .is_bound = true};
    vec_each (finding, &outcome->findings) {
        resolving.freed.includes += finding->is_resolvable;
        resolving.freed.tokens += finding->is_resolvable ? finding->tokens : 0;
    }
    if (resolving.freed.includes > 0) {
        vec_push(tally->arena, &tally->report.prospects, resolving);
    }

    Supposition repaired = {tally->repairs};
    bool repairs = !tally->has_repairs && tally->repairs->made.count > 0;
    if (repairs && add_prospect(tally, "--repair", repaired, error) != 0) {
        return -1;
    }
    if (vec_any(finding, &outcome->findings, finding->is_contagion) &&
        add_prospect(tally, "--per-source", (Supposition){.is_per_source = true}, error) != 0) {
        return -1;
    }
    repaired.is_per_source = true;
    return repairs && !tally->run->settings->policy->is_per_source
               ? add_prospect(tally, "--repair --per-source", repaired, error)
               : 0;
}

// An include or a guard is really added. Of any other change, it is supposed that it cures the
// file's faults.
static int count_blocker(Blocker *blocker, Tally *tally, Error *error)
{
    Repairs made = {.made = blocker->edits};
    repairs_render(&made);
    Supposition supposition = {made.made.count > 0 ? &made : NULL,
                               blocker->needs_more ? blocker->header : NULL};
    supposition.only_adds_candidates =
        !blocker->needs_more &&
        !vec_any(edit, &blocker->edits, (*edit)->rule != RULE_MISSING_INCLUDE);
    int status = find_gain(&blocker->freed, tally, supposition, error);
    repairs_free(&made);
    return status;
}

static int count_blockers(Tally *tally, Error *error)
{
    const Run *run = tally->run;
    size_t budget = MAX((size_t)LEAST_EFFORT, 2 * analysis_effort(run->analysis));
    size_t count = MIN(tally->report.blockers.count, (size_t)MOST_COUNTED);
    for (size_t index = 0; index < count && tally->effort < budget; index++) {
        Blocker *blocker = &tally->report.blockers.items[index];
        const Cause *cause = blocker->example->cause;
        progress_tell(run->settings->progress, "simulating fixes", index + 1, count);
        blocker->is_counted =
            (!cause || cause_culprit(cause)) && blocker->example->rule != RULE_UNRESOLVED_HEADER;
        if (blocker->is_counted && count_blocker(blocker, tally, error) != 0) {
            return -1;
        }
    }
    return 0;
}

const char *blocker_reason(const Blocker *blocker)
{
    Text message = text_of(blocker->example->message);
    text_take_prefix(&message, "kept: ");
    return message.data;
}

const char *blocker_remedy(Arena *arena, const Blocker *blocker)
{
    Buffer text = {.arena = arena};
    for (size_t index = 0; index < MIN(blocker->remedies.count, (size_t)MOST_REMEDIES); index++) {
        buffer_format(&text, "%s%s", index > 0 ? " " : "", blocker->remedies.items[index]);
    }
    if (blocker->remedies.count > MOST_REMEDIES) {
        buffer_format(&text, " There are %u more like these.",
                      blocker->remedies.count - MOST_REMEDIES);
    }
    return buffer_string(&text);
}

int plan_report_make(PlanReport *report, Run *run, const Outcome *outcome, const Repairs *repairs,
                     Error *error)
{
    Tally tally = {run->settings->tree->arena, run, repairs, run->settings->policy->repairs,
                   .report = {.total = {"total"}}};
    vec_each (file, &outcome->files) {
        if (file->imports > 0) {
            folder_of(&tally, file->name)->imported += file->imports;
        }
    }
    vec_each (finding, &outcome->findings) {
        if (finding->converts_include) {
            tally.base.includes += finding->fix != NULL;
            tally.base.tokens += finding->fix ? finding->tokens : 0;
            folder_of(&tally, finding->place.path)->ready++;
        } else if (finding->is_blocked) {
            add_blocked(&tally, finding);
        }
    }

    vec_sort(&tally.report.blockers, compare_blockers);
    if (add_prospects(&tally, outcome, error) != 0 || count_blockers(&tally, error) != 0) {
        return -1;
    }

    *report = tally.report;
    vec_each (folder, &report->folders) {
        report->total.imported += folder->imported;
        report->total.ready += folder->ready;
        report->total.blocked += folder->blocked;
    }
    vec_sort(&report->folders, string_compare);
    vec_sort(&report->blockers, compare_blockers);
    return 0;
}
