// Writes JSON to standard output as it goes, so that a huge report is never in memory.
#pragma once

#include "rewrite/base/text.h"

// Start one zeroed.
typedef struct {
    unsigned depth;
    bool needs_comma;
} Json;

// In all of these, `key` is NULL for an item of a list and for the document itself.
// `brackets` are one or more to open or to close, such as "[{".
void json_open(Json *json, const char *key, const char *brackets);
void json_close(Json *json, const char *brackets);

// A byte that is not UTF-8 becomes the lone surrogate U+DC00 plus that byte, as in Python's
// "surrogateescape", so a file name can be turned back into its bytes.
// Nothing is written when `string` is NULL.
void json_word(Json *json, const char *key, const char *string);

void json_number(Json *json, const char *key, size_t number);
void json_flag(Json *json, const char *key, bool flag);
