// Why an include must stay, or why an import is wrong: what a rule returns.
#pragma once

#include "rewrite/pp/translation.h"
#include "rules/table.h"

typedef struct {
    File *file;
    uint32_t offset;
    const char *message;
} Remark;

typedef struct {
    RuleId rule;
    const char *message;
    const char *remedy; // NULL for the rule's usual one
    const char *cause;  // equal in hazards that one change would cure; may be NULL
    VEC(Remark) remarks;

    // A compiler that has a header's unit at hand turns its remaining includes into imports. So a
    // header that would silently go wrong as an import here must be imported nowhere.
    bool is_contagious;

    bool is_harmless_here; // only another configuration would suffer
    Arena *arena;
} Hazard;

typedef struct {
    Hazard *hazard; // NULL when all is well
    File *file;     // where to report it
    uint32_t offset;
} PlacedHazard;

typedef VEC(PlacedHazard) PlacedHazardList;

Hazard *hazard_new(Arena *arena, RuleId rule, const char *format, ...) PRINTF_LIKE(3);
void hazard_remark(Hazard *hazard, File *file, uint32_t offset, const char *format, ...)
    PRINTF_LIKE(4);
void hazard_set_remedy(Hazard *hazard, const char *format, ...) PRINTF_LIKE(2);
void hazard_set_cause(Hazard *hazard, const File *file, const char *subject);

// Remarks where the macro was defined or undefined, when that was in a file.
void hazard_remark_macro(Hazard *hazard, const Macro *macro);

// Remarks each include on the way to an entry, from the outermost. The include at `site`, which is
// where the hazard is reported, and those above it are left out.
void hazard_remark_chain(Hazard *hazard, const Translation *translation, int32_t entry,
                         const Site *site);

Hazard *hazard_copy(Arena *arena, const Hazard *hazard);

// A file's name in a message: a library header by its last component, as in <vector>.
const char *file_label(Arena *arena, const File *file);
