// Header imports disguised as includes, for tools that know no header units. `#include"h"` is as
// long as `import "h";`, so no other byte moves. Every text here must be followed by a NUL.
#pragma once

#include "rewrite/base/text.h"

// The header that stands for `import std;`. No longer name would fit.
#define WHOLE_LIBRARY "_"

// The variable that lists the project's modules, with spaces between them. It is how the list gets
// into the tool.
#define MODULES_VARIABLE "HUMIGRATE_TOOL_MODULES"

// The header that stands for the import of a module, without brackets; NULL if none does.
const char *disguise_of_module(Arena *arena, Text module);

// An include, a header import on one line, or the import of a module that has a disguise.
typedef struct {
    uint32_t start;
    uint32_t end;
    Text header; // with its quotes or brackets
    bool is_import;
    bool is_named;         // it imports a module
    unsigned conditionals; // how many #if, #else, #endif and their kin precede it
} HeaderLine;

typedef VEC(HeaderLine) HeaderLineList;

// These two look in every branch, and in no comment or string.
HeaderLineList find_header_lines(Arena *arena, Text text);
HeaderLineList find_header_imports(Arena *arena, Text text);

// Whether replacing the bytes from `start` to `end` would change one of the imports.
bool imports_overlap(const HeaderLineList *imports, size_t start, size_t end);

// Writes the disguises over a copy of the text that `imports` were found in.
void disguise_imports(char *copy, const HeaderLineList *imports);

Text disguised(Arena *arena, Text text);

// `edited` is what a tool has made of the disguised `original`. Each include in it that stands for
// an import becomes that import again, however it has been moved or spaced.
Text undisguised(Arena *arena, Text edited, Text original);
