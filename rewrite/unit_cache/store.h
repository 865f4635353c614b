// The cache of built header units and precompiled headers. Any number of processes and threads may
// share it.
//
// A unit is a folder that holds its file and a record. The record is written last, and has the
// digests of the file and of its ingredients. So a unit that is half written, damaged, or left over
// from another build of its base is simply not there. A lock ends with its process.
#pragma once

#include "rewrite/base/error.h"
#include "rewrite/base/map.h"

// The files in a unit's folder. Only a precompiled header has the last, from which it is built.
#define UNIT_NAME "unit.pcm"
#define RECORD_NAME "record"
#define PCH_HEADER_NAME "humigrate-pch.h"

typedef struct {
    const char *key;
    const char *path;
    const char *digest;
    StringList inputs; // those of its own ingredients, and of its bases'
} StoredUnit;

// One job's access to the cache. A unit that it has found cannot be evicted until store_close.
typedef struct {
    Arena *arena;
    const char *folder; // of the whole cache
    Map found;
    VEC(int) held;   // the descriptors that lock those
    StringList used; // the paths in the cache that the compiler has been given
    bool has_grown;
} Store;

// Returns NULL unless the unit is there, whole and fresh.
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
    VEC(const StoredUnit *) bases; // the units that it imports
    StringList inputs;             // files, by resolved path
} Ingredients;

// Makes the claim's partial file the unit. Returns NULL on failure.
const StoredUnit *store_publish(Store *store, const Claim *claim, Ingredients ingredients,
                                Error *error);

void store_release(const Claim *claim);

// Whether something that the job has used is gone, or the disk is full. A compiler's failure may
// then be no fault of the code.
bool store_is_disturbed(const Store *store);

// If units were added, evicts those that were used longest ago, down to `limit` bytes.
void store_close(Store *store, uint64_t limit);
