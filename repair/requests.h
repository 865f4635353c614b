// The includes and guards that would free the headers of the kept includes.
#pragma once

#include "rules/analysis.h"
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
