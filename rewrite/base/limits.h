// Every limit on input. Each is far above real code; docs/limits.md lists them for users.
#pragma once

#define ANY_FILE_SIZE (SIZE_MAX - 1) // the largest size that leaves room for a NUL

enum {
    LIMIT_FILE_SIZE = 64 << 20,
    LIMIT_INCLUDE_DEPTH = 200,        // nested includes or imports, as in GCC and Clang
    LIMIT_INCLUDES = 2000000,         // includes executed in one translation unit
    LIMIT_NESTING = 256,              // nested parentheses in #if, or macro calls in arguments
    LIMIT_EXPANSION_SIZE = 4000000,   // tokens that one macro call holds or gives
    LIMIT_EXPANSION_WORK = 50000000,  // tokens that one macro call reads on the way
    LIMIT_TOKEN_SIZE = 1 << 20,       // bytes in a token that # or ## makes
    LIMIT_DIRECTIVE_TOKENS = 4000000, // tokens in all the directives of one file
    LIMIT_RESPONSE_DEPTH = 16,        // nested response files or configuration files
};
