// The findings and edits of one file, while they are being drawn up.
#pragma once

#include "rules/module/fragment.h"
#include "rules/stages/ledger.h"

typedef struct {
    Analysis *analysis;
    Worker *worker;
    FileRecord *record;
    File *file;
    FindingList findings;
    EditList edits;
    uint32_t edited_up_to; // no edit reaches further
    DepartureList departures;
    size_t imports; // of headers, that it has already
    Change change;
} Sheet;

Place place_of(Worker *worker, File *file, uint32_t offset);

// Adds a finding. The result is for the caller to complete, before the next call.
Finding *sheet_report(Sheet *sheet, uint32_t offset, Severity severity, const Hazard *hazard);

// Adds a fix with its edits, unless the rule is off or an earlier fix has touched the same text.
// Returns its finding, or NULL.
Finding *sheet_fix(Sheet *sheet, uint32_t offset, RuleId rule, const char *message,
                   const EditList *edits);

// Gives a fix that has no edits yet its edits.
void sheet_add_edits(Sheet *sheet, Finding *finding, const EditList *edits);

// Adds the fix or the reason for each include of the file. (includes.c)
void sheet_add_includes(Sheet *sheet);

// With --to-include, in place of the other fixes. (reversal.c)
void sheet_add_reversals(Sheet *sheet);

// Moves the includes and imports that leave a global module fragment. (departures.c)
void sheet_add_departures(Sheet *sheet);
