// Text for people: colour, and safe printing of names from a repository.
#pragma once

#include "rewrite/base/text.h"

#include <stdio.h>

typedef enum {
    STYLE_PLAIN,
    STYLE_BOLD,
    STYLE_GOOD,
    STYLE_NOTE,
    STYLE_WARNING,
    STYLE_ERROR,
} Style;

typedef struct {
    FILE *stream;
    bool has_color;
} Terminal;

// Whether the stream is a terminal that knows escape sequences.
bool terminal_is_capable(FILE *stream);

// `color` is the value of --color.
Terminal terminal_on(FILE *stream, const char *color);

// Writes control characters and bytes that are not UTF-8 as escapes, so that no file name or source
// line can move the cursor.
void terminal_write(const Terminal *terminal, Style style, Text text);

// The columns that terminal_write would take.
size_t terminal_width(Text text);

// These format a text for terminal_write. Only newlines that start the format, and one that ends
// it, are written as they are.
void terminal_styled(const Terminal *terminal, Style style, const char *format, ...) PRINTF_LIKE(3);
#define terminal_print(terminal, ...) terminal_styled((terminal), STYLE_PLAIN, __VA_ARGS__)
