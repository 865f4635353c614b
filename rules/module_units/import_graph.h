// What no single translation shows: cycles of imports, and the export of an implementation
// partition.
#pragma once

#include "rules/module_units/placement.h"

// An import, written in a module unit or a header unit.
typedef struct {
    File *unit; // the importer's main file
    File *file; // where the import is written
    uint32_t offset;
    File *header;       // what it imports: a header,
    const char *module; // or else a module or partition
    bool is_exported;
} ImportEdge;

typedef struct {
    const char *name; // first, for sorting
    File *file;
    uint32_t offset;
    bool is_interface;
    PassageList steps; // of its source, with every header textual
} Provider;

typedef struct {
    VEC(ImportEdge) edges;
    VEC(Provider) providers;
} ImportGraph;

// Sorts the graph, so the result does not depend on the order in which it was filled.
PlacedHazardList check_import_graph(Arena *arena, ImportGraph *graph);

// The one file that provides a module, or NULL. Programs of one tree may use the same name twice.
const Provider *graph_provider(const ImportGraph *graph, const char *name);
