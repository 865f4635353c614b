#include "cli/unit_cache.h"

#include "rewrite/base/file.h"

static const char DEFAULT_SIZE[] = "5G";

int unit_cache_limit(uint64_t *bytes, Error *error)
{
    static const char UNITS[] = "KMGT";
    const char *value = getenv("HUMIGRATE_CACHE_SIZE");
    if (!value || value[0] == '\0') {
        value = DEFAULT_SIZE;
    }
    char *end = NULL;
    double size = strtod(value, &end);
    const char *unit = *end != '\0' ? strchr(UNITS, toupper((unsigned char)*end)) : NULL;
    if (strspn(value, "0123456789") == 0 ||
        (*end != '\0' && (!unit || (end[1] != '\0' && !string_is_one_of(end + 1, "B iB"))))) {
        return error_set(error, "HUMIGRATE_CACHE_SIZE takes a size such as 500M or 5G, not '%s'",
                         value);
    }

    size *= unit ? (double)(1ULL << (10 * (unit - UNITS + 1))) : 1;
    *bytes = size < (double)INT64_MAX ? (uint64_t)size : INT64_MAX;
    return 0;
}

int unit_cache_open(CompileSettings *settings, Arena *arena, const char *folder, Error *error)
{
    bool is_usable = folder && file_make_folders(arena, folder) == 0 && file_is_folder(folder) &&
                     access(folder, W_OK) == 0;
    *settings = (CompileSettings){.is_cache_temporary = !is_usable};
    if (unit_cache_limit(&settings->cache_limit, error) != 0 ||
        (!is_usable && file_make_temporary_folder(&folder, arena, NULL, error) != 0)) {
        return -1;
    }

    // The compiler is the user's own choice here, wherever it lies.
    settings->cache = folder;
    settings->toolchains =
        toolchains_new((ToolchainSettings){.cache_folder = folder, .trusts_commands = true});
    return 0;
}

void unit_cache_close(CompileSettings *settings, Arena *arena)
{
    toolchains_free(settings->toolchains);
    if (settings->is_cache_temporary) {
        file_remove_tree(arena, settings->cache);
    }
}
