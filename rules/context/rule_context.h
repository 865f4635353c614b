// What the rules share about one source, and about one of its includes.
#pragma once

#include "rewrite/pp/unit.h"
#include "rules/hazard.h"
#include "rules/lookup/candidates.h"
#include "rules/lookup/unit_text.h"
#include "rules/policy.h"
#include "rules/reading_diff/readings.h"

typedef struct Competition Competition;
typedef struct Redeclaration Redeclaration;
typedef struct SkippedSettings SkippedSettings;

// What a thread keeps from source to source. It must not move once it is started.
typedef struct {
    PassageIndex index;
    NameTable source_names;
    NameTable unit_names;    // a table that any rule may load
    NameTable library_names; // a table for `import std` or a precompiled header
    SharedMap *shared_memos; // for context_recall; threads may take those of another
    Map lookup_changes;      // for competition.c
    Map first_setups;        // for implicit_dependencies.c
    Map configure_checks;    // for generators.c
    PointerMap qt_texts;     // for qt_text.c
} RuleMemory;

void rule_memory_start(RuleMemory *memory, Worker *worker);
void rule_memory_free(RuleMemory *memory);

// One source, on one thread.
typedef struct {
    Worker *worker;
    Arena *arena; // for hazards; it lasts for this source
    const Policy *policy;
    const Translation *textual;
    Reference reference; // for comparisons with `textual`
    RuleMemory *memory;

    // All commands of a migration. The launcher has none, because it serves one configuration.
    const CommandList *commands;

    // The rest is built when a rule first asks.
    const NameTable *source_names;
    const Translation *with_uses; // `textual` with the uses that follow its last include too
    const Candidates *candidates;
    PointerMap headers;          // from a header to its HeaderState
    Map questions;               // the keys of those that have been collected for --resolve
    PointerMap self_containment; // from a unit to its doubt, which may be NULL
    bool has_competitions;
    VEC(Competition) competitions;
    bool has_redeclarations;
    VEC(Redeclaration) redeclarations;
    const PointerMap *moc_files;
    const PointerMap *lupdate_includes;
    const SkippedSettings *skipped_settings;
} RuleContext;

// The context lasts for the worker's job.
RuleContext rule_context_new(Worker *worker, RuleMemory *memory, const Policy *policy,
                             const Translation *textual);

const NameTable *context_source_names(RuleContext *context);
const Candidates *context_candidates(RuleContext *context);

// Memos that all threads share, and that last as long as the engine. Recalling gives NULL when
// there is none, and remembering gives the first that any thread has made.
const void *context_recall(const RuleContext *context, uint64_t subject, uint64_t topic);
const void *context_remember(RuleContext *context, uint64_t subject, uint64_t topic,
                             const void *memo);

// An include or a header import that is being checked.
typedef struct {
    RuleContext *context;
    Arena *arena;              // the context's
    const Translation *source; // the context's `textual`
    const Site *site;
    File *header;        // NULL when it was not found
    const char *spelled; // the header's name at the site, with quotes or brackets
    bool is_vouched;     // the configuration lists the header as importable
    bool is_import;
    bool is_verified; // a comment or the lock file says that a compiler has overruled the scan
    const Unit *unit; // this and its translation are NULL during the checks of the site
    const Translation *alone;
} CheckedInclude;

// Whether the rules look into the header's own text.
static inline bool is_judged_header(const CheckedInclude *include)
{
    return include->header->in_tree ||
           (include->header->is_third_party && include->context->policy->judges_third_party);
}

// Whether the site is an include that the plan makes an import.
static inline bool site_is_converted(const Site *site)
{
    return site->unit && site_is_include(site);
}

// The unit and those that it imports, directly or not.
UnitList unit_with_imports(Arena *arena, const Unit *unit);

// Whether an include or an import up to this step has a header of this name.
bool has_site_for(const Translation *translation, const char *name, uint32_t step);

// The name that the user's patterns are matched against: the path of a header in the tree, and for
// any other the name as it is written.
const char *pattern_name(const File *header, const Action *action);

// Whether a pattern matches the site's header. `root` is that of a Policy, and may be NULL.
bool site_matches(const char *root, const PatternList *patterns, const Site *site);

// Whether the configuration lists the site's header as importable.
bool is_vouched_for(const Policy *policy, const Site *site);

// Whether a folder in the file's name is one of `folders`, which are separated by spaces.
bool file_is_under(const File *file, const char *folders);
