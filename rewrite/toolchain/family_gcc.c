#include "rewrite/toolchain/family.h"

const Family FAMILY_GCC = {
    .name = "GCC",
    .version_macro = "__GNUC__",
    .first_good_version = 13,

    .placements =
        {
            [FOLDER_QUOTE] = {CHAIN_QUOTE},
            [FOLDER_INCLUDE] = {CHAIN_ANGLED, 0},
            [FOLDER_PREFIXED_INCLUDE] = {CHAIN_ANGLED, 1},
            [FOLDER_INCLUDE_BY_PREPROCESSOR] = {CHAIN_ANGLED, 2},
            [FOLDER_INCLUDE_BY_FRONT_END] = {CHAIN_ANGLED, 2},
            [FOLDER_CPATH] = {CHAIN_ANGLED, 3},
            [FOLDER_SYSTEM] = {CHAIN_SYSTEM, 0},
            [FOLDER_IN_SYSROOT] = {CHAIN_SYSTEM, 0},
            [FOLDER_PREFIXED] = {CHAIN_SYSTEM, 0},
            [FOLDER_LANGUAGE] = {CHAIN_SYSTEM, 1},
            [FOLDER_LANGUAGE_VARIABLE] = {CHAIN_SYSTEM, 2},
            [FOLDER_INTERNAL] = {CHAIN_AFTER, 0},
            [FOLDER_AFTER] = {CHAIN_AFTER, 1},
        },
    .knows_sysroot_variable = true,
    .has_own_prefix = true,
    .searches_for_precompiled = true,
    .textual_route = ROUTE_DRIVER,

    .current_folder = "",
    .replaces_every_operand = true,

    .has_mapper = true,
    .fewest_sharers = 5,
    .loading_divisor = 6,
    .notices_every_name = true,
    .precompiles_pragmas_since = 15,
    .restores_initial_macros = true,
    .may_crash = true,
    .rereads_once_files = true,
    .merges_badly = true,
    .needs_text_before_std = true,
    .import_options = "-fmodules-ts",
    .unit_options = "-xc++-header",
    .manifest_option = "-print-file-name=libstdc++.modules.json",
    .module_options = "-fmodules-ts -fmodule-only -c -xc++",
    .interface_options = "-fmodules-ts -fmodule-only -c -xc++",
    .module_trial_options = "-fmodules-ts -fsyntax-only -xc++",
    .pch_options = "-c -xc++-header",
    .timeless_options = "",
    .name_map_options = "",
    .hush_options = "",

    .message_options = "-fno-diagnostics-show-caret",
    // -fnon-call-exceptions stops GCC inferring from the order of definitions that nothing throws.
    .code_options = "-fno-lto -fno-sanitize=all -fnon-call-exceptions",
    .output_options = "-S -o -",
};
