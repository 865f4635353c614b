// Every rule: its id, its usual severity, what `humigrate explain` says, and what it is like.
#pragma once

#include <stdbool.h>

typedef enum {
    SEVERITY_OFF,
    SEVERITY_FIX,
    SEVERITY_NOTE,
    SEVERITY_WARNING,
    SEVERITY_ERROR,
} Severity;

typedef enum {
    RULE_INCLUDE_TO_IMPORT,
    RULE_IMPORT_TO_INCLUDE,
    RULE_IMPORT_ONE_LINE,
    RULE_IMPORT_FROM_MACRO,
    RULE_IMPORT_LOOKALIKE,
    RULE_MACRO_NOT_INHERITED,
    RULE_MACRO_UNDEF_LOST,
    RULE_MACRO_NOT_EXPORTED,
    RULE_MACRO_CONFLICT,
    RULE_MACRO_STATEFUL,
    RULE_IMPORT_IS_MACRO,
    RULE_PRAGMA_STATE,
    RULE_NOT_SELF_CONTAINED,
    RULE_PASTED_AND_IMPORTED,
    RULE_INITIALISATION_ORDER,
    RULE_MAIN_FILE_WARNING,
    RULE_EXTERNAL_DEFINITION,
    RULE_INTERNAL_LINKAGE,
    RULE_TEXTUAL_HEADER,
    RULE_SYSTEM_HEADER,
    RULE_NOT_GLOBAL_SCOPE,
    RULE_LANGUAGE_MODE,
    RULE_IN_HEADER,
    RULE_HIDDEN_IMPORT,
    RULE_INCLUDE_CYCLE,
    RULE_NOT_IN_DATABASE,
    RULE_INACTIVE_BRANCH,
    RULE_COMPUTED_INCLUDE,
    RULE_UNRESOLVED_HEADER,
    RULE_GLOBAL_MODULE_FRAGMENT,
    RULE_MODULE_PURVIEW,
    RULE_SUPPRESSED,
    RULE_VERIFY_FAILED,
    RULE_IMPORT_PLACEMENT,
    RULE_IMPORT_CYCLE,
    RULE_MALFORMED_FILE,
    RULE_TOOLCHAIN,
    RULE_MISSING_INCLUDE,
    RULE_INCLUDE_GUARD,
    RULE_IMPORT_STD,
    RULE_LIBRARY_CLASH,
    RULE_COMPILER_FAULT,
    RULE_READ_BY_GENERATOR,
    RULE_IMPORT_MODULE,
    RULE_BESIDE_MODULE,
    RULE_NOT_EXPORTABLE,
    RULE_STALE_MODULE,
    RULE_GUARD_MISMATCH,
    RULE_OTHER_PLATFORM,
    RULE_INCLUDE_READER,
    RULE_COUNT,
} RuleId;

// What an include that a rule keeps means for the migration.
typedef enum {
    OBSTACLE_BLOCKER,   // the project can change something to free it
    OBSTACLE_UNREACHED, // no known build reaches it
    OBSTACLE_NONE,      // such includes stay in any project, or by choice
} Obstacle;

// Who can overrule a rule, by making the same program of the import as of the include.
typedef enum {
    APPEAL_NONE,
    APPEAL_ANY_COMPILER, // the rule is about what the code means
    APPEAL_CLANG,        // the rule is about what Clang accepts
} Appeal;

typedef struct {
    const char *id;
    Severity severity;
    const char *summary; // one sentence
    const char *reason;  // why it matters
    const char *remedy;  // NULL when there is nothing to do
    Obstacle obstacle;
    Appeal appeal;

    // A compiler that has a header's unit at hand turns its remaining includes into imports. So a
    // header that would silently go wrong as one import must be imported nowhere.
    bool is_contagious;

    bool is_accepted_at_import; // compilers accept it, so at an import it is only a note
    bool is_safe_as_include;    // it is no reason against --to-include
    const char *former_id;      // a rule whose setting in a configuration covers this one, or NULL
} Rule;

const Rule *rule_of(RuleId rule);
bool rule_find(RuleId *rule, const char *id);

const char *severity_name(Severity severity);
bool severity_find(Severity *severity, const char *name);
