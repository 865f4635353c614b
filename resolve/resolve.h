// --resolve: has Clang settle each distinct doubt of the scan once.
#pragma once

#include "rewrite/clang/libclang.h"
#include "rules/run/run.h"

typedef struct {
    size_t doubts;
    size_t rulings; // how many the lock has gained
    size_t parses;
    const char *failure; // why some doubts are left without a ruling, or NULL
} Resolution;

// Puts the rulings in the lock of the run's policy, and marks those that it has met as current. The
// run has then been surveyed, with the lock as it was.
Resolution resolve_doubts(Run *run, Policy *policy, const Libclang *libclang);
