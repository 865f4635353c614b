// The folders that a command and its environment add to the search path. Where each one goes
// depends on the compiler: see search_order.h.
#pragma once

#include "rewrite/command/command_line.h"
#include "rewrite/project/file_kind.h"

#define SEARCH_VARIABLES "CPATH C_INCLUDE_PATH CPLUS_INCLUDE_PATH"

typedef enum {
    FOLDER_QUOTE,
    FOLDER_INCLUDE,
    FOLDER_INCLUDE_BY_PREPROCESSOR, // -Wp,-I
    FOLDER_INCLUDE_BY_FRONT_END,    // -Xclang -I
    FOLDER_CPATH,
    FOLDER_PREFIXED_INCLUDE, // -iwithprefixbefore
    FOLDER_PREFIXED,         // -iwithprefix
    FOLDER_SYSTEM,
    FOLDER_IN_SYSROOT,        // -iwithsysroot
    FOLDER_LANGUAGE,          // -cxx-isystem
    FOLDER_LANGUAGE_VARIABLE, // CPLUS_INCLUDE_PATH
    FOLDER_INTERNAL,          // -Xclang -internal-isystem
    FOLDER_AFTER,
    FOLDER_SOURCE_COUNT,
} FolderSource;

typedef struct {
    FolderSource source;
    const char *name;  // as written, after its -iprefix
    bool lacks_prefix; // the option needs an -iprefix, and none came before it
} FolderOption;

typedef VEC(FolderOption) FolderOptionList;

void folder_options_add(FolderOptionList *folders, Arena *arena, const CommandLine *line,
                        Language language);

// Adds the folders that SEARCH_VARIABLES list.
void folder_options_add_variables(FolderOptionList *folders, Arena *arena, const CommandLine *line,
                                  Language language);
