// Those who read the file have a say. So has each source that could make one of their headers
// textual everywhere, and what that one finds depends in turn on its own headers.
#include "hook/focus.h"

#include "hook/include_index_refresh.h"

static StringList find_voters(const IncludeIndex *ledger, StringList sources)
{
    Arena *arena = ledger->arena;
    StringList opaque = ledger_having(ledger, TRAIT_OPAQUE);
    vec_append(arena, &sources, &opaque);
    strings_sort_unique(&sources);

    for (size_t known = 0; known < sources.count;) {
        known = sources.count;
        unsigned traits = 0;
        StringList read = ledger_read_by(&traits, ledger, &sources);
        Marks headers = marks_new(ledger);
        vec_each (file, &read) {
            marks_add(&headers, *file);
        }

        // Named modules are judged against each other, whatever they read.
        unsigned modular = TRAIT_PROVIDES_MODULE | TRAIT_IMPORTS_MODULE;
        const StringList more[] = {ledger_spoilers(&headers),
                                   ledger_readers(&headers, TRAIT_ORDER_SENSITIVE),
                                   ledger_having(ledger, traits & modular ? modular : 0)};
        for (size_t index = 0; index < COUNT_OF(more); index++) {
            vec_append(arena, &sources, &more[index]);
        }
        strings_sort_unique(&sources);
    }
    return sources;
}

int run_start_focused(Run *run, const char *name, Text settings_key, Error *error)
{
    // With these, what becomes of a header or a line depends on more than the ledger has.
    const Policy *policy = run->settings->policy;
    if (!run->settings->cache || policy->rewrites_headers || policy->repairs ||
        !policy_only_converts(policy)) {
        return run_start(run, READ_EVERYTHING, NULL, error);
    }

    const Tree *tree = run->settings->tree;
    Excerpt excerpt = {run};
    clock_gettime(CLOCK_REALTIME, &excerpt.started);
    if (selection_list_all(&run->files, tree, error) != 0) {
        return -1;
    }
    Selection asked = run->files;
    excerpt.names = asked.all;

    IncludeIndex ledger;
    if (ledger_refresh(&ledger, &excerpt, settings_key, &(StringList){0}, error) != 0) {
        return -1;
    }
    Marks subject = marks_new(&ledger);
    marks_add(&subject, name);
    StringList readers = ledger_readers(&subject, 0);

    // A file that no command reads borrows its flags from one.
    if (readers.count == 0) {
        run->files = asked;
        return run_read_commands(run, error);
    }
    StringList sources = find_voters(&ledger, readers);
    if (excerpt_prepare(&excerpt, &sources, error) != 0) {
        return -1;
    }
    unsigned traits = 0;
    run->files.selected = ledger_read_by(&traits, &ledger, &sources);
    vec_keep(file, &run->files.selected, strings_contain(&asked.selected, *file));
    return 0;
}
