// The code pages in which an ASCII byte, such as a backslash, can be the second half of a
// character.
#pragma once

#include "rewrite/base/text.h"

typedef enum {
    DOUBLE_BYTE_NONE,
    DOUBLE_BYTE_SHIFT_JIS,
    DOUBLE_BYTE_CHINESE, // GBK and Big5
} DoubleByte;

// `charset` is the value of -finput-charset, or NULL.
DoubleByte double_byte_of(const char *charset);

// A copy of the same length, followed by a NUL, in which no second half is ASCII.
Text mask_second_bytes(Arena *arena, Text text, DoubleByte code_page);
