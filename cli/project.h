// The state of a command, and the steps from its options and the configuration to an analysis.
#pragma once

#include "cli/config.h"
#include "cli/options.h"
#include "cli/progress.h"
#include "cli/terminal.h"
#include "cli/unit_cache.h"
#include "repair/repair.h"
#include "resolve/resolve.h"
#include "rewrite/git/snapshot.h"

// Start one with its options. Close it after a failure too.
typedef struct {
    Options *options;
    Arena arena;
    Terminal terminal; // for the text report
    int status;        // the exit status

    Tree tree;
    Config config;
    ProgressLine progress;
    RunSettings settings;
    Run run;
    CompileSettings units;      // open only for --verify
    Repairs repairs;            // the run sees the tree with these made
    ChangeList unwritten;       // likewise, the earlier steps of `module --project`
    Overlay overlay;            // of those
    size_t inlined_headers;     // how many headers they have repaired
    StringList header_patterns; // of a module that the command line defines
    size_t commits;             // how many --commit has made

    Lock lock;
    Text lock_text;          // its `data` is NULL when there is no lock file
    ChangeList lock_changes; // empty unless a compiler was asked, and the lock file is to change
    Resolution resolution;
    bool has_resolved;
    bool is_surveyed; // resolving has left the run with a survey that still holds
} Project;

// Opens the work tree of `paths`, or for NULL of the current folder, in place of any earlier one.
int project_locate(Project *project, const StringList *paths, Error *error);

// Reads just the configuration of the current work tree. Returns whether that has worked.
bool project_try_config(Project *project);

// Reads the configuration and the lock file, from `snapshot` unless that is NULL, and makes the
// settings.
int project_configure(Project *project, const Snapshot *snapshot, Error *error);

// Locates and configures the project, and starts a run on the files that the operands name.
int project_start(Project *project, ReadingDepth depth, Error *error);

// A cache key that changes when the configuration or the options do.
Text project_settings_key(Project *project);

// Has Clang settle the doubts for --resolve, and for --verify if there is a libclang. (lock_file.c)
int project_resolve(Project *project, Error *error);

// Drops the obsolete entries of the lock, and fills in `lock_changes` or writes the part that
// --lock-part asks for. (lock_file.c)
int project_update_lock(Project *project, Error *error);

// Applies the parts that the operands name to the lock file. (lock_file.c)
int project_merge_locks(Project *project, Error *error);

// Finds the repairs, and has the run take them as made.
int project_repair(Project *project, Error *error);

int project_analyse(Outcome *outcome, Project *project, Error *error);

void project_close(Project *project);
