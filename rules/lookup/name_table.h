// Name lookup, as far as the scan's facts allow: which declarations a use can mean in a
// translation.
#pragma once

#include "rewrite/base/pointer_map.h"
#include "rewrite/pp/translation.h"

typedef struct NameEntry NameEntry;

// A declaration, in a list of those with the same name.
struct NameEntry {
    const Declaration *declaration;
    const Passage *passage;
    const NameEntry *next;
    bool may_be_incomplete; // it or one after it is an alias, or a class without its definition
    bool in_tree;           // in a list: copies from its passage, which is seldom in the cache
    uint32_t passage_id;
};

// What a thread has indexed of the system headers, which most translations have in common.
typedef struct {
    Arena *arena;
    VEC(const NameEntry *) by_symbol;
    VEC(bool) is_indexed; // by passage id
    const NameEntry *directives;
} SystemNames;

typedef struct {
    uint32_t generation;
    uint32_t step;
    bool is_read; // and not only shown by `import std`
} PassageMark;

typedef struct {
    Arena *arena;
    PointerMap includes; // a project file to its FileList
    PointerMap closures; // and to the PointerMap of all that it reaches
} IncludeGraph;

// The declarations of one translation. Loading another reuses the memory.
typedef struct {
    SystemNames *system;
    const Translation *translation;
    uint32_t generation;
    VEC(PassageMark) system_steps; // by id
    PointerMap steps;              // of the project's passages
    PointerMap symbols;            // a name that the project declares to its list
    VEC(const NameEntry *) directives;
    IncludeGraph *graph; // filled when it is first needed
    Arena arena;
} NameTable;

void names_load(NameTable *names, const Translation *translation);

// The step at which the translation has this passage first, or NO_STEP.
uint32_t names_step(const NameTable *names, const Passage *passage);

// The same for a passage of another translation, which may have read that text otherwise.
uint32_t names_step_of_text(const NameTable *names, const Passage *passage);

// Iterate over the translation's declarations of a name: the project's from the last, then the
// system's. The end is NULL.
const NameEntry *names_first(const NameTable *names, const Symbol *name);
const NameEntry *names_next(const NameTable *names, const NameEntry *entry);

#define names_each(entry, names, name)                                                             \
    for (const NameEntry *entry = names_first((names), (name)); (entry);                           \
         (entry) = names_next((names), (entry)))

// The same for the project's alone.
#define names_each_own(entry, names, name)                                                         \
    for (const NameEntry *entry = pointer_map_find(&(names)->symbols, (name))->pointer;            \
         (entry) && (entry)->in_tree; (entry) = (entry)->next)

// Whether lookup for `use` reaches the declaration, with the using-directives up to `step`.
bool names_sees(const NameTable *names, const Use *use, const NameEntry *entry, uint32_t step);

// A declaration that `use` can mean at `step`, or NULL. Of several, the one in the innermost scope.
const NameEntry *names_resolve(const NameTable *names, const Use *use, uint32_t step);

// A quick look: true when there is one, and none that could lack a definition which the use needs.
bool names_satisfy(const NameTable *names, const Use *use, uint32_t step);

// Some member of that name, or NULL.
const NameEntry *names_any_member(const NameTable *names, const Symbol *name);

// Whether an unqualified name in a member of class `owner` means a member: of that class, of a base
// that does not depend on a template's parameter, or of a class around it. Nothing outside classes
// is then looked at. False where that cannot be told.
bool names_find_member(const NameTable *names, const Symbol *name, const Symbol *owner,
                       const Scope *space);

// Whether a project file includes another, directly or not, or is that. True where the translation
// has not read it.
bool names_file_reaches(const NameTable *names, const File *includer, const File *header);

// The class that a declaration or its alias names, if that is only declared up to `step`; or NULL.
const Symbol *names_incomplete_class(const NameTable *names, const NameEntry *entry, uint32_t step);

// The definition of a class up to `step`, or NULL.
const NameEntry *names_class_definition(const NameTable *names, const Symbol *name, uint32_t step);

// That of the class which a declaration announces, or NULL.
const NameEntry *names_definition_of(const NameTable *names, const Declaration *announcement);

// How deep the declaration's scope is; members are deeper than all namespaces.
unsigned entry_depth(const NameEntry *entry);
