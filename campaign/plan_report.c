#include "campaign/plan_report.h"

#include "rewrite/base/path.h"

// Measuring a blocker costs an analysis of the sources that its change reaches. That goes on until
// these analyses have read the project twice, and at least LEAST_EFFORT tokens.
enum { LEAST_EFFORT = 500000000, MOST_COUNTED = 100, MOST_REMEDIES = 3, DEEPEST_FOLDER = 8 };

size_t progress_total(const FolderProgress *progress)
{
    return progress->imported + progress->ready + progress->blocked;
}

static void progress_add(FolderProgress *sum, FolderProgress more)
{
    sum->imported += more.imported;
    sum->ready += more.ready;
    sum->blocked += more.blocked;
}

typedef struct {
    FolderProgressList list;
    Map numbers; // a folder's name to its place in the list, from 1
} FolderTable;

// Adds to the numbers of a folder, and returns the table's own copy of its name.
static const char *add_to_folder(FolderTable *table, Arena *arena, Text name, FolderProgress more)
{
    size_t *number = map_value(&table->numbers, arena, name, sizeof(size_t));
    if (*number == 0) {
        vec_push(arena, &table->list, (FolderProgress){string_copy(arena, name)});
        *number = table->list.count;
    }
    FolderProgress *sum = &table->list.items[*number - 1];
    progress_add(sum, more);
    return sum->name;
}

FolderProgressList roll_up_folders(Arena *arena, const FolderProgressList *folders, size_t most)
{
    FolderTable rolled = {*folders};
    for (size_t depth = DEEPEST_FOLDER; rolled.list.count > most && depth > 0; depth--) {
        rolled = (FolderTable){0};
        vec_each (folder, folders) {
            size_t length = strcspn(folder->name, "/");
            for (size_t part = 1; part < depth && folder->name[length] != '\0'; part++) {
                length += 1 + strcspn(folder->name + length + 1, "/");
            }
            add_to_folder(&rolled, arena, (Text){folder->name, length}, *folder);
        }
    }
    return rolled.list;
}

typedef struct {
    Arena *arena;
    GainMeter meter;
    const Repairs *repairs; // those that --repair would add; NULL if the run has made them
    PlanReport *report;
    FolderTable folders;
    Map blockers; // a file's name to the place of its Blocker in the report, from 1
} ReportBuilder;

