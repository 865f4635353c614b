// The command line, and the exit status.
#pragma once

#include "campaign/commits.h"

#include <stdio.h>

typedef enum {
    STATUS_DONE,
    STATUS_FOUND,             // an error was found, or a check would change something
    STATUS_FAILED,            // the job could not be done, and nothing was written
    STATUS_NOT_STARTED = 127, // the program of `cc` or `tool` could not be run, as a shell says
} Status;

typedef enum {
    COMMAND_MIGRATE,
    COMMAND_EXPLAIN,
    COMMAND_DEPS,
    COMMAND_PLAN,
    COMMAND_MODULE,
    COMMAND_HOOK,
    COMMAND_CC,
    COMMAND_TOOL,
} CommandName;

typedef struct {
    CommandName command;
    StringList operands;
    StringList repeatable; // the options that decide the rewrite, for a command that repeats it

    bool dry_run;
    bool check;
    const char *patch;
    const char *format;
    bool force;
    bool staged;
    const char *since;
    const char *until; // the last of the commits that --since checks
    bool pre_commit;
    bool skips_unlisted; // the PATHs may be all files, so a source that no database has is skipped
    bool commit;
    Campaign campaign;
    const char *shard;
    const char *lock_part;
    bool merges_locks;
    unsigned shard_number; // from 1
    unsigned shard_count;
    const char *html;
    bool merge_driver;
    bool stats;
    bool clear;

    StringList databases;
    StringList include_folders;
    StringList macro_flags; // -D and -U with their values, in order
    const char *standard;
    const char *compiler;
    bool ignore_missing;
    bool headers;
    bool import_std;
    bool import_modules;
    bool project;
    bool repair;
    bool per_source;
    bool third_party;
    bool resolve;
    bool verify;
    StringList only;
    const char *guard;
    bool to_include;

    unsigned threads;
    bool verbose;
    bool quiet;
    const char *color;
    const char *config;
    bool no_cache;
    bool help;
    bool version;
} Options;

// `arguments` are those after the program's name.
int options_parse(Options *options, Arena *arena, const StringList *arguments, Error *error);

// Fails for options that go neither with each other nor with the command. Reads --shard.
int options_check(Options *options, Error *error);

void options_print_help(FILE *stream);

// Whether the operands are another program and its arguments.
bool options_name_program(const Options *options);

// Whether the run rewrites files, which a check, a dry run and --patch do not.
bool options_write_files(const Options *options);

// Whether `word` is one of `choices`, which are written as in "auto|always|never".
bool is_choice(const char *word, const char *choices);
