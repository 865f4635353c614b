// Writes one import or module declaration as one line, from its tokens and comments.
#pragma once

#include "rewrite/base/text.h"

// Start one as `(ImportLine){{arena}}`.
typedef struct {
    Buffer code;
    Text blocks;  // comments that must follow the semicolon
    Text remarks; // and after those, the // comments
    bool wants_space;
} ImportLine;

typedef enum {
    GAP_NONE,
    GAP_SPACE,
    GAP_BREAK, // a line break, which becomes a space where one reads well
} Gap;

void line_add_token(ImportLine *line, Gap gap, Text spelling);

// A /* */ comment on one line stays in its place, and any other goes behind the semicolon.
void line_add_comment(ImportLine *line, Text comment);

// A comment after the semicolon. `blanks` are those that stood before it.
void line_add_trailing_comment(ImportLine *line, Text blanks, Text comment);

const char *line_finish(ImportLine *line);
