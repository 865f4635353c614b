// Verifies one source under one command, and finds the includes at fault.
#pragma once

#include "verify/variant.h"
#include "verify/verify.h"

typedef struct {
    const Fix *conversion;
    RefusalScope scope;
    const char *message;
} Refusal;

typedef struct {
    VEC(Refusal) refusals;
    FixList conversions; // that were tried
    DoubtedImportList imports;
    const char *shortfall; // why it could not be verified in full, or NULL
    const char *failure;   // why the run cannot go on, or NULL
} Trial;

// The result is in `arena`.
Trial try_source(Arena *arena, const VerifyInput *input, const Command *command,
                 const SourceRewrite *rewrite);
