// --repair: the edits to headers that free includes, and leave every source's tokens as they were.
#pragma once

#include "rules/run/run.h"

// Where an added include stands.
typedef enum {
    POSITION_IN_ORDER,  // in the file's first includes, by name if they are sorted
    POSITION_LAST,      // after those
    POSITION_IN_BRANCH, // at the start of the conditional that holds every use
} Position;

typedef struct {
    const char *spelled;
    Position position;
} IncludeChoice;

typedef struct {
    RuleId rule;       // missing-include or include-guard
    File *file;        // as it is on disk
    StringList askers; // the headers whose includes it is meant to free
    bool is_made;
    bool is_pinned; // it seemed redundant once, and was asked for again

    // Of an include. The first choice is the one that is made; a refusal takes it off.
    VEC(IncludeChoice) choices;
    const char *needed; // the first name that it is for
    uint32_t first_use;
    uint32_t last_use;

    // Of a guard. With no macro it is #pragma once.
    const char *macro;
    const char *closing; // its #endif line

    EditList edits;         // that make it alone
    const char *final_text; // of an include that becomes an import in the same run, or NULL
} Repair;

typedef VEC(Repair *) RepairList;

// A header that must stay as it is.
typedef struct {
    File *file;
    const char *reason;
} Ban;

// Start one zeroed, and do not move it.
typedef struct {
    Arena arena;
    Engine *engine;     // it only holds the files as they are on disk
    RepairList made;    // by file
    ChangeList changes; // by name
    VEC(Ban) bans;
    size_t freed; // includes, once the project is C++20
} Repairs;

// Replaces the repairs with those for the selected headers, less the banned. The analyses
// are run beside `model`. (search.c)
int repairs_find(Repairs *repairs, Run *model, Error *error);

void repairs_free(Repairs *repairs);

// Gives each of `made` its edits, and brings the changes up to date. (layout.c)
void repairs_render(Repairs *repairs);

// Those of `made` that are in one file. (layout.c)
RepairList repairs_of_file(const Repairs *repairs, const char *name);

// Where an offset of a repaired file comes from.
typedef struct {
    uint32_t offset; // on disk
    Repair *repair;  // whose text has it, or NULL
    uint32_t within; // the offset in that text
} Origin;

Origin repairs_origin(const RepairList *of_file, uint32_t offset);
Origin repairs_origin_in(const Repairs *repairs, const char *name, uint32_t offset);

// Whether a finding converts an include that no repair has added. `repairs` may be NULL.
bool is_own_conversion(const Finding *finding, const Repairs *repairs);

// Such as "include <vector>, for vector".
const char *repair_describe(Arena *arena, const Repair *repair);

// Turns an outcome of the repaired tree into one of the tree on disk. (rebase.c)
void outcome_add_repairs(Outcome *outcome, Repairs *repairs, const Policy *policy);
