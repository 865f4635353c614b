// The one rule of a repair: no source's tokens change. An added include holds to it if it reads
// nothing new in any source, and a guard if no later reading of its header did anything.
#pragma once

#include "repair/repair.h"
#include "rules/run/run.h"

typedef struct {
    RepairList harmful; // the added includes that have an effect somewhere
    Map read_again;     // the names of the headers that a guard would change
} Effects;

// Preprocesses each command's source in a run that has the repairs.
Effects find_effects(Arena *arena, const Run *run, const CommandList *commands,
                     const Repairs *repairs);
