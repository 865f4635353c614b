// .humigrate.lock: what a compiler has said about the scan's doubts and about single imports.
//
// An entry is found by its digest, which covers its subject and the code that it rests on. So one
// whose code has changed is simply not found.
#pragma once

#include "rewrite/base/error.h"
#include "rewrite/base/map.h"

#define LOCK_NAME ".humigrate.lock"

typedef enum {
    RULING_NONE,
    RULING_UNUSED,   // a doubt's header means the same without the declaration
    RULING_USED,     // a doubt's header means something else without it
    RULING_OPEN,     // the answer to a doubt may differ from source to source, or is not known
    RULING_VERIFIED, // an import gives the same program as the include
    RULING_REFUSED,  // an include's import does harm
} Ruling;

typedef struct {
    const char *file;  // the header that has the use, or the file that has the import
    const char *name;  // the name that is used, or "import"
    const char *other; // the file that declares it, or the header that is imported
    Ruling ruling;
    uint64_t digest;
    const char *reason; // why an import is refused or a doubt is open; otherwise empty
    bool is_current;    // this run has made it, or has met its subject unchanged
} LockEntry;

// Start one with its arena.
typedef struct {
    Arena *arena;
    VEC(LockEntry *) entries;
    Map by_digest;
    const char *part; // the file of one shard's changes, while that is read or written; or NULL
    bool has_used;    // some ruling is RULING_USED
    bool has_imports; // some ruling is about an import or an include
} Lock;

// The digest of an entry that has its subject, and that rests on `code`.
uint64_t lock_digest(const LockEntry *subject, uint64_t code);

// The entry with this digest, or NULL. `lock` may be NULL.
LockEntry *lock_find(const Lock *lock, uint64_t digest);

// Adds a copy, in place of any entry with its digest. Of two current ones the first reason in
// the alphabet stands, and a ruling stands against none.
void lock_put(Lock *lock, LockEntry entry);

// Adds the entries of a file. Those of a part are current.
int lock_parse(Lock *lock, Text text, Error *error);

// The text of the file, without the entries whose ruling is RULING_NONE. A part has those, as
// "dropped", and the current ones.
Text lock_render(Arena *arena, const Lock *lock, const char *newline);

// Takes back the ruling of each entry that a current one with the same subject has replaced.
void lock_drop_superseded(Lock *lock);

static inline bool lock_has_used(const Lock *lock)
{
    return lock && lock->has_used;
}

static inline bool lock_has_imports(const Lock *lock)
{
    return lock && lock->has_imports;
}

static inline bool ruling_is_of_doubt(Ruling ruling)
{
    return ruling == RULING_UNUSED || ruling == RULING_USED || ruling == RULING_OPEN;
}
