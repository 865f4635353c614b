// The Language Server Protocol, as far as imports matter to it. The server gets each open document
// disguised, and the editor gets edits that fit the text which it has.
#pragma once

#include "rewrite/edit/edit.h"

#include <jansson.h>

// What a position's `character` counts.
typedef enum { COUNTS_UTF16, COUNTS_BYTES, COUNTS_CODE_POINTS } PositionUnit;

// Start one with two empty objects. Only one thread may use it at a time.
typedef struct {
    json_t *documents; // maps the path of each open document to its text, as the editor has it
    json_t *requests;  // maps the id of a pending request for edits to the text that they are for
    PositionUnit unit;
} Conversation;

// Each takes the body of a message, and returns the body to pass on. (conversation.c)
Text conversation_to_server(Conversation *conversation, Arena *arena, Text body);
Text conversation_to_editor(Conversation *conversation, Arena *arena, Text body);

// The text of a JSON string; empty for any other value. (text_edits.c)
Text json_text_of(const json_t *string);

// The offsets in `text` of the `range` of a TextEdit or a content change, as an Edit with no text.
// A position past the end of its line stands for that end. (text_edits.c)
Edit range_of(const json_t *object, Text text, PositionUnit unit);

// Changes an array of TextEdits for the disguised `text` into one for `text` itself. (text_edits.c)
void undisguise_edits(json_t *edits, Arena *arena, Text text, PositionUnit unit);
