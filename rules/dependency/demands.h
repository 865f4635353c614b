// The code of a unit that makes the compiler consider a candidate: by an operator, by a call, or by
// the name of its template.
#pragma once

#include "rules/dependency/contacts.h"

typedef struct {
    const Region *region;
    const Candidate *candidate;
    const Declaration *declaration; // its
    bool is_operator;
    NodeList nodes; // that could ask for it
} Demands;

Demands demands_for(const Region *region, const Candidate *candidate);

// Whether the referrer has each of the candidate's key types in hand.
bool has_key_types(const Demands *demands, const Node *node);

// Where a template asks for it, with types that its arguments decide.
UseSite find_dependent_demand(const Demands *demands, const Node *node);

// Where code that the unit compiles asks for it, with its key types.
UseSite find_direct_demand(const Demands *demands, const Node *node);

// The templates, of the unit or of a library, whose instantiation asks for it.
const NameSet *find_demanding_templates(const Demands *demands);
