// Finds the next byte that could end a line or hide its end. Most of every file is passed this way.
#pragma once

#include <stddef.h>

// The number of bytes at the front of `text` that are none of LF, CR, slash, backslash and quotes.
size_t skip_plain(const char *text, size_t length);

// The same answer without vector instructions.
size_t skip_plain_portable(const char *text, size_t length);
