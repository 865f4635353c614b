// The analysis has read the repaired files. Reports and patches must speak of those on disk.
#include "repair/repair.h"

#include <string.h>

static Place place_on_disk(Repairs *repairs, Place place)
{
    RepairList of_file = place.path ? repairs_of_file(repairs, place.path) : (RepairList){0};
    return of_file.count > 0 ? place_of(repairs->engine->workers, of_file.items[0]->file,
                                        repairs_origin(&of_file, place.offset).offset)
                             : place;
}

// With --headers an added include may become an import, and the repair then writes that at once.
static void fold_in(Arena *arena, const Fix *fix, Origin origin)
{
    Edit *added = origin.repair->edits.items;
    uint32_t start = fix->offset - origin.within;
    EditList edits = edits_copy(arena, &fix->edits);
    vec_each (edit, &edits) {
        edit->start -= start;
        edit->end -= start;
    }
    Text text;
    if (edits_apply(&text, arena, text_of(added->text), &edits)) {
        origin.repair->final_text = text.data;
    }
}

static Fix *fix_on_disk(Arena *arena, const Fix *fix, const RepairList *of_file)
{
    Fix moved = {
        fix->kind,   of_file->items[0]->file,        repairs_origin(of_file, fix->offset).offset,
        fix->header, edits_copy(arena, &fix->edits), .is_doubted = fix->is_doubted};
    vec_each (edit, &moved.edits) {
        uint32_t length = edit->end - edit->start;
        edit->start = repairs_origin(of_file, edit->start).offset;
        edit->end = edit->start + length;
    }
    return arena_copy(arena, &moved, sizeof(moved));
}

// Returns false for a finding that is about no more than an added line.
static bool rebase_finding(Finding *finding, Totals *totals, Repairs *repairs)
{
    Arena *arena = &repairs->arena;
    RepairList of_file =
        finding->place.path ? repairs_of_file(repairs, finding->place.path) : (RepairList){0};
    Origin origin = repairs_origin(&of_file, finding->place.offset);
    if (origin.repair && finding->keeps_include) {
        totals->kept--;
        totals->kept_by_rule[finding->rule]--;
        totals->warnings -= finding->severity == SEVERITY_WARNING;
        totals->errors -= finding->severity == SEVERITY_ERROR;
        return false;
    }
    if (origin.repair && finding->fix) {
        fold_in(arena, finding->fix, origin);
        finding->fix = NULL;
    } else if (finding->fix && of_file.count > 0) {
        finding->fix = fix_on_disk(arena, finding->fix, &of_file);
    }

    finding->place = place_on_disk(repairs, finding->place);
    vec_each (related, &finding->related) {
        related->place = place_on_disk(repairs, related->place);
    }
    return true;
}

static Finding finding_of(Repairs *repairs, const Repair *repair, const Policy *policy)
{
    Arena *arena = &repairs->arena;
    Fix fix = {FIX_INSERT, repair->file, repair->edits.items->start,
               .edits = edits_copy(arena, &repair->edits)};
    if (repair->final_text) {
        fix.edits.items->text = repair->final_text;
    }
    return (Finding){repair->rule, policy_severity(policy, repair->rule, SEVERITY_FIX),
                     place_of(repairs->engine->workers, repair->file, fix.offset),
                     repair_describe(arena, repair), .fix = arena_copy(arena, &fix, sizeof(fix))};
}

static Finding finding_of_ban(Repairs *repairs, const Ban *ban, const Policy *policy)
{
    return (Finding){
        RULE_VERIFY_FAILED, policy_severity(policy, RULE_VERIFY_FAILED, SEVERITY_WARNING),
        place_of(repairs->engine->workers, ban->file, 0), ban->reason, "Make the repair by hand."};
}

static int compare_places(const Place *left, const Place *right)
{
    int order = strcmp(left->path ? left->path : "", right->path ? right->path : "");
    return order != 0 ? order : ORDER_OF(left->offset, right->offset);
}

static int compare_findings(const void *left_item, const void *right_item)
{
    const Finding *left = left_item;
    const Finding *right = right_item;
    int order = compare_places(&left->place, &right->place);
    if (order == 0) {
        order = ORDER_OF(right->rule, left->rule);
    }
    return order != 0 ? order : strcmp(left->message, right->message);
}

static FindingList merge_findings(Arena *arena, const FindingList *old, const FindingList *added)
{
    FindingList all = {0};
    size_t next = 0;
    vec_each (finding, old) {
        while (next < added->count &&
               compare_places(&added->items[next].place, &finding->place) <= 0) {
            vec_push(arena, &all, added->items[next++]);
        }
        vec_push(arena, &all, *finding);
    }
    while (next < added->count) {
        vec_push(arena, &all, added->items[next++]);
    }
    return all;
}

void outcome_add_repairs(Outcome *outcome, Repairs *repairs, const Policy *policy)
{
    Arena *arena = &repairs->arena;
    FindingList old = {0};
    vec_each (finding, &outcome->findings) {
        if (rebase_finding(finding, &outcome->totals, repairs)) {
            vec_push(arena, &old, *finding);
        }
    }

    Outcome added = {.plan = {arena}, .totals = outcome->totals};
    vec_each (repair, &repairs->made) {
        Finding finding = finding_of(repairs, *repair, policy);
        outcome_add_finding(&added, arena, &finding);
    }
    vec_each (ban, &repairs->bans) {
        Finding finding = finding_of_ban(repairs, ban, policy);
        outcome_add_finding(&added, arena, &finding);
    }
    vec_sort(&added.findings, compare_findings);
    outcome->findings = merge_findings(arena, &old, &added.findings);
    outcome->totals = added.totals;
    outcome->totals.repairs = repairs->made.count;
    outcome->repairs = repairs->changes;
    outcome->changes = changes_compose(arena, &repairs->changes, &outcome->changes);
}
