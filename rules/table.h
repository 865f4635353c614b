// Every rule: its id, its usual severity, and what `humigrate explain` says about it.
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
    RULE_COUNT,
} RuleId;

typedef struct {
    const char *id;
    Severity severity;
    const char *summary; // one sentence
    const char *reason;  // why it matters
    const char *remedy;  // NULL when there is nothing to do
} Rule;

const Rule *rule_of(RuleId rule);
bool rule_find(RuleId *rule, const char *id);

const char *severity_name(Severity severity);
bool severity_find(Severity *severity, const char *name);
