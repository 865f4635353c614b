// What `humigrate plan` reports: what is done, what the plan would do, and what holds the rest
// back.
#pragma once

#include "campaign/gain.h"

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
} Holding;

typedef struct {
    const Finding *example;
    const char *header; // the file to change; or the cause, if that is in no file
    StringList remedies;
    bool is_repairable; // --repair makes this change
    RepairList edits;   // the includes and guards among its remedies
    bool needs_more;    // than those
    bool is_certain;    // it is more than doubts, which --resolve can settle
    Gain held;          // what it is the first reason for
    bool is_counted;
    Gain freed; // by this change alone
    VEC(Holding) folders;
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

// The report points into the outcome, which is the run's. That has the repairs if its policy says
// so.
int plan_report_make(PlanReport *report, Run *run, const Outcome *outcome, const Repairs *repairs,
                     Error *error);

// The folders, with those below some depth added to their parents: the greatest depth that leaves
// no more than `most`, and at least 1. (roll_up.c)
FolderProgressList roll_up_folders(Arena *arena, const FolderProgressList *folders, size_t most);

// Its example's message, without the word that the include is kept.
const char *blocker_reason(const Blocker *blocker);

// The remedies in one paragraph.
const char *blocker_remedy(Arena *arena, const Blocker *blocker);

size_t progress_total(const FolderProgress *progress);
