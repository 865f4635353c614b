// Make rules, as compilers write them with -M.
#pragma once

#include "rewrite/base/text.h"

typedef enum {
    DEPFILE_MAKE,
    DEPFILE_NMAKE, // -MV
} DepfileStyle;

// Appends a file name as make must be given it.
void depfile_add_path(Buffer *text, const char *path, DepfileStyle style);

// Appends the colon and the rest of a rule, whose targets are there already.
void depfile_add_prerequisites(Buffer *text, const StringList *paths, DepfileStyle style);

// The prerequisites of the first rule in a file for make. None when it cannot be read.
StringList depfile_read(Arena *arena, const char *path);

// The lines of a file for make, each joined with its continuations. None when it cannot be read.
StringList depfile_read_lines(Arena *arena, const char *path);

// Takes the next word off such a line, with its escapes. Returns false at the end.
bool depfile_split_word(Text *word, Text *line);
