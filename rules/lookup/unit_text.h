// The project's text in a header unit, beside the source that includes it, and indexed by name.
#pragma once

#include "rules/lookup/name_set.h"
#include "rules/lookup/name_table.h"

// A passage of the project's in the unit.
typedef struct {
    const Passage *passage;
    uint32_t own_step;
    uint32_t source_step;    // of the same text in the source, or NO_STEP
    const PointerMap *index; // of its referrers; made when it is first needed
} UnitPiece;

// Whether the source reads two pieces in the other order than the unit does, as it may when it has
// included one of their files earlier. One then sees what the other declares in only one of the
// two.
static inline bool pieces_are_swapped(const UnitPiece *left, const UnitPiece *right)
{
    return left->source_step != NO_STEP && right->source_step != NO_STEP &&
           left->source_step != right->source_step &&
           (left->own_step < right->own_step) != (left->source_step < right->source_step);
}

// A declaration in one.
typedef struct {
    const Referrer *referrer;
    const UnitPiece *piece;
} Node;

typedef VEC(Node) NodeList;

// A place in the unit. Its node has no referrer when there is none.
typedef struct {
    Node node;
    uint32_t offset;
} UseSite;

// What a thread keeps of passages, from source to source.
typedef struct {
    Arena *arena;
    Map by_passage;
} ReferrerIndexes;

typedef struct {
    Arena *arena;
    ReferrerIndexes *indexes;
    const NameTable *names; // of the source
    const Translation *alone;
    PointerMap files;      // the project's, each with the step at which it ends
    PointerMap *all_files; // filled when it is first needed
    VEC(UnitPiece) pieces; // and a last one with no passage; made when they are first needed
    PointerMap nodes;      // a name to its nodes_about
    Map typed;             // a type to its names_with_type
    Map users;             // a base class to its users_of
    Map demanders;         // a kind of candidate to its find_demanding_templates
    NameSet foreign_names; // see foreign_names
} UnitText;

UnitText unit_text_of(Arena *arena, ReferrerIndexes *indexes, const NameTable *source,
                      const Translation *alone);

// Equal for units with the same project text.
static inline uint64_t unit_text_identity(const UnitText *text)
{
    return text->alone->inclusions.items[0].closure;
}

// The piece with the text of a passage of the source, or else the last one.
const UnitPiece *unit_text_piece(UnitText *text, const Passage *passage);

bool unit_text_has(const UnitText *text, const NameEntry *entry);

// Whether the unit declares what `known` does, or at least the same class.
bool unit_text_knows(const UnitText *text, const NameEntry *entry);

// The nodes that mention a name, apply it as an operator, declare it, or are members of it.
NodeList nodes_about(UnitText *text, const Symbol *name);

// Those for each name of a set, one list after another.
NodeList nodes_about_any(UnitText *text, const NameSet *names);

// Those that the project's text mentions and does not declare.
const NameSet *foreign_names(UnitText *text);
