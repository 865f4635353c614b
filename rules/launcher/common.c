// What a project's sources have in common, by the census, and so what a prefix is made of.
#include "rewrite/base/path.h"
#include "rewrite/project/library.h"
#include "rules/launcher/service.h"

#include <string.h>

enum { FEWEST_STRING_USERS = 16 }; // that repay instantiating its common members

typedef enum { CONFIGURES_LIBRARY, CONFIGURES_THIRD_PARTIES_TOO } ConfigurationScope;

// What these have in common counts for each.
static const char STREAM_HEADERS[] = "iostream istream ostream sstream fstream iomanip";

// Other libraries' folders are searched too. Without a database, only this command tells them.
static CensusRequest request_census(const Compilation *compilation)
{
    Arena *arena = compilation->arena;
    const Peers *peers = &compilation->peers;
    CensusRequest request = {compilation->root, compilation->source.found->file->path,
                             peers->sample, peers->count};
    if (peers->count > 0 && !path_within(peers->build, compilation->root)) {
        request.build = peers->build;
    }
    vec_append(arena, &request.folders, &peers->folders);
    vec_each (folder, &compilation->search_order.folders) {
        const char *real = peers->count == 0 || folder->chain == CHAIN_BUILT_IN
                               ? path_resolve(arena, folder->path)
                               : NULL;
        if (real && !path_within(compilation->root, real)) {
            vec_push(arena, &request.folders, real);
        }
    }
    return request;
}

const Census *census_for(Compilation *compilation)
{
    const Peers *peers = peers_for(compilation);
    Compilation *lead = compilation->lead;
    if (peers->count > 0 && peers->count < compilation->family->fewest_sharers) {
        compilation->census = (Census){.digest = "too few to share"};
    } else if (lead && peers->build && string_equal(lead->peers.build, peers->build)) {
        return census_for(lead);
    } else if (!compilation->census.digest) {
        compilation->census =
            census_take(compilation->arena, compilation->store.folder, request_census(compilation));
    }
    return &compilation->census;
}

const char *census_digest(Compilation *compilation)
{
    const char *digest = census_for(compilation)->digest;
    return string_format(compilation->arena, "%s %zu", digest, compilation->peers.twins);
}

bool project_shares(Compilation *compilation)
{
    return census_for(compilation)->importers >= compilation->family->fewest_sharers;
}

// Some headers read others under `#pragma GCC visibility`, which changes those that they are the
// first to read. C++'s do that to C's, as with `tm`, and <cmath> does it to C++'s.
static int rank_of(const char *header)
{
    return string_equal(header, "cmath") ? 2 : library_is_importable(text_of(header));
}

static int compare_headers(const void *left, const void *right)
{
    int order = ORDER_OF(rank_of(*(const char *const *)left), rank_of(*(const char *const *)right));
    return order != 0 ? order : string_compare(left, right);
}

// A header that fewer sources use costs the others more than it saves, whatever its size.
static size_t fewest_users(const Compilation *compilation, const Census *census)
{
    const Family *family = compilation->family;
    return MAX(family->fewest_sharers, census->sources / family->loading_divisor);
}

static StringList choose_library_headers(const Compilation *compilation, const Census *census)
{
    Arena *arena = compilation->arena;
    StringList headers = {0};
    size_t fewest = fewest_users(compilation, census);
    size_t stream_users = 0;
    vec_each (usage, &census->usages) {
        Text name = text_of(usage->header);
        stream_users += words_contain(STREAM_HEADERS, name) ? usage->users : 0;
        if (usage->users >= fewest && library_can_be_shared(name)) {
            vec_push(arena, &headers, usage->header);
        }
    }
    if (stream_users >= fewest && census->sources >= fewest) {
        strings_add_words(&headers, arena, "istream");
    }
    strings_sort_unique(&headers);
    vec_sort(&headers, compare_headers);
    return headers;
}

// Whether enough sources reach the header that defines it to share a prefix.
static bool is_common(Compilation *compilation, const Macro *macro)
{
    const Site *site = vec_find(each, &compilation->source.textual->sites,
                                each->found && each->found->file == macro->file);
    const Usage *usage =
        site ? census_usage(census_for(compilation), site->action->header.name->name) : NULL;
    return usage && usage->reachers >= fewest_users(compilation, census_for(compilation));
}

static bool configures(const Translation *textual, const Read *read)
{
    const Macro *macro = read->value;
    return read->kind >= READ_TESTED && macro_is_projects(macro) && macro_is_defined(macro) &&
           !library_ignores_macro(symbol_text(macro->name)) &&
           !macro_is_defined(initial_definition(textual->setup, macro->name));
}

static int compare_names(const void *left, const void *right)
{
    return strcmp((*(const Macro *const *)left)->name->name,
                  (*(const Macro *const *)right)->name->name);
}

// Many projects have a header that configures the library or a third party before it includes them,
// with a macro such as _FILE_OFFSET_BITS. A prefix is then built under the same macros.
static MacroList find_configuration(Compilation *compilation, ConfigurationScope scope)
{
    const Translation *textual = compilation->source.textual;
    MacroList macros = {0};
    vec_each (leak, &textual->leaks) {
        if (scope == CONFIGURES_LIBRARY && leak->passage->file->is_third_party) {
            continue;
        }
        vec_each (read, &leak->passage->reads) {
            if (configures(textual, read) && !vec_any(each, &macros, (*each)->name == read->name) &&
                is_common(compilation, read->value)) {
                vec_push(compilation->arena, &macros, read->value);
            }
        }
    }
    vec_sort(&macros, compare_names);
    return macros;
}

LibraryChoice common_library(Compilation *compilation)
{
    const Census *census = census_for(compilation);
    return (LibraryChoice){choose_library_headers(compilation, census),
                           census_users(census, "string") >= FEWEST_STRING_USERS,
                           .macros = find_configuration(compilation, CONFIGURES_LIBRARY)};
}

size_t add_common_third_parties(LibraryChoice *choice, Compilation *compilation)
{
    const Census *census = census_for(compilation);
    size_t users = 0;
    vec_each (usage, &census->usages) {
        if (usage->is_third_party && usage->users >= fewest_users(compilation, census) &&
            usage_is_real(compilation, usage)) {
            vec_push(compilation->arena, &choice->third_party, usage->header);
            users = MAX(users, usage->users);
        }
    }
    choice->census = census;
    choice->fewest_users = fewest_users(compilation, census);
    choice->macros = find_configuration(compilation, CONFIGURES_THIRD_PARTIES_TOO);
    return users;
}
