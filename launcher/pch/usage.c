#include "launcher/pch/usage.h"

#include "launcher/bounded.h"
#include "launcher/pch/roles.h"
#include "rewrite/base/path.h"
#include "rewrite/toolchain/standard_library.h"

// Half of the standard library's text is comments, and branches for other standards.
enum { USER_TEXT_FACTOR = 2 };

typedef struct {
    Job *job;
    Arena *arena;
    Usage usage;
    Map indexes; // of the entries in its lists, plus one

    // Of the source that is being counted.
    const Translation *read;
    Roles *roles;
    PointerMap variants;    // a File to a hash of what it has noticed of the command
    PointerMap names;       // a File to its name in the search path
    PointerMap configuring; // the files that set macros for the standard library
    uint64_t configuration; // a bit for each macro that those pass to the standard library
    uint32_t warnings;      // a hash of the command's options for warnings
} UsageCounter;

uint64_t size_class(size_t bytes)
{
    return bytes > 1 ? UINT64_C(3) << (62 - __builtin_clzll(bytes)) : 0;
}

// Counts the source as a reader of the header with this key, which the list gains if it is new.
static HeaderUsage *add_reader(HeaderUsageList *headers, UsageCounter *counter, Text key)
{
    uint32_t *index = map_value(&counter->indexes, counter->arena, key, sizeof(*index));
    if (*index == 0) {
        vec_push(counter->arena, headers, (HeaderUsage){0});
        *index = headers->count;
    }
    headers->items[*index - 1].readers |= UINT64_C(1) << counter->usage.sources.count;
    return &headers->items[*index - 1];
}

static void count_standard(UsageCounter *counter, const Site *site)
{
    const File *file = site->found->file;
    HeaderUsage *usage = add_reader(&counter->usage.standard_files, counter, POINTER_KEY(file));
    usage->cost = size_class(file->bytes.length);
    const char *name = library_cxx_name(counter->arena, site->action->header.name->name);
    if (library_can_be_shared(text_of(name))) {
        add_reader(&counter->usage.standard_headers, counter, text_of(name))->name = name;
    }
}

// A header's name in the search path. One beside its includer is found through the same folder.
static const char *name_of(UsageCounter *counter, const Site *site)
{
    Request request = site->action->header;
    const char *includer = pointer_map_find(&counter->names, site->file)->pointer;
    if (request.next || (site->found->next_start == 0 && !includer) ||
        request.name->name[0] == '/') {
        return NULL;
    }
    if (site->found->next_start > 0) {
        return request_spell(counter->arena, request);
    }
    const char *slash = strrchr(includer, '/');
    return string_format(counter->arena, "%.*s%s%c", slash ? (int)(slash - includer) + 1 : 1,
                         includer, request.name->name, includer[0] == '<' ? '>' : '"');
}

// Names a file's library by the first folder below the nearest of C's, or else by its own folder.
static const char *library_of(const UsageCounter *counter, const File *file)
{
    const char *name = NULL;
    vec_each (folder, &counter->roles->c_folders) {
        name = path_within(*folder, file->path) ? path_within(*folder, file->path) : name;
    }
    if (path_within(counter->job->compilation.root, file->path) || (name && !strchr(name, '/'))) {
        return "";
    }
    return name ? string_copy(counter->arena, (Text){name, strcspn(name, "/")})
                : file->folder->path + 1;
}

static SampledInclusion count_user_header(UsageCounter *counter, const Site *site)
{
    const File *file = site->found->file;
    uint64_t variant = pointer_map_find(&counter->variants, file)->number;
    variant = hash_combine((variant << 32) + (file->in_tree ? counter->warnings : 0),
                           counter->configuration);
    const uint64_t key[] = {(uintptr_t)file, variant};
    HeaderUsage *header = add_reader(&counter->usage.headers, counter, KEY_OF(key));
    header->cost = USER_TEXT_FACTOR * size_class(file->bytes.length);
    uint32_t index = (uint32_t)(header - counter->usage.headers.items);
    SampledInclusion reading = {file, name_of(counter, site), index, site->step, site->end_step};
    bool is_plain = !site->scope && !(site->pragma && pragma_changes_meaning(site->pragma));
    const Passage *first = counter->read->steps.items[site->step];
    bool is_guarded = file->outline.guard || (first->file == file && first->has_pragma_once);
    reading.can_be_moved = is_plain && is_guarded;
    reading.configures = is_plain && pointer_map_has(&counter->configuring, file);
    header->configures |= reading.configures;
    header->library = header->library ? header->library : library_of(counter, file);
    pointer_map_add(&counter->names, counter->roles->arena, file)->pointer = (void *)reading.name;
    return reading;
}

