// Files and folders by identity: one File for a file, however many paths lead to it.
#pragma once

#include "rewrite/lex/lines.h"
#include "rewrite/pp/engine.h"
#include "rewrite/pp/macro.h"

typedef struct Checkpoint Checkpoint;
typedef struct Lookup Lookup;

typedef struct {
    const char *path; // resolved, if it exists
    bool exists;
    atomic_bool is_installed; // a compiler's or a package manager's, even if it is in the tree
} Folder;

// What the preprocessor keeps for each directive.
typedef struct {
    const Macro *macro;                // of a #define or #undef that is well-formed
    _Atomic(Checkpoint *) checkpoints; // those in the text before the directive
    _Atomic(const Lookup *) lookup;    // the last header search of an include
} DirectiveState;

struct File {
    const char *path; // resolved
    const char *name; // relative to the root when it is in the tree; else the path
    const Folder *folder;
    uint32_t id; // dense, from 0; it depends on the timing of threads
    FileKind kind;
    bool in_tree;
    File *original; // the file on disk that this is a version of, or else itself; see versions.h
    File *shown;    // of an original: the version that searches find in its place

    // The rest is set by file_load.
    pthread_mutex_t lock;
    atomic_bool loaded;
    Text bytes; // as saved
    Encoding encoding;
    Text decoded;
    Text text; // `decoded`, with the second bytes of double-byte characters made harmless
    Outline outline;
    DirectiveState *states; // one for each directive
    VEC(Macro) macros;      // of its well-formed #define and #undef lines, in every branch
    bool is_third_party;    // a C++ header from outside the tree, and not the library's
    _Atomic(const LineTable *) lines;
};

typedef VEC(File *) FileList;

// Whether the file is the project's or a third party's: neither the library's nor a C header.
static inline bool file_is_user_code(const File *file)
{
    return file->in_tree || file->is_third_party;
}

// These two take an absolute path.
Folder *folder_find(Worker *worker, const char *path);
File *file_find(Worker *worker, const char *path); // NULL when there is none, or it is a folder

// The file `name` of `folder`; NULL when there is none. `reached` is the folder that the path leads
// to before any link in its last component, where the file's own includes are looked for.
File *file_find_in(const Folder **reached, Worker *worker, const Folder *folder, const char *name);

// A file that is not on disk. `text` must be followed by a NUL.
File *file_from_text(Worker *worker, const char *name, Text text);

// Reads and outlines the file, once. A file that cannot be read gets an outline with a fault.
File *file_load(Worker *worker, File *file);

// Finds and loads the file of this name, relative to the root. Returns NULL when there is none.
File *file_load_named(Worker *worker, const char *name);

// Tells the toolchains what the conditions of a loaded file may ask them; see builtins.c.
void questions_foresee(Worker *worker, const File *file);

const LineTable *file_lines(Worker *worker, File *file);

// The newline, or the end of the file, that ends the logical line which goes on at `offset`.
Token file_line_break(Arena *scratch, const File *file, uint32_t offset);

static inline const Directive *file_directive(const File *file, int32_t index)
{
    return &file->outline.directives.items[index];
}

// The first directive that ends after `offset`.
static inline const Directive *file_directive_after(const File *file, uint32_t offset)
{
    return &file->outline.directives.items[outline_directive_after(&file->outline, offset)];
}

// The directive's logical line as the file has it, without its ending.
static inline Text file_directive_line(const File *file, const Directive *directive)
{
    return text_slice(file->decoded, directive->line_start, directive->end);
}

// Whether the directive is under no condition but the file's guard.
static inline bool file_always_takes(const File *file, const Directive *directive)
{
    return directive->branch == NO_DIRECTIVE || (directive->branch == 0 && file->outline.guard);
}

// A lexer for the text between a directive and the one before it.
static inline Lexer file_lex_before(const File *file, const Directive *directive, Arena *scratch)
{
    Lexer lexer = lexer_start(text_slice(file->text, 0, directive->line_start), NULL, scratch);
    lexer.offset = directive == file->outline.directives.items ? 0 : directive[-1].next_line;
    return lexer;
}
