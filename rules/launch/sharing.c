// Which prefix a source gets. It depends on the source, its flags and the census, and never on what
// the cache holds, so an object file does not depend on the order of the jobs.
//
// Costs are counted in tokens.
#include "rewrite/project/library.h"
#include "rules/launch/service.h"

enum {
    FEWEST_STRING_USERS = 16, // that repay instantiating its common members
    FEWEST_TOKENS = 30000,    // that a source must take from a prefix, to repay its loading
    STARTING_TOKENS = 60000,  // a start of the compiler, and the writing of another file
};

static const char TOO_LITTLE[] = "it reads too little of the library to repay loading it";
static const char TOO_FEW[] = "too few migrated sources share library headers, with these flags";

// For a project that is too large to count.
static const char USUAL_HEADERS[] =
    "cstdint cstdio cstdlib cstring ctime algorithm array atomic chrono functional istream limits "
    "map memory mutex optional ostream set sstream string string_view tuple unordered_map "
    "unordered_set utility vector";

// What these have in common counts for each.
static const char STREAM_HEADERS[] = "iostream istream ostream sstream fstream iomanip";

const Census *census_for(Compilation *compilation)
{
    if (!compilation->census.digest) {
        compilation->peers = find_peers(compilation);
        CensusRequest request = {compilation->source.found->file->path,
                                 compilation->command->directory, compilation->peers.sources};
        vec_append(compilation->arena, &request.folders, &compilation->peers.folders);
        vec_append(compilation->arena, &request.folders, &compilation->toolchain->folders);
        compilation->census = census_take(compilation->arena, compilation->store.folder, request);
        compilation->census.digest = string_format(
            compilation->arena, "%s %zu", compilation->census.digest, compilation->peers.twins);
    }
    return &compilation->census;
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

static StringList choose_library_headers(const Compilation *compilation, const Census *census)
{
    Arena *arena = compilation->arena;
    StringList headers = {0};
    if (census->is_partial) {
        strings_add_words(&headers, arena, USUAL_HEADERS);
        return headers;
    }

    // A header that fewer sources use costs the others more than it saves.
    const Family *family = compilation->family;
    size_t fewest = MAX(family->fewest_sharers, census->sources / family->loading_divisor);
    size_t stream_users = 0;
    vec_each (header, &census->headers) {
        size_t users = census_users(census, *header);
        stream_users += words_contain(STREAM_HEADERS, text_of(*header)) ? users : 0;
        if (users >= fewest && library_can_be_shared(text_of(*header))) {
            vec_push(arena, &headers, *header);
        }
    }
    if (stream_users >= fewest && census->sources >= fewest) {
        strings_add_words(&headers, arena, "istream");
    }
    strings_sort_unique(&headers);
    vec_sort(&headers, compare_headers);
    return headers;
}

// The tokens of a translation, in the files that a prefix has or in the others.
typedef struct {
    uint64_t inside;
    uint64_t outside;
} Weight;

static Weight weigh(const Translation *translation, const Prefix *prefix)
{
    Weight weight = {0};
    vec_each (passage, &translation->steps) {
        if (prefix && contents_file(&prefix->contents, (*passage)->file)) {
            weight.inside += (*passage)->token_count;
        } else {
            weight.outside += (*passage)->token_count;
        }
    }
    return weight;
}

static bool is_third_party(const Compilation *compilation, const Site *site)
{
    return site->found && site->found->file &&
           !library_is_standard(symbol_text(site->action->header.name)) &&
           compilation_is_system(compilation, site->found->file) &&
           !compilation_is_system(compilation, site->file);
}

// A project's header that has stayed an include has done so for a reason. A third party's stays by
// default, and only the first of those may move up: unlike the library's, their order can matter.
static bool may_be_precompiled(const Compilation *compilation, const Site *site)
{
    if (site->action->kind == ACTION_IMPORT_HEADER) {
        return !library_is_standard(symbol_text(site->action->header.name));
    }
    return is_third_party(compilation, site) &&
           site == vec_find(each, &compilation->source.textual->sites,
                            is_third_party(compilation, each));
}

// The header that saves the most on top of `base`, if enough sources have it to repay a prefix.
static const Site *choose_header(const Service *service, const Subject *subject,
                                 const Census *census, const Prefix *base)
{
    const Compilation *compilation = subject->compilation;
    const Translation *textual = compilation->source.textual;
    uint64_t fixed_cost = STARTING_TOKENS + (base ? 2 * base->contents.tokens : 0);

    // Few sources would share a header that is precompiled alone because of their own clash.
    size_t fewest = compilation->family->fewest_sharers + 1;
    if (service->tally.obstacle) {
        fewest = MAX(fewest, census->sources / 2);
    }

    const Site *best = NULL;
    uint64_t most = FEWEST_TOKENS / 2;
    vec_each (site, &textual->sites) {
        size_t users = may_be_precompiled(compilation, site)
                           ? census_users(census, site->action->header.name->name)
                           : 0;
        users = compilation->peers.twins > 0 ? MIN(users, compilation->peers.twins) : users;
        if (users < fewest) {
            continue;
        }
        const Unit *unit =
            unit_for(compilation->reader.worker, site->found, textual->setup, WORLD_TEXTUAL);
        uint64_t tokens = weigh(&unit->translation, base).outside;
        if (tokens > most && (users - compilation->family->fewest_sharers) * tokens >= fixed_cost) {
            best = site;
            most = tokens;
        }
    }
    return best;
}

static bool fits(Service *service, Subject *subject, const Prefix *prefix, const char *label)
{
    const char *clash = find_macro_clash(subject, &prefix->contents);
    clash = clash ? clash : find_name_clash(subject, &prefix->contents);
    if (clash && !service->tally.obstacle) {
        service->tally.obstacle = string_format(subject->compilation->arena,
                                                "precompiling %s could change %s", label, clash);
    }
    return !clash;
}

static bool rules_prefix_out(const Compilation *compilation, const Option *option)
{
    return (string_starts_with(option->name, "-fmodule") ||
            string_starts_with(option->name, "-fdeps-file")) &&
           !is_in_way_of_prefix(compilation, option);
}

// Why the source and its command can have no prefix at all, or NULL.
static const char *why_no_prefix(const Compilation *compilation)
{
    Arena *arena = compilation->arena;
    const Translation *textual = compilation->source.textual;
    const Option *option =
        vec_find(each, &compilation->line.options, rules_prefix_out(compilation, each));
    if (compilation->prelude.is_precompiled) {
        return "it has a precompiled header of the project's own";
    }
    if (compilation->prelude.forced_macros.count > 0) {
        return "it is compiled with -imacros";
    }
    if (textual->declaration || translation_has_module_import(textual) ||
        (compilation->family->has_mapper && compilation->module_options.count > 0)) {
        return USES_MODULES;
    }
    if (option) {
        return string_format(arena, "it is compiled with %s", option_spell(arena, option));
    }
    if (textual->faults.count > 0) {
        return string_format(arena, "%s cannot be read: %s", textual->faults.items->file->name,
                             textual->faults.items->message);
    }
    return weigh(textual, NULL).outside < FEWEST_TOKENS ? TOO_LITTLE : textual->setup->doubt;
}

static void count_imports(Tally *tally, const Translation *textual, const Prefix *library,
                          const Prefix *header)
{
    vec_each (site, &textual->sites) {
        if (site->action->kind != ACTION_IMPORT_HEADER) {
            continue;
        }
        Way way = WAY_TEXT;
        if (library && contents_file(&library->contents, site->found->file)) {
            way = WAY_LIBRARY_PREFIX;
        } else if (header && contents_file(&header->contents, site->found->file)) {
            way = WAY_HEADER_PREFIX;
        }
        tally->imports[WAY_TEXT]--;
        tally->imports[way]++;
    }
}

// Returns as prefix_provide.
static int use_prefix(Service *service, Compilation *compilation, const Prefix *library,
                      const Prefix *header)
{
    const StoredUnit *unit = NULL;
    const char *complaint = NULL;
    int status = prefix_provide(&unit, &complaint, compilation, header ? header : library);
    if (status > 0) {
        service->tally.obstacle =
            string_format(compilation->arena, "precompiling %s draws a message: %s",
                          header ? "its largest header" : "the library", complaint);
    } else if (status == 0) {
        service->prefix = unit;
        if (header) {
            service->view =
                view_of(compilation, compilation->source.textual, &header->contents.files);
        }
        count_imports(&service->tally, compilation->source.textual, library, header);
    }
    return status;
}

// Returns why the source is better without it, or NULL.
static const char *describe_library(Prefix *library, Compilation *compilation, const Census *census)
{
    LibraryChoice choice = {choose_library_headers(compilation, census),
                            census->is_partial ||
                                census_users(census, "string") >= FEWEST_STRING_USERS};
    const char *why =
        choice.headers.count > 0 ? prefix_of_library(library, compilation, &choice) : TOO_FEW;
    if (why) {
        return why;
    }
    uint64_t loading = library->contents.tokens / compilation->family->loading_divisor;
    return weigh(compilation->source.textual, library).inside < MAX(loading, FEWEST_TOKENS)
               ? TOO_LITTLE
               : NULL;
}

int choose_prefix(Service *service, Subject *subject)
{
    Compilation *compilation = subject->compilation;
    service->tally.obstacle = why_no_prefix(compilation);
    if (service->tally.obstacle || compilation->settings->is_cache_temporary ||
        command_find(&compilation->line, OPTION_PREPROCESS)) {
        return 0;
    }
    const Census *census = census_for(compilation);
    service->census = census->digest;
    if (!census->is_partial && !project_shares(compilation)) {
        service->tally.obstacle = TOO_FEW;
        return 0;
    }

    Prefix library;
    const char *drawback = describe_library(&library, compilation, census);
    const Prefix *base =
        !drawback && fits(service, subject, &library, "the library") ? &library : NULL;

    // A forced include would have to come before the header.
    Prefix header;
    const Site *import = compilation->prelude.forced_includes.count == 0
                             ? choose_header(service, subject, census, base)
                             : NULL;
    const char *dependence =
        import && import->action->kind == ACTION_INCLUDE ? why_not_alone(subject, import) : NULL;
    if (dependence && !service->tally.obstacle) {
        service->tally.obstacle = dependence;
    }
    int status = 1;
    if (import && !dependence && prefix_of_header(&header, compilation, import, base) &&
        fits(service, subject, &header,
             request_spell(compilation->arena, import->action->header))) {
        status = use_prefix(service, compilation, base, &header);
    }
    if (status == 1 && base && compilation->result->process.status < SIGNAL_STATUS) {
        status = use_prefix(service, compilation, base, NULL);
    }
    if (drawback) {
        service->tally.obstacle = drawback;
    }
    int last = compilation->result->process.status;
    if (status < 0) {
        return -1;
    }
    return last >= SIGNAL_STATUS ? last : 0;
}
