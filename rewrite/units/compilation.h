// The state of one compilation, shared by the files of this folder.
#pragma once

#include "rewrite/pp/unit.h"
#include "rewrite/project/prelude.h"
#include "rewrite/units/compile.h"
#include "rewrite/units/store.h"

#include <time.h>

// The preprocessor, at one depth. Here the project is all that is not the compiler's own.
typedef struct {
    Engine *engine;
    Worker *worker;
    const Setup *setup;
} Reader;

typedef enum {
    UNITS_PLAIN,   // each unit is its header alone
    UNITS_LAYERED, // units are built on each other, and those that add nothing are left out
} UnitStyle;

typedef struct {
    const Found *found;
    const char *spelling; // as the command has it
    const Translation *written;
    const Translation *textual;
} Source;

// A header and its unit.
typedef struct {
    const char *header;
    const StoredUnit *unit;
} Provision;

typedef VEC(Provision) ProvisionList;

// What a command needs from its preprocessing.
typedef struct {
    ProvisionList units;
    StringList covered;       // headers whose import adds nothing
    StringList prerequisites; // for the depfile
} Preparation;

typedef struct {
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
    Overlay overlay;          // its context is NULL when there is none
    StringList overlay_flags; // that show the compiler the same

    Reader quick;  // reads directives
    Reader full;   // reads everything; opened when a unit has to be looked into
    Source source; // once it has been read

    Store store;
    Map digests; // of files
    Map built;   // a style and a path to its StoredUnit
    const char *work_folder;
    CompileResult *result; // its errors grow with each run of the compiler
    Error *error;
} Compilation;

// compilation.c

// Returns false for a command that cannot have header imports. Close it either way.
bool compilation_open(Compilation *compilation);
void compilation_close(Compilation *compilation);

// Preprocesses the command's file. Returns false if it is not there.
bool compilation_read_source(Compilation *compilation);
const Reader *compilation_full_reader(Compilation *compilation);

// A folder that is removed at the close. NULL on failure.
const char *compilation_work_folder(Compilation *compilation);

// Runs the compiler, and adds to the result. `units` are for one that has a mapper.
// Returns -1 when it cannot be run, and otherwise its status.
int compilation_run(Compilation *compilation, const StringList *arguments,
                    const ProvisionList *units);

// Whether GCC has failed through a fault of its own.
bool compilation_has_crashed(const Compilation *compilation);

// Whether the compiler keeps quiet about the file: it is the compiler's own, or under -isystem.
bool compilation_is_system(const Compilation *compilation, const File *file);

// check_options.c

// Changes the command's options to those for a check. The preprocessor keeps its own flags.
void use_check_options(Compilation *compilation, CheckDepth depth);

// keys.c

// The compiler and those of its options that can matter to a unit, but no macros.
StringList unit_options(const Compilation *compilation, const File *header);

// Adds the options that make the compiler read the prelude as text. `rename` may be NULL.
typedef const char *Renamer(void *context, const char *name);
void add_prelude_options(StringList *words, const Compilation *compilation, Renamer *rename,
                         void *context);

// Adds all that a translation read, with every header textual.
void key_add_files(Buffer *key, Compilation *compilation, const Translation *textual);

// Adds the compiler's identity, and words.
void key_add_command(Buffer *key, const Compilation *compilation, const StringList *words);

// The -D and -U options; with `read`, only those that this translation read.
StringList macro_options(const Compilation *compilation, const Translation *read);

// units.c

// Finds or builds the units that a translation imports, but for those in `left_out`.
// Returns -1 on failure, 1 when the compiler refuses a header, and otherwise 0.
int provide_units(ProvisionList *units, Compilation *compilation, const Translation *written,
                  UnitStyle style, const StringList *left_out);

// Adds what the compiler said when it built a header's plain unit. Returns as provide_units.
int add_unit_messages(Buffer *messages, Compilation *compilation, const char *header);

// The arguments that make the compiler use them.
void add_unit_arguments(StringList *arguments, const Compilation *compilation,
                        const ProvisionList *units);

// Makes Clang take an import of each of `headers` as doing nothing. Returns as provide_units.
int add_empty_units(StringList *arguments, Compilation *compilation, const StringList *headers);

// launch.c

// As compile_command, for a command with one source, which is its `file`.
int launch_command(CompileResult *result, Arena *arena, const Command *command,
                   const CompileSettings *settings, Error *error);

// layers.c

// A header whose unit can be the start of this one's, or NULL. Both are the full reader's.
File *choose_base(Compilation *compilation, const Found *header);

// The headers, by path and sorted, whose import adds nothing to another of the source's.
StringList find_covered_imports(Compilation *compilation, const Translation *written);

// manifest.c

bool manifest_recall(Preparation *preparation, Compilation *compilation);
void manifest_remember(const Preparation *preparation, Compilation *compilation);

// mapper.c

// Runs GCC, and answers its questions about units.
int mapper_run(ProcessResult *result, Arena *arena, Process process, const ProvisionList *units,
               Error *error);

// spelling.c

// For each project file of a source, the path by which the compiler would know it.
Map spell_files(Compilation *compilation, const Source *source);
const char *spelling_of(const Map *spellings, const File *file);

// prerequisites.c

// The files of the source's make rule.
StringList list_prerequisites(Compilation *compilation);

bool writes_depfile(const Compilation *compilation);

// Does nothing for a command that writes none.
int write_depfile(Compilation *compilation, const StringList *paths);

// All that -M and -MM do.
int write_rule_only(Compilation *compilation);

// textual.c

// Why this compiler must read the header imports as includes, or NULL.
const char *why_fall_back(const Compilation *compilation);

// Points `arguments` at copies of the source and its headers, in which imports are includes.
// They must have no option for the prelude yet.
int use_textual_copies(StringList *arguments, Compilation *compilation);
void add_line_directive(Buffer *text, const char *name); // that gives a copy its file's name
