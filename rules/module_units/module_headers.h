// The headers that a module of the configuration wraps, and the flags that it is built with. Both
// `humigrate module` and --import-modules go by these.
#pragma once

#include "rewrite/base/pointer_map.h"
#include "rewrite/pp/branches.h"
#include "rewrite/pp/translation.h"
#include "rules/policy.h"

// Whether the module's patterns match a header. One outside the tree has two names for that: its
// path, and what an include calls it.
bool module_lists(const Policy *policy, const ModuleSpec *module, const SearchPath *search,
                  const File *header);

// The files of a translation whose names are the module's: the listed ones, and the others in and
// below their folders. A folder that is itself searched may hold any library, and does not count.
PointerMap module_own_files(Arena *arena, const Worker *worker, const Policy *policy,
                            const ModuleSpec *module, const Translation *translation);

// The command of the module's unit in one database, or else that of the library's own sources, with
// C++20 at least. `commands` ends with the one to fall back on.
Command module_command(Worker *worker, const Policy *policy, const ModuleSpec *module,
                       const CommandList *commands, unsigned database);

const Setup *module_setup(Worker *worker, const Command *command);

// A module whose unit is there, as one database builds it.
typedef struct {
    const ModuleSpec *spec;
    unsigned database;
    const Setup *setup;
    File *unit;
    File *macros;     // may be NULL
    FileList headers; // the own files that the unit includes
    PointerMap own;
} ModuleBuild;

typedef VEC(ModuleBuild) ModuleBuildList;

// They live as long as the engine.
ModuleBuildList module_builds(Worker *worker, const Policy *policy, const CommandList *commands);

// What an include in a file of this folder has to say to find the header, with its delimiters.
const char *spell_header(Arena *arena, Worker *worker, const SearchPath *search, const char *folder,
                         const File *header);

// The includes by which the module's own files, from `starts` on, reach the other files of a
// translation. Each of those files is listed once.
PossibleIncludeList find_outside_includes(Worker *worker, const PointerMap *own,
                                          const Translation *translation, const FoundList *starts);
