// The form of header imports that builds both ways:
//
//     #ifdef MACRO
//     import "a";
//     import "b";
//     #else
//     #include "a"
//     #include "b"
//     #endif
//
// The includes keep their lines, but for indentation, so taking the rest away gives the original.
#pragma once

#include "rewrite/pp/plan.h"

// The blanks that a directive has before its # and after it.
typedef struct {
    Text before;
    Text after;
} Indentation;

// An import or an include in a guard.
typedef struct {
    Text name;                // with its quotes or brackets; empty where a macro gives it
    uint32_t start;           // of the word `import` or of the #
    const Directive *include; // NULL for an import
} GuardedLine;

typedef VEC(GuardedLine) GuardedLineList;

typedef struct {
    const Directive *opening;
    const Directive *middle;
    const Directive *closing;
    GuardedLineList with_macro; // imports, and the includes that cannot be imports
    GuardedLineList without_macro;
} ImportGuard;

// Reads the guard that a directive opens, and returns whether it opens one. A conditional is a
// guard if some header is in both of its branches, or if it tests `macro`, which may be NULL, and
// has not only includes for that.
bool import_guard_read(ImportGuard *guard, Arena *arena, const File *file, const Directive *opening,
                       const char *macro);

// The same for the conditional around an offset.
bool import_guard_at(ImportGuard *guard, Arena *arena, const File *file, uint32_t offset,
                     const char *macro);

bool is_in_import_guard(Arena *scratch, const File *file, uint32_t offset, const char *macro);

typedef enum { GUARD_NONE, GUARD_DEFINED, GUARD_UNDEFINED } GuardBranch;

// What the conditionals around a directive say of the macro, whatever else they hold.
GuardBranch guard_branch_around(const File *file, const Directive *directive, const char *macro);

// The line of the guard's other branch that names the same header, or NULL.
const GuardedLine *guarded_counterpart(const ImportGuard *guard, const GuardedLine *line);

// An include that is to get a guard.
struct GuardedInclude {
    const Directive *include;
    const char *macro;
    const char *imports; // the line or lines that stand for it
    Indentation step;    // what the project adds inside a conditional
};

typedef VEC(const GuardedInclude *) GuardedIncludeList;

// The edits that guard these includes, which are in the order of the file. Those with only blank
// lines between them share a guard.
EditList guard_includes(Arena *arena, const File *file, const GuardedIncludeList *includes);

EditList unguard_includes(Arena *arena, const File *file, const ImportGuard *guard);

// The step by which most directives of these files are indented inside a conditional.
Indentation usual_directive_step(Arena *arena, const FileList *files);
