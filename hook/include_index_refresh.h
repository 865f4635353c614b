// The ledger of an excerpt's files. It is the same whatever the cache held: that only tells which
// sources need not be read again.
#pragma once

#include "hook/excerpt.h"
#include "hook/include_index.h"

// `settings_key` changes when the run's settings do. The commands of the sorted `also` are loaded
// on the way, for the analysis that follows.
int ledger_refresh(IncludeIndex *ledger, Excerpt *excerpt, Text settings_key,
                   const StringList *also, Error *error);
