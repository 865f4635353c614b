// The state of one compilation, and the means to serve its imports. Which of them a source gets is
// decided in launcher/.
#pragma once

#include "rewrite/compile/compile.h"
#include "rewrite/compile/store.h"
#include "rewrite/pp/unit.h"
#include "rewrite/toolchain/prelude.h"

#include <time.h>

// The preprocessor, at one depth. Here the project is all that is not the compiler's own.
typedef struct {
    Engine *engine;
    Worker *worker;
    const Setup *setup;
} Reader;

typedef struct {
    const Found *found;
    const char *spelling; // as the compiler has it
    const Translation *written;
    const Translation *textual;
    Map spellings; // of its project files
} Source;

// A header by its resolved path, or a named module, and its unit.
typedef struct {
    const char *name;
    const StoredUnit *unit;
} Provision;

typedef VEC(Provision) ProvisionList;

// One run of the compiler.
typedef struct {
    StringList arguments;
    const ProvisionList *units; // for a compiler that has a mapper; NULL to run it without
    const char *substitutes;    // see substitute.h; may be NULL
} Invocation;

typedef struct {
    bool has_std;
    bool has_compat;
    bool has_other;
} NamedImports;

static inline bool named_imports_any(const NamedImports *imports)
{
    return imports->has_std || imports->has_compat || imports->has_other;
}

typedef struct Compilation Compilation;

struct Compilation {
    Arena *arena;
    const CompileSettings *settings;
    const Command *command;
    struct timespec started;
    CommandLine line;
    Flags flags;
    const Toolchain *toolchain;
    const Family *family; // its
    SearchOrder search_order;
    Prelude prelude;
    const Overlay *overlay;   // or NULL
    StringList overlay_flags; // that show Clang the same
    const char *substitutes;  // and GCC, in every run

    const char *root; // of the source's project
    Reader reader;    // of the source
    Reader full;      // opened when that reads only directives, and a unit has to be looked into
    Source source;    // once it has been read
    bool borrows_reader;

    NamedImports named_imports; // of the source as it is read, and of any branch of the project
    StringList module_options;  // that supply the library's modules
    ProvisionList modules;      // the named ones that a mapper knows: those, and the command's own
    ModuleSourceList own_modules; // see CheckRequest
    bool has_adopted_mapper; // the command's list of modules is among them, and its option gone
    Store store;
    Map *digests;  // of files
    Map built;     // a path to its StoredUnit
    bool is_dated; // one of those has the date or the time in it
    const char *work_folder;
    CompileResult *result; // its errors grow with each run of the compiler
    Error *error;
};

// compilation.c

// Returns false unless it is for C++, with a compiler that has answered. Close it either way.
bool compilation_open(Compilation *compilation);
void compilation_close(Compilation *compilation);

// The caller frees its engine.
Reader reader_open_with(Compilation *compilation, EngineSettings settings);
Reader reader_open(Compilation *compilation, ReadingDepth depth);

// Opens the reader, and looks for the command's file. Returns false if it is not there.
bool compilation_find_source(Compilation *compilation, ReadingDepth depth);

// The same with another's reader. Returns false too if that would read it otherwise.
bool compilation_borrow_reader(Compilation *compilation, const Compilation *lead);

// Preprocesses that file.
void compilation_read_source(Compilation *compilation);

// A folder that is removed at the close. NULL on failure.
const char *compilation_work_folder(Compilation *compilation);

// Adds what makes the compiler's allocator faster, unless the user has chosen otherwise.
void add_allocator_setting(StringList *settings, const Compilation *compilation);

// Runs the compiler, and adds to the result. Returns -1 when it cannot be run, and otherwise its
// status.
int compilation_run(Compilation *compilation, const Invocation *invocation);

// Whether GCC has failed through a fault of its own.
bool compilation_has_crashed(const Compilation *compilation);

// Whether the compiler keeps quiet about the file: it is the compiler's own, or under -isystem.
bool compilation_is_system(const Compilation *compilation, const File *file);

// check_options.c

