// --verify: compiles each changed source before and after, and takes back the includes whose
// imports bring an error, a warning or another program.
#pragma once

#include "rewrite/units/compile.h"
#include "rules/campaign/shard.h"

typedef struct {
    const Run *run; // that has been analysed
    const CompileSettings *settings;
    const Shard *shard; // only its sources are verified
} VerifyInput;

// Replaces `outcome`, which is the analysis's, with one that has passed.
int verify_outcome(Outcome *outcome, const VerifyInput *input, Error *error);
