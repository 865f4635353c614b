// From options and a configuration to a run: what every command starts with.
#pragma once

#include "cli/config.h"
#include "cli/options.h"
#include "cli/progress.h"
#include "cli/terminal.h"
#include "repair/repair.h"
#include "resolve/resolve.h"
#include "rewrite/git/snapshot.h"

typedef struct {
    const Options *options;
    Arena arena;
    Tree tree;
    Config config;
    ProgressLine progress;
    RunSettings settings;
    Run run;
    Repairs repairs; // that the run takes as made

    Lock lock;
    Text lock_text; // its `data` is NULL when there is no such file
    Resolution resolution;
    bool has_resolved;
    bool is_surveyed; // that has left the run with a survey which still holds
} Project;

// The steps of opening. Close the project after a failure too.
int project_locate(Project *project, const Options *options, const StringList *paths, Error *error);

// With no `snapshot` the configuration is the disk's.
int project_read_config(Project *project, const Snapshot *snapshot, Error *error);

// Reads that, and makes the settings.
int project_configure(Project *project, const Snapshot *snapshot, Error *error);

// Configures it, and starts a run on the files on disk.
int project_start(Project *project, ReadingDepth depth, Error *error);

// It changes when the configuration or the options do.
Text project_settings_key(Project *project);

// Finds the repairs, and has the run take them as made.
int project_repair(Project *project, Error *error);

int project_analyse(Outcome *outcome, Project *project, Error *error);

// As --dry-run and --patch ask.
int project_write_patch(Project *project, const ChangeList *changes, Error *error);

void project_close(Project *project);
