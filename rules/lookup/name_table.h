// Name lookup, as far as the scan's facts allow: which declarations a use can mean in a
// translation.
#pragma once

#include "rewrite/pp/translation.h"

typedef struct NameEntry NameEntry;

// A declaration, in a list of those with the same name.
struct NameEntry {
    const Declaration *declaration;
    const Passage *passage;
    const NameEntry *next;
    bool may_be_incomplete; // this entry or a later one is an alias or a forward declaration
    bool in_tree;           // this and the id are copied from the passage, to avoid a cache miss
    uint32_t passage_id;
};

// What a thread has indexed of the passages, which most translations have in common.
typedef struct {
    Arena *arena;
    VEC(const NameEntry *) by_symbol; // the system headers' declarations
    VEC(bool) is_indexed;             // by passage id
    const NameEntry *directives;      // the system headers' using-directives
    Map referrers;                    // from a project passage to the index of its referrers
} PassageIndex;

// Where a translation has a system passage. The mark is stale unless its generation is the table's.
typedef struct {
    uint32_t generation;
    uint32_t step;
    bool is_read; // false if only `import std` brings the passage
} PassageMark;

typedef struct {
    Arena *arena;
    PointerMap includes; // from a project file to the FileList of its direct includes
    PointerMap closures; // from a project file to the PointerMap of all that it reaches
} IncludeGraph;

// The declarations of one translation. Loading another reuses the memory.
typedef struct {
    PassageIndex *index;
    const Translation *translation;
    uint32_t generation;
    VEC(PassageMark) system_steps; // by passage id
    PointerMap steps;              // from a project passage to its first step
    PointerMap symbols;            // from a name that the project declares to its first entry
    VEC(const NameEntry *) directives;
    IncludeGraph *graph; // filled when it is first needed
    Arena arena;
} NameTable;

void names_load(NameTable *names, const Translation *translation);

// The step at which the translation has this passage first, or NO_STEP.
uint32_t names_step(const NameTable *names, const Passage *passage);

// The step with the same text as a passage of another translation, or NO_STEP.
uint32_t names_step_of_text(const NameTable *names, const Passage *passage);

// Iterate over the translation's declarations of a name: the project's from the last, then the
// system's. The end is NULL.
const NameEntry *names_first(const NameTable *names, const Symbol *name);
const NameEntry *names_next(const NameTable *names, const NameEntry *entry);

#define names_each(entry, names, name)                                                             \
    for (const NameEntry *entry = names_first((names), (name)); (entry);                           \
         (entry) = names_next((names), (entry)))

// Iterates over the project's declarations alone.
#define names_each_own(entry, names, name)                                                         \
    for (const NameEntry *entry = pointer_map_find(&(names)->symbols, (name))->pointer;            \
         (entry) && (entry)->in_tree; (entry) = (entry)->next)

// Like vec_find and vec_any, for the declarations of a name.
#define names_find(entry, names, name, ...)                                                        \
    __extension__({                                                                                \
        const NameEntry *entry = names_first((names), (name));                                     \
        while ((entry) && !(__VA_ARGS__)) {                                                        \
            (entry) = names_next((names), (entry));                                                \
        }                                                                                          \
        (entry);                                                                                   \
    })
#define names_any(entry, names, name, ...) (names_find(entry, names, name, __VA_ARGS__) != NULL)

// Whether lookup for `use` reaches the declaration, with the using-directives up to `step`.
bool names_sees(const NameTable *names, const Use *use, const NameEntry *entry, uint32_t step);

// A declaration that `use` can mean at `step`, or NULL. Of several, the one in the innermost scope.
const NameEntry *names_resolve(const NameTable *names, const Use *use, uint32_t step);

// A quick test that the use finds a declaration, and cannot lack a class definition that it needs.
bool names_satisfy(const NameTable *names, const Use *use, uint32_t step);

// A member of any class with this name, or NULL.
const NameEntry *names_any_member(const NameTable *names, const Symbol *name);

// Whether an unqualified name in a member of class `owner` means a member: of that class, of a base
// that does not depend on a template's parameter, or of a class around it. Nothing outside classes
// is then looked at. False where that cannot be told.
bool names_find_member(const NameTable *names, const Symbol *name, const Symbol *owner,
                       const Scope *space);

// Whether `includer` is `header` or includes it, directly or not. The answer is true if the
// translation has not read `includer`.
bool names_file_reaches(const NameTable *names, const File *includer, const File *header);

// The class that a declaration or its alias names, if that is only declared up to `step`; or NULL.
const Symbol *names_incomplete_class(const NameTable *names, const NameEntry *entry, uint32_t step);

// The definition of a class up to `step`, or NULL.
const NameEntry *names_class_definition(const NameTable *names, const Symbol *name, uint32_t step);

// The definition of a forward-declared class, or NULL.
const NameEntry *names_definition_of(const NameTable *names, const Declaration *forward);

// How deep the declaration's scope is; members are deeper than all namespaces.
unsigned entry_depth(const NameEntry *entry);

// The declaration's signature, or an empty one if it has none.
static inline const Signature *signature_of(const Declaration *declaration)
{
    static const Signature EMPTY = {0};
    return declaration->signature ? declaration->signature : &EMPTY;
}

// The passage's declarations if it is the project's, and otherwise none.
static inline const DeclarationList *project_declarations(const Passage *passage)
{
    static const DeclarationList NONE = {0};
    return passage->in_tree ? &passage->declarations : &NONE;
}
