// Text for people: colour, safe printing of names from a repository, and a progress line.
#pragma once

#include "rewrite/base/text.h"

#include <pthread.h>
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

// `color` is the value of --color.
Terminal terminal_on(FILE *stream, const char *color);

// Prints control characters and bytes that are not UTF-8 as escapes, so that no file name or source
// line can move the cursor.
void terminal_print(const Terminal *terminal, Style style, Text text);

// The columns that terminal_print would take.
size_t terminal_width(Text text);

// As terminal_print. Newlines that start the format, and one that ends it, are kept.
void terminal_format(const Terminal *terminal, Style style, const char *format, ...) PRINTF_LIKE(3);

// A line on standard error, which appears only on a terminal and only once a run is slow.
typedef struct {
    pthread_mutex_t lock;
    double next_draw;
    bool is_drawn;
} ProgressLine;

// Returns whether there will be anything to see.
bool progress_start(ProgressLine *line);

// Any thread may call it.
void progress_show(ProgressLine *progress, const char *stage, size_t done, size_t total);

void progress_clear(ProgressLine *line);
