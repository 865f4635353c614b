// Other programs. They are started directly, never through a shell.
#pragma once

#include "rewrite/base/error.h"
#include "rewrite/base/text.h"
#include "rewrite/base/vec.h"

typedef struct {
    StringList arguments;  // the first is the program, looked up in PATH unless it has a slash
    const char *directory; // NULL for the current one
    StringList settings;   // "NAME=VALUE" sets a variable, and "NAME" removes it
    Text input;
} Process;

typedef struct {
    int status; // the exit status, or 128 plus the signal that ended it
    Text output;
    Text errors;
} ProcessResult;

// Runs it to its end. Fails only when it cannot be started.
int process_run(ProcessResult *result, Arena *arena, const Process *process, Error *error);

// The absolute path that `program` names when run in `directory`, or NULL. Links are not followed,
// because a compiler reads its own name.
const char *process_find(Arena *arena, const char *program, const char *directory);

// Adds each of `words`, which are separated by single spaces.
void arguments_add_words(StringList *arguments, Arena *arena, const char *words);
void arguments_add_all(StringList *arguments, Arena *arena, const StringList *more);

// `word` as a POSIX shell must be given it.
const char *shell_quote(Arena *arena, const char *word);
