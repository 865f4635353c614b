// macro-not-exported, for named modules: they pass on no macro, not even with `export import`.
#pragma once

#include "rules/include/checks.h"
#include "rules/module/graph.h"

// `library_macros` is filled by library_index_macros. `written` is the judge's source as it is.
PlacedHazardList check_module_macros(Judge *judge, const Translation *written,
                                     const ImportGraph *graph, const Map *library_macros);
