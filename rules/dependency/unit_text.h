// The project's text in a header unit, as references between its declarations. Names stand for
// everything that is called so, which errs towards finding a connection.
#pragma once

#include "rules/dependency/names.h"

// A passage of the project's in the unit.
typedef struct {
    const Passage *passage;
    uint32_t own_step;
    uint32_t source_step;   // of the same text in the source, or UINT32_MAX
    uint32_t latest_before; // the highest such step of the pieces before it
} Piece;

// A declaration in one.
typedef struct {
    const Referrer *referrer;
    const Piece *piece;
} Node;

typedef struct {
    Arena *arena;
    const Names *names; // of the source
    const Translation *alone;
    PointerMap files; // the project's

    // Made when they are first asked for.
    VEC(Piece) pieces; // and a last one, with no passage
    bool has_nodes;
    VEC(Node) nodes;
    PointerMap typed; // a type to its NameSet
    PointerMap types; // a declared name to what is known of its type
} UnitText;

typedef PointerMap NameSet;

// A place in the unit; `node` is NULL for none.
typedef struct {
    const Node *node;
    uint32_t offset;
} Meeting;

UnitText unit_text_of(Arena *arena, const Names *source, const Translation *alone);

// Fills in `nodes`, in the unit's order.
void unit_text_load(UnitText *text);

// The piece with the text of a passage of the source, or else the last one.
const Piece *unit_text_piece(UnitText *text, const Passage *passage);

bool unit_text_has(const UnitText *text, const Known *known);

// Whether the unit declares what `known` does, or at least the same class.
bool unit_text_knows(const UnitText *text, const Known *known);

// Whether a node has that name.
bool unit_text_declares(const UnitText *text, const Symbol *name);

// Equal for units with the same project text, whatever their flags.
static inline uint64_t unit_text_identity(const UnitText *text)
{
    return text->alone->entries.items[0].closure;
}

static inline bool name_set_has(const NameSet *set, const Symbol *name)
{
    return name && pointer_map_find(set, name)->key;
}

// Returns whether the name is new. NULL is never added.
bool name_set_add(NameSet *set, Arena *arena, const Symbol *name);

// The referrer's first mention of one of the names, or NULL.
const Mention *find_mention(const Referrer *referrer, const NameSet *names);

// Adds the names whose type has one of the set's in it: aliases, derived classes, enumerators,
// variables, members and functions.
void add_typed_names(NameSet *names, UnitText *text);

// That set for one type. It is shared, and not to be added to.
NameSet names_with_type(UnitText *text, const Symbol *type);

// Adds each template or alias that refers to one of the names, directly or not. Code that names
// one of them then may instantiate the first.
void add_instantiators(NameSet *names, UnitText *text);

// Adds the names by which code reaches a template: its own, and its class's unless it is a body.
bool add_template(NameSet *names, Arena *arena, const Referrer *referrer);

// Where a referrer names one of the templates, or applies one as an operator. False if nowhere.
bool find_instantiation(uint32_t *offset, const Referrer *referrer, const NameSet *templates);

// Whether the compiler does the work of this declaration as soon as it reads it.
bool is_compiled_in_unit(const Referrer *referrer);

typedef enum {
    OPERAND_BUILTIN,
    OPERAND_DECLARED, // its name tells its type
    OPERAND_UNKNOWN,
} OperandKind;

OperandKind operand_kind(const UnitText *text, Operand operand);

// Whether an operand in `referrer` may have the type that `typed` came from.
bool operand_may_be(const UnitText *text, const Referrer *referrer, Operand operand,
                    const NameSet *typed);
