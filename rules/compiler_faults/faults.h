// The ways in which compilers' header units fall short of the standard. The result must build with
// Clang, and with the compiler that the project names. The file of each check describes its fault.
#pragma once

#include "rules/context/rule_context.h"

// The name of the cause in the hazards of pragma_once.c.
#define PRAGMA_ONCE "#pragma once"

// These check one include or header import, and return NULL or its hazard.
Hazard *check_compiler_faults(const CheckedInclude *include);
Hazard *check_uninstantiated(const CheckedInclude *include);
Hazard *check_friends(const CheckedInclude *include);

// check_uninstantiated for any unit, such as that of a named module.
Hazard *find_uninstantiated(RuleContext *context, const Unit *unit);

// These check a source as the plan would leave it, and list the includes that must stay.
void check_once_files(BlameList *blames, RuleContext *written, const Translation *planned);
void check_once_files_again(BlameList *blames, RuleContext *written, const Translation *planned);
void check_merging(BlameList *blames, RuleContext *written, const Translation *planned);
void check_late_overloads(BlameList *blames, RuleContext *written, const Translation *planned);
void check_two_copies(BlameList *blames, RuleContext *written, const Translation *planned);
void check_unnamed_members(BlameList *blames, RuleContext *written, const Translation *planned);
void check_imports_after_pragmas(BlameList *blames, RuleContext *written,
                                 const Translation *planned);

// Whether check_imports_after_pragmas could find anything in a project file.
bool has_pragma_with_lookahead(const Translation *translation);

// Whether the site is a converted include whose header the configuration does not vouch for.
static inline bool may_stay_include(const RuleContext *written, const Site *site)
{
    return site_is_converted(site) && !is_vouched_for(written->policy, site);
}

// Clang does not show an importer what a header unit has imported. This says that something in the
// unit `hidden` is needed after the import at `through`.
typedef struct {
    const Site *through; // in the importer
    const Site *inner;   // the include, in a header, that would become the hidden import
    const Unit *hidden;
    Cause need;        // the name that needs it, and where that stands
    bool is_shadowing; // no added import would come in time: `inner` must stay an include
} HiddenDependency;

typedef VEC(HiddenDependency) HiddenDependencyList;

HiddenDependencyList find_hidden_dependencies(RuleContext *written, const Translation *planned);

// For each unit that `outer` imports, a macro of it that Clang lets `outer` hide, or NULL.
const Macro *const *find_shadowed_macros(Worker *worker, const Unit *outer);
