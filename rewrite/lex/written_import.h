// Imports and module declarations as they are written: on one line, and with no macro replaced.
// This serves code that looks at every branch; the preprocessor uses module_line.h.
#pragma once

#include "rewrite/lex/lexer.h"

typedef struct {
    uint32_t start;
    uint32_t end; // after the semicolon
    Text name;    // a header's, with its quotes or brackets, or a module's; may be empty
    bool names_header;
    bool is_declaration; // its keyword is `module`
    bool is_exported;
    bool has_attributes;
    bool is_whole; // it ends on its line, and nothing follows it there
} WrittenImport;

// `first` has just been read, and starts a line. If that line is an import or a module declaration,
// returns true and moves the lexer to its end.
bool written_import_read(WrittenImport *import, Lexer *lexer, Token first);

// Calls written_import_read for the next line that has a token. On false, the lexer has not moved.
bool written_import_next(WrittenImport *import, Lexer *lexer);

// Whether the lexer has only blank lines and comments left.
bool lexer_is_exhausted(Lexer lexer);

// Whether the line is `import NAME;` and no more.
static inline bool written_import_is_plain(const WrittenImport *import)
{
    return import->is_whole && !import->is_declaration && !import->is_exported &&
           !import->has_attributes;
}
