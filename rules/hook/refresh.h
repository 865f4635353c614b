// The ledger of an excerpt's files. It is the same whatever the cache held: that only tells which
// sources need not be read again.
#pragma once

#include "rules/hook/excerpt.h"
#include "rules/hook/ledger.h"

// `settings_key` changes when the run's settings do. The commands of the sorted `also` are loaded
// on the way, for the analysis that follows.
int ledger_refresh(Ledger *ledger, Excerpt *excerpt, Text settings_key, const StringList *also,
                   Error *error);
