// --repair: the edits to headers that free includes, and leave every source's tokens as they were.
#pragma once

#include "rules/run/run.h"

typedef struct {
    const char *macro;   // NULL for #pragma once
    const char *closing; // the #endif line
} IncludeGuard;

// The guard that the nearest of `headers` suggest for a file. Its macro is in no file that the
// worker's engine has read, and not in `taken`. It is then added to `taken`.
IncludeGuard guard_for(Worker *worker, Arena *arena, const File *file, const FileList *headers,
                       Map *taken, bool may_be_pragma);

// Where an added include stands.
typedef enum {
    POSITION_IN_ORDER,  // in the file's first includes, by name if they are sorted
    POSITION_LAST,      // after the file's first includes
    POSITION_IN_BRANCH, // at the start of the conditional that holds every use
} IncludePosition;

typedef struct {
    const char *spelled;
    IncludePosition position;
} IncludeChoice;

typedef struct {
    RuleId rule;       // missing-include or include-guard
    File *file;        // as it is on disk
    StringList askers; // the headers whose includes it is meant to free
    bool is_made;
    bool is_pinned;         // it was dropped as redundant once, and is not dropped again
    atomic_bool is_harmful; // its current choice changes some source; see find_effects

    // For an include. The first choice is the one that is made; a refusal takes it off.
    VEC(IncludeChoice) choices;
    const char *needed; // the first name that it is for
    uint32_t first_use;
    uint32_t last_use;

    IncludeGuard guard;
    EditList edits; // the edits that make this repair alone
    Fix *fix;       // set by outcome_add_repairs
} Repair;

typedef VEC(Repair *) RepairList;

// A header that must stay as it is.
typedef struct {
    File *file;
    const char *reason;
} Ban;

typedef VEC(Ban) BanList;

// Start one zeroed, and do not move it.
typedef struct {
    Arena arena;
    Engine *engine;            // it only holds the files as they are on disk
    RepairList made;           // sorted by file
    ChangeList changes;        // sorted by name
    VEC(RepairList) by_change; // for each of `changes`, its part of `made`
    BanList bans;
    size_t freed; // how many more includes can be converted, once the project is C++20
} Repairs;

// Replaces the repairs with those for the selected headers that are not banned. The analyses are
// run beside `model`.
int repairs_find(Repairs *repairs, Run *model, Error *error);

void repairs_free(Repairs *repairs);

// Gives each of `made` its edits, and brings the changes up to date.
void repairs_render(Repairs *repairs);

// The repairs that are made in one file. `name` may be NULL.
RepairList repairs_of_file(const Repairs *repairs, const char *name);

// Where an offset of a repaired file comes from.
typedef struct {
    File *file; // NULL if the file has no repairs
    uint32_t offset;
    Repair *repair;  // the repair that has added the text there, or NULL
    uint32_t within; // the offset in that added text
} OffsetOnDisk;

// `name` may be NULL.
OffsetOnDisk repairs_trace(const Repairs *repairs, const char *name, uint32_t offset);

// The repair that has added the include at `site`, or NULL.
Repair *repairs_at_site(const Repairs *repairs, const Site *site);

// Whether a finding converts an include that no repair has added. `repairs` may be NULL.
bool is_own_conversion(const Finding *finding, const Repairs *repairs);

// Turns an outcome of the repaired tree into one of the tree on disk.
void outcome_add_repairs(Outcome *outcome, Repairs *repairs, const Policy *policy);
