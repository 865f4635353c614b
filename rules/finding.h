// What the rules say: plain data, which the reports print without asking the engine anything.
#pragma once

#include "rewrite/base/text.h"
#include "rewrite/base/vec.h"
#include "rules/table.h"

typedef struct {
    const char *path; // relative to the root; absolute outside it; NULL for no place at all
    unsigned line;    // from 1; 0 for the file as a whole
    unsigned column;  // from 1, in bytes of `source`
    uint32_t offset;  // in the decoded file
    Text source;      // the decoded line, without its ending
} Place;

typedef struct {
    Place place;
    const char *message;
} Related;

// What a fix does: the text from `start` up to `end` becomes `text`.
typedef struct {
    Place start;
    Place end;
    const char *text;
} Replacement;

typedef struct {
    RuleId rule;
    Severity severity;
    Place place;
    const char *message;
    const char *remedy; // what would free this one; NULL when there is nothing to do
    VEC(Related) related;
    VEC(Replacement) replacements;

    bool is_fix; // whatever severity the user has given its rule
    bool converts_include;
    bool keeps_include; // this is the reason why the #include at `place` stays
    const char *header; // the header that the include or import names, as a Place's path; or NULL
    const char *pattern_name; // of that header, as the configuration's patterns see it; or NULL
    const char *cause; // equal in findings that one change would cure; NULL when it stands alone
} Finding;

typedef VEC(Finding) FindingList;
