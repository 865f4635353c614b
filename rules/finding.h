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

// The same, in a file that has had a place already.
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
    const char *remedy; // what would free this one; NULL when there is nothing to do
    VEC(Related) related;

    Fix *fix; // NULL for none, whatever severity the user has given its rule
    bool converts_include;
    bool keeps_include;  // this is the reason why the #include at `place` stays
    bool is_blocked;     // and the project could change that
    bool is_repairable;  // --repair may free it
    bool is_resolvable;  // --resolve may
    bool is_contagion;   // --per-source may
    bool is_third_party; // --third-party may
    size_t tokens;       // that all sources read for the include, if the policy weighs includes
    const char *header;  // the header that the include or import names, as a Place's path; or NULL
    const Cause *cause;  // NULL when it stands alone
} Finding;

typedef VEC(Finding) FindingList;
