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

// Copies the text, with a NUL after it, and changes each second byte that looks like ASCII.
Text mask_second_bytes(Arena *arena, Text text, DoubleByte code_page);
