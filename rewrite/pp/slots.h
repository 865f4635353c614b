// Each name that some file defines, undefines or tests gets a slot: its index in macro tables.
//
// Most identifiers never do. A passage need not check those one by one, as long as that stays so.
// They are marked as plain, and giving a slot to a plain name starts a new epoch.
#pragma once

#include "rewrite/lex/symbol.h"

#include <pthread.h>

enum {
    SLOT_UNSEEN,
    SLOT_PLAIN,
    SLOT_PENDING, // another thread is giving it one
    FIRST_SLOT,
};

typedef struct {
    pthread_mutex_t lock;
    unsigned count;
    atomic_uint epoch;
} Slots;

void slots_init(Slots *slots);

// Gives the name a slot if it has none.
uint32_t slots_assign(Slots *slots, Symbol *name);

// The name's slot, or SLOT_PLAIN, as which it is then marked.
uint32_t slots_find(Slots *slots, Symbol *name);

static inline bool slots_still_plain(const Symbol *name)
{
    return name->macro_slot == SLOT_PLAIN;
}
