// The headers of a generated module, and the flags that it is built with. Both `humigrate module`
// and --import-modules go by these.
#pragma once

#include "rewrite/pp/branches.h"
#include "rules/policy.h"

// Whether the module's patterns match a header. A header outside the tree can match by its path, or
// by the name that an include gives it.
bool module_lists(const Policy *policy, const ModuleSpec *module, const SearchPath *search,
                  const File *header);

// The files of a translation whose names the module exports: the listed headers, and the others in
// and below their folders. A folder of the search path may hold any library, and does not count.
PointerMap module_own_files(Arena *arena, const Worker *worker, const Policy *policy,
                            const ModuleSpec *module, const Translation *translation);

// Whether a header is read after the module declaration, and not before it too.
bool is_in_purview(const Translation *interface, const File *header);

// The file's name without its folder and extensions.
Text file_stem(const File *file);

// The setup with which one database builds the module's interface. `command` takes the interface's
// command, or else that of the library's own sources, with C++20 at least. `commands` ends with the
// one to fall back on.
const Setup *module_setup(Command *command, Worker *worker, const Policy *policy,
                          const ModuleSpec *module, const CommandList *commands, unsigned database);

// A generated module whose interface exists, as one database builds it.
typedef struct {
    const ModuleSpec *spec;
    unsigned database;
    const Setup *setup;
    File *unit;   // the interface
    File *macros; // the header of macros, or NULL
    Command command;
    bool needs_macros; // for another compiler, that header includes the module's headers
    FileList headers;  // the own files that the interface includes
    PointerMap own;    // see module_own_files
} ModuleBuild;

typedef VEC(ModuleBuild) ModuleBuildList;

// The result lives as long as the engine.
ModuleBuildList module_builds(Worker *worker, const Policy *policy, const CommandList *commands);

// Whether a source with this setup could include one of the module's headers. A private one may
// need folders and macros that the library's users do not have.
bool is_within_reach(Worker *worker, const ModuleBuild *module, const File *header,
                     const Setup *setup);

// What an include in a file of this folder has to say to find the header, with its delimiters.
const char *spell_header(Arena *arena, Worker *worker, const SearchPath *search, const char *folder,
                         const File *header);

// The includes by which the module's own files, from `starts` on, reach the other files of a
// translation. Each of those files is listed once.
PossibleIncludeList find_outside_includes(Worker *worker, const PointerMap *own,
                                          const Translation *translation, const FoundList *starts);
