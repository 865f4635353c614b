// For `humigrate explain`: a run of only those sources that have a say about one file.
#pragma once

#include "rules/run/run.h"

// Starts the run, which has its settings and has read its selection. `settings_key` changes when
// the settings do. Its findings in the file `name`, and about includes of it, are those of a whole
// run.
int run_start_focused(Run *run, const char *name, Text settings_key, Error *error);
