// All that differs between compilers. Each family has a file, and a place in toolchain.c's list.
#pragma once

#include "rewrite/toolchain/search_order.h"

// Where a folder goes in the search path. Folders of one rank keep the order of the command.
typedef struct {
    Chain chain;
    unsigned rank;
} Placement;

// Options are separated by single spaces. "It" is the compiler, and a PCH is a precompiled header.
struct Family {
    const char *name;
    const char *version_macro;   // the predefined macro that has the major version
    unsigned first_good_version; // the first that is not known to fail on the library's units

    // Reading a command.
    Placement placements[FOLDER_SOURCE_COUNT];
    bool knows_sysroot_variable; // a folder may start with $SYSROOT, as with =
    bool has_own_prefix;         // -iwithprefix has a default when no -iprefix comes before it

    // For `-include a.h`, GCC looks for a.h.gch all along the search path. Clang's driver looks for
    // a.h.pch and a.h.gch in the current folder alone.
    bool searches_for_precompiled;
    bool uses_precompiled_with_units;
    const char *pch_source_options; // with -E and a PCH, these make it read that PCH's source
    OptionRoute textual_route;      // the route by which -include reads a header and not its PCH

    // Preprocessing and parsing.
    const char *current_folder;  // it puts this before a header beside a source that has no folder
    bool lists_tested_files;     // its depfiles list the files that __has_include finds
    bool replaces_every_operand; // it expands the operand of every __has_ operator
    bool ignores_respacing;      // a system header may define a predefined macro with other spacing
    unsigned pragmas_look_ahead_until;    // the first version in which few pragmas spoil an import
    unsigned takes_weak_definitions_from; // the first version that allows them in a unit, or 0

    // Building units and precompiled headers.
    bool has_mapper;       // it asks a module mapper for every unit, direct or not
    size_t fewest_sharers; // the number of sources that it takes to repay building a PCH
    // Loading a PCH costs up to this part of reading its text: 6 for a sixth. GCC leaves the
    // templates that its inline functions use to every source that loads it.
    size_t loading_divisor;
    bool notices_every_name; // a macro spoils a PCH that has its name, even in a skipped branch
    unsigned precompiles_pragmas_since; // the first version whose PCH keeps diagnostic pragmas
    bool precompiles_absolute_paths;    // a PCH has absolute paths, whatever the command's spelling
    bool precompiles_away_warnings;     // a PCH loses the warnings that wait for a source's end
    bool precompiles_instantiations;    // a PCH has the instantiations that wait for a source's end
    bool restores_initial_macros;       // initial macros come back after a PCH that undefines them
    bool has_overlay;                   // it has options that remap a file
    bool records_every_option;  // it records all options, and not only those that change the code
    bool may_crash;             // it may crash on units, but even its old versions build some
    bool rereads_once_files;    // it includes a #pragma once file that an import has brought
    bool merges_badly;          // it may fail to merge what units and text both declare
    bool needs_text_before_std; // the library's includes must precede `import std`
    const char *import_options; // for any command that imports
    const char *unit_options;
    const char *pch_options;
    const char *timeless_options;     // leave the times of remapped files out of a PCH
    const char *manifest_option;      // prints the path of the list of the library's modules
    const char *module_options;       // build a module of the library
    const char *interface_options;    // build a project's module, reduced as CMake reduces it
    const char *module_trial_options; // only check that a module compiles
    const char *name_map_options;     // keep -fmacro-prefix-map from tidying a path
    const char *hush_options;         // keep it quiet about options that are for another step
    const char *allocator_tunables;   // GLIBC_TUNABLES under which it runs faster, or NULL

    // Comparing two programs.
    const char *message_options;
    const char *code_options;   // for the source and its units
    const char *output_options; // make it print the program
    bool prints_llvm;           // it prints LLVM IR, and not assembly
};

extern const Family FAMILY_CLANG;
extern const Family FAMILY_GCC;
