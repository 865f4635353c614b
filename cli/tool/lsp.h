// The Language Server Protocol, as far as imports matter to it. The server gets each open document
// disguised, and the editor gets edits that fit the text which it has.
#pragma once

#include "rewrite/base/text.h"

#include <jansson.h>

// What a position's `character` counts.
typedef enum { COUNTS_UTF16, COUNTS_BYTES, COUNTS_CODE_POINTS } PositionUnit;

// For one thread at a time. Start it with two empty objects.
typedef struct {
    json_t *documents; // the path of each open one to its text, as the editor has it
    json_t *requests;  // the id of one whose answer has bare edits, to the text that they are for
    PositionUnit unit;
} Conversation;

// conversation.c

// These give the body to pass on.
Text conversation_to_server(Conversation *conversation, Arena *arena, Text body);
Text conversation_to_editor(Conversation *conversation, Arena *arena, Text body);

// text_edits.c

Text json_text_of(const json_t *string);

// The offset of a position, which is at most the end of its line.
size_t position_offset(Text text, const json_t *position, PositionUnit unit);

// Changes an array of TextEdits for the disguised `text` into one for the text itself.
void undisguise_edits(json_t *edits, Arena *arena, Text text, PositionUnit unit);
