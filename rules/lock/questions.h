// The doubts that an analysis has met, each once, and where Clang could be shown them.
#pragma once

#include "rewrite/pp/translation.h"
#include "rules/lock/lock.h"

// Does a header mean the same once some declaration of another file is in sight?
typedef struct {
    LockEntry entry; // without a ruling
    File *header;
    uint64_t header_digest;
    const Setup *setup; // with which it has that
    const File *home;   // of the declaration
    bool is_directive;

    // An instantiation would not find it by itself, so it matters whether a template has.
    bool needs_sight;
} Question;

typedef VEC(Question *) QuestionList;

// A source, or a header read alone, that has both the header and the declaration of some questions.
typedef struct {
    File *file;
    const Setup *setup;
    QuestionList questions;
} Witness;

typedef VEC(Witness *) WitnessList;

// Any thread may add to it.
typedef struct Questions {
    Arena arena;
    pthread_mutex_t lock;
    QuestionList all;
    WitnessList witnesses;
    Map by_digest;
    Map witnesses_by_text;
    Map shown; // by headers, which many sources would report again
} Questions;

void questions_start(Questions *questions);
void questions_free(Questions *questions);

// `witness` is NULL for a question that has its answer. One source must not add the same twice.
void questions_add(Questions *questions, const Question *question, const Translation *witness);
