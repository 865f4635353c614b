// Runs of bytes that need no closer look. Most of every file is passed this way.
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

// Every byte outside ASCII counts, whatever the encoding.
static inline bool is_name_byte(char byte)
{
    static const uint64_t BITS[] = {0x03FF001000000000, 0x07FFFFFE87FFFFFE, UINT64_MAX, UINT64_MAX};
    unsigned char value = (unsigned char)byte;
    return (BITS[value >> 6] >> (value & 63)) & 1;
}

// The number of bytes at the front of `text` that could not end a line or hide its end: those that
// are none of LF, CR, slash, backslash and quotes.
size_t skip_plain(const char *text, size_t length);

// The number of name bytes at the front of `text`.
size_t skip_name(const char *text, size_t length);
