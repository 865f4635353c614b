// One function for each command, in a file of its name. STATUS_FAILED comes with an error.
#pragma once

#include "cli/options.h"

Status command_migrate(const Options *options, Error *error);
Status command_explain(const Options *options, Error *error);
Status command_deps(const Options *options, Error *error);
Status command_plan(const Options *options, Error *error);
Status command_module(const Options *options, Error *error);
Status command_hook(const Options *options, Error *error);
Status command_cc_cache(const Options *options, Error *error);

enum { STATUS_NOT_STARTED = 127 }; // as a shell gives

// These run another program, and `status` takes its own. Where there is nothing to do afterwards,
// it replaces this process.
int command_cc(int *status, const StringList *arguments, Arena *arena, Error *error);
int command_tool(int *status, const StringList *arguments, Arena *arena, Error *error);
