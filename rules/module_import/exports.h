// The names that a module exports, read from the source of its interface.
#pragma once

#include "rewrite/pp/unit.h"
#include "rules/lookup/name_table.h"

typedef struct {
    NameEntry entry;    // the using-declaration
    const char *header; // the standard header under which the module lists the name, or NULL
} Export;

typedef VEC(Export) ExportList;

typedef struct {
    const Unit *unit;   // the interface, read alone
    PointerMap by_name; // a name to its ExportList
    PointerMap files;   // the set of files that the interface reads
    bool uses_libstdcxx;
} ModuleExports;

// Returns NULL if `source` is NULL or is no module unit. The result lasts as long as a unit does.
const ModuleExports *exports_read(Worker *worker, const Setup *setup, const char *source);

// The exports of one name, from all namespaces. `exports` may be NULL.
ExportList exports_named(const ModuleExports *exports, const Symbol *name);

// Whether the declaration's name is exported from the declaration's namespace. Clang exports a
// constant, but nothing that says `static`.
bool exports_contain(const ModuleExports *exports, const Declaration *declaration);
