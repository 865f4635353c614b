// The unit of reuse. A passage is what preprocessing did between two includes or imports of a file:
// the macros that it read, and all that came of them. Wherever the same macros have the same
// definitions, the passage is replayed and its text is not looked at again.
//
// Cutting at includes keeps nested headers out of a passage, so it is the same whichever of them
// were skipped by their guards.
#pragma once

#include "rewrite/lex/module_line.h"
#include "rewrite/pp/pragma.h"
#include "rewrite/pp/setup.h"
#include "rewrite/scan/scan.h"

// From the weakest to the strongest. A name has one Read in a passage, of its strongest kind.
typedef enum {
    READ_SKIPPED, // it stands in a branch of a project file that was not taken
    READ_NAMED,   // it was looked up and not replaced
    READ_TESTED,  // it was tested by `defined` or #ifdef, or named in a condition
    READ_REPLACED,
} ReadKind;

static inline bool read_kind_is_stronger(ReadKind kind, ReadKind other)
{
    return kind > other;
}

// Whether the macro was tested or replaced, so that its state has decided something.
static inline bool read_kind_uses_macro(ReadKind kind)
{
    return kind == READ_TESTED || kind == READ_REPLACED;
}

// A macro's state, as it was before the passage.
typedef struct {
    const Macro *value; // NULL or an #undef when it is not defined
    uint32_t slot;
    uint32_t offset : 30;
    uint32_t kind : 2; // a ReadKind
    Symbol *name;
    uint64_t answer; // equal for states that this read cannot tell apart; 0 for "not a macro"
} Read;

// A name that no file is known to define.
typedef struct {
    Symbol *name;
    uint32_t offset;
    ReadKind kind;
} PlainName;

// A __has_include, or a question to the compiler.
typedef struct {
    Request request;
    File *file;
    const char *question;
    long answer;
} Query;

// What ends a passage.
typedef struct {
    ActionKind kind;
    uint32_t offset;
    uint32_t end;
    int32_t directive; // the index of an include's directive
    Request header;
    Symbol *module;    // NULL when only a partition is named
    Symbol *partition; // may be NULL
    bool is_exported;
    bool is_from_macro; // its `import`, `module` or `export` came from a macro
    MacroList macros;   // the macros that were replaced to give an include's header name
} Action;

// __COUNTER__ or the like: a macro whose value depends on the whole translation unit.
typedef struct {
    Symbol *name;
    uint32_t offset;
} StatefulUse;

typedef enum {
    FAULT_MISSING_HEADER,
    FAULT_ERROR_DIRECTIVE,
    FAULT_MALFORMED, // the file cannot be understood
} FaultKind;

typedef struct {
    FaultKind kind;
    File *file;
    uint32_t offset;
    const char *message; // for a missing header, its name
} Fault;

typedef struct Passage Passage;

// A place where passages start.
struct Checkpoint {
    uint32_t offset;
    int32_t directive; // the index of the next directive
    bool in_line;
    Checkpoint *sibling;
    _Atomic(Passage *) passages; // the newest first
};

// The facts that few passages have.
typedef struct {
    VEC(Query) queries;
    PragmaList pragmas;
    const Pragma *last_pragma; // a pragma that Clang's parser looks past, and that no token follows
    VEC(StatefulUse) stateful;
    const Macro *hidden_import; // an object-like macro that stood for `import` in an import
    uint32_t hidden_import_offset;
    const Symbol *option_attribute; // the first attribute like `target` or `optimize`
    uint32_t option_attribute_offset;
    Fault fault; // the first one; it has no message if there is none
} Extras;

// What is kept of a third party's text in place of its uses.
typedef struct {
    SymbolList callees;
    UseList uses; // only with `judges_third_party` or `compares_orders`
} ThirdPartyNames;

// The fields that a replay needs come first, to be in few cache lines.
struct Passage {
    MacroList writes; // its #define, #undef, push_macro and pop_macro, in order
    File *file;
    const Scope *end_scope;
    const Extras *extras; // NULL for most passages
    uint32_t id;          // in a system file: dense, from 0; it depends on the timing of threads
    bool in_tree : 1;     // a copy of its file's flag
    bool is_empty : 1;    // it only leads to its actions
    bool is_reusable : 1; // it depends on no more than its reads
    bool lacks_uses : 1;  // see preprocessor_skips_uses
    bool has_pragma_once : 1;
    bool poisons_names : 1; // it has executed `#pragma GCC poison` or `#pragma clang poison`
    bool has_text : 1;      // it gives tokens besides its actions
    bool reads_project : 1; // some macro that it read got its state in a project file
    bool replaces_conflict : 1;
    bool declines_default : 1; // an #ifndef of a project file has left another definition in place
    bool has_startup_attribute : 1; // it has the attribute `constructor` or `destructor`
    bool has_signatures : 1;        // these five flags sum up its declarations
    bool has_thread_local : 1;
    bool has_unmergeable : 1;
    bool has_never_merged : 1;
    bool has_member_specializations : 1;
    atomic_uint plain_epoch; // the last epoch in which its plain names were still plain

    uint32_t token_count;
    Passage *older;
    const Scope *scope;
    Checkpoint *next;     // NULL at the end of the file
    uint64_t signature;   // a hash of its reads' answers; equal signatures mean equal results
    uint64_t fingerprint; // the signature, plus the project macros that it used or skipped
    uint64_t outcome;     // a hash of its tokens (see file_has_outcomes) and of the branches taken
    uint64_t token_hash;  // a hash of its tokens, with `compares_orders`
    uint64_t digest;      // a hash of a project file's tokens; the same in every run and clone

    VEC(Read) reads;
    VEC(Action) actions;
    VEC(PlainName) plain;
    DeclarationList declarations;
    UseList uses;
    LocalNameList local_names;
    ReferrerList referrers; // in a project header, or in a source up to its last include
    const ThirdPartyNames *third_party; // empty outside a third party's file
};

// Whether the `outcome` of the file's passages covers their tokens.
static inline bool file_has_outcomes(const File *file)
{
    return file->is_third_party || (file->in_tree && file->kind == FILE_HEADER);
}

// Whether two passages are readings of the same stretch of a file.
static inline bool passage_has_same_text(const Passage *left, const Passage *right)
{
    return left->file == right->file && left->next == right->next;
}

// A key that is the same for all readings of one stretch of a file.
static inline const void *passage_text(const Passage *passage)
{
    return passage->next ? (const void *)passage->next : passage->file;
}

// The passage's read of `name`, or NULL.
const Read *passage_find_read(const Passage *passage, const Symbol *name);

// Whether the name occurs in the passage's text, after macro replacement or before.
bool passage_spells(const Passage *passage, const Symbol *name);

// The passage's last #define, #undef, push or pop of `name`, or NULL.
const Macro *passage_find_write(const Passage *passage, const Symbol *name);

// The second specialization of one member inside its class template, or NULL. From a unit or a
// precompiled header, Clang runs the first one's body for both.
const Declaration *passage_twin_specialization(const Passage *passage);

// The file's one Checkpoint for this place.
Checkpoint *checkpoint_at(Worker *worker, File *file, Checkpoint place);
