// The findings and fixes of one file, while they are being drafted.
#pragma once

#include "rules/state/task.h"

// A conversion in a header, and the insertion in this file that it needs.
typedef struct {
    const AddedImport *addition;
    uint32_t insertion;
} InsertionNeed;

typedef struct {
    const Analysis *analysis;
    const Policy *policy;
    Worker *worker;
    Arena *job; // for what the outcome does not keep
    const FileRecord *record;
    File *file;
    AddedImportList additions;

    FindingList findings;
    FixList fixes;
    uint32_t edited_up_to; // no edit reaches further
    VEC(InsertionNeed) needs;
    size_t imports; // of headers, that it has already
    Change change;
} FileResult;

// Adds a finding. The result is for the caller to complete, before the next call. The hazard's
// cause, if it has one, must last as long as the outcome.
Finding *result_report(FileResult *result, uint32_t offset, Severity severity,
                       const Hazard *hazard);

// Adds a copy of the fix and its finding, unless the rule is off or an earlier fix has touched the
// same text. Returns the finding, or NULL.
Finding *result_fix(FileResult *result, Fix fix, RuleId rule, const char *message);

// Each drafts one family of fixes. (A file of this folder each.)
typedef void Drafter(FileResult *result);
Drafter draft_insertions; // the imports that Clang would hide behind one that is there already
Drafter draft_includes;   // the conversion of each include, or the reason why it stays
Drafter draft_moves;      // the imports that leave a global module fragment, and all moves' edits
Drafter draft_library;    // a module's import in place of the lines that the plan drops
Drafter draft_library_reversals; // with --to-include, the headers in its place
Drafter draft_reversals;         // with --to-include, in place of the others

// Judges whether each header import could be an include. (reversals.c)
void survey_reversals(const Task *task, RuleContext *context, const Translation *written);

// The imports that are to follow one import. (insertions.c)
typedef struct {
    const char *lines; // each after a line ending
    const char *names; // NULL when there is none
    Edit insertion;
} Followers;

Followers followers_of(const FileResult *result, const Action *action);
