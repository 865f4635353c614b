// The questions that are put to a compiler, and how its replies are read.
#pragma once

#include "rewrite/base/process.h"
#include "rewrite/command/flags.h"

// A reply is lines of text, each of which starts with one of these. Replies can be concatenated,
// and the cache holds them as they are.
#define REPLY_DEFINE "#define "
#define REPLY_FOLDER "folder "
#define REPLY_IMPLIED "implied "
#define REPLY_OPERATOR "operator "
#define REPLY_ANSWER "answer " // a value, a space and the question
#define REPLY_UNDEFINE "#undef "
#define REPLY_CONFIGURATION "configuration " // a file that Clang reads unasked
#define REPLY_MANIFEST "manifest "           // the path of the list of the library's modules
#define REPLY_TRIAL "trial " // the digest of a command that compiles std, a space, and any error
#define REPLY_STAMP "stamp " // a stamp, a space and a path; the reply is valid while they match

// Chooses a GCC or Clang, by its name, that lies outside `root`. With no `root` the flags are the
// user's own, and whatever they name is taken. Returns its absolute path, or NULL if the machine
// has no compiler. If it is not the one that the flags name, `notice` takes the reason.
// (trusted_compiler.c)
const char *compiler_choose(const char **notice, Arena *arena, const Flags *flags,
                            const char *root);

// `program` and its flags, ready to preprocess standard input. It has copies of all strings.
// Below, a command without arguments stands for a compiler that is not there.
Process probe_command(Arena *arena, const char *program, const Flags *flags, bool is_trusted);

// Asks for macros, folders, operators, and the answers that the common standard libraries need. Of
// the `foreseen` questions, the reply has those that the compiler answered.
int probe_describe(Buffer *reply, const Process *command, const StringList *foreseen, Error *error);

// Whether the files and folders that a description came from are as they were.
bool probe_reply_holds(Arena *arena, Text reply);

bool probe_is_macro_line(Text line);

// Whether the question is one that may be put to a compiler: it starts with a known operator.
bool probe_may_ask(const char *question);

// Every question gets an answer; it is 0 when the compiler gives none.
void probe_ask(Buffer *reply, const Process *command, const StringList *questions);

// What the compiler prints with these further options, and then `path` unless that is NULL.
const char *probe_print(Arena *arena, const Process *command, const char *options,
                        const char *path);

// Compiles with these further words, in a folder that is then removed. Returns the first error, ""
// if there is none, and NULL if the compiler gave no verdict.
const char *probe_compile(Arena *arena, const Process *command, const StringList *words);

// Writes a reply from built-in knowledge, for when there is no compiler.
void probe_assume(Buffer *reply, const Flags *flags);
