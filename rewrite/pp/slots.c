#include "rewrite/pp/slots.h"

uint32_t slots_assign(Slots *slots, Symbol *name)
{
    if (name->macro_slot >= FIRST_SLOT) {
        return name->macro_slot;
    }

    // The name stops being plain, then the epoch moves, and only then can anyone define it.
    pthread_mutex_lock(&slots->lock);
    if (name->macro_slot < FIRST_SLOT) {
        if (atomic_exchange(&name->macro_slot, SLOT_PENDING) == SLOT_PLAIN) {
            slots->epoch++;
        }
        name->macro_slot = slots->count++;
    }
    pthread_mutex_unlock(&slots->lock);
    return name->macro_slot;
}

uint32_t slots_find(Slots *slots, Symbol *name)
{
    unsigned slot = name->macro_slot;
    if (slot == SLOT_UNSEEN &&
        atomic_compare_exchange_strong(&name->macro_slot, &slot, SLOT_PLAIN)) {
        return SLOT_PLAIN;
    }
    return slot == SLOT_PENDING ? slots_assign(slots, name) : slot;
}
