#include "cli/progress.h"

#include "cli/terminal.h"

#include <time.h>

static const double FIRST_DRAW_SECONDS = 0.5;
static const double REDRAW_SECONDS = 0.1;

static double seconds_now(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + ((double)now.tv_nsec / 1e9);
}

bool progress_start(ProgressLine *line)
{
    *line = (ProgressLine){.next_draw = seconds_now() + FIRST_DRAW_SECONDS};
    pthread_mutex_init(&line->lock, NULL);
    return terminal_is_capable(stderr);
}

void progress_show(void *line, const char *stage, size_t done, size_t total)
{
    ProgressLine *progress = line;
    if (pthread_mutex_trylock(&progress->lock) != 0) {
        return;
    }
    if (seconds_now() >= progress->next_draw) {
        fprintf(stderr, "\r%s: %zu of %zu\033[K", stage, done, total);
        progress->next_draw = seconds_now() + REDRAW_SECONDS;
        progress->is_drawn = true;
    }
    pthread_mutex_unlock(&progress->lock);
}

void progress_clear(ProgressLine *line)
{
    if (line->is_drawn) {
        fputs("\r\033[K", stderr);
        line->is_drawn = false;
    }
}
