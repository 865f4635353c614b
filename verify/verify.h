// --verify: compiles each changed source before and after, and takes back the includes whose
// imports bring an error, a warning or another program.
#pragma once

#include "campaign/shard.h"
#include "repair/repair.h"
#include "rewrite/compile/check.h"

typedef struct {
    const Run *run; // an analysed run
    const CompileSettings *settings;
    const Shard *shard;        // only its sources are verified
    const ChangeList *repairs; // the changes that the run takes as made
    LinkageRule linkage;
} VerifyInput;

// Replaces `outcome`, which is the analysis's, with one that has passed.
int verify_outcome(Outcome *outcome, const VerifyInput *input, Error *error);

// Compiles each source that reads a repaired header, with the repairs and without, and bans the
// headers at fault. Returns how many those are, or -1. (repairs.c)
int verify_repairs(Repairs *repairs, const Run *run, const CompileSettings *settings, Error *error);

// The same for any fixes, one for each header.
int verify_header_fixes(BanList *bans, Arena *arena, const FixList *fixes, const VerifyInput *input,
                        Error *error);
