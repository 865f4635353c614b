#include "rewrite/project/dialect.h"

static const Dialect GCC = {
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
};

static const Dialect CLANG = {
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
    .textual_route = ROUTE_FRONT_END,
};

const Dialect *dialect_of(const Toolchain *toolchain)
{
    return toolchain->family == COMPILER_CLANG ? &CLANG : &GCC;
}
