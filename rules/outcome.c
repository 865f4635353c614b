#include "rules/outcome.h"

#include "rewrite/base/encoding.h"

#include <stdlib.h>
#include <string.h>

void outcome_add_finding(Outcome *outcome, Arena *arena, const Finding *finding)
{
    Totals *totals = &outcome->totals;
    totals->converted += finding->converts_include;
    totals->kept += finding->keeps_include;
    totals->kept_by_rule[finding->rule] += finding->keeps_include;
    totals->errors += finding->severity == SEVERITY_ERROR;
    totals->warnings += finding->severity == SEVERITY_WARNING;
    if (finding->severity != SEVERITY_OFF) {
        vec_push(arena, &outcome->findings, *finding);
    }
}

static int compare_names(const void *left, const void *right)
{
    return strcmp(((const Change *)left)->name, ((const Change *)right)->name);
}

const Change *outcome_change(const Outcome *outcome, const char *name)
{
    const ChangeList *changes = &outcome->changes;
    return changes->count > 0 ? bsearch(&(Change){.name = name}, changes->items, changes->count,
                                        sizeof(Change), compare_names)
                              : NULL;
}

Change change_with_fixes(Arena *arena, const Change *whole, const FindingList *fixes)
{
    EditList edits = {0};
    vec_each (fix, fixes) {
        vec_each (replacement, &fix->replacements) {
            vec_push(arena, &edits,
                     (Edit){replacement->start.offset, replacement->end.offset, replacement->text});
        }
    }

    Change change = *whole;
    Text text;
    Encoding encoding;
    if (!encoding_decode(&text, &encoding, arena, whole->before) &&
        edits_apply(&text, arena, text, &edits)) {
        change.after = encoding_encode(arena, text, encoding);
    }
    return change;
}

Outcome outcome_with_findings(Arena *arena, const Outcome *whole, const FindingList *findings)
{
    Outcome outcome = {0};
    FindingList fixes = {0};
    vec_each (finding, findings) {
        outcome_add_finding(&outcome, arena, finding);
        if (finding->is_fix) {
            vec_push(arena, &fixes, *finding);
        }

        bool ends_file =
            finding == &vec_last(findings) || finding[1].place.path != finding->place.path;
        const Change *change =
            ends_file && fixes.count > 0 ? outcome_change(whole, finding->place.path) : NULL;
        if (change) {
            vec_push(arena, &outcome.changes, change_with_fixes(arena, change, &fixes));
        }
        fixes.count = ends_file ? 0 : fixes.count;
    }
    return outcome;
}
