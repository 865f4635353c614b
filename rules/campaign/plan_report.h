// What `humigrate plan` reports: what is done, what the plan would do, and what holds the rest
// back.
#pragma once

#include "rules/outcome.h"

typedef struct {
    const char *name;
    size_t imported;
    size_t ready;   // a run would convert them now
    size_t blocked; // by something that the project can change
} FolderProgress;

typedef struct {
    const char *folder;
    size_t includes;
} Holding;

typedef struct {
    const Finding *example;
    const char *header;
    size_t includes; // that it is the first reason for
    VEC(Holding) folders;
} Blocker;

typedef struct {
    FolderProgress total;
    VEC(FolderProgress) folders; // by name
    VEC(Blocker) blockers;       // the worst first
} PlanReport;

// It points into the outcome.
PlanReport plan_report_of(Arena *arena, const Outcome *outcome);

size_t progress_total(const FolderProgress *progress);
