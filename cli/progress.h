// A line on standard error, which appears only on a terminal and only once a run is slow.
#pragma once

#include <pthread.h>
#include <stdbool.h>
#include <stddef.h>

typedef struct {
    pthread_mutex_t lock;
    double next_draw;
    bool is_drawn;
} ProgressLine;

// Returns whether standard error is a terminal that can show the line.
bool progress_start(ProgressLine *line);

// `line` is a ProgressLine. Any thread may call it.
void progress_show(void *line, const char *stage, size_t done, size_t total);

void progress_clear(ProgressLine *line);
