// Which prefix a source gets. It depends on the source, its flags and the census, and never on what
// the cache holds, so an object file does not depend on the order of the jobs.
//
// Costs are counted in tokens.
#include "rewrite/project/library.h"
#include "rules/launcher/service.h"

enum {
    FEWEST_TOKENS = 30000,   // that a source must take from a prefix, to repay its loading
    STARTING_TOKENS = 60000, // a start of the compiler, and the writing of another file
};

static const char TOO_LITTLE[] = "it reads too little of the library to repay loading it";
static const char TOO_FEW[] = "too few migrated sources share library headers, with these flags";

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

static uint64_t building_cost(const Prefix *prefix)
{
    return 2 * prefix->contents.tokens;
}

// Whether so many sources, each saving these tokens, repay a prefix that has `base` in it again.
static bool repays(const Compilation *compilation, size_t users, uint64_t tokens,
                   const Prefix *base)
{
    size_t fewest = compilation->family->fewest_sharers;
    return tokens > FEWEST_TOKENS / 2 && users > fewest &&
           (users - fewest) * tokens >= STARTING_TOKENS + (base ? building_cost(base) : 0);
}

// A header that has stayed an include has done so for a reason.
static bool may_be_precompiled(const Site *site)
{
    return site->action->kind == ACTION_IMPORT_HEADER &&
           !library_is_standard(symbol_text(site->action->header.name));
}

// The header that saves the most on top of `base`, if enough sources have it to repay a prefix.
static const Site *choose_header(const Service *service, const Subject *subject,
                                 const Census *census, const Prefix *base)
{
    const Compilation *compilation = subject->compilation;
    const Translation *textual = compilation->source.textual;

    // Few sources would share a header that is precompiled alone because of their own clash.
    size_t fewest = compilation->family->fewest_sharers + 1;
    if (service->tally.obstacle) {
        fewest = MAX(fewest, census->sources / 2);
    }

    const Site *best = NULL;
    uint64_t most = 0;
    vec_each (site, &textual->sites) {
        size_t users =
            may_be_precompiled(site) ? census_users(census, site->action->header.name->name) : 0;
        users = compilation->peers.twins > 0 ? MIN(users, compilation->peers.twins) : users;
        if (users < fewest) {
            continue;
        }
        const Unit *unit =
            unit_for(compilation->reader.worker, site->found, textual->setup, WORLD_TEXTUAL);
        uint64_t tokens = weigh(&unit->translation, base).outside;
        if (tokens > most && repays(compilation, users, tokens, base)) {
            best = site;
            most = tokens;
        }
    }
    return best;
}

