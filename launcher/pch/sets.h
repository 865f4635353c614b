// Chooses the few sets of headers that a build precompiles.
//
// A candidate is all that the readers of some header have in common. The next set is the candidate
// that saves the most beyond the sets before it, less the cost of building it. Costs are in bytes
// of the standard library's text.
#pragma once

#include "launcher/pch/sample.h"

// Some sources of the sample, with a bit for each.
typedef uint64_t SourceSet;

static inline bool sources_have(SourceSet sources, size_t index)
{
    return (sources >> index) & 1;
}

typedef struct {
    SourceSet readers;
    uint64_t cost;       // of reading it
    bool configures;     // the standard library, so that its readers can have that only behind it
    const char *library; // the folder of the library that it belongs to; "" for the project
} HeaderUsage;

typedef VEC(HeaderUsage) HeaderUsageList;

typedef struct {
    size_t sampled; // the sources that were read
    size_t total;   // and those that they stand for
    uint64_t base;  // the cost of the standard headers, which are in every set
    const Family *family;
} Build;

// It has each header that all its `readers` read.
typedef struct {
    SourceSet readers;
    uint64_t saving; // for each of them
} HeaderSet;

typedef VEC(HeaderSet) HeaderSetList;

// Those that save the most come first.
HeaderSetList choose_sets(Arena *arena, const HeaderUsageList *headers, Build build);
