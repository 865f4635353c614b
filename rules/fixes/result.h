// The findings and fixes of one file, while they are being drafted.
#pragma once

#include "rules/state/task.h"

typedef struct {
    const Analysis *analysis;
    const Policy *policy;
    Worker *worker;
    const FileRecord *record;
    File *file;
    Arena *arena; // for what the outcome keeps
    Arena *job;   // for all else
    AddedImportList added_imports;

    FindingList findings;
    FixList fixes;
    uint32_t edited_up_to; // no edit reaches further
    size_t imports;        // the header imports that the file has already
    Change change;
} FileResult;

// Adds a finding. The result is for the caller to complete, before the next call. The hazard's
// cause, if it has one, must last as long as the outcome.
Finding *result_report(FileResult *result, uint32_t offset, Severity severity,
                       const Hazard *hazard);

// Adds a copy of the fix and its finding, unless the rule is off or an earlier fix has touched the
// same text. Returns the finding, or NULL.
Finding *result_fix(FileResult *result, Fix fix, RuleId rule, const char *message);

// Adds a fix that turns an import back into includes.
void result_reversal(FileResult *result, uint32_t offset, EditList edits, const char *message);

// Each of these drafts one family of fixes.
typedef void Drafter(FileResult *result);
Drafter draft_insertions; // the imports that Clang would hide behind one that is there already
Drafter draft_includes;   // the conversion of each include, or the reason why it stays
Drafter draft_guards;     // the lines that one branch of a guard has and the other lacks
Drafter draft_moves;      // the imports that leave a global module fragment, and all moves' edits
Drafter draft_library;    // a module's import in place of the lines that the plan drops
Drafter draft_library_reversals; // with --to-include, the headers in place of a module's import
Drafter draft_reversals;         // with --to-include, an include in place of each header import

// Reports the headers that only a guard's first branch has, and returns whether there are any.
bool report_lone_lines(FileResult *result, const ImportGuard *guard);

// The added imports that are to follow one import.
typedef struct {
    const char *lines; // each after a line ending
    const char *names; // NULL when there is none
    Edit insertion;
} Followers;

Followers followers_of(const FileResult *result, const Action *action);

// Tells each conversion in a header which of this file's insertions it needs. The plan must have
// the fixes of all files.
void link_insertions(const Plan *plan, const FileResult *result);