// `import` is that of the header on top, and NULL without one.
static bool fits(Service *service, Subject *subject, const Prefix *prefix, const Site *import,
                 const char *label)
{
    const uint32_t *first_steps =
        contents_first_steps(&prefix->contents, subject->judge.textual, subject->judge.arena);
    const char *clash = find_trace(subject->compilation, import, prefix);
    clash = clash ? clash : find_macro_clash(subject, prefix);
    clash = clash ? clash : find_moved_effect(subject, &prefix->contents, first_steps);
    clash = clash ? clash : find_name_clash(subject, &prefix->contents, first_steps);
    clash = clash || import ? clash : find_dependence(subject, &prefix->contents);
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

static uint64_t loading_cost(const Compilation *compilation, uint64_t tokens)
{
    return tokens / compilation->family->loading_divisor;
}

// Returns why the source is better without it, or NULL.
static const char *describe_library(Prefix *library, Compilation *compilation,
                                    const LibraryChoice *choice)
{
    const char *why =
        choice->headers.count > 0 ? prefix_of_library(library, compilation, choice) : TOO_FEW;
    if (why) {
        return why;
    }
    return weigh(compilation->source.textual, library).inside <
                   MAX(loading_cost(compilation, library->contents.tokens), FEWEST_TOKENS)
               ? TOO_LITTLE
               : NULL;
}

// The library with the third parties' headers that the sources share. Returns whether that pays,
// against `library` alone, which may be NULL. A source that needs little of it may still take it,
// because that spares the project the building of `library`.
static bool describe_third_parties(Prefix *wider, Compilation *compilation, LibraryChoice choice,
                                   const Prefix *library)
{
    const Translation *textual = compilation->source.textual;
    size_t users = add_common_third_parties(&choice, compilation);
    if (users == 0 || prefix_of_library(wider, compilation, &choice)) {
        return false;
    }

    uint64_t saved = weigh(textual, wider).inside - weigh(textual, library).inside;
    uint64_t added = wider->contents.tokens - (library ? library->contents.tokens : 0);
    uint64_t spared = library ? building_cost(library) / census_for(compilation)->sources : 0;
    return saved + spared >= loading_cost(compilation, added) &&
           repays(compilation, users, library ? added : saved, NULL);
}

// Whether the next prefix is to be tried after one that gave this status.
static bool is_declined(const Compilation *compilation, int status)
{
    return status == 1 && compilation->result->process.status < SIGNAL_STATUS;
}

// Tries `base`, which may be NULL, with a header on top and then alone. Returns as prefix_provide.
static int use_with_header(Service *service, Subject *subject, const Prefix *base)
{
    // A forced include would have to come before the header.
    Compilation *compilation = subject->compilation;
    const Site *import = compilation->prelude.forced_includes.count == 0
                             ? choose_header(service, subject, census_for(compilation), base)
                             : NULL;
    Prefix header;
    int status = 1;
    if (import && prefix_of_header(&header, compilation, import, base) &&
        fits(service, subject, &header, import,
             request_spell(compilation->arena, import->action->header))) {
        status = use_prefix(service, compilation, base, &header);
    }
    return base && is_declined(compilation, status) ? use_prefix(service, compilation, base, NULL)
                                                    : status;
}

// A source that lacks one of the files with an effect gets no header that brings that or a later
// one. So there are no more such prefixes than files. The last resort has none of them.
static bool choose_third_parties(Prefix *wider, Service *service, Subject *subject,
                                 LibraryChoice choice, const Prefix *library)
{
    Compilation *compilation = subject->compilation;
    const Translation *textual = compilation->source.textual;
    bool pays = describe_third_parties(wider, compilation, choice, library);
    StringList effective = {0};
    vec_each (file, &wider->contents.file_list) {
        const char *path = (*file)->path;
        if (!(*file)->effect) {
            continue;
        }
        vec_push(compilation->arena, &effective, path);
        if (choice.shunned.count > 0 ||
            !vec_any(own, &textual->files, string_equal((*own)->path, path))) {
            vec_push(compilation->arena, &choice.shunned, path);
        }
    }
    if (choice.shunned.count > 0) {
        pays = describe_third_parties(wider, compilation, choice, library);
    }

    static const char LABEL[] = "the third-party headers";
    if (pays && fits(service, subject, wider, NULL, LABEL)) {
        return true;
    }
    bool has_some = choice.shunned.count < effective.count;
    choice.shunned = effective;
    return has_some && describe_third_parties(wider, compilation, choice, library) &&
           fits(service, subject, wider, NULL, LABEL);
}

static int use_best(Service *service, Subject *subject)
{
    Compilation *compilation = subject->compilation;
    LibraryChoice choice = common_library(compilation);
    Prefix library;
    Prefix wider = {0};
    const char *drawback = describe_library(&library, compilation, &choice);
    if (choose_third_parties(&wider, service, subject, choice, drawback ? NULL : &library)) {
        int status = use_with_header(service, subject, &wider);
        if (!is_declined(compilation, status)) {
            return status;
        }
    }

    bool has_library = !drawback && fits(service, subject, &library, NULL, "the library");
    int status = use_with_header(service, subject, has_library ? &library : NULL);
    if (drawback && !service->tally.obstacle) {
        service->tally.obstacle = drawback;
    }
    return status;
}

int choose_prefix(Service *service, Subject *subject)
{
    Compilation *compilation = subject->compilation;
    service->tally.obstacle = why_no_prefix(compilation);
    if (service->tally.obstacle || compilation->settings->is_cache_temporary ||
        command_find(&compilation->line, OPTION_PREPROCESS)) {
        return 0;
    }
    service->census = census_digest(compilation);
    if (!project_shares(compilation)) {
        service->tally.obstacle = TOO_FEW;
        return 0;
    }

    if (use_best(service, subject) < 0) {
        return -1;
    }
    int last = compilation->result->process.status;
    return last >= SIGNAL_STATUS ? last : 0;
}
