// All that differs between compilers. Each family has a file, and a place in toolchain.c's list.
#pragma once

#include "rewrite/toolchain/search_order.h"

// Folders of one rank in a chain keep the order of the command.
typedef struct {
    Chain chain;
    unsigned rank;
} Placement;

// Options are separated by single spaces.
struct Family {
    const char *name;
    const char *version_macro;   // predefined, with the major version
    unsigned first_good_version; // that is not known to fail on the library's header units

    // Reading a command.
    Placement placements[FOLDER_SOURCE_COUNT];
    bool knows_sysroot_variable; // a folder may start with $SYSROOT, as with =
    bool has_own_prefix;         // which -iwithprefix takes when no -iprefix comes before it

    // For `-include a.h`, GCC looks for a.h.gch all along the search path. Clang's driver looks for
    // a.h.pch and a.h.gch in the current folder alone.
    bool searches_for_precompiled;
    bool uses_precompiled_with_units;
    const char *pch_source_options; // with -E, read the source of the precompiled header after them
    OptionRoute textual_route;      // by which -include reads the header itself

    // Preprocessing and parsing.
    const char *current_folder;  // before the name of a header beside a source that has no folder
    bool lists_tested_files;     // in a depfile, those that __has_include finds
    bool replaces_every_operand; // of the __has_ operators, and not only an attribute's name
    bool ignores_respacing;      // of a predefined macro that a system header defines again
    unsigned pragmas_look_ahead_until;    // the first version in which few pragmas spoil an import
    unsigned takes_weak_definitions_from; // the first that allows them in a unit; 0 for none

    // Building units.
    bool has_mapper;       // it asks for every unit, also those behind others, and is given none
    size_t fewest_sharers; // the sources that it takes to repay the precompiling of a header
    // Loading a precompiled header costs up to this part of reading its text: 6 for a sixth. GCC
    // leaves the templates that its inline functions use to every source that loads it.
    size_t loading_divisor;
    bool notices_every_name; // a macro spoils a precompiled header that has its name, even in a
                             // skipped branch
    unsigned precompiles_pragmas_since; // the first version that keeps those for warnings
    bool precompiles_absolute_paths;    // however the command has spelled them
    bool precompiles_away_warnings;     // that wait for the end of a source
    bool precompiles_instantiations;    // that would wait for the end of a source
    bool restores_initial_macros; // after it has loaded a precompiled header that undefines them
    bool has_overlay;             // it can be shown other text for a file
    bool records_every_option;    // when asked to, and not only those that change the code
    bool may_crash;               // on units; before its first good version only on the library's
    bool rereads_once_files;      // after an import has brought them
    bool merges_badly; // what units and text both declare; see gcc_merging.c and late_overloads.c
    bool needs_text_before_std; // of the library, before `import std`
    const char *import_options; // for whatever imports
    const char *unit_options;
    const char *pch_options;
    const char *timeless_options;  // for a precompiled header of remapped files, with other times
    const char *manifest_option;   // prints the path of the list of the library's modules
    const char *module_options;    // that build one of those
    const char *interface_options; // that build a project's, with no more in it than CMake's has
    const char *module_trial_options; // that only see whether it compiles
    const char *name_map_options;     // keep -fmacro-prefix-map from tidying a path
    const char *hush_options;         // keep it quiet about options that are for another step
    const char *allocator_tunables;   // with which glibc runs it faster, or NULL

    // Comparing two programs.
    const char *message_options;
    const char *code_options;   // for the source and its units
    const char *output_options; // that make it print the program
    bool prints_llvm;           // and not assembly
};

extern const Family FAMILY_CLANG;
extern const Family FAMILY_GCC;
