// For `humigrate explain`: a run of only those sources that can change the findings about one file.

#include "hook/include_index.h"

// Adds each source that could make a header of these sources textual everywhere. What that source
// finds depends in turn on its own headers, so this repeats.
static StringList add_influencing_sources(const IncludeIndex *index, StringList sources)
{
    // Named modules are judged against each other, whatever they read.
    const unsigned modular = TRAIT_PROVIDES_MODULE | TRAIT_IMPORTS_MODULE;
    for (size_t count = 0; count < sources.count;) {
        count = sources.count;
        ReadsSummary read = include_index_summarize(index, &sources);
        const SourceQuery queries[] = {
            {.makes_textual = &read.files},
            {.reads = &read.files, .traits = TRAIT_ORDER_SENSITIVE},
            {.traits = TRAIT_OPAQUE | (read.traits & modular ? modular : 0)}};
        for (size_t each = 0; each < COUNT_OF(queries); each++) {
            sources = sorted_union(index->arena, sources, include_index_find(index, queries[each]));
        }
    }
    return sources;
}

int run_start_focused(Run *run, const char *name, Text settings_key, Error *error)
{
    // With these options, what becomes of a header or a line depends on more than the index has.
    const Policy *policy = run->settings->policy;
    if (!run->settings->cache || policy->rewrites_headers || policy->repairs ||
        !policy_only_converts(policy)) {
        return run_start(run, READ_EVERYTHING, NULL, error);
    }

    PartialRun partial = {run};
    clock_gettime(CLOCK_REALTIME, &partial.started);
    if (selection_list_all(&run->files, run->settings->tree, error) != 0) {
        return -1;
    }
    Selection asked = run->files;
    partial.all_files = asked.all;
    IncludeIndex index;
    if (include_index_refresh(&index, &partial, settings_key, (StringList){0}, error) != 0) {
        return -1;
    }

    // A file that no command reads borrows its flags from one.
    StringList readers =
        include_index_find(&index, (SourceQuery){.reads = &(StringList){&name, 1}});
    if (readers.count == 0) {
        run->files = asked;
        return run_read_commands(run, error);
    }
    StringList sources = add_influencing_sources(&index, readers);
    if (partial_run_select(&partial, &sources, error) != 0) {
        return -1;
    }
    run->files.selected = include_index_summarize(&index, &sources).files;
    vec_keep(file, &run->files.selected, strings_contain(&asked.selected, *file));
    return 0;
}
