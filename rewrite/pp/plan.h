// A plan is a list of fixes. The preprocessor can read a source as a plan would leave it, and for
// that it looks only at the kind and the place of each fix.
#pragma once

#include "rewrite/edit/edit.h"
#include "rewrite/pp/files.h"

typedef enum {
    FIX_CONVERT, // an include becomes an import where it stands
    FIX_MOVE,    // an include or import leaves a global module fragment, as an import
    FIX_INSERT,  // adds lines, and leaves the meaning of the file as it is
    FIX_DROP,    // an include or import of a library's header goes, for the import of its module
    FIX_REPLACE, // writes the same thing in other words
} FixKind;

typedef struct Move Move;
typedef struct GuardedInclude GuardedInclude;
typedef struct Fix Fix;
typedef VEC(Fix *) FixList;

struct Fix {
    FixKind kind;
    File *file;
    uint32_t offset; // of the include, import or line that it is about
    File *header;    // the header whose include becomes an import, or NULL
    EditList edits;  // the edits that make this fix without any other
    FixList needs;   // the fixes without which it must not be made
    Move *move;      // for a FIX_MOVE: what it takes to lay it out together with others
    const GuardedInclude *guarded; // likewise for a conversion under --guard; else NULL
    const char *module;            // the module that a FIX_DROP imports; NULL means std
    StringList substitutes;    // the headers included in a dropped line's place, with delimiters
    const StringList *imports; // the lines that import the modules, after those headers; or NULL
    uint32_t import_follows;   // if not 0, the import follows the line at this offset instead
    bool is_doubted; // a conversion that stands only if a compiler makes the same program of it
};

typedef struct {
    FixList fixes;    // in this file, by offset
    bool is_imported; // it is a project header, and some fix imports it
} FilePlan;

// Start one as `(Plan){arena}`.
typedef struct {
    Arena *arena;
    bool changes_headers; // it has fixes in headers, so units differ from those as written
    size_t count;         // of fixes
    PointerMap by_file;
    FileList files; // the files that have fixes
} Plan;

// Adds the fix and all that it needs, each unless the plan has it.
void plan_add(Plan *plan, Fix *fix);

// The plan's part for one file. It is empty for a file that the plan has nothing to do with.
const FilePlan *plan_for(const Plan *plan, const File *file);

bool plan_has(const Plan *plan, const Fix *fix);

// The fix that converts or moves the line at this offset, or NULL.
Fix *plan_import_at(const Plan *plan, const File *file, uint32_t offset);

// The fix that drops the line at this offset, or NULL.
Fix *plan_drop_at(const Plan *plan, const File *file, uint32_t offset);
