// What `deps` has found out about one command, for its two formats.
#pragma once

#include "cli/project.h"
#include "rewrite/pp/unit.h"

typedef struct {
    const Command *command;
    const Found *found; // NULL for a source that was not asked for
    const Setup *setup;
    const char *object;
    const char *rule; // for make
    StringList faults;
} ScannedSource;

// `sources` has one for each of the project's commands.
void write_p1689(FILE *stream, Project *project, const ScannedSource *sources);
