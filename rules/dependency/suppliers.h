// The include that an author would add for a macro or a name that a header takes from its includer.
#pragma once

#include "rules/dependency/facts.h"

// A macro or a name that a project header lacks.
typedef struct {
    File *user; // the header, which uses the name at `offset`
    uint32_t offset;
    const Symbol *name;
    File *home; // the file in which the source defines or declares it
    bool is_macro;
    bool is_in_library; // it is declared in namespace std
    bool is_skipped;    // the use is in a branch that is not taken
} MissingName;

typedef struct {
    const char *spelled; // as the user would write it, with its quotes or brackets
    File *file;
    bool is_portable; // it is a standard header, or one that its includer names unconditionally
} Supplier;

typedef VEC(Supplier) SupplierList;

// Returns false if no include in the reader could cure the difference.
bool missing_macro_of(MissingName *lack, RuleContext *context, const Difference *difference);

// Whether the difference comes of a header without a guard that finds its own earlier definition.
bool is_read_again(RuleContext *context, const Difference *difference);

// Up to `most` headers, the best first. The context's source reads each, and none includes the
// user in any branch.
SupplierList suppliers_of(RuleContext *context, const MissingName *lack, size_t most);

// Makes the include of the best supplier the hazard's remedy. Returns false if there is none.
bool suggest_supplier(Hazard *hazard, RuleContext *context, const MissingName *lack);
