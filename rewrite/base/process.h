// Other programs. They are started directly, never through a shell.
#pragma once

#include "rewrite/base/error.h"

enum {
    PROCESS_CHANNEL = 9,
    SIGNAL_STATUS = 128,
};

typedef struct {
    StringList arguments;  // the first is the program, looked up in PATH unless it has a slash
    const char *directory; // NULL for the current one
    StringList settings;   // "NAME=VALUE" sets a variable, and "NAME" removes it
    Text input;
    int channel; // if above 0, a descriptor that the child gets as PROCESS_CHANNEL

    // A signal that would end this process goes to the child instead, and shows in the status. Any
    // other thread must have all signals blocked.
    bool forwards_signals;
} Process;

typedef struct {
    int status; // the exit status, or 128 plus the signal that ended it
    Text output;
    Text errors;
} ProcessResult;

// The NAME of "NAME=VALUE" or "NAME".
Text setting_name(const char *setting);

// Runs the program to its end. Fails only when it cannot be started.
int process_run(ProcessResult *result, Arena *arena, const Process *process, Error *error);

// As process_run, with these three descriptors for the program's standard streams.
int process_run_on(int *status, Arena *arena, const Process *process, const int *streams,
                   Error *error);

// Has the loader put a shared object into the program, and into its children. Returns -1, or a
// descriptor that this process must keep open while they start. They do not inherit it.
int process_preload(Process *process, Arena *arena, Text library, Error *error);

// Replaces this process by the program. Returns only when that cannot be started.
int process_become(Arena *arena, const Process *process, Error *error);

// If the status is that of a signal which is forwarded, ends this process by it too.
void process_end_like(int status);

// The paths at which a program is sought when PATH is `search`, which may be NULL.
StringList process_search(Arena *arena, const char *name, const char *search,
                          const char *directory);

// The absolute path that `program` names when run in `directory`, or NULL. Links are not followed,
// because a compiler reads its own name.
const char *process_find(Arena *arena, const char *program, const char *directory);

// As process_find, but a link to ccache or the like stands for the next of its name in PATH.
const char *process_find_compiler(Arena *arena, const char *program, const char *directory);

// Whether the path leads to a program with one of these names, which are separated by spaces.
bool process_resolves_to(Arena *arena, const char *path, const char *names);

// The resolved path of this program, or NULL.
const char *process_own_path(Arena *arena);

// The first line of a program's messages that names an error, or else `otherwise`.
Text process_first_error(Text errors, const char *otherwise);

// `word` as a POSIX shell must be given it.
const char *shell_quote(Arena *arena, const char *word);

// Calls `work` in a child process that ends with this one. `context`, which has `size` bytes, then
// takes what the child has left in it. Returns whether the work has come to its end.
bool process_call(void (*work)(void *context), void *context, size_t size);
