// Where the import of a module goes.
#pragma once

#include "rules/module_import/importer.h"

// Puts the import at a line. With NULL, the source gets no import.
void place_import_at(Importer *importer, const Site *line);

// Moves the import behind the includes and imports that follow its place with no code between them.
// GCC needs that: it takes each definition in the library's text after `import std;` for a second
// one. Only the text decides where the includes end, so all configurations agree.
void move_import_behind_includes(Importer *importer);

// The offset of the line that the import replaces or follows.
static inline uint32_t import_offset(const Importer *importer)
{
    return MAX(importer->import_follows, importer->place->action->offset);
}

// Whether every configuration that has the line also has the import.
bool import_covers_line(const Importer *importer, const Site *line);

// Whether only another configuration includes a project header between two offsets of the source.
bool has_skipped_include(const Translation *source, uint32_t start, uint32_t end);
