// Why an include must stay, or why an import is wrong: what a rule returns.
#pragma once

#include "rewrite/pp/translation.h"
#include "rules/table.h"

typedef struct {
    File *file;
    uint32_t offset;
    const char *message;
} Remark;

// What would have to change. One change cures all hazards of a rule that agree in file and name.
typedef struct {
    const char *name; // the macro, declaration, pragma or fault; NULL if the include is to blame
    File *file;       // may be NULL
    uint32_t offset;
    const char *supplier; // the header that would supply it, as a message names it; may be NULL
    File *culprit;        // the file to change, where that is not `file`
} Cause;

// The cause that is a declaration, by its name and its place.
Cause declaration_cause(const Passage *passage, const Declaration *declaration);

// The project's file to change, or NULL.
File *cause_culprit(const Cause *cause);

typedef struct {
    RuleId rule;
    const char *message;
    const char *remedy; // NULL for the rule's usual one
    Cause cause;
    VEC(Remark) remarks;
    bool is_local;          // it is not contagious, although others of its rule are
    bool may_be_harmless;   // an import that has it may work all the same
    bool is_guess;          // it is a mere doubt of the scan
    bool is_resolvable;     // it is a doubt that --resolve could settle
    bool is_waived;         // the user has said to take it as harmless
    bool is_recorded;       // it is from the lock file, and so no news
    bool is_permanent;      // no change to the project is expected to cure it
    bool is_repairable;     // an include or a guard would cure it
    bool needs_macro_guard; // the cure is an include guard in place of `#pragma once`
    bool is_third_party;    // --third-party would have the header judged
    bool is_contagion;      // it was found at another include of the header
    Arena *arena;
} Hazard;

typedef struct {
    Hazard *hazard; // NULL when all is well
    File *file;     // where to report it
    uint32_t offset;
} PlacedHazard;

typedef VEC(PlacedHazard) PlacedHazardList;

typedef struct {
    const Site *site; // the import at fault; NULL when all is well
    Hazard *hazard;
} Blame;

typedef VEC(Blame) BlameList;

// In all these formats, {name}, {file} and {supplier} stand for those of the hazard's cause.
// Each function returns the hazard.
Hazard *hazard_from(Arena *arena, RuleId rule, Cause cause, const char *format, ...) PRINTF_LIKE(4);
Hazard *hazard_remark(Hazard *hazard, File *file, uint32_t offset, const char *format, ...)
    PRINTF_LIKE(4);
Hazard *hazard_set_remedy(Hazard *hazard, const char *format, ...) PRINTF_LIKE(2);

// Says that the remedy edits this file. If that is outside the tree, the hazard becomes permanent.
void hazard_edits_file(Hazard *hazard, const File *file);

// Makes a hazard whose cause is the include itself.
#define hazard_new(arena, rule, ...) hazard_from((arena), (rule), (Cause){0}, __VA_ARGS__)

// Adds a remark at the place of the cause.
#define hazard_remark_cause(hazard, ...)                                                           \
    hazard_remark((hazard), (hazard)->cause.file, (hazard)->cause.offset, __VA_ARGS__)

// Whether a change to the file of this name, which may be NULL, could cure the hazard of a site.
bool hazard_is_fault_of(const Hazard *hazard, const Site *site, const char *name);

// "FILE: NAME", or the name alone.
const char *cause_label(Arena *arena, const Cause *cause);

// Remarks where the macro was defined or undefined, when that was in a file.
void hazard_remark_macro(Hazard *hazard, const Macro *macro);

// Remarks each include on the way to an inclusion, from the outermost. The include at `site`, which
// is where the hazard is reported, and those above it are left out.
void hazard_remark_chain(Hazard *hazard, const Translation *translation, int32_t inclusion,
                         const Site *site);

Hazard *hazard_copy(Arena *arena, const Hazard *hazard);

// A file's name in a message: a library header by its last component, as in <vector>.
const char *file_label(Arena *arena, const File *file);
