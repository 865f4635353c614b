// A record as a run of fields, each of which ends in a NUL and so needs no escapes.
#pragma once

#include "rewrite/base/text.h"

// NULL is written as "".
void field_add(Buffer *record, const char *field);
void field_add_number(Buffer *record, uint64_t number);
void field_add_list(Buffer *record, const StringList *fields);

// These take fields from the front of `rest`, and point into it. Past its end, fields are "" and 0.
const char *field_take(Text *rest);
const char *field_take_optional(Text *rest); // NULL for ""
uint64_t field_take_number(Text *rest);
StringList field_take_list(Text *rest, Arena *arena);
