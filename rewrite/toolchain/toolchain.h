// What the project's own compiler says about itself.
#pragma once

#include "rewrite/command/flags.h"

typedef struct Family Family;
typedef struct ToolchainAnswers ToolchainAnswers;

// The resolved paths of the modules' sources; NULL for one that the toolchain lacks.
typedef struct {
    const char *std;
    const char *compat;
} StdModules;

// Reads the manifest that `compiler` has named. The result is zeroed if that cannot be read.
StdModules std_modules_read(Arena *arena, const char *manifest, const char *compiler);

// libstdc++'s module exports the names for char8_t even under -fno-char8_t, and then does not
// compile. This makes a copy without them, at a path with that start. (std_modules.c)
const char *std_module_without_char8(Arena *arena, const char *source, const char *start);

// Whether the name is "std" or "std.compat".
bool is_std_module(Text name);

// One compiler with one language and one set of probe flags.
typedef struct {
    const Family *family; // GCC's when no compiler could be asked, and built-in knowledge answers
    unsigned major_version;
    const char *program; // the absolute path of the compiler that was asked, or NULL
    const char *notice;  // why that is not the compiler the project names, or NULL
    const char *doubt;   // why its answers cannot be relied on for these flags, or NULL
    bool is_named;       // a database or the user names this compiler, so its own faults count
    bool is_msvc;        // the compiler that was asked stands in for cl or clang-cl
    Language language;
    long cplusplus; // the value of __cplusplus; 0 in C

    Text predefined;             // "#define" and "#undef" lines, followed by a NUL
    StringList folders;          // the built-in search path for <...>, in order
    StringList implied_includes; // what it includes unasked, such as stdc-predef.h
    StringList operators;        // the __has_* and __is_* operators that it has built in

    // The options and folders in the configuration files that Clang reads unasked.
    StringList configuration;
    FolderOptionList configured_folders;

    StringList inputs; // the files and folders on which all this depends

    ToolchainAnswers *answers;
} Toolchain;

typedef struct {
    const char *root;         // no program inside this folder is run; NULL trusts any
    const char *cache_folder; // NULL for no cache
    bool trusts_commands;     // the commands are run anyway, so a probe gets all their options
    bool has_stand_in;        // the commands were written for another compiler than they now name
} ToolchainSettings;

// The toolchains of one run. Any thread may use them.
typedef struct Toolchains Toolchains;

Toolchains *toolchains_new(ToolchainSettings settings);

void toolchains_free(Toolchains *toolchains);

// Has each compiler that is yet to be described answer this too. No thread may be getting a
// toolchain.
void toolchains_foresee(Toolchains *toolchains, const char *question);

// Records that the commands are made up, and their compiler a guess. No thread may be getting a
// toolchain.
void toolchains_guess(Toolchains *toolchains);

// Never fails. Flags that agree in compiler, language, standard and probe flags get one pointer.
const Toolchain *toolchains_get(Toolchains *toolchains, const Flags *flags);

// Asks the compiler now, unless another thread is asking it the same.
void toolchains_prepare(Toolchains *toolchains, const Flags *flags);

// Whether the language is C++20 or later.
bool toolchain_has_modules(const Toolchain *toolchain);

// Whether the project names this compiler, and it has GCC's faults with what units declare.
bool toolchain_merges_badly(const Toolchain *toolchain);

// False for the compilers that are known to fail on the standard library's header units.
bool toolchain_builds_library_units(const Toolchain *toolchain);

// The sources of the library's modules. The first call asks the compiler.
const StdModules *toolchain_std_modules(const Toolchain *toolchain);

// The compiler's first error in the module std, with these further options; or NULL. It is asked
// once for each set of them, which takes seconds.
const char *toolchain_try_std(Arena *arena, const Toolchain *toolchain, const StringList *options);

// The header that the compiler says the precompiled header at `path`, an absolute one, was made
// from. NULL if it cannot say. The compiler is run on every call.
const char *toolchain_pch_source(Arena *arena, const Toolchain *toolchain, const char *path);

// The replacement of an object-like macro that the compiler predefines, or NULL.
const char *toolchain_macro(Arena *arena, const Toolchain *toolchain, const char *name);

// A name for messages, such as "GCC 12".
const char *toolchain_name(Arena *arena, const Toolchain *toolchain);

// A question is an operator with its operand and no spaces: "__has_cpp_attribute(gnu::cold)".
// Returns false when the compiler has not been asked this one yet. Takes no lock.
bool toolchain_recall(long *answer, const Toolchain *toolchain, const char *question);

// Asks the compiler, in one run, those of `questions` that are new. Afterwards toolchain_recall
// knows them all; one that the compiler rejects is answered with 0.
void toolchain_ask(const Toolchain *toolchain, const StringList *questions);
