#include "rewrite/pp/passage.h"

const Read *passage_find_read(const Passage *passage, const Symbol *name)
{
    return vec_find(read, &passage->reads, read->name == name);
}

bool passage_spells(const Passage *passage, const Symbol *name)
{
    const PlainName *found = vec_find(plain, &passage->plain, plain->name == name);
    if (found) {
        return found->kind != READ_SKIPPED;
    }
    const Read *read = passage_find_read(passage, name);
    return read && read->kind != READ_SKIPPED;
}

const Macro *passage_find_write(const Passage *passage, const Symbol *name)
{
    for (size_t index = passage->writes.count; index-- > 0;) {
        if (passage->writes.items[index]->name == name) {
            return passage->writes.items[index];
        }
    }
    return NULL;
}

const Declaration *passage_twin_specialization(const Passage *passage)
{
    const Declaration *first = NULL;
    for (size_t index = 0;
         passage->has_member_specializations && index < passage->declarations.count; index++) {
        const Declaration *member = &passage->declarations.items[index];
        if (!member->is_member || !member->is_specialization) {
            continue;
        }
        if (first && first->name == member->name && first->owner == member->owner) {
            return member;
        }
        first = member;
    }
    return NULL;
}

Checkpoint *checkpoint_at(Worker *worker, File *file, Checkpoint place)
{
    _Atomic(Checkpoint *) *list = &file->states[place.directive].checkpoints;
    for (;;) {
        place.sibling = *list;
        for (Checkpoint *known = place.sibling; known; known = known->sibling) {
            if (known->offset == place.offset) {
                return known;
            }
        }

        Checkpoint *added = arena_copy(&worker->arena, &place, sizeof(place));
        if (atomic_compare_exchange_strong(list, &place.sibling, added)) {
            return added;
        }
    }
}
