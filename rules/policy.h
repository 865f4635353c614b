// What the user has asked of the rules.
#pragma once

#include "rewrite/base/pattern.h"
#include "rules/table.h"

#define CONFIG_NAME ".humigrate.yaml"

typedef struct {
    const char *origin; // the name of the configuration, for messages
    const char *root;   // that the patterns start from, where it is not the engine's; else NULL
    PatternList exclude;
    PatternList textual;
    PatternList importable;
    PatternList only;  // when there is any, headers that match none stay
    const char *guard; // the macro of the form that builds both ways, or NULL
    bool reverses;     // imports become includes
    bool ignore_missing;
    bool rewrites_headers;
    bool imports_std;
    bool judges_third_party;
    bool tries_doubts;  // what only the scan holds back is converted, for --verify to judge
    bool repairs;       // headers gain the includes and guards that free others
    bool is_per_source; // no build turns a kept include into an import, so nothing is contagious

    // For `humigrate plan`.
    bool weighs_includes;
    const char *mended; // the name of a file whose faults count as cured, or NULL

    struct {
        bool is_set;
        Severity severity;
    } overrides[RULE_COUNT];
} Policy;

static inline Severity policy_severity(const Policy *policy, RuleId rule, Severity usual)
{
    return policy->overrides[rule].is_set ? policy->overrides[rule].severity : usual;
}

static inline bool policy_is_off(const Policy *policy, RuleId rule)
{
    return policy_severity(policy, rule, SEVERITY_NOTE) == SEVERITY_OFF;
}
