// --verify: compiles each changed source before and after, and takes back the includes whose
// imports bring an error, a warning or another program.
#pragma once

#include "rewrite/units/compile.h"
#include "rules/analysis.h"

typedef struct {
    Analysis *analysis;
    const char *root;
    const Policy *policy;
    const CommandList *commands; // the analysis's
    const CompileSettings *settings;
    unsigned threads; // at most the engine's

    // Whether to verify the sources that read this changed file.
    bool (*is_wanted)(const void *context, const char *name);
    const void *wanted_context;

    Progress *progress;
    void *progress_context;
} VerifyInput;

// Replaces `outcome`, which is the analysis's, with one that has passed.
int verify_outcome(Outcome *outcome, const VerifyInput *input, Error *error);
