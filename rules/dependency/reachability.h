// Which types a unit's code can reach by name. A name stands for everything that is
// called so, which errs towards finding a connection.
#pragma once

#include "rules/lookup/unit_text.h"

// The referrer's first mention of one of the names, or NULL.
const Mention *find_mention(const Referrer *referrer, const NameSet *names);

// Whether the referrer mentions one of the names, or is a member of one.
bool refers_to_any(const Referrer *referrer, const NameSet *names);

// The names whose type has this one in it: aliases, derived classes, enumerators, variables,
// members and functions.
const NameSet *names_with_type(UnitText *text, const Symbol *type);

// Whether the compiler does the work of this declaration as soon as it reads it.
bool is_compiled_in_unit(const Referrer *referrer);

typedef enum {
    OPERAND_BUILTIN,
    OPERAND_DECLARED, // its name tells its type
    OPERAND_UNKNOWN,
} OperandKind;

OperandKind operand_kind(UnitText *text, Operand operand);

// Whether an operand in `referrer` may have a type, of which `typed` is the names_with_type.
bool operand_may_be(UnitText *text, const Referrer *referrer, Operand operand,
                    const NameSet *typed);
