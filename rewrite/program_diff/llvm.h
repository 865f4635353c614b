// The state of reading LLVM's textual IR, shared by the llvm_ files.
#pragma once

#include "rewrite/program_diff/program.h"

typedef enum {
    IR_END,
    IR_WORD,       // a keyword or a number
    IR_STRING,     // with its quotes
    IR_GLOBAL,     // @name
    IR_VALUE,      // %1, which may be a block
    IR_TYPE,       // %name
    IR_ATTRIBUTES, // #1
    IR_METADATA,   // !name
    IR_COMDAT,     // $name
    IR_PUNCTUATOR,
} IrTokenKind;

typedef struct {
    IrTokenKind kind;
    Text text; // without its sigil
} IrToken;

typedef struct {
    uint64_t digest; // a hash of all attributes but nounwind; 0 when there are none
    bool has_nounwind;
} IrAttributes;

typedef struct IrBody IrBody;

typedef struct {
    Global *global;
    Text signature; // what follows its linkage
    Text text;      // what is between its braces; empty for a declaration
    bool is_nounwind;
    bool is_interposable; // the linker may put other code in its place
    IrBody *body;
} IrFunction;

typedef struct {
    Arena *scratch; // lasts while the text is read
    const StringList *file_names;
    Program program;
    Map types;      // a name to its IrType
    Map attributes; // a number to its IrAttributes
    Map functions;  // a name to its IrFunction
    VEC(IrFunction *) definitions;
} IrModule;

// llvm_text.c

// Takes a token off the front of `rest`.
IrToken ir_take(Text *rest);
IrToken ir_peek(Text rest);

// Takes tokens off `rest` up to the next one of this kind. Returns false if there is none.
bool ir_find(Text *found, Text *rest, IrTokenKind kind);

// Whether the token is this keyword or punctuator.
bool ir_is(IrToken token, const char *spelling);

// The value of the digits that `text` starts with.
size_t ir_number(Text text);

void ir_read_types_and_attributes(IrModule *module, Text text);

// The first group of attributes that the text names; zeros when it names none.
IrAttributes ir_attributes_in(const IrModule *module, Text text);

// Adds the canonical form of a token to the `code` of `owner`, and a global to its references. It
// may take more of `rest`. Values are left to the caller.
void ir_add_token(Buffer *code, IrModule *module, Global *owner, IrToken token, Text *rest);

// llvm_function.c

// Gives each of the module's definitions its digest and references.
void ir_digest_functions(IrModule *module);
