#include "rewrite/toolchain/family.h"

const Family FAMILY_CLANG = {
    .name = "Clang",
    .version_macro = "__clang_major__",
    .first_good_version = 17,

    .placements =
        {
            [FOLDER_QUOTE] = {CHAIN_QUOTE},
            [FOLDER_INCLUDE] = {CHAIN_ANGLED, 0},
            [FOLDER_INCLUDE_BY_PREPROCESSOR] = {CHAIN_ANGLED, 1},
            [FOLDER_CPATH] = {CHAIN_ANGLED, 2},
            [FOLDER_INCLUDE_BY_FRONT_END] = {CHAIN_ANGLED, 3},
            [FOLDER_PREFIXED_INCLUDE] = {CHAIN_ANGLED, 4},
            [FOLDER_SYSTEM] = {CHAIN_SYSTEM, 0},
            [FOLDER_IN_SYSROOT] = {CHAIN_SYSTEM, 0},
            [FOLDER_LANGUAGE] = {CHAIN_SYSTEM, 1},
            [FOLDER_LANGUAGE_VARIABLE] = {CHAIN_SYSTEM, 2},
            [FOLDER_INTERNAL] = {CHAIN_AFTER, 0},
            [FOLDER_PREFIXED] = {CHAIN_AFTER, 1},
            [FOLDER_AFTER] = {CHAIN_AFTER, 2},
        },
    .uses_precompiled_with_units = true,
    .pch_source_options = "-nostdinc -include-pch", // -nostdinc saves reading the library
    .textual_route = ROUTE_FRONT_END,

    .current_folder = "./",
    .lists_tested_files = true,
    .ignores_respacing = true,
    .pragmas_look_ahead_until = 22,
    .takes_weak_definitions_from = 22,

    .fewest_sharers = 3,
    .loading_divisor = 16,
    .precompiles_absolute_paths = true,
    .precompiles_away_warnings = true,
    .precompiles_instantiations = true,
    .has_overlay = true,
    .records_every_option = true,
    .import_options = "-Wno-experimental-header-units",
    // Files are known by their content, so a header that is touched must not spoil its unit.
    .unit_options = "-Xclang -fno-pch-timestamp -Wno-pragma-system-header-outside-header "
                    "-Wno-pch-date-time -fmodule-header -xc++-header",
    .pch_options = "-Xclang -fno-pch-timestamp -fpch-instantiate-templates -c -xc++-header",
    .timeless_options = "-Xclang -fno-pch-timestamp",
    .manifest_option = "-print-library-module-manifest-path",
    .module_options = "-Xclang -fno-pch-timestamp --precompile -xc++-module",
    .interface_options = "-Xclang -fno-pch-timestamp --precompile -Xclang "
                         "-emit-reduced-module-interface -xc++-module",
    .module_trial_options = "-fsyntax-only -xc++-module",
    .name_map_options = "-fno-file-reproducible",
    .hush_options = "-Qunused-arguments",
    // Huge pages for its heap save about as much as the launcher's analysis costs.
    .allocator_tunables = "glibc.malloc.hugetlb=1:glibc.malloc.top_pad=4194304",

    .message_options = "-fno-caret-diagnostics -fno-crash-diagnostics -Qunused-arguments",
    // Sanitizers stay on for the sake of __has_feature, except those that put names into the code.
    .code_options = "-fno-sanitize=vptr,function -fsanitize-trap=undefined "
                    "-fno-sanitize-address-use-after-scope",
    .output_options = "-S -emit-llvm -Xclang -disable-llvm-passes -fdiscard-value-names -o -",
    .prints_llvm = true,
};
