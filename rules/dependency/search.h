// One candidate, held against one unit's text. The files that look for their meeting share this.
#pragma once

#include "rules/dependency/dependency.h"

typedef struct {
    UnitText *text;
    const Candidates *all;
    const Candidate *candidate;
    const Declaration *declaration;
    bool is_operator;
    const UnitPiece *own;    // in which the unit has the candidate itself, or NULL
    bool knows_keys;         // the unit has the candidate's key types, and its template
    bool comes_first;        // it counts as declared before all of the text, and in sight there
    const PointerMap *files; // with `comes_first`: only for these, unless it is NULL
    NodeList nodes;          // that could ask for the candidate
    NameSet *typed;          // for each key type, the names that have it
    NameSet neighbours;      // those that have a class of its namespace, if it takes any type
} Search;

static inline bool is_overload(const Declaration *declaration)
{
    return declaration->kind == DECLARES_FUNCTION && !declaration->is_specialization;
}

// lookup.c

// The nodes that could ask for the candidate; for a comparison, those of any other too.
NodeList find_nodes(const Search *search, Worker *worker);

// Fills in `typed`.
void load_key_types(Search *search);

// Whether the referrer has each of them in hand.
bool has_key_types(const Search *search, const Referrer *referrer);

// Where a template considers the candidate for types that its arguments decide.
Meeting find_dependent_use(const Search *search, const Node *node);

// Where code that the unit compiles considers it for its key types.
Meeting find_direct_use(const Search *search, const Node *node);

// Whether only one of the source and the unit has the candidate before the node.
bool is_lost_before(const Search *search, const Node *node);

// Whether ordinary lookup from the node finds it in the source.
bool is_in_sight(const Search *search, const Node *node);

// Whether the candidate is found from a node that ordinary lookup does not show it to.
bool is_found_anyway(const Search *search, const Node *node);

// instantiation.c

// The templates, of the unit or of a library, whose instantiation considers the candidate.
NameSet find_templates(const Search *search, Worker *worker);

// Where the unit instantiates one of them. A later candidate counts only for the project's types,
// and for what the source leaves to its end.
Meeting meet_by_instantiation(const Search *search, const NameSet *templates);

// For a declaration that the unit has too, only what is instantiated on the spot can tell on which
// side of it that is.
Meeting meet_swapped_instantiation(Search *search, Worker *worker);
