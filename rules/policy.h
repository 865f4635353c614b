// What the user has asked of the rules.
#pragma once

#include "rewrite/base/pattern.h"
#include "rules/lock/questions.h"
#include "rules/table.h"

#define CONFIG_NAME ".humigrate.yaml"

// A named module around some headers.
typedef struct {
    const char *name;
    PatternList headers;
    PatternList hide;      // the names not to export; empty for the usual ones
    const char *interface; // its unit and its header of macros, relative to the root
    const char *macros;
    bool exports_all;   // its headers are read inside the module, with no list of names
    const char *recipe; // the words after `humigrate module` that make it
} ModuleSpec;

typedef VEC(ModuleSpec) ModuleSpecList;

typedef struct {
    const char *origin; // the name of the configuration, for messages
    const char *root;   // where the patterns start, or NULL for the engine's root
    PatternList exclude;
    PatternList textual;
    PatternList importable;
    PatternList only;  // when there is any, headers that match none stay
    const char *guard; // the macro of the form that builds both ways, or NULL
    ModuleSpecList modules;
    bool reverses; // imports become includes
    bool ignore_missing;
    bool rewrites_headers;
    bool imports_std;
    bool imports_modules;
    bool is_project;    // a source imports std and all its modules, or nothing
    bool keeps_modules; // with `reverses`: only header imports become includes
    bool judges_third_party;
    bool tries_doubts;     // what only the scan holds back is converted, for --verify to judge
    bool wants_only_proof; // a mere doubt at an import is of no interest, and is not looked for
    bool repairs;          // headers gain the includes and guards that free others
    bool is_per_source;    // no build turns a kept include into an import, so nothing is contagious

    Lock *lock;           // may be NULL
    Questions *questions; // if not NULL, it takes every doubt of the scan, for --resolve

    // These two serve `humigrate plan`.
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

// Returns NULL when the configuration has no module of this name.
static inline const ModuleSpec *policy_module(const Policy *policy, Text name)
{
    return vec_find(module, &policy->modules, text_is(name, module->name));
}

// Whether an include can only become a header import, and the rules alone decide that.
static inline bool policy_only_converts(const Policy *policy)
{
    return !policy->imports_std && !policy->imports_modules && !policy->tries_doubts;
}

static inline bool policy_is_off(const Policy *policy, RuleId rule)
{
    return policy_severity(policy, rule, SEVERITY_NOTE) == SEVERITY_OFF;
}
