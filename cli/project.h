// The project that a command works on: its root, its configuration, its files and how they compile.
#pragma once

#include "cli/config.h"
#include "cli/options.h"
#include "cli/progress.h"
#include "cli/terminal.h"
#include "rewrite/git/snapshot.h"
#include "rules/analysis.h"

typedef struct {
    const Options *options;
    Arena arena;
    const char *directory; // the current one
    const char *root;
    Repository *repository; // NULL when there is none

    Config config;
    const char *config_name;
    Text config_text;

    StringList paths; // that were given, relative to the root

    // Sorted names, relative to the root.
    StringList selected; // under the paths that were given
    StringList named;    // given as files
    StringList all;      // of the whole tree; only where that is needed

    bool has_all;
    bool is_limited_to_named; // no other source is analysed

    CommandList commands;
    StringList databases;

    Toolchains *toolchains;
    Engine *engine;
    Analysis *analysis;
    ProgressLine progress;
    bool shows_progress;
    size_t commits; // that this run has made
} Project;

// The steps of opening: find the root, read the configuration, and once files are selected, read
// the commands. `paths` are as the user gave them; none means the current folder. With no
// `snapshot` the configuration is the disk's. Close the project after a failure too.
int project_locate(Project *project, const Options *options, const StringList *paths, Error *error);
int project_read_config(Project *project, const Snapshot *snapshot, Error *error);
int project_start(Project *project, ReadingDepth depth, const Overlay *overlay, Error *error);

// All that follows project_locate, for the files on disk; and that with project_locate.
int project_load(Project *project, ReadingDepth depth, Error *error);
int project_open(Project *project, const Options *options, const StringList *paths,
                 ReadingDepth depth, Error *error);

// Undoes project_start, and frees every outcome.
void project_stop(Project *project);

// Adds bytes that change when the options, the configuration or a database do.
void project_add_settings_key(Buffer *key, Project *project);

int project_analyse(Outcome *outcome, Project *project, Error *error);

// The outcome of the analysis as it now stands.
Outcome project_outcome(Project *project);

Progress project_show_progress; // its context is the project
void project_close(Project *project);

// Fills in the commands, from the databases or made up. (project_commands.c)
int project_read_commands(Project *project, Error *error);

// Fills in `all`.
int project_list_all(Project *project, Error *error);
