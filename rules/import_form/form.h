// import-one-line, import-from-macro and import-lookalike: the form of a file's imports.
//
// These rules read the file's text in every branch. The translation only says what its macros are.
#pragma once

#include "rules/hazard.h"

// A fix, or an error that has none.
typedef struct {
    uint32_t offset;
    Hazard *hazard;
    EditList edits; // none for an error
} FormRepair;

typedef struct {
    VEC(FormRepair) repairs;
    bool used_translation; // another translation could give another result
} FormResult;

// Whether some #define in the file, in any branch, has `import`, `export` or `module`.
bool file_defines_import_macro(const File *file);

// The macros of a translation that can give one of those words.
SymbolList find_import_macros(Arena *arena, const Translation *translation);

bool is_import_macro(const SymbolList *import_macros, const Token *token);

// A quick look: false when the file surely has none of those words and macros.
bool file_may_have_imports(const File *file, const SymbolList *import_macros);

// Checks the file at an inclusion. The result lives until worker_end_job.
FormResult check_forms(Worker *worker, const Translation *translation, int32_t inclusion,
                       const SymbolList *import_macros);
