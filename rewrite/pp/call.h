// One call of a macro, shared by expand.c, which reads it, and substitute.c, which replaces it.
#pragma once

#include "rewrite/pp/expand.h"

typedef struct {
    const Macro *macro;
    Token name;
    TokenList tokens;      // of all arguments
    size_t first_argument; // in the expander's
    bool omits_variadic;   // there is not even a comma for it
} Call;

// The argument, fully replaced.
TokenList expander_argument(Expander *expander, const Call *call, size_t index);

// The macro's body, with its parameters, # and ## done.
TokenList call_substitute(Expander *expander, const Call *call);