static const char *count_in_folder_of(ReportBuilder *builder, const char *name, FolderProgress more)
{
    progress_add(&builder->report->total, more);
    return add_to_folder(&builder->folders, builder->arena,
                         text_of(path_folder(builder->arena, name)), more);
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

// Adds a copy of a repair to the blocker's edits, unless they have such a one.
static void add_edit(Blocker *blocker, Arena *arena, Repair repair)
{
    if (!vec_any(edit, &blocker->edits,
                 (*edit)->rule == repair.rule && (repair.rule == RULE_INCLUDE_GUARD ||
                                                  string_equal((*edit)->choices.items->spelled,
                                                               repair.choices.items->spelled)))) {
        repair.file = blocker->edits.count > 0 ? blocker->edits.items[0]->file : repair.file;
        vec_push(arena, &blocker->edits, arena_copy(arena, &repair, sizeof(repair)));
    }
}

// `repairs` are those that --repair would add, or NULL if it can do nothing for the finding.
static void add_remedy(Blocker *blocker, Arena *arena, const Finding *finding,
                       const Repairs *repairs)
{
    const Cause *cause = finding->cause;
    RuleId cure = cause && cause->supplier ? RULE_MISSING_INCLUDE : RULE_INCLUDE_GUARD;
    RepairList of_file = repairs ? repairs_of_file(repairs, blocker->header) : (RepairList){0};
    bool is_cured = vec_any(repair, &of_file, (*repair)->rule == cure);
    blocker->is_repairable &= is_cured;
    if (is_cured) {
        vec_each (repair, &of_file) {
            add_edit(blocker, arena, **repair);
        }
    } else if (repairs && cure == RULE_MISSING_INCLUDE && cause->file &&
               cause_culprit(cause) == cause->file) {
        // --repair will not add this include, because some source's tokens would change.
        Repair by_hand = {cure, cause->file, .first_use = cause->offset, .last_use = cause->offset};
        vec_push(arena, &by_hand.choices, (IncludeChoice){cause->supplier, POSITION_IN_ORDER});
        add_edit(blocker, arena, by_hand);
    } else {
        blocker->needs_more = true;
    }

    const char *remedy = is_cured ? describe_repairs(arena, &of_file) : finding->remedy;
    if (remedy && !vec_any(other, &blocker->remedies, string_equal(*other, remedy))) {
        vec_push(arena, &blocker->remedies, remedy);
    }
}

static void add_blocked(ReportBuilder *builder, const Finding *finding)
{
    Arena *arena = builder->arena;
    const char *header = finding->place.path;
    if (finding->cause) {
        const File *culprit = cause_culprit(finding->cause);
        header = culprit ? culprit->name : finding->cause->name;
    }
    size_t *number = map_value(&builder->blockers, arena, text_of(header), sizeof(size_t));
    if (*number == 0) {
        vec_push(arena, &builder->report->blockers,
                 (Blocker){finding, header, .is_repairable = true});
        *number = builder->report->blockers.count;
    }

    Blocker *blocker = &builder->report->blockers.items[*number - 1];
    add_remedy(blocker, arena, finding, finding->is_repairable ? builder->repairs : NULL);
    blocker->is_certain |= !finding->is_resolvable || finding->is_repairable;
    gain_add(&blocker->held, finding);

    const char *folder =
        count_in_folder_of(builder, finding->place.path, (FolderProgress){.blocked = 1});
    HeldInFolder *held = vec_find(each, &blocker->folders, each->folder == folder);
    if (held) {
        held->includes++;
    } else {
        vec_push(arena, &blocker->folders, (HeldInFolder){folder, 1});
    }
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

// Two options together are listed only if they free more than either alone.
static int add_prospect(ReportBuilder *builder, const char *options, SupposedChange change,
                        Error *error)
{
    Prospect prospect = {options};
    int status = gain_measure(&prospect.freed, &builder->meter, change, error);
    bool adds_nothing =
        change.repairs && change.is_per_source &&
        vec_any(other, &builder->report->prospects,
                !other->is_bound && other->freed.includes >= prospect.freed.includes);
    if (prospect.freed.includes > 0 && !adds_nothing) {
        vec_push(builder->arena, &builder->report->prospects, prospect);
    }
    return status;
}

static int add_prospects(ReportBuilder *builder, const Outcome *outcome, Error *error)
{
    Prospect resolving = {"--resolve", .is_bound = true};
    vec_each (finding, &outcome->findings) {
        if (finding->is_resolvable) {
            gain_add(&resolving.freed, finding);
        }
    }
    if (resolving.freed.includes > 0) {
        vec_push(builder->arena, &builder->report->prospects, resolving);
    }

    SupposedChange repaired = {builder->repairs};
    bool repairs = builder->repairs && builder->repairs->made.count > 0;
    if (repairs && add_prospect(builder, "--repair", repaired, error) != 0) {
        return -1;
    }
    SupposedChange per_source = {.is_per_source = true};
    if (vec_any(finding, &outcome->findings, finding->is_contagion) &&
        add_prospect(builder, "--per-source", per_source, error) != 0) {
        return -1;
    }
    repaired.is_per_source = true;
    return repairs && !builder->meter.run->settings->policy->is_per_source
               ? add_prospect(builder, "--repair --per-source", repaired, error)
               : 0;
}

// An include or a guard is really added. Any other change is supposed to cure the file's faults.
static int count_blocker(Blocker *blocker, ReportBuilder *builder, Error *error)
{
    Repairs made = {.made = blocker->edits};
    repairs_render(&made);
    SupposedChange change = {made.made.count > 0 ? &made : NULL,
                             blocker->needs_more ? blocker->header : NULL};
    change.only_adds_candidates =
        !blocker->needs_more &&
        !vec_any(edit, &blocker->edits, (*edit)->rule != RULE_MISSING_INCLUDE);
    int status = gain_measure(&blocker->freed, &builder->meter, change, error);
    repairs_free(&made);
    return status;
}

static int count_blockers(ReportBuilder *builder, Error *error)
{
    const Run *run = builder->meter.run;
    size_t budget = MAX((size_t)LEAST_EFFORT, 2 * analysis_effort(run->analysis));
    size_t count = MIN(builder->report->blockers.count, (size_t)MOST_COUNTED);
    for (size_t index = 0; index < count && builder->meter.effort < budget; index++) {
        Blocker *blocker = &builder->report->blockers.items[index];
        const Cause *cause = blocker->example->cause;
        progress_tell(run->settings->progress, "simulating fixes", index + 1, count);
        blocker->is_counted =
            (!cause || cause_culprit(cause)) && blocker->example->rule != RULE_UNRESOLVED_HEADER;
        if (blocker->is_counted && count_blocker(blocker, builder, error) != 0) {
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
    bool has_repairs = run->settings->policy->repairs;
    *report = (PlanReport){.total = {"total"}};
    GainMeter meter = {run, has_repairs ? repairs : NULL};
    ReportBuilder builder = {run->settings->tree->arena, meter, has_repairs ? NULL : repairs,
                             report};
    vec_each (file, &outcome->files) {
        if (file->imports > 0) {
            count_in_folder_of(&builder, file->name, (FolderProgress){.imported = file->imports});
        }
    }
    vec_each (finding, &outcome->findings) {
        if (finding->converts_include && finding->fix) {
            gain_add(&builder.meter.base, finding);
        }
        if (finding->converts_include) {
            count_in_folder_of(&builder, finding->place.path, (FolderProgress){.ready = 1});
        } else if (finding->is_blocked) {
            add_blocked(&builder, finding);
        }
    }
    report->folders = builder.folders.list;
    vec_sort(&report->folders, string_compare);

    vec_sort(&report->blockers, compare_blockers);
    if (add_prospects(&builder, outcome, error) != 0 || count_blockers(&builder, error) != 0) {
        return -1;
    }
    vec_sort(&report->blockers, compare_blockers);
    return 0;
}
