// Writes JSON as it goes, so that a report of a million findings is never in memory.
#pragma once

#include "rewrite/base/text.h"

#include <stdio.h>

// Start one as `(Json){.stream = stream}`.
typedef struct {
    FILE *stream;
    unsigned depth;
    bool needs_comma;
} Json;

// In all of these, `key` is NULL for an item of a list and for the document itself.
void json_open(Json *json, const char *key, const char *brackets);
void json_close(Json *json, const char *brackets);

// A byte that is not UTF-8 becomes the lone surrogate U+DC00 plus that byte, as in Python's
// "surrogateescape", so a file name can be turned back into its bytes.
void json_text(Json *json, const char *key, Text text);

// Writes nothing when `string` is NULL.
void json_word(Json *json, const char *key, const char *string);

void json_number(Json *json, const char *key, size_t number);
void json_flag(Json *json, const char *key, bool flag);
