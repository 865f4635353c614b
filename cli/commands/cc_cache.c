// `humigrate cc --stats` and `--clear`: show and empty the cache of the launcher.
#include "cli/commands/commands.h"
#include "cli/unit_cache.h"
#include "launcher/tally.h"
#include "rewrite/base/cache.h"
#include "rewrite/unit_cache/eviction.h"

enum { LABEL_WIDTH = 38, MOST_OBSTACLES = 10 };

static const char *const WAYS[WAY_COUNT] = {
    [WAY_LIBRARY_PCH] = "from the precompiled library",
    [WAY_HEADER_PCH] = "from another precompiled header",
    [WAY_TEXT] = "as text",
    [WAY_UNIT] = "by their own header units",
    [WAY_FALLBACK] = "as text, by the fallback",
    [WAY_STD] = "by the module std",
};

static double megabytes(uint64_t bytes)
{
    return (double)bytes / (1 << 20);
}

static void print_holding(const Terminal *out, const char *label, CacheUsage holding)
{
    terminal_print(out, "  %-*s%7zu %9.1f MB\n", LABEL_WIDTH, label, holding.count,
                   megabytes(holding.bytes));
}

static void print_obstacles(const Terminal *out, SourceTallyList tallies, bool wants_all)
{
    vec_keep(tally, &tallies, tally->obstacle != NULL);
    if (tallies.count > 0) {
        terminal_styled(out, STYLE_BOLD,
                        "\nSources that took a smaller precompiled header or none, and why\n");
    }
    size_t shown = wants_all ? tallies.count : MIN(tallies.count, (size_t)MOST_OBSTACLES);
    for (size_t index = 0; index < shown; index++) {
        terminal_print(out, "  %s: %s\n", tallies.items[index].source,
                       tallies.items[index].obstacle);
    }
    if (shown < tallies.count) {
        terminal_print(out, "  and %zu more, which -v lists\n", tallies.count - shown);
    }
}

static void print_advice(const Terminal *out, Arena *arena, const SourceTallyList *tallies)
{
    StringList patterns = {0};
    vec_each (tally, tallies) {
        if (tally->advice) {
            vec_push(arena, &patterns, tally->advice);
        }
    }
    strings_sort_unique(&patterns);
    if (patterns.count > 0) {
        terminal_styled(out, STYLE_BOLD,
                        "\nThe build would be faster if any source could be shown these headers. "
                        "To accept that, add to " CONFIG_NAME ":\n");
        terminal_print(out, "  precompile:\n");
    }
    vec_each (pattern, &patterns) {
        terminal_print(out, "    - '%s'\n", *pattern);
    }
}

static void print_statistics(Project *project, const char *cache, uint64_t limit)
{
    const Terminal *out = &project->terminal;
    CacheContents holdings = cache_contents(&project->arena, cache);
    terminal_styled(out, STYLE_BOLD, "Cache: %s (at most %.0f MB)\n", cache, megabytes(limit));
    print_holding(out, "precompiled headers", holdings.precompiled);
    print_holding(out, "units, std and results of --verify", holdings.units);

    SourceTallyList tallies = tallies_load(&project->arena, cache);
    terminal_styled(out, STYLE_BOLD, "\nImports served, in the last compilation of %u source%s\n",
                    tallies.count, plural(tallies.count));
    for (ImportWay way = 0; way < WAY_COUNT; way++) {
        size_t imports = vec_sum(tally, &tallies, tally->imports[way]);
        terminal_print(out, "  %-*s%7zu\n", LABEL_WIDTH, WAYS[way], imports);
    }
    size_t without_imports =
        vec_sum(tally, &tallies, !tally_has_header_imports(tally) && tally->has_pch);
    if (without_imports > 0) {
        terminal_print(out, "%zu source%s without an import also took a precompiled header.\n",
                       without_imports, plural(without_imports));
    }
    print_obstacles(out, tallies, project->options->verbose);
    print_advice(out, &project->arena, &tallies);
}

int command_cc_cache(Project *project, Error *error)
{
    Arena *arena = &project->arena;
    const char *cache = cache_folder(arena);
    uint64_t limit = 0;
    if (!cache) {
        return error_set(error, "there is no cache: set HOME or HUMIGRATE_CACHE_DIR");
    }
    if (unit_cache_limit(&limit, error) != 0) {
        return -1;
    }

    if (project->options->stats) {
        print_statistics(project, cache, limit);
    }
    if (project->options->clear) {
        evict_everything(arena, cache);
        CacheContents left = cache_contents(arena, cache);
        size_t count = left.precompiled.count + left.units.count;
        if (count > 0) {
            return error_set(error, "%s: %zu of its files are in use, or cannot be removed", cache,
                             count);
        }
    }
    return 0;
}
