// The state of one passage that is being recorded, shared by the files that record it.
#pragma once

#include "rewrite/pp/expand.h"
#include "rewrite/pp/preprocessor.h"

typedef struct {
    Preprocessor *preprocessor;
    Worker *worker;
    Arena *scratch;
    File *file;
    bool reads_everything; // false if only directives and module lines are read

    Lexer lexer;       // over the text before `directive`
    int32_t directive; // the index of the next directive
    bool has_ended;    // at an include, or at the end of the file or of a part
    bool in_condition;
    bool in_module_line;
    Token previous;        // the last token from the lexer
    bool import_may_start; // that token, if it is `import`, stands where a declaration starts

    Expander expander;
    TokenList tokens;            // the tokens that the scan has not seen yet
    size_t tokens_before_pragma; // how many of them precede `extras.last_pragma`
    Token last;                  // the last token that the expander gave
    Scan scan;
    MacroList *replaced; // when set, it collects the macros that are replaced

    Passage passage; // its lists grow in `scratch`
    Extras extras;
    PointerMap notes; // a Note for each name that the passage has met; see reads.c
} Recorder;

// record.c

void recorder_fail(Recorder *recorder, FaultKind kind, uint32_t offset, const char *message);

// Feeds the scan with the tokens that it has not seen.
void recorder_scan(Recorder *recorder);

// Goes on reading at `offset`, which lies in the text before a directive.
void recorder_resume(Recorder *recorder, uint32_t offset, int32_t next_directive);

// reads.c

// Notes the read, and returns the macro if it is defined.
const Macro *recorder_read(Recorder *recorder, const Token *name, ReadKind kind);

// Notes the read of `#ifndef X / #define X 1 / #endif`, whose answer is the X that it leaves.
void recorder_read_default(Recorder *recorder, const Token *name, const Macro *fallback);

void recorder_write(Recorder *recorder, const Macro *macro);

// Notes the names in the branches from directive `first` up to `last`, which were not taken.
void recorder_read_skipped(Recorder *recorder, int32_t first, int32_t last);

// directives.c

// Executes the next directive.
void recorder_execute(Recorder *recorder);

// record_pragma.c

// Executes a #pragma or a _Pragma.
void recorder_pragma(Recorder *recorder, const Token *tokens, size_t count, uint32_t offset);

// builtins.c

// The `builtin` function of the ExpanderHost, whose host is a Recorder.
bool recorder_builtin(void *host, Token *token);
Token number_token(Recorder *recorder, const Token *place, long value);

// module_lines.c

// If the `import` or `module` that the expander has just given starts an import or a module
// declaration, reads that and adds its action. Otherwise returns the tokens that it has taken.
TokenList recorder_read_module_line(Recorder *recorder, const Token *keyword);

// The next token from the lexer, which after `import` may be a header name.
Token recorder_lex(Recorder *recorder);
