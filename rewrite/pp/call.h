// One call of a macro, shared by expand.c, which reads it, and substitute.c, which replaces it.
#pragma once

#include "rewrite/pp/expand.h"

typedef struct {
    const Macro *macro;
    Token name;
    TokenSpan tokens;      // of all arguments, with the commas between them
    TokenList storage;     // of those, unless one frame has them all
    size_t first_argument; // in the expander's
    bool omits_variadic;   // there is not even a comma for it
} Call;

// The argument as it is written, and fully replaced.
TokenSpan call_written_argument(const Expander *expander, const Call *call, size_t index);
TokenSpan expander_argument(Expander *expander, const Call *call, size_t index);

// The macro's body, with its parameters, # and ## done. Placemarkers are still in it.
TokenList call_substitute(Expander *expander, const Call *call);
