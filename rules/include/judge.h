// The rules that judge one include or header import, with the header as text where it stands and
// with the header alone. Each returns NULL, or the hazard that it found.
#pragma once

#include "rewrite/pp/unit.h"
#include "rules/dependency/candidates.h"
#include "rules/dependency/unit_text.h"
#include "rules/hazard.h"
#include "rules/include/compare.h"
#include "rules/policy.h"

// A use in a header, and a declaration from another file that lookup finds for it as well.
typedef struct {
    const Use *use;
    const Passage *passage;
    const Known *competitor;
    bool competes_anywhere;
} Competition;

// Code that would meet a candidate which the source declares only later.
typedef struct {
    const Candidate *candidate;
    File *file;
    uint32_t offset;
} PrematureUse;

typedef VEC(PrematureUse) PrematureUseList;

// What a thread keeps for its judges from source to source. It must not move once it is started.
typedef struct {
    SystemNames system_names;
    Names source_names;
    Names unit_names;
    Names library_names;
    ReferrerIndexes indexes;
    Map decisions;
    Map checks; // a folder to the configure checks around it
} JudgeMemory;

void judge_memory_start(JudgeMemory *memory, Worker *worker);
void judge_memory_free(JudgeMemory *memory);

// A thread's view of one source.
typedef struct {
    Worker *worker;
    Arena *arena; // for hazards; it lasts for this source
    const Policy *policy;
    const Translation *textual;
    Reference reference; // of `textual`

    // Built when a rule first asks.
    Names *source_names;
    Names *unit_names;
    Names *library_names; // for the rules of `import std`
    ReferrerIndexes *indexes;
    Map *decisions; // about units, which the thread keeps from source to source
    Map *checks;
    PointerMap self_containment; // a unit to its hazard, or NULL
    bool has_source_names;
    bool has_competitions;
    VEC(Competition) competitions;
    const Candidates *candidates;
    const PrematureUseList *premature;
    const PointerMap *moc_files;
} Judge;

// It lasts for the worker's job.
Judge judge_new(Worker *worker, JudgeMemory *memory, const Policy *policy,
                const Translation *textual);

typedef struct {
    Judge *judge;
    const Site *site;
    File *header;        // NULL when it was not found
    const char *spelled; // its name at the site, with quotes or brackets
    bool is_vouched;     // the configuration lists it as importable
    bool is_import;
    const Unit *unit; // for the rules from check_textual on
} Case;

// Whether the rules look into the header's own text.
static inline bool is_judged_header(const Case *include)
{
    return include->header->in_tree ||
           (include->header->is_third_party && include->judge->policy->judges_third_party);
}

// Runs the rules below in order, and returns the first hazard.
Hazard *judge_site(Judge *judge, const Site *site);

// The name that the user's patterns are matched against: the path of a header in the tree, and for
// any other the name as it is written.
const char *pattern_name(const File *header, const Action *action);

// Whether the configuration lists the site's header as importable.
bool is_vouched_for(const Policy *policy, const Site *site);

Hazard *check_missing_header(const Case *include);    // unresolved.c
Hazard *check_suppressed(const Case *include);        // suppressed.c
Hazard *check_generator_name(const Case *include);    // generators.c
Hazard *check_system_header(const Case *include);     // header_kind.c
Hazard *check_computed(const Case *include);          // computed.c
Hazard *check_scope(const Case *include);             // position.c
Hazard *check_import_is_macro(const Case *include);   // position.c
Hazard *check_extension(const Case *include);         // header_kind.c
Hazard *check_textual(const Case *include);           // header_kind.c
Hazard *check_unreadable(const Case *include);        // unresolved.c
Hazard *check_cycle(const Case *include);             // header_kind.c
Hazard *check_pragmas(const Case *include);           // pragma_state.c
Hazard *check_inherited(const Case *include);         // macro_inherited.c
Hazard *check_third_party_order(const Case *include); // third_party.c
Hazard *check_end_scope(const Case *include);         // header_kind.c
Hazard *check_stateful(const Case *include);          // macro_stateful.c
Hazard *check_fails_alone(const Case *include);       // unresolved.c
Hazard *check_self_contained(const Case *include);    // dependency/self_contained.c
Hazard *check_initialization(const Case *include);    // initialization.c
Hazard *check_definitions(const Case *include);       // definitions.c
Hazard *check_premature(const Case *include);         // dependency/premature.c
Hazard *check_main_file(const Case *include);         // main_file.c
Hazard *check_compiler_faults(const Case *include);   // compiler_fault.c
Hazard *check_moc(const Case *include);               // moc.c
Hazard *check_configure(const Case *include);         // generators.c

// For check_system_header: why a header that is neither the project's nor the library's stays.
Hazard *check_outside_header(const Case *include);

// The hazard of a file that says it is generated. (generators.c)
Hazard *check_generated(Arena *arena, File *file);

// The hazard when a header, at an inclusion of the source, reads a macro from outside itself.
Hazard *check_inclusion_inherits(Judge *judge, const Unit *unit, int32_t inclusion);

// For check_inherited: the hazards of a file that was first included in another place.
Hazard *scope_difference(const Case *include, const Difference *difference);
Hazard *pragma_difference(const Case *include, const Difference *difference);

// The hazard of a source that is not compiled as C++20 or later.
Hazard *check_language(Arena *arena, const File *source, const Setup *setup);
Hazard *describe_c_source(Arena *arena, const char *subject);

// Whether a comment on the directive's line says `humigrate: keep`.
bool has_keep_comment(Arena *scratch, const File *file, const Directive *directive);

// A use that a header alone cannot satisfy.
typedef struct {
    const Use *use;
    const Passage *passage;
    const Symbol *incomplete; // the class that lacks a definition; NULL when the name is unknown
} Need;

// What holds for a unit wherever it is imported.
typedef struct {
    VEC(Need) needs;
    VEC(const Symbol *) incomplete_classes; // that its project files declare and never define
    VEC(const Symbol *) announced_classes;  // that they declare, and define elsewhere
    VEC(Known) plain_statics;               // mutable, and with a constant initializer
    const Hazard *definitions;
} UnitFacts;

const UnitFacts *unit_facts(Judge *judge, const Unit *unit);

// These expect the unit in the judge's `unit_names`.
void find_needs(UnitFacts *facts, Arena *arena, const Names *names);
Hazard *find_forbidden_definition(UnitFacts *facts, Arena *arena, const Names *names,
                                  const char *mended);

// The declaration with which the judge's source satisfies a need, or NULL.
const Known *find_supplier(Judge *judge, const UnitFacts *facts, const Need *need);

const Names *judge_source_names(Judge *judge);
const Candidates *judge_candidates(Judge *judge);
const PrematureUseList *judge_premature_uses(Judge *judge); // with no include converted

typedef struct {
    bool is_made;
    bool holds;
} Decision;

// The thread's record of a question about a unit, which is not yet made when it is first asked for.
Decision *judge_decision(Judge *judge, Text key);
