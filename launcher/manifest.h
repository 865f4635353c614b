// A command that was compiled before needs no preprocessing, as long as every path that was looked
// at then is as it was. Its manifest has a watch of those paths, and its strategy.
#pragma once

#include "launcher/strategy.h"

// Returns false unless the command has a fresh manifest with a strategy that can still be used.
bool manifest_recall(Strategy *strategy, Job *job);

// Whether the command has a fresh manifest, even one without a strategy.
bool manifest_is_fresh(const Compilation *compilation);

// Stores none for a source that cannot be known again by its files alone. With no `strategy`, the
// manifest only says that the choice is left to the source's own job.
void manifest_remember(const Strategy *strategy, Job *job);

// Leaves manifests for the source and some of its peers. Returns whether it tried. (look_ahead.c)
bool look_ahead(Job *lead);
