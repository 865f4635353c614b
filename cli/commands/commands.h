// One function for each command, in a file of its name. STATUS_FAILED comes with an error.
#pragma once

#include "cli/options.h"

Status command_migrate(const Options *options, Error *error);
Status command_explain(const Options *options, Error *error);
Status command_deps(const Options *options, Error *error);
Status command_plan(const Options *options, Error *error);
Status command_hook(const Options *options, Error *error);
Status command_cc_cache(const Options *options, Error *error);

// `status` takes the compiler's. A command that needs no units replaces this process.
int command_cc(int *status, const StringList *arguments, Arena *arena, Error *error);
