// How a file is saved. Everything else works on decoded text, in which ASCII is itself.
#pragma once

#include "rewrite/base/error.h"

#define UTF8_MARK "\xEF\xBB\xBF"

typedef enum {
    ENCODING_BYTES, // UTF-8 or a code page, passed through as it is
    ENCODING_UTF8_BOM,
    ENCODING_UTF16_LE_BOM,
    ENCODING_UTF16_BE_BOM,
    ENCODING_UTF16_LE,
    ENCODING_UTF16_BE,
    ENCODING_UTF32_LE_BOM,
    ENCODING_UTF32_BE_BOM,
} Encoding;

// Takes off the byte-order mark, and turns UTF-16 and UTF-32 into UTF-8. If `bytes` is followed
// by a NUL then so is `text`. Returns NULL, or why the bytes are no text.
const char *encoding_decode(Text *text, Encoding *encoding, Arena *arena, Text bytes);

// As file_read, and then decodes the bytes.
int file_read_text(Text *text, Arena *arena, const char *path, size_t limit, Error *error);

// The exact inverse of encoding_decode.
Text encoding_encode(Arena *arena, Text text, Encoding encoding);

// The length of the well-formed UTF-8 character that starts `text`, or 0.
size_t utf8_character_length(Text text);

bool utf8_is_valid(Text text);

// The code pages in which an ASCII byte, such as a backslash, can be the end of a character.
typedef enum {
    DOUBLE_BYTE_NONE,
    DOUBLE_BYTE_SHIFT_JIS,
    DOUBLE_BYTE_CHINESE, // GBK and Big5
} DoubleByte;

// `charset` is the value of -finput-charset, or NULL.
DoubleByte double_byte_of(const char *charset);

// Copies the text, with a NUL after it, and changes each second byte that looks like ASCII.
Text mask_second_bytes(Arena *arena, Text text, DoubleByte code_page);
