// The ways in which compilers' header units fall short of the standard. The result must build with
// Clang, and with the compiler that the project names.
#pragma once

#include "rules/include_checks/checks.h"
#include "rules/include_checks/macro_lost.h"

// Clang skips a `#pragma once` file that any unit of the compilation has, even before that unit is
// imported, and its declarations stay hidden until then. (once_skipped.c)
BlameList check_once_files(RuleContext *written, const Translation *planned);

// GCC has the opposite fault, which counts only where it is the compiler: it reads such a file
// again after a unit has brought it. (once_reread.c)
BlameList check_once_files_again(RuleContext *written, const Translation *planned);

// What else GCC fails to merge. (gcc_merging.c)
BlameList check_merging(RuleContext *written, const Translation *planned);

// Nor does GCC merge every function that it gets as text between two units. (late_overloads.c)
BlameList check_late_overloads(RuleContext *written, const Translation *planned);

// The name of the cause of the hazards of once files.
#define PRAGMA_ONCE "#pragma once"

// Clang cannot merge some declarations that it gets both as text and from a unit. (two_copies.c)
BlameList check_two_copies(RuleContext *written, const Translation *planned);

// Nor does it always see that an unnamed type is complete. (unnamed_member.c)
BlameList check_unnamed_members(RuleContext *written, const Translation *planned);

// Clang cannot parse an import that directly follows certain pragmas. (pragma_state.c)
BlameList check_imports_after_pragmas(RuleContext *written, const Translation *planned);

// Whether a project file has such a pragma before an include.
bool has_pragma_with_lookahead(const Translation *translation);

// Clang lets a unit's macro replace that of a unit which it imports, even in a file that has only
// imported the inner one so far. Gives such a macro, or NULL, for each of the imports of `outer`.
// (shadowed_macros.c)
const Macro *const *find_shadowed_macros(Worker *worker, const Unit *outer);

// The include, in `outer` or below it, by which the plan makes it import `inner`; or NULL.
const Site *find_planned_import(const Unit *outer, const Unit *inner);

// Clang does not show an importer what a header unit has imported. (hidden_imports.c)

// Something in `hidden` is needed after the import at `through`.
typedef struct {
    const Site *through; // in the importer
    const Site *inner;   // the include, in a header, that would become the hidden import
    const Unit *hidden;
    File *user; // where it is needed, and by which name
    uint32_t offset;
    const char *name;
    bool is_shadowing; // no added import would come in time: `inner` must stay an include
} HiddenDependency;

typedef VEC(HiddenDependency) HiddenDependencyList;

// `written` is the importer as it is, and `planned` as it would be.
HiddenDependencyList find_hidden_dependencies(RuleContext *written, const Translation *planned);
