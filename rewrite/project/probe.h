// The questions that are put to a compiler, and how its replies are read.
#pragma once

#include "rewrite/base/error.h"
#include "rewrite/base/vec.h"
#include "rewrite/project/flags.h"

// A reply is lines of text, each of which starts with one of these. Replies can be concatenated,
// and the cache holds them as they are.
#define REPLY_DEFINE "#define "
#define REPLY_FOLDER "folder "
#define REPLY_IMPLIED "implied "
#define REPLY_OPERATOR "operator "
#define REPLY_ANSWER "answer " // a value, a space and the question

// `program` and its flags, ready to preprocess standard input.
StringList probe_command(Arena *arena, const char *program, const Flags *flags);

// Macros, folders, operators, and the answers that the common standard libraries need. Of the
// `foreseen` questions, the reply has those that the compiler answered.
int probe_describe(Buffer *reply, const StringList *command, const StringList *foreseen,
                   Error *error);

// Whether the question is one that may be put to a compiler: it starts with a known operator.
bool probe_may_ask(const char *question);

// Every question gets an answer; it is 0 when the compiler gives none.
void probe_ask(Buffer *reply, const StringList *command, const StringList *questions);

// What stands in for probe_describe when there is no compiler.
void probe_assume(Buffer *reply, const Flags *flags);
