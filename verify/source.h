// What --verify finds in one source under one command.
#pragma once

#include "verify/verify.h"

typedef struct {
    const Fix *conversion;
    RefusalScope scope;
    const char *message;
} Refusal;

typedef struct {
    const VerifyInput *input;
    const Command *command;
    Arena *arena; // holds the rest
    VEC(Refusal) refusals;
    FixList conversions; // those that were tried
    DoubtedImportList imports;
    const char *warning; // why the source could not be verified in full, or NULL
    const char *failure; // why the run cannot go on, or NULL
} VerifiedSource;

// Finds the conversions at fault. `files` are those that the source reads, in order.
void verify_conversions(VerifiedSource *source, const Plan *plan, const FileList *files);

// Fills in `is_compared` and `harm` of each of the source's imports. (imports.c)
void verify_imports(VerifiedSource *source);
