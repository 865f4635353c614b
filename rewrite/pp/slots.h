// Each name that some file defines, undefines or tests gets a slot: its index in macro tables.
//
// Most identifiers never get one, and are marked as plain. Giving a slot to a plain name starts a
// new epoch, so a passage need check its plain names only once in each epoch.
#pragma once

#include "rewrite/lex/symbol.h"

enum {
    SLOT_UNSEEN,
    SLOT_PLAIN,
    SLOT_PENDING, // another thread is giving the name a slot
    FIRST_SLOT,
};

typedef struct {
    pthread_mutex_t lock;
    unsigned count;
    atomic_uint epoch;
} Slots;

// Gives the name a slot if it has none.
uint32_t slots_assign(Slots *slots, Symbol *name);

// Returns the name's slot. A name that has none is marked as plain, and gives SLOT_PLAIN.
uint32_t slots_find(Slots *slots, Symbol *name);
