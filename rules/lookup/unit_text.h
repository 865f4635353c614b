// The project's text in a header unit, indexed by name and matched with the source that includes
// it.
#pragma once

#include "rules/lookup/name_set.h"
#include "rules/lookup/name_table.h"

// A passage of a project file in the unit.
typedef struct {
    const Passage *passage;
    uint32_t unit_step;
    uint32_t source_step;    // where the source has the same text, or NO_STEP
    const PointerMap *index; // from a name to the referrers that have it; made when first needed
} UnitPassage;

typedef VEC(UnitPassage) UnitPassageList;

// A referrer, with the passage that it stands in.
typedef struct {
    const Referrer *referrer;
    const Passage *passage;
} ReferrerNode;

typedef VEC(ReferrerNode) NodeList;

typedef struct {
    Arena *arena;
    const NameTable *names;   // of the source
    const Translation *alone; // of the unit
    uint64_t identity;        // a hash that is equal for units with the same project text
    PointerMap files;         // from each project file of the unit to the step at which it ends

    // These are filled when they are first needed.
    PointerMap *all_files;
    UnitPassageList *passages;
    PointerMap nodes;  // the results of nodes_about
    Map typed;         // the results of names_with_type
    Map base_users;    // the results of users_of_base
    Map instantiators; // the results of templates_that_use
    NameSet foreign_names;
} UnitText;

UnitText unit_text_of(Arena *arena, const NameTable *source, const Translation *alone);

// The unit's project passages that declare something, in order.
const UnitPassageList *unit_passages(UnitText *text);

// The one of those that has the same text as a passage of the source, or NULL.
const UnitPassage *unit_passage(UnitText *text, const Passage *passage);

// Whether the source reads two passages in the other order than the unit does, as it may when it
// has included one of their files earlier. The answer is false if either is NULL.
bool passages_are_swapped(const UnitPassage *left, const UnitPassage *right);

// Whether the unit reads the file that has this declaration of the source.
bool unit_text_has(const UnitText *text, const NameEntry *entry);

// Whether the unit has any declaration of the same name in the same scope.
bool unit_text_knows(const UnitText *text, const NameEntry *entry);

// Whether the unit has another declaration of the same function or specialization, perhaps spelled
// otherwise.
bool unit_redeclares(const UnitText *text, const Declaration *declaration);

// The nodes that mention a name, apply it as an operator, declare it, or are members of it.
NodeList nodes_about(UnitText *text, const Symbol *name);

// The nodes about each name of a set, one list after another.
NodeList nodes_about_any(UnitText *text, const NameSet *names);

// All the nodes of these files, or of the whole unit if `files` is NULL.
NodeList nodes_in_files(UnitText *text, const PointerMap *files);

// The names that the project's text mentions and does not declare.
const NameSet *foreign_names(UnitText *text);
