// The macros and declarations that a source has from the dropped headers, and would not have from
// the module.
#pragma once

#include "rules/context/header_chooser.h"
#include "rules/module_import/importer.h"

typedef struct {
    Want want;
    uint32_t step; // where the source reads the definition or declaration
    uint32_t use_step;
    bool is_skipped; // the name only stands in a branch that is not taken
} LostName;

typedef VEC(LostName) LostNameList;

// Finds the macros that the planned source would lack, or else the declarations. Returns a hazard
// where no header would help. It leaves the planned source's names in the context's `unit_names`.
Hazard *find_lost_names(LostNameList *lost_names, const Importer *importer);

// All that the source's own text takes from system headers and the module lacks, whether or not a
// remaining header supplies it.
LostNameList find_own_system_names(const Importer *importer);

static inline HeaderChooser chooser_for_lost(const Importer *importer, const LostName *lost)
{
    return (HeaderChooser){importer->context->worker, importer->translation->setup, lost->want};
}

// The first of the names that stands in a branch which is taken, or NULL.
static inline const char *first_used_name(const LostNameList *lost_names)
{
    const LostName *used = vec_find(lost, lost_names, !lost->is_skipped);
    return used ? used->want.name->name : NULL;
}
