// Chooses the few sets of headers that a build precompiles.
//
// A candidate is all that the readers of some header have in common. The next set is the candidate
// that saves the most beyond the sets before it, less the cost of building it. Costs are in bytes
// of the standard library's text.
#pragma once

#include "rewrite/toolchain/family.h"

enum { LARGEST_SAMPLE = 64 };

// Some sources of the sample, with a bit for each.
typedef uint64_t SourceSet;

static inline bool sources_have(SourceSet sources, size_t index)
{
    return (sources >> index) & 1;
}

typedef struct {
    SourceSet readers;
    uint64_t cost;       // of reading it
    bool configures;     // it sets macros for the standard library, and must come before that
    const char *library; // the folder of the library that it belongs to; "" for the project
    const char *name;    // of a standard header
} HeaderUsage;

typedef VEC(HeaderUsage) HeaderUsageList;

typedef struct {
    size_t sampled; // the sources that were read
    size_t total;   // the sources of the build that those stand for
    uint64_t base;  // the cost of the standard headers, which are in every set
    const Family *family;
} BuildSize;

// How many sources of the build some sampled ones stand for. One reader in a sample may be the only
// one in the build, so only the others stand for more.
size_t sources_in_build(BuildSize build, SourceSet sources);

typedef struct {
    SourceSet readers;
    uint64_t saving; // for each of those
    uint64_t cost;   // of reading its headers
} HeaderSet;

typedef VEC(HeaderSet) HeaderSetList;

// A set has each header that all its readers read.
static inline bool set_has_header(SourceSet readers, const HeaderUsage *header)
{
    return (readers & ~header->readers) == 0;
}

// The sets that save the most come first.
HeaderSetList choose_sets(Arena *arena, const HeaderUsageList *headers, BuildSize build);
