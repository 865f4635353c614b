// For `humigrate explain`: a run of only those sources that can change the findings about one file.
#pragma once

#include "rules/run/run.h"

// Starts the run, which has its settings and has read its selection. Its findings in the file
// `name`, and about includes of it, are those of a whole run. `settings_key` changes when the
// settings do.
int run_start_focused(Run *run, const char *name, Text settings_key, Error *error);