// Outside the project, a pattern may also match the path.
static bool is_accepted(UsageCounter *counter, const Site *site)
{
    const PatternList *patterns = &job_patterns(counter->job)->precompile;
    const File *file = site->found->file;
    return patterns->count > 0 && (site_matches(counter->job->compilation.root, patterns, site) ||
                                   (!path_within(counter->job->compilation.root, file->path) &&
                                    patterns_match(patterns, file->path)));
}

static void assign_roles(UsageCounter *counter)
{
    vec_each (site, &counter->read->sites) {
        if (!site_header(site) || role_of(counter->roles, site->file) != ROLE_USER) {
            continue;
        }
        Role role = role_of(counter->roles, site->found->file);
        if (role == ROLE_STANDARD && library_is_cxx(symbol_text(site->action->header.name))) {
            roles_spread(counter->roles, counter->read, site, ROLE_STANDARD);
        }
        if (role != ROLE_USER || !is_accepted(counter, site)) {
            continue;
        }
        roles_spread(counter->roles, counter->read, site, ROLE_ACCEPTED);
        const char *name = site->found->next_start > 0
                               ? request_spell(counter->arena, site->action->header)
                               : string_format(counter->arena, "\"%s\"", site->found->file->path);
        if (map_add(&counter->indexes, counter->arena, text_of(name))) {
            vec_push(counter->arena, &counter->usage.accepted, name);
        }
    }
}

static void note_macros(UsageCounter *counter, Arena *scratch)
{
    vec_each (step, &counter->read->steps) {
        vec_each (read, &(*step)->reads) {
            if (read->value && read->value->origin == ORIGIN_COMMAND_LINE) {
                pointer_map_add(&counter->variants, scratch, (*step)->file)->number +=
                    (uint32_t)hash_combine(read->name->hash, read->answer);
            }
        }
    }
    vec_each_of (crossing, find_macro_crossings(scratch, counter->read, counter->roles)) {
        if (!crossing->is_redefinition) {
            pointer_map_add(&counter->configuring, scratch, crossing->macro->file);
            counter->configuration |= UINT64_C(1) << (crossing->name->hash % 64);
        }
    }
}

static void count_source(UsageCounter *counter, SampledSource source, Arena *scratch)
{
    counter->roles = roles_new(scratch, counter->read->setup);
    counter->variants = counter->configuring = counter->names = (PointerMap){0};
    counter->configuration = 0;
    assign_roles(counter);
    note_macros(counter, scratch);

    vec_each (site, &counter->read->sites) {
        const File *file = site_header(site);
        Role role = file ? role_of(counter->roles, file) : ROLE_ACCEPTED;
        if (role == ROLE_STANDARD) {
            count_standard(counter, site);
        } else if (role == ROLE_USER && site->end_step > site->step) {
            vec_push(counter->arena, &source.readings, count_user_header(counter, site));
        }
    }
    vec_push(counter->arena, &counter->usage.sources, source);
}

// Without a database, a source that lacks a header with the job's options is taken to have others.
Usage usage_read(Job *job, Worker *worker)
{
    Arena *arena = job->compilation.arena;
    UsageCounter counter = {job, arena};
    PeerSample sample = sample_take(job);
    size_t strangers = 0;
    vec_each (command, &sample.commands) {
        const Found *found =
            is_modest_source(command->file) ? search_source(worker, command->file) : NULL;
        CommandLine line = command_read(arena, command);
        Flags flags = flags_of_line(arena, command, &line);
        counter.read = found && found->file && flags.language == LANGUAGE_CXX
                           ? translate(worker, found, setup_for(worker, &flags), MODE_TEXTUAL)
                           : NULL;
        if (counter.read && job->session->peers.count == 0 && counter.read->faults.count > 0) {
            strangers++;
        } else if (counter.read) {
            const char *warnings = cache_digest_list(&worker->job, &flags.warning_flags);
            counter.warnings = (uint32_t)text_hash(text_of(warnings));
            count_source(&counter, (SampledSource){found->file->path, target_digest(arena, &line)},
                         &worker->job);
        }
        worker_end_job(worker);
    }
    counter.usage.total =
        sample.total - (strangers > 0 ? strangers * sample.total / sample.commands.count : 0);
    return counter.usage;
}
