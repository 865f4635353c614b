// Checks the imports that are there already.
#pragma once

#include "verify/verify.h"

// Fills in `is_compared` and `harm`.
int recheck_imports(DoubtedImportList *imports, Arena *arena, const VerifyInput *input,
                    const Command *command, Error *error);
