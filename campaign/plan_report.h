// The report of `humigrate plan`: what is done, what a run would do, and what holds the rest back.
#pragma once

#include "campaign/gain.h"

// The numbers of imports and includes in one folder.
typedef struct {
    const char *name;
    size_t imported;
    size_t ready;   // a run would convert them now
    size_t blocked; // by something that the project can change
} FolderProgress;

typedef VEC(FolderProgress) FolderProgressList;

typedef struct {
    const char *folder;
    size_t includes;
} HeldInFolder;

// One file to change, and the includes that wait for it.
typedef struct {
    const Finding *example;
    const char *header; // the file to change; or the cause, if that is in no file
    StringList remedies;
    bool is_repairable; // --repair makes this change
    RepairList edits;   // the includes and guards among its remedies
    bool needs_more;    // some remedy is neither an include nor a guard
    bool is_certain;    // it is more than doubts, which --resolve can settle
    Gain held;          // the includes that it is the first reason for
    bool is_counted;    // `freed` has been measured
    Gain freed;         // by this change alone
    VEC(HeldInFolder) folders;
} Blocker;

// What an option would free.
typedef struct {
    const char *options;
    Gain freed;
    bool is_bound; // it may free less
} Prospect;

typedef struct {
    FolderProgress total;
    FolderProgressList folders; // by name
    VEC(Prospect) prospects;    // that would free anything
    VEC(Blocker) blockers;      // the most valuable first
} PlanReport;

// The report points into the outcome, which is the run's. With --repair, the run must have been
// analysed with `repairs` made.
int plan_report_make(PlanReport *report, Run *run, const Outcome *outcome, const Repairs *repairs,
                     Error *error);

// The folders, with those below some depth added to their parents: the greatest depth that leaves
// no more than `most`, and at least 1.
FolderProgressList roll_up_folders(Arena *arena, const FolderProgressList *folders, size_t most);

// The example's message, without the word that the include is kept.
const char *blocker_reason(const Blocker *blocker);

// The remedies in one paragraph.
const char *blocker_remedy(Arena *arena, const Blocker *blocker);

size_t progress_total(const FolderProgress *progress);
