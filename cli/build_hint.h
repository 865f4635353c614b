// The one command that builds a migrated project.
#pragma once

#include "cli/project.h"

const char *build_hint(Project *project, const Change *example);
