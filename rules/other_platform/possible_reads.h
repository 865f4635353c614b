// Whether a header, in any configuration, takes a macro from its includer.
#pragma once

#include "rules/context/rule_context.h"

typedef struct {
    File *file; // NULL when the header does without the macro
    uint32_t offset;
} PossibleRead;

// The first place in the include's header, or in what that may include, whose meaning `write` would
// change. It must come before the header has the file of `write`, or a definition of its own.
PossibleRead possible_read_of(const CheckedInclude *include, const Macro *write);