// Changes the command's options to those for a check. The preprocessor keeps its own flags.
void use_check_options(Compilation *compilation, CheckDepth depth);

// fallback.c

// Why this compiler cannot be given the source's header units, or NULL.
const char *why_no_units(const Compilation *compilation);

// keys.c

typedef enum { WITH_WARNINGS, QUIET } Loudness;

// Adds the options that can matter to a unit, but no macros, folders or prelude.
void add_unit_options(StringList *words, Arena *arena, const CommandLine *line, Loudness loudness);

// A header that is compiled as the main file is no system header any more.
static inline Loudness loudness_of(const Compilation *compilation, const File *header)
{
    return compilation_is_system(compilation, header) ? QUIET : WITH_WARNINGS;
}

// The compiler with those options.
StringList unit_options(const Compilation *compilation, Loudness loudness);

// Adds the options that make the compiler read the prelude as text.
void add_prelude_options(StringList *words, const Compilation *compilation);

// Adds the folders of the search path that hold a file which `read` has found.
void add_search_options(StringList *words, const Compilation *compilation, const Translation *read);

// Adds the -D and -U options; with `read`, only those that this translation can notice.
void add_macro_options(StringList *words, const Compilation *compilation, const Translation *read);

// Adds what gives __FILE__ the spelling that it has in the source, in a header that is named by its
// resolved path.
void add_file_name_options(StringList *words, const Compilation *compilation,
                           const Translation *read);

// Whether the passage has replaced one of these macros, whose names are separated by single spaces.
bool passage_expands(const Passage *passage, const char *builtins);

// What __DATE__ and its kin depend on; NULL if the translation has none of them.
const char *date_of(const Compilation *compilation, const Translation *read);

// The digest of a file as it was read.
const char *compilation_digest(Compilation *compilation, const File *file);

// Adds all the files that a translation read.
void key_add_files(Buffer *key, Compilation *compilation, const Translation *read);

// Adds the compiler's identity, and words.
void key_add_command(Buffer *key, const Compilation *compilation, const StringList *words);

// The key of a header that is compiled alone by these words.
const char *key_of_build(Compilation *compilation, const Translation *read, const StringList *words,
                         const char *more);

// units.c

// Finds or builds the units that a translation imports.
// Returns -1 on failure, 1 when the compiler refuses a header, and otherwise 0.
int provide_units(ProvisionList *units, Compilation *compilation, const Translation *written);

// Adds what the compiler said when it built a header's unit. Returns as provide_units.
int add_unit_messages(Buffer *messages, Compilation *compilation, const char *header);

// The arguments that make the compiler use them.
void add_unit_arguments(StringList *arguments, const Compilation *compilation,
                        const ProvisionList *units);

// mapper.c

// Takes the place of a -fmodule-mapper that names a plain list of named modules, as CMake's does.
void mapper_adopt(Compilation *compilation);

// Whether the command has a mapper of another kind. GCC can have only one.
bool has_foreign_mapper(const Compilation *compilation);

// Runs GCC, and answers its questions about units.
int mapper_run(ProcessResult *result, Arena *arena, Process process, const ProvisionList *units,
               Error *error);

// named.c

void named_imports_add(NamedImports *imports, Text module);
void named_imports_gather(NamedImports *imports, const Translation *translation);

// Fills in `module_options`, unless the command has the modules. Returns as provide_units.
int provide_std(Compilation *compilation, NamedImports imports);

// The same for those of `own_modules` that a translation imports.
int provide_own_modules(Compilation *compilation, const Translation *translation);

// spelling.c

// Fills in, for each project file of a source, the path by which the compiler would know it.
void spell_files(Source *source, Compilation *compilation);
const char *spelling_of(const Source *source, const File *file);

// inputs.c

// Adds the stamps of every path that a reader has looked at, but with `read` not those of the other
// files that it has loaded. Returns false if one is too new to be known again by that.
bool inputs_add(Buffer *record, const Compilation *compilation, const Reader *reader,
                const FileList *read);

// Whether all is as it was. If so, those fields have been taken off the front of the record.
bool inputs_hold(Text *record, Arena *arena);
