// The analysis has read the repaired files. Reports and patches must speak of those on disk.
#include "repair/repair.h"

RepairList repairs_of_file(const Repairs *repairs, const char *name)
{
    const Change *change = name ? changes_find(&repairs->changes, name) : NULL;
    return change ? repairs->by_change.items[change - repairs->changes.items] : (RepairList){0};
}

// How much longer the edit makes its file.
static int64_t growth_of(const Edit *edit)
{
    return (int64_t)strlen(edit->text) - (edit->end - edit->start);
}

// Where an edit's text starts in the repaired file. The order is that of edits_apply.
static int64_t repaired_start(const RepairList *of_file, const Edit *edit)
{
    int64_t start = edit->start;
    bool has_passed = false;
    vec_each (repair, of_file) {
        vec_each (other, &(*repair)->edits) {
            has_passed |= other == edit;
            int order = other->start != edit->start ? ORDER_OF(other->start, edit->start)
                                                    : ORDER_OF(other->end, edit->end);
            start += order < 0 || (order == 0 && !has_passed) ? growth_of(other) : 0;
        }
    }
    return start;
}

OffsetOnDisk repairs_trace(const Repairs *repairs, const char *name, uint32_t offset)
{
    RepairList of_file = repairs_of_file(repairs, name);
    int64_t growth = 0;
    vec_each (repair, &of_file) {
        vec_each (edit, &(*repair)->edits) {
            int64_t within = offset - repaired_start(&of_file, edit);
            if (within >= 0 && within < (int64_t)strlen(edit->text)) {
                return (OffsetOnDisk){(*repair)->file, edit->start, *repair, (uint32_t)within};
            }
            growth += within >= 0 ? growth_of(edit) : 0;
        }
    }
    return (OffsetOnDisk){of_file.items ? of_file.items[0]->file : NULL,
                          (uint32_t)(offset - growth)};
}

Repair *repairs_at_site(const Repairs *repairs, const Site *site)
{
    return site_is_include(site)
               ? repairs_trace(repairs, site->file->name, site->action->offset).repair
               : NULL;
}

bool is_own_conversion(const Finding *finding, const Repairs *repairs)
{
    return finding->converts_include &&
           !(repairs && repairs_trace(repairs, finding->place.path, finding->place.offset).repair);
}

static Place place_on_disk(Repairs *repairs, Place place)
{
    OffsetOnDisk origin = repairs_trace(repairs, place.path, place.offset);
    return origin.file ? place_of(repairs->engine->workers, origin.file, origin.offset) : place;
}

// With --headers an added include may become an import, and the repair then writes that at once.
static void fold_in(Arena *arena, const Fix *fix, OffsetOnDisk origin)
{
    uint32_t start = fix->offset - origin.within;
    EditList edits = edits_copy(arena, &fix->edits);
    vec_each (edit, &edits) {
        edit->start -= start;
        edit->end -= start;
    }
    Text text;
    if (edits_apply(&text, arena, text_of(origin.repair->edits.items->text), &edits)) {
        origin.repair->fix->edits.items->text = text.data;
    }
}

static Fix *fix_on_disk(Repairs *repairs, const Fix *fix, File *file)
{
    Fix moved = {fix->kind, file, repairs_trace(repairs, file->name, fix->offset).offset,
                 fix->header};
    moved.edits = edits_copy(&repairs->arena, &fix->edits);
    moved.is_doubted = fix->is_doubted;
    vec_each (edit, &moved.edits) {
        uint32_t length = edit->end - edit->start;
        edit->start = repairs_trace(repairs, file->name, edit->start).offset;
        edit->end = edit->start + length;
    }
    return arena_copy(&repairs->arena, &moved, sizeof(moved));
}

// Returns false for a finding that only keeps an added include, and takes it out of the totals.
static bool rebase_finding(Finding *finding, Totals *totals, Repairs *repairs)
{
    OffsetOnDisk origin = repairs_trace(repairs, finding->place.path, finding->place.offset);
    if (origin.repair && finding->keeps_include) {
        totals->kept--;
        totals->kept_by_rule[finding->rule]--;
        totals->warnings -= finding->severity == SEVERITY_WARNING;
        totals->errors -= finding->severity == SEVERITY_ERROR;
        return false;
    }
    if (origin.repair && finding->fix) {
        fold_in(&repairs->arena, finding->fix, origin);
        finding->fix = NULL;
    } else if (finding->fix && origin.file) {
        finding->fix = fix_on_disk(repairs, finding->fix, origin.file);
    }

    finding->place = place_on_disk(repairs, finding->place);
    vec_each (related, &finding->related) {
        related->place = place_on_disk(repairs, related->place);
    }
    return true;
}

static const char *describe(Arena *arena, const Repair *repair)
{
    if (repair->rule == RULE_MISSING_INCLUDE) {
        return string_format(arena, "include %s, for %s", repair->choices.items->spelled,
                             repair->needed);
    }
    if (repair->file->outline.guard) {
        return "leave out #pragma once, since the header has a guard";
    }
    return string_format(arena, "guard the header with %s",
                         repair->guard.macro ? repair->guard.macro : "#pragma once");
}

static Finding finding_of(Repairs *repairs, Repair *repair, const Policy *policy)
{
    Arena *arena = &repairs->arena;
    Fix fix = {FIX_INSERT, repair->file, repair->edits.items->start,
               .edits = edits_copy(arena, &repair->edits)};
    repair->fix = arena_copy(arena, &fix, sizeof(fix));
    return (Finding){repair->rule, policy_severity(policy, repair->rule, SEVERITY_FIX),
                     place_of(repairs->engine->workers, repair->file, fix.offset),
                     describe(arena, repair), .fix = repair->fix};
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
        order = ORDER_OF(right->rule == RULE_INCLUDE_GUARD, left->rule == RULE_INCLUDE_GUARD);
    }
    return order != 0 ? order : strcmp(left->message, right->message);
}

void outcome_add_repairs(Outcome *outcome, Repairs *repairs, const Policy *policy)
{
    Arena *arena = &repairs->arena;
    Outcome added = {.plan = {arena}, .totals = outcome->totals};
    vec_each (repair, &repairs->made) {
        Finding finding = finding_of(repairs, *repair, policy);
        outcome_add_finding(&added, arena, &finding);
    }
    vec_each (ban, &repairs->bans) {
        Finding finding = {RULE_VERIFY_FAILED,
                           policy_severity(policy, RULE_VERIFY_FAILED, SEVERITY_WARNING),
                           place_of(repairs->engine->workers, ban->file, 0), ban->reason,
                           "Make the repair by hand."};
        outcome_add_finding(&added, arena, &finding);
    }
    vec_sort(&added.findings, compare_findings);

    // The two sorted lists are merged, and the old findings keep their order.
    FindingList all = {0};
    FindingList rest = added.findings;
    vec_each (finding, &outcome->findings) {
        if (rebase_finding(finding, &added.totals, repairs)) {
            while (rest.count > 0 && compare_places(&rest.items->place, &finding->place) <= 0) {
                vec_push(arena, &all, rest.items[0]);
                rest = (FindingList){rest.items + 1, rest.count - 1};
            }
            vec_push(arena, &all, *finding);
        }
    }
    vec_append(arena, &all, &rest);

    outcome->findings = all;
    outcome->totals = added.totals;
    outcome->totals.repairs = repairs->made.count;
    outcome->repairs = repairs->changes;
    outcome->changes = changes_compose(arena, &repairs->changes, &outcome->changes);
}
