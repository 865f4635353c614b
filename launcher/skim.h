// Finds the sources that can go straight to the compiler, by the outlines of their files. No
// condition is evaluated, and no standard header opened.
#pragma once

#include "launcher/job.h"

typedef enum { SKIM_PROJECT, SKIM_LIBRARIES } SkimExtent;

// Whether the source may have imports in any branch. Adds to `named_imports` and `watched`.
bool skim_source(Job *job, SkimExtent extent);

// Whether the source may get a precompiled header even if it has no imports.
bool may_take_pch(Job *job);

// Whether the source may have imports, or get a precompiled header.
bool needs_reading(Job *job);
