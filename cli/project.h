// The project that a command works on: its root, its configuration, its files and how they compile.
#pragma once

#include "cli/config.h"
#include "cli/options.h"
#include "cli/terminal.h"
#include "rewrite/git/repository.h"
#include "rules/analysis.h"

typedef struct {
    const Options *options;
    Arena arena;
    const char *directory; // the current one
    const char *root;
    Repository *repository; // NULL when there is none

    Config config;
    const char *config_name;

    // Sorted names, relative to the root.
    StringList selected; // under the paths that were given
    StringList named;    // given as files
    StringList all;      // of the whole tree; only where that is needed

    CommandList commands;
    StringList databases;

    Toolchains *toolchains;
    Engine *engine;
    Analysis *analysis;
    ProgressLine progress;
    bool shows_progress;
} Project;

// `paths` are as the user gave them; none means the current folder. Close it after a failure too.
int project_open(Project *project, const Options *options, const StringList *paths,
                 ReadingDepth depth, Error *error);

int project_analyse(Outcome *outcome, Project *project, Error *error);

// The outcome of the analysis as it now stands.
Outcome project_outcome(Project *project);

Progress project_show_progress; // its context is the project
void project_close(Project *project);

// Fills in the commands, from the databases or made up. (project_commands.c)
int project_read_commands(Project *project, Error *error);

// Fills in `all`.
int project_list_all(Project *project, Error *error);
