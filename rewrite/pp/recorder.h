// The state of one passage that is being recorded, shared by the files that record it.
#pragma once

#include "rewrite/base/pointer_map.h"
#include "rewrite/pp/expand.h"
#include "rewrite/pp/machine.h"

typedef struct {
    Machine *machine;
    Worker *worker;
    Arena *scratch;
    const Reading *reading;
    File *file;

    Lexer lexer;       // over the text before `directive`
    int32_t directive; // the next one
    bool has_ended;    // at an include, or at the end of the file or of a part
    bool in_condition;
    bool in_module_line;
    Token previous;        // the last token from the lexer
    bool import_may_start; // that token, if it is `import`, stands where a declaration starts

    Expander expander;
    TokenList tokens;            // that the scan has not seen yet
    size_t tokens_before_pragma; // how many of them precede `extras.last_pragma`
    Token last;                  // the last token that the expander gave
    Scan scan;
    MacroList *replaced; // when set, it collects the macros that are replaced

    Passage passage; // its lists grow in `scratch`
    Extras extras;
    PointerMap notes; // about each name that it has met; see reads.c
} Recorder;

// record.c

void recorder_fail(Recorder *recorder, FaultKind kind, uint32_t offset, const char *message);

// Feeds the scan with the tokens that it has not seen.
void recorder_scan(Recorder *recorder);

// Goes on with the text after a directive.
void recorder_resume_after(Recorder *recorder, int32_t directive);

// reads.c

void reads_start(Recorder *recorder);

// Notes the read, and returns the macro if it is defined.
const Macro *recorder_read(Recorder *recorder, const Token *name, ReadKind kind);

// Notes the read of `#ifndef X / #define X 1 / #endif`, whose answer is the X that it leaves.
void recorder_read_default(Recorder *recorder, const Token *name, const Macro *fallback);

void recorder_write(Recorder *recorder, const Macro *macro);

// Notes the names in the branches from directive `first` up to `last`, which were not taken.
void recorder_read_skipped(Recorder *recorder, int32_t first, int32_t last);

// Sums the reads up in the passage's signature, fingerprint and flags.
void reads_finish(Passage *passage);

// directives.c

// Executes the next directive.
void recorder_execute(Recorder *recorder);

// record_pragma.c

// Executes a #pragma or a _Pragma.
void recorder_pragma(Recorder *recorder, const Token *tokens, size_t count, uint32_t offset);

// builtins.c

bool recorder_builtin(Recorder *recorder, Token *token);
Token number_token(Recorder *recorder, const Token *place, long value);

// module_lines.c

// Whether `token`, fresh from the expander, could be the `import` or `module` of a declaration.
bool recorder_may_start_module_line(const Recorder *recorder, const Token *token);

// Reads that declaration and adds its action. If it is none, its tokens go to `rest`.
void recorder_read_module_line(Recorder *recorder, const Token *keyword, TokenList *rest);

// The next token from the lexer, which after `import` may be a header name.
Token recorder_lex(Recorder *recorder);
