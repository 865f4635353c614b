// What the headers of the kept includes lack.
#pragma once

#include "rules/analysis.h"
#include "rules/dependency/suppliers.h"

typedef enum {
    REQUEST_INCLUDE,
    REQUEST_GUARD,       // of any kind
    REQUEST_MACRO_GUARD, // in place of #pragma once
} RequestKind;

typedef struct RepairRequest RepairRequest;

struct RepairRequest {
    RequestKind kind;
    const File *file;  // to edit
    const File *asker; // the header of the kept include

    // For an include.
    const Symbol *name;
    uint32_t offset;
    bool is_skipped;
    SupplierList suppliers;
    const RepairRequest *outer; // the same of the header that includes the file, or NULL
};

typedef VEC(RepairRequest) RepairRequestList;

// They last as long as the engine, and their order is the same for any number of threads. Only
// files that may be edited have any, and no header asks whose name is in `given_up`. They come from
// the survey's hazards, and once the analysis has settled from the simulation's.
RepairRequestList analysis_requests(Analysis *analysis, const Map *given_up);
