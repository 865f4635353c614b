#include "rules/lock/questions.h"

void questions_add(Questions *questions, const Question *question, const Translation *translation)
{
    Arena *arena = &questions->arena;
    pthread_mutex_lock(&questions->lock);
    Question *known =
        map_value(&questions->by_digest, arena, KEY_OF(question->entry.digest), sizeof(Question));
    if (!known->header) {
        *known = *question;
        known->entry.other = string_clone(arena, question->entry.other);
        vec_push(arena, &questions->all, known);
    }

    if (translation) {
        const uint64_t text[] = {(uintptr_t)translation->main_file,
                                 translation->inclusions.items[0].digest};
        Witness *witness =
            map_value(&questions->witnesses_by_text, arena, KEY_OF(text), sizeof(Witness));
        if (!witness->file) {
            *witness = (Witness){translation->main_file, translation->setup};
            vec_push(arena, &questions->witnesses, witness);
        }

        const void *pair[] = {witness, known};
        if (file_kind_is_source(witness->file->kind) ||
            map_add(&questions->shown, arena, KEY_OF(pair))) {
            vec_push(arena, &witness->questions, known);
        }
    }
    pthread_mutex_unlock(&questions->lock);
}
