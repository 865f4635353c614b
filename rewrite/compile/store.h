// The cache of built header units and precompiled headers. Any number of processes and threads may
// share it.
//
// A unit is a folder that holds its file and a record. The record is written last, and names the
// file's digest and those of its ingredients, so a unit that is half written,
// damaged or left over from another build of its base is simply not there. Locks are flock's, which
// end with their process.
#pragma once

#include "rewrite/base/error.h"
#include "rewrite/base/map.h"

// The layout.
#define UNIT_NAME "unit.pcm"
#define RECORD_NAME "record"

typedef struct StoredUnit StoredUnit;
typedef VEC(const StoredUnit *) StoredUnitList;

struct StoredUnit {
    const char *key;
    const char *path;
    const char *digest;
    StringList inputs; // its own and its bases'
};

// One user's view. What it finds cannot be evicted until store_close.
typedef struct {
    Arena *arena;
    const char *folder; // of the whole cache
    Map found;
    VEC(int) held;
    StringList used; // the paths in the cache that the compiler has been given
    bool has_grown;
} Store;

// NULL when it is not there, whole.
const StoredUnit *store_find(Store *store, const char *key);

// The right to build one unit.
typedef struct {
    const char *key;
    const char *folder;  // for files that the unit needs beside it
    const char *partial; // where to build it
    int lock;
} Claim;

// Waits for whoever is building the unit, so look for it again afterwards. Hold one at a time.
int store_claim(Claim *claim, Store *store, const char *key, Error *error);

// What must stay the same for a unit to hold, besides its key.
typedef struct {
    StoredUnitList bases;
    StringList inputs; // files, by resolved path
} Ingredients;

// Takes in the partial file. NULL on failure.
const StoredUnit *store_publish(Store *store, const Claim *claim, Ingredients ingredients,
                                Error *error);

void store_release(const Claim *claim);

// Whether something that it has used is gone, or its disk is full. A compiler's failure may then be
// no fault of the code.
bool store_is_disturbed(const Store *store);

// If units were added, evicts those that were used longest ago, down to `limit` bytes.
void store_close(Store *store, uint64_t limit);
