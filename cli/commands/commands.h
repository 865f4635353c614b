// One function for each command, in a file of its name. Each gets a project that has only its
// options and its terminal, and leaves there any exit status other than STATUS_DONE.
#pragma once

#include "cli/project.h"
#include "module_generator/generator.h"

int command_migrate(Project *project, Error *error);
int command_explain(Project *project, Error *error);
int command_deps(Project *project, Error *error);
int command_plan(Project *project, Error *error);
int command_module(Project *project, Error *error);
int command_hook(Project *project, Error *error);
int command_cc_cache(Project *project, Error *error);
int command_module_project(Project *project, Error *error);

// The steps that the last shares with command_module and command_migrate. `migrate` also writes
// the files.
int generate_modules(GeneratedModuleList *modules, Project *project, Error *error);
int verify_modules(Project *project, const GeneratedModuleList *modules, Error *error);
int migrate(Outcome *outcome, Project *project, Error *error);

// The parts of command_hook in hook_merge.c. The first needs the project's repository.
int hook_install_merge_driver(Project *project, Error *error);
int hook_merge(Project *project, Error *error);

// These run another program, and `status` takes its exit status. Where there is nothing to do
// afterwards, that program replaces this process.
int command_cc(int *status, const StringList *arguments, Arena *arena, Error *error);
int command_tool(int *status, const StringList *arguments, Arena *arena, Error *error);

// Turns `module` into the first PATH of a rewrite, where it can only be the folder of that name.
void command_module_or_folder(Options *options, Arena *arena);
