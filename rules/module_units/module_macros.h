// macro-not-exported, for named modules: they pass on no macro, not even with `export import`.
#pragma once

#include "rules/include_checks/checks.h"
#include "rules/module_units/import_graph.h"

// `library_macros` is filled by library_index_macros. `written` is the context's source, as
// written.
PlacedHazardList check_module_macros(RuleContext *context, const Translation *written,
                                     const ImportGraph *graph, const Map *library_macros);
