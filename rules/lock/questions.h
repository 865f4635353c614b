// The doubts that an analysis has met, each once, and where Clang could be shown them.
#pragma once

#include "rewrite/pp/translation.h"
#include "rules/lock/lock.h"

// Does a header mean the same once some declaration of another file is in sight?
typedef struct {
    LockEntry entry; // it has no ruling until --resolve has found one
    File *header;
    uint64_t header_digest;
    const Setup *setup; // one with which the header has that digest
    const File *declaring_file;
    bool is_directive; // the declaration is a using-directive

    // An instantiation would not find the declaration by itself, so it matters whether a template
    // has bound it as a candidate.
    bool needs_visibility;

    bool is_settled;  // no other witness can change the ruling
    bool is_assigned; // a witness has been chosen for it in this round of --resolve
} Question;

typedef VEC(Question *) QuestionList;

// A source, or a header read alone, that has both the header and the declaration of some questions.
typedef struct {
    File *file;
    const Setup *setup;
    QuestionList questions;
} Witness;

typedef VEC(Witness *) WitnessList;

// Start one with its mutex initialized. Any thread may add to it.
typedef struct Questions {
    Arena arena;
    pthread_mutex_t lock;
    QuestionList all;
    WitnessList witnesses;
    Map by_digest;
    Map witnesses_by_text;
    Map shown; // pairs of a witness that is a header and a question, which many sources report
} Questions;

// `translation` is the witness's, or NULL for a question that has its answer. One source must not
// add the same question twice.
void questions_add(Questions *questions, const Question *question, const Translation *translation);
