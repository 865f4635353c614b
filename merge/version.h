// One version of a file, as it reads with includes in place of its header imports. Each include
// remembers how it was written, so that no byte of the file is forgotten.
#pragma once

#include "rewrite/base/encoding.h"
#include "rewrite/lex/written_import.h"

// How an include is written. Its parts are whole lines without their endings, and a plain include
// has none.
typedef struct {
    Text line; // the import, or in a guard the include

    // The rest is for a guard.
    Text opening;
    Text import;
    Text middle;
    Text closing;
    bool is_first;
} WrittenForm;

// A logical line that names a header.
typedef struct {
    Text gap;       // all that lies between the previous one and this
    Text text;      // without its ending
    Text ending;    // that of its physical line
    Text directive; // the part of `text` from the # up to the name
    Text name;      // with its quotes or brackets
    uint64_t code;  // a hash of the tokens before it, other than those of header lines
    uint32_t rank;  // how many earlier lines name the same header
    WrittenForm form;
    WrittenImport import; // not whole for an include
} HeaderLine;

typedef struct {
    Text text; // decoded
    VEC(HeaderLine) lines;
    Text rest; // after the last of them
    Encoding encoding;
    bool is_module_unit;
} FileVersion;

static inline bool form_is_plain(const WrittenForm *form)
{
    return form->line.length == 0;
}

bool forms_equal(const WrittenForm *left, const WrittenForm *right);

// Returns false for a file that is binary, ill-formed or a module unit, and for one that
// version_with_forms would not give back. A NUL must follow the bytes.
bool version_read(FileVersion *version, Arena *arena, Text bytes);

// Reads a text that has only includes, and perhaps conflict markers of this size.
FileVersion version_of_merge(Arena *arena, Text text, unsigned marker_size);

// The line that most likely is the given line of another version, or NULL if none names its header.
const HeaderLine *version_find(const FileVersion *version, const HeaderLine *line);

// An import has forgotten whether it was `#include` or `#  include`. This takes that from `model`.
void version_spell_like(FileVersion *version, Arena *arena, const FileVersion *model);

// The decoded text, with each include in its form.
Text version_with_forms(Arena *arena, const FileVersion *version);
