// What the rules say, as the reports print it.
#pragma once

#include "rules/hazard.h"

typedef struct {
    const char *path; // relative to the root; absolute outside it; NULL for no place at all
    unsigned line;    // from 1; 0 for the file as a whole
    unsigned column;  // from 1, in bytes of `source`
    uint32_t offset;  // in the decoded file
    Text source;      // the decoded line, without its ending
} Place;

Place place_of(Worker *worker, File *file, uint32_t offset);

// The file must have its line table already, as it does after place_of.
Place place_in(const File *file, uint32_t offset);

typedef struct {
    Place place;
    const char *message;
} Related;

typedef struct {
    RuleId rule;
    Severity severity;
    Place place;
    const char *message;
    const char *remedy; // what the user could change; NULL when there is nothing to do
    VEC(Related) related;

    Fix *fix; // NULL for none, whatever severity the user has given its rule
    bool converts_include;
    bool keeps_include;  // this is the reason why the #include at `place` stays
    bool is_blocked;     // a change to the project could free the include
    bool is_repairable;  // --repair may free the include
    bool is_resolvable;  // --resolve may free it
    bool is_contagion;   // --per-source may free it
    bool is_third_party; // --third-party may free it
    size_t tokens;       // what all sources read for the include, if the policy weighs includes
    const char *header;  // the header that the include or import names, as a Place's path; or NULL
    const Cause *cause;  // NULL when no other finding can share its cause
} Finding;

typedef VEC(Finding) FindingList;
