// What preprocessing one translation unit or header unit did: the facts that the rules read.
#pragma once

#include "rewrite/pp/passage.h"
#include "rewrite/pp/plan.h"

typedef struct Unit Unit;

// The same files can be read as several programs.
typedef struct {
    bool is_textual;          // every header import is taken as an include
    const Plan *plan;         // its fixes are taken as made; may be NULL
    bool translates_includes; // a project header that the plan imports is never included
    bool keeps_every_use;     // uses after the last include of a source are recorded too
    bool hides_library;       // overrides the engine's `shows_library`
    const Found *precompiled; // a header that is read before the command's own; may be NULL
} ReadingMode;

#define MODE_WRITTEN ((ReadingMode){0})
#define MODE_TEXTUAL ((ReadingMode){.is_textual = true})

enum { NO_INCLUSION = -1 };

#define NO_STEP UINT32_MAX      // later than any, so as a bound it leaves nothing out
#define LAST_STEP (NO_STEP - 1) // the bound for all that a translation has

// One inclusion of a project file. The first inclusion is the main file, wherever that is.
typedef struct {
    File *file;
    int32_t parent;
    uint32_t offset;     // of the include, in the parent
    uint32_t first_step; // its steps, and those of all that it includes
    uint32_t end_step;
    const Scope *scope; // where it was included
    const Pragma *pragma;
    uint64_t signature; // the sum of the signatures of its own passages
    uint64_t fingerprint;
    uint64_t closure; // the fingerprint of it and all project files that it reaches; 0 while open
    uint64_t digest;  // a hash of the digests of the passages of those files
} Inclusion;

typedef enum {
    PART_NONE, // not in a module unit
    PART_GLOBAL_FRAGMENT,
    PART_PURVIEW,
    PART_PRIVATE_FRAGMENT,
} ModulePart;

// An include, import or module declaration that was executed in a project file.
typedef struct {
    const Action *action;
    File *file;
    int32_t inclusion;
    uint32_t step; // the range of steps that it led to
    uint32_t end_step;
    uint32_t fault; // the range of faults that it led to
    uint32_t end_fault;
    const Scope *scope;
    const Pragma *pragma;      // a pragma that is in effect, or NULL
    uint32_t symbol_pragmas;   // how many of the translation's symbol pragmas precede it
    const Macro *import_macro; // `import` as an object-like macro
    ModulePart part;
    bool follows_declaration; // a declaration precedes it in its part

    const Found *found; // the search's result, if it names a header
    int32_t target;     // where that header's text was read, here or earlier; or NO_INCLUSION
    const Unit *unit;   // the header's unit, if it was imported
    bool was_moved;     // it has moved here from the global module fragment
    bool closes_cycle;  // its unit was still being read
} Site;

// Whether the site follows the module declaration. The private fragment is part of the purview.
static inline bool site_is_in_purview(const Site *site)
{
    return site->part == PART_PURVIEW || site->part == PART_PRIVATE_FRAGMENT;
}

static inline bool site_is_include(const Site *site)
{
    return site->action->kind == ACTION_INCLUDE;
}

// The header that the site names, or NULL if it names none or the header was not found.
static inline File *site_header(const Site *site)
{
    return site->found ? site->found->file : NULL;
}

// A place in a translation: a passage, and the inclusion of the project file that led to it.
typedef struct {
    const Passage *passage;
    uint32_t step;
    int32_t inclusion;
} PassageVisit;

// A file whose guard did not do its usual job.
typedef struct {
    File *file;
    const Macro *macro; // the guard's state then: defined by something else, or undefined again
    uint32_t step;
    int32_t inclusion;
} GuardAnomaly;

// A #define that meets a different, imported definition.
typedef struct {
    const Macro *imported;
    const Macro *definition;
    uint32_t step;
} Redefinition;

typedef VEC(const Passage *) PassageList;
typedef VEC(const Unit *) UnitList;

