// The arithmetic of #if ([cpp.cond]).
#pragma once

#include "rewrite/lex/token.h"

// `tokens` are fully replaced, with `defined` and its kin already turned into numbers.
// Returns NULL, or what is wrong with the expression.
const char *condition_evaluate(bool *result, const Token *tokens, size_t count);
