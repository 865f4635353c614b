// One analysis of a selection of files, with the commands and the engine that it takes.
#pragma once

#include "rules/analysis.h"
#include "rules/run/tree.h"

// What the user has asked for. It holds for every run of a command.
typedef struct {
    const Tree *tree;
    const Policy *policy;
    StringList databases; // with none, the commands are made up
    const char *compiler; // replaces that of each command; may be NULL
    StringList flags;     // added to each command
    Toolchains *toolchains;
    const char *cache; // a folder, or NULL
    unsigned threads;
    Progress progress;
} RunSettings;

// Start one with its first two fields.
typedef struct {
    const RunSettings *settings;
    Selection files;
    CommandList commands;
    StringList databases; // where the commands came from

    // If they are wanted: the commands of every source, and then the plainest one.
    CommandList all_commands;
    bool wants_all_commands;

    Engine *engine;
    Analysis *analysis;
    SharedMap *histories; // see AnalysisInput; NULL until run_expect_more
    size_t memory_limit;  // once the engine is larger, other runs no longer share it
    bool borrows_engine;
    bool logs_paths; // set it before the run starts; see EngineSettings
} Run;

// Reads the commands, and makes the engine. `overlay` may be NULL.
int run_start(Run *run, ReadingDepth depth, const Overlay *overlay, Error *error);

// Says that the engine will serve other analyses too.
void run_expect_more(Run *run);

// Another run over the same files, as they are with these changes. It must not outlive `model`,
// whose outcomes stay valid. Before that one analyses again, give it its changes with
// engine_remap_files.
Run run_beside(Run *model, const RunSettings *settings, const ChangeList *changes);

Engine *run_new_engine(const Run *run, ReadingDepth depth, const Overlay *overlay);

int run_analyse(Outcome *outcome, Run *run, Error *error);

// The two halves of run_analyse, for callers that may need only the first.
void run_survey(Run *run);
int run_conclude(Outcome *outcome, Run *run, Error *error);

// Also frees every outcome of the run. Call it after a failure too.
void run_stop(Run *run);

// Fills in the commands, from the databases or made up. (commands.c)
int run_read_commands(Run *run, Error *error);

// Drops the commands of the sources that are not named. (commands.c)
void run_keep_named_commands(Run *run);

// Warns of the build systems and scripts that would miss the outcome's imports. (include_readers.c)
int add_include_readers(Outcome *outcome, const RunSettings *settings, Error *error);

// What a command compiles: relative to the root, or else absolute. (commands.c)
const char *source_name(Arena *arena, const char *root, const Command *command);

// The options with which libclang reads what the command has made into `translation`: its target,
// macros, folders, forced includes and safe flags, but no language. (libclang_arguments.c)
StringList libclang_arguments(Arena *arena, const Command *command, const Translation *translation);