typedef struct {
    File *main_file;
    const Setup *setup;
    ReadingMode mode;
    PassageList steps;     // in order, without the passages that did nothing
    uint32_t forced_steps; // how many of them the forced includes took
    uint32_t library_step; // the range of steps that `import std` has added
    uint32_t library_end_step;
    bool imports_compat; // it imports std.compat, which has the global names too
    VEC(Inclusion) inclusions;
    VEC(Site) sites;
    VEC(Fault) faults;
    FileList files; // all files that were found, each once, in order; none for a unit

    VEC(PassageVisit) leaks;     // system passages that read a project macro
    VEC(PassageVisit) conflicts; // project passages that expanded an ambiguous macro
    VEC(PassageVisit) unusual;   // passages with stateful macros or a hidden import
    VEC(GuardAnomaly) guard_anomalies;
    VEC(Redefinition) redefinitions;

    UnitList imported;       // direct and indirect imports, each after those that it imports
    const Site *declaration; // the module declaration, or NULL
    bool has_header_imports; // the text has some, whatever the mode makes of them
    bool has_forced_imports; // some of those are in a forced include
    bool has_module_lines;   // any import or module declaration
    bool has_once_files;
    bool has_thread_local; // a project file has one with a dynamic initializer
    bool has_never_merged; // see declaration_is_never_merged
    bool has_cycle;

    // Some name's state depends on the order of events: a project file changed a macro that was
    // defined, left one alone that differs from its default, or defined a name that cannot be
    // imported.
    bool is_order_sensitive;

    const Scope *end_scope;
    const Pragma *open_pragma;
    PragmaList symbol_pragmas; // `weak` and renames
    const Macro *open_push;    // a push_macro or pop_macro without its partner
    bool is_guarded;           // the main file has a guard or #pragma once
} Translation;

// Runs `step` over a translation's steps, with `passage` as the passage of each. The outer loop
// runs once, and only declares `step`.
#define steps_each(step, passage, translation)                                                     \
    for (uint32_t step = 0, once_##step = 1; once_##step; once_##step = 0)                         \
        for (const Passage *passage; (step) < (translation)->steps.count &&                        \
                                     ((passage) = (translation)->steps.items[step], true);         \
             (step)++)

// The result lives until worker_end_job.
const Translation *translate(Worker *worker, const Found *source, const Setup *setup,
                             ReadingMode mode);

// The command's source as text. NULL if that is missing or is not C++.
const Translation *translate_command(Worker *worker, const Command *command);

// Translates the same main file again, with the same setup, in another reading mode.
const Translation *translate_again(Worker *worker, const Translation *translation,
                                   ReadingMode mode);

// The setup for a module's interface. Nothing may be declared before `module;`, so it keeps the
// forced includes only if they have nothing but macros.
const Setup *setup_for_interface(Worker *worker, const Setup *setup);

// How many of the first steps the compiler takes from a precompiled header.
static inline uint32_t translation_precompiled_steps(const Translation *translation)
{
    return translation->setup->is_precompiled ? translation->forced_steps : 0;
}

// The translation's module declaration, or NULL.
const Action *translation_declaration(const Translation *translation);

// Whether the action declares a unit that others can import: an interface or a partition.
bool action_provides_module(const Action *action);

// Whether the action imports a module, as an implementation unit's declaration does too.
bool action_imports_module(const Action *action);

// The module that the action imports. Empty for a partition, and for any other action.
Text action_imported_module(const Action *action);

// Whether the action imports std or std.compat.
bool action_imports_std(const Action *action);

// Whether the step is one that `import std` has added: its declarations count, but not its macros.
static inline bool translation_step_is_std_module(const Translation *translation, size_t step)
{
    return step >= translation->library_step && step < translation->library_end_step;
}

// Whether the translation imports a named module other than std and std.compat.
bool translation_has_module_import(const Translation *translation);

// The inclusion that the main file has made, and that is or encloses this one.
const Inclusion *translation_outermost(const Translation *translation, const Inclusion *inclusion);

// Whether the passage at `step` is in the inclusion's own file, and not in one that it includes.
bool inclusion_owns(const Translation *translation, const Inclusion *inclusion, uint32_t step);

// The innermost inclusion around a step.
int32_t translation_inclusion_at(const Translation *translation, uint32_t step);

bool translation_reads_file(const Translation *translation, const File *file);

// Whether a project file declares a class, an alias or a template of this name.
bool translation_declares_type(const Translation *translation, const Symbol *name);

// How many tokens were read for an include.
size_t translation_count_tokens(const Translation *translation, const Site *site);

// The last #define or #undef of a name before a step, or NULL.
const Macro *translation_last_write(const Translation *translation, const Symbol *name,
                                    uint32_t end);

// The names of the command line's macros that the translation reads or writes.
Map translation_noticed_macros(Arena *arena, const Translation *translation);
