// What no single translation shows: cycles of imports, the export of an implementation partition,
// and the macros that a module holds back.
#pragma once

#include "rules/module_units/placement.h"

// An import, written in a module unit or a header unit.
typedef struct {
    File *unit; // the importer's main file
    File *file; // where the import is written
    uint32_t offset;
    File *header;       // the imported header, or NULL
    const char *module; // the imported module or partition, or NULL
    bool is_exported;
} ImportEdge;

// The unit that provides a module or a partition.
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

// The unit that provides a module. Returns NULL if `name` is NULL, or if no unit or several do:
// programs of one tree may use the same name.
const Provider *graph_provider(const ImportGraph *graph, const char *name);

// macro-not-exported: a named module passes on no macro, not even with `export import`.
// `library_macros` is filled by library_index_macros. `written` is the context's source, as
// written.
PlacedHazardList check_module_macros(RuleContext *context, const Translation *written,
                                     const ImportGraph *graph, const Map *library_macros);
