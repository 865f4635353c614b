// What the search for repairs asks of an analysis: the includes and guards that would free the
// headers of the kept includes, and what those do to the translations that read them.
#pragma once

#include "repair/repair.h"
#include "rules/dependency/suppliers.h"

typedef enum {
    REQUEST_INCLUDE,
    REQUEST_GUARD,       // a macro or #pragma once
    REQUEST_MACRO_GUARD, // a macro in place of #pragma once
} RequestKind;

typedef struct RepairRequest RepairRequest;

struct RepairRequest {
    RequestKind kind;
    const File *file;  // the header to edit
    const File *asker; // the header of the kept include

    // For an include.
    const Symbol *name;
    uint32_t offset;
    bool is_skipped;
    SupplierList suppliers;
    const RepairRequest *outer; // the same request for the header that includes `file`, or NULL
};

typedef VEC(RepairRequest) RepairRequestList;

// The requests last as long as the engine, and their order is the same for any number of threads.
// They are only for files that may be edited, and from no header whose name is in `given_up`. They
// come from the survey's hazards, or from the simulation's once the analysis has settled.
RepairRequestList analysis_requests(Analysis *analysis, const Map *given_up);

// A repair must change no source's tokens. So an added include must read nothing new in any source,
// and a guard is possible only if no later reading of its header does anything.
//
// This preprocesses each command's source in a run that has the repairs, and sets `is_harmful` in
// the includes that break the rule. It returns the set of the names of the headers that must
// get no guard.
Map find_effects(Arena *arena, const Run *run, const CommandList *commands, const Repairs *repairs);

// Takes back the added includes that free nothing, because other includes bring their headers in
// time. `analysis` is of the repaired tree, and `freed` has the sorted names of the headers that
// have gained imports. Returns whether there were any.
bool drop_redundant_includes(Analysis *analysis, const Repairs *repairs, const StringList *freed);
