// The counting behind a census.
#pragma once

#include "rewrite/units/census.h"

// The numbers of importers and of sources, and then the fields of each Usage. `watched` takes the
// paths that this depends on.
Text census_count(StringList *watched, Arena *arena, const CensusRequest *request,
                  bool counts_only_importers);
