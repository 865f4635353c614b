// Checks again the imports that a comment calls verified.
#pragma once

#include "rules/verify/verify.h"

// Fills in the `harm` of those that no longer mean what their includes would.
int recheck_marks(MarkedImportList *imports, Arena *arena, const VerifyInput *input,
                  const Command *command, Error *error);
