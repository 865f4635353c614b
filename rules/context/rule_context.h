// What the rules share about one source, and about one of its includes.
#pragma once

#include "rewrite/pp/unit.h"
#include "rules/hazard.h"
#include "rules/lookup/candidates.h"
#include "rules/lookup/unit_text.h"
#include "rules/policy.h"
#include "rules/reading_diff/readings.h"

// A use in a header, and a declaration from another file that lookup finds for it as well.
typedef struct {
    const Use *use;
    const Passage *passage;
    const NameEntry *competitor;
} Competition;

// A header's declaration, to which an earlier one of the same thing adds something.
typedef struct {
    NameEntry own;
    const NameEntry *earlier;
} Redeclaration;

// Code that would meet a declaration which the source has only later.
typedef struct {
    NameEntry later;
    File *file;
    uint32_t offset;
} PrematureUse;

typedef VEC(PrematureUse) PrematureUseList;

// What a thread keeps for its judges from source to source. It must not move once it is started.
typedef struct {
    SystemNames system_names;
    NameTable source_names;
    NameTable unit_names;
    NameTable library_names;
    ReferrerIndexes indexes;
    Map decisions;
    SharedMap own_contacts;
    SharedMap *contacts; // those, or another thread's
    Map first_setups;
    Map checks; // a folder to the configure checks around it
} RuleMemory;

void rule_memory_start(RuleMemory *memory, Worker *worker);
void rule_memory_free(RuleMemory *memory);

// A thread's view of one source.
typedef struct {
    Worker *worker;
    Arena *arena; // for hazards; it lasts for this source
    const Policy *policy;
    const Translation *textual;
    Reference reference; // of `textual`

    // Built when a rule first asks.
    NameTable *source_names;
    NameTable *unit_names;
    NameTable *library_names; // for the rules of `import std`
    ReferrerIndexes *indexes;
    Map *decisions;      // about units, which the thread keeps from source to source
    SharedMap *contacts; // see contacts.h
    Map *first_setups;
    Map *checks;
    PointerMap headers;          // each to what encounters.c knows of it
    Map questions;               // that have been collected
    PointerMap self_containment; // a unit to its doubt, or NULL
    bool has_source_names;
    bool has_competitions;
    VEC(Competition) competitions;
    bool has_redeclarations;
    VEC(Redeclaration) redeclarations;
    const Translation *with_uses;
    const Candidates *candidates;
    const PointerMap *moc_files;
} RuleContext;

// It lasts for the worker's job.
RuleContext rule_context_new(Worker *worker, RuleMemory *memory, const Policy *policy,
                             const Translation *textual);

typedef struct {
    RuleContext *context;
    const Site *site;
    File *header;        // NULL when it was not found
    const char *spelled; // its name at the site, with quotes or brackets
    bool is_vouched;     // the configuration lists it as importable
    bool is_import;
    bool is_verified; // a comment or the lock file says that a compiler has overruled the scan
    const Unit *unit; // for the rules from check_textual on
} CheckedInclude;

// Whether the rules look into the header's own text.
static inline bool is_judged_header(const CheckedInclude *include)
{
    return include->header->in_tree ||
           (include->header->is_third_party && include->context->policy->judges_third_party);
}

// The name that the user's patterns are matched against: the path of a header in the tree, and for
// any other the name as it is written.
const char *pattern_name(const File *header, const Action *action);

// Whether a pattern matches the site's header. `root` is as a Policy has it.
bool site_matches(const char *root, const PatternList *patterns, const Site *site);

// Whether the configuration lists the site's header as importable.
bool is_vouched_for(const Policy *policy, const Site *site);

// The source as text, with the uses that follow its last include too.
const Translation *context_with_uses(RuleContext *context);

const NameTable *context_source_names(RuleContext *context);
const Candidates *context_candidates(RuleContext *context);

typedef struct {
    bool is_made;
    bool holds;
} Decision;

// The thread's record of a question about a unit, which is not yet made when it is first asked for.
Decision *context_decision(RuleContext *context, Text key);
