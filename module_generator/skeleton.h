// A module's own files without their C++: their directives, with each include among them replaced
// by the included file's. A part of that, under its conditions, holds for every configuration.
#pragma once

#include "module_generator/draft.h"
#include "rules/lookup/name_set.h"

typedef struct {
    const File *file;
    const Directive *directive;
    const char *include; // for an include of an outside file: its line, as the module must spell it
    bool is_kept;
} CopiedDirective;

typedef struct {
    const ModuleDraft *draft;
    VEC(CopiedDirective) lines;
    FileList copied;   // the files that have been copied in the branches that are open
    PointerMap copies; // a file to how often it has been copied
    NameSet named;     // the identifiers in the lines that are kept
} Skeleton;

// No line is kept yet. Include guards are left out, so that the headers can be included beside it.
Skeleton skeleton_of(const ModuleDraft *draft);

void skeleton_keep(Skeleton *skeleton, CopiedDirective *line);

// Keeps the macros that kept lines name and the conditionals around them, and drops all else.
void skeleton_settle(Skeleton *skeleton);

void skeleton_write(Buffer *text, const Skeleton *skeleton);
