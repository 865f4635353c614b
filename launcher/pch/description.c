// The text, the options and the key of a precompiled header.
#include "launcher/pch/exercises.h"
#include "launcher/pch/pch.h"
#include "launcher/tally.h"

#include <string.h>

// What it includes, each name with <> or quotes.
typedef struct {
    StringList first; // that configure the standard library
    StringList standard;
    StringList accepted;
    StringList last;
    bool instantiates_strings;
} Contents;

// So that the compiler finds it, and spells it, as it does for the source.
static const char *name_root(Job *job, const Root *root)
{
    const Compilation *compilation = &job->compilation;
    if (root->name) {
        return root->name;
    }
    const char *path =
        spelling_of(&compilation->source, file_find(compilation->reader.worker, root->path));
    if (path[0] == '/') {
        return string_format(compilation->arena, "\"%s\"", path);
    }
    return string_format(
        compilation->arena, "\"%s%s%s\"", relative_root_start(compilation),
        strchr(compilation->source.spelling, '/') ? "" : compilation->family->current_folder, path);
}

static Contents contents_of(Job *job, const PlannedSet *set, Acceptance acceptance)
{
    Arena *arena = job->compilation.arena;
    const PchPlan *plan = pch_plan_for(job);
    Contents contents = {.instantiates_strings = plan->instantiates_strings};
    vec_each (header, &plan->standard_headers) {
        strings_format(&contents.standard, arena, "<%s>", *header);
    }
    if (acceptance == WITH_ACCEPTED) {
        vec_append(arena, &contents.accepted, &plan->accepted);
    }
    for (size_t index = 0; set && index < set->roots.count; index++) {
        const Root *root = &set->roots.items[index];
        vec_push(arena, root->configures ? &contents.first : &contents.last, name_root(job, root));
    }
    return contents;
}

static void add_includes(Buffer *text, const StringList *names)
{
    vec_each (name, names) {
        buffer_format(text, "#if __has_include(%s)\n#include %s\n#endif\n", *name, *name);
    }
}

static Text write_text(Arena *arena, const Contents *contents)
{
    Buffer text = {.arena = arena};
    add_includes(&text, &contents->first);
    add_includes(&text, &contents->standard);
    buffer_add_string(&text, contents->instantiates_strings ? STRING_EXERCISE : "");
    add_includes(&text, &contents->accepted);
    add_includes(&text, &contents->last);
    return buffer_text(&text);
}

static bool has_own_place(const Passage *passage)
{
    return passage->extras &&
           vec_any(use, &passage->extras->stateful, !string_equal(use->name->name, "__COUNTER__"));
}

// What a compiler would do otherwise, although the tokens are the same.
static bool is_unfit(const Passage *passage, Roles *roles)
{
    return has_own_place(passage) || passage_twin_specialization(passage) ||
           passage_expands(passage, "__DATE__ __TIME__ __TIMESTAMP__") ||
           (role_of(roles, passage->file) != ROLE_STANDARD && !passage->next &&
            text_contains(passage->file->text, " poison "));
}

// The files that the key `textual` names.
static PointerMap find_textual(Job *job, const Translation *read)
{
    Arena *arena = &job->compilation.reader.worker->job;
    const PatternList *patterns = &job_patterns(job)->textual;
    PointerMap files = pointer_map_new(arena, 0);
    const Translation *both[] = {read, job->compilation.source.textual};
    for (size_t index = 0; patterns->count > 0 && index < COUNT_OF(both); index++) {
        vec_each (site, &both[index]->sites) {
            if (site->found && site->found->file && job_matches(job, patterns, site)) {
                pointer_map_add(&files, arena, site->found->file);
            }
        }
    }
    return files;
}

// It must leave no pragma in force, because no source has it at the very start.
static bool is_fit(const Translation *read, const Site *site, Roles *roles,
                   const PointerMap *textual)
{
    PassageList steps = {read->steps.items + site->step, site->end_step - site->step};
    return site->fault == site->end_fault &&
           !vec_any(step, &steps,
                    is_unfit(*step, roles) || pointer_map_find(textual, (*step)->file)->key ||
                        (read->open_pragma && read->open_pragma->file == (*step)->file) ||
                        vec_any(pragma, &read->symbol_pragmas, (*pragma)->file == (*step)->file));
}

// Returns whether there was any to drop.
static bool drop_unfit(Contents *contents, Job *job, const Translation *read, Roles *roles)
{
    Arena *arena = job->compilation.arena;
    PointerMap textual = find_textual(job, read);
    StringList unfit = {0};
    vec_each (site, &read->sites) {
        if (site->file == read->main_file && !is_fit(read, site, roles, &textual)) {
            vec_push(arena, &unfit, request_spell(arena, site->action->header));
        }
    }
    strings_sort_unique(&unfit);

    bool has_dropped = contents->instantiates_strings && strings_contain(&unfit, "<string>");
    contents->instantiates_strings &= !has_dropped;
    StringList *lists[] = {&contents->first, &contents->standard, &contents->accepted,
                           &contents->last};
    for (size_t index = 0; index < COUNT_OF(lists); index++) {
        size_t count = lists[index]->count;
        vec_keep(name, lists[index], !strings_contain(&unfit, *name));
        has_dropped |= lists[index]->count < count;
    }
    return has_dropped;
}

// A header that is dropped may have hidden the fault of a later one.
static const Translation *read_what_fits(Pch *pch, Contents *contents, Job *job)
{
    Arena *arena = job->compilation.arena;
    Worker *worker = job->compilation.reader.worker;
    const Setup *setup = setup_without_prelude(worker, job->compilation.reader.setup);
    for (;;) {
        Text text = write_text(arena, contents);
        Found found = {file_from_text(worker, "/" PCH_HEADER_NAME, text),
                       folder_find(worker, "/" PCH_HEADER_NAME)};
        const Translation *read = translate(worker, &found, setup, WORLD_TEXTUAL);
        if (!drop_unfit(contents, job, read, pch->roles)) {
            pch->header = arena_copy(arena, &found, sizeof(found));
            pch->recipe.text = string_copy(arena, text);
            return read;
        }
    }
}

// Clang compares a remapped file with its original when it loads the precompiled header.
static const char *find_fault(const Compilation *compilation, const Translation *read,
                              const Remapping *remapping)
{
    if (read->faults.count > 0) {
        return string_format(compilation->arena, "%s: %s", read->faults.items->file->name,
                             read->faults.items->message);
    }
    if (vec_any(site, &read->sites, site->action->kind > ACTION_IMPORT_HEADER)) {
        return USES_MODULES;
    }
    bool keeps_bytes =
        remapping_keeps_sizes(remapping) &&
        !vec_any(site, &read->sites,
                 site->action->kind != ACTION_INCLUDE && site->file->encoding != ENCODING_BYTES);
    return compilation->family->has_overlay && !keeps_bytes
               ? "an import cannot be replaced in place"
               : NULL;
}

static StringList options_for(const Compilation *compilation, const Pch *pch,
                              const Translation *read)
{
    Arena *arena = compilation->arena;
    StringList words = unit_options(compilation, pch->has_warnings_on ? WITH_WARNINGS : QUIET);
    vec_keep(word, &words, !is_in_way_of_pch(compilation, &(Option){.name = *word}));
    add_modules_macro(&words, compilation);
    add_search_options(&words, compilation, read);
    add_macro_options(&words, compilation, read);
    if (strstr(pch->recipe.text, relative_root_start(compilation))) {
        strings_format(&words, arena, "-fmacro-prefix-map=%s=", relative_root_start(compilation));
        strings_add_words(&words, arena, compilation->family->name_map_options);
    }
    return words;
}

static void list_files(Pch *pch, const Compilation *compilation, const Translation *read,
                       const Contents *contents)
{
    Arena *arena = compilation->arena;
    vec_each (site, &read->sites) {
        if (site->file != read->main_file || !site->found->file) {
            continue;
        }
        const char *name = request_spell(arena, site->action->header);
        if (vec_any(accepted, &contents->accepted, string_equal(*accepted, name))) {
            roles_spread(pch->roles, read, site, ROLE_ACCEPTED);
        } else if (role_of(pch->roles, site->found->file) == ROLE_STANDARD) {
            roles_spread(pch->roles, read, site, ROLE_STANDARD);
        }

        // The compiler is silent only about what it finds through a system folder.
        pch->has_warnings_on |= site->found->next_start <= read->setup->search->first_system;
    }
    vec_each (file, &read->files) {
        if (*file != read->main_file) {
            vec_push(arena, &pch->recipe.files, *file);
            pch->has_warnings_on |= !compilation_is_system(compilation, *file);
        }
    }
    vec_each (step, &read->steps) {
        const File *file = (*step)->file;
        PchFile *entry = map_value(&pch->files, arena, text_of(file->path), sizeof(PchFile));
        entry->is_guarded |= file->outline.guard || (*step)->has_pragma_once;
        pch->token_count += (*step)->token_count;
    }
    pch->step_count = read->steps.count;
}

// It names the files of its folder, so it cannot move with the cache.
static Pch describe(Job *job, Contents contents)
{
    Compilation *compilation = &job->compilation;
    Arena *arena = compilation->arena;
    Roles roles = roles_new(arena, compilation->reader.setup);
    Pch pch = {.roles = arena_copy(arena, &roles, sizeof(roles))};
    const Translation *read = read_what_fits(&pch, &contents, job);
    roles_set(pch.roles, read->main_file, ROLE_ACCEPTED);
    list_files(&pch, compilation, read, &contents);
    Recipe *recipe = &pch.recipe;
    recipe->remapping = remap_imports(compilation, read, NULL);
    recipe->arguments = options_for(compilation, &pch, read);
    recipe->key =
        key_of_build(compilation, read, &recipe->arguments,
                     string_format(arena, "%s\n%s", compilation->store.folder, FORMAT_EXERCISE));
    pch.fault = find_fault(compilation, read, &recipe->remapping);
    return pch;
}

const Pch *pch_describe(Job *job, const PlannedSet *set, Acceptance acceptance)
{
    Compilation *compilation = &job->compilation;
    Arena *arena = compilation->arena;
    Contents contents = contents_of(job, set, acceptance);
    Buffer key = {.arena = &compilation->reader.worker->job};
    buffer_format(&key, "%s %s\n", compilation->command->directory,
                  target_digest(arena, &compilation->line));
    buffer_add(&key, POINTER_KEY(compilation->reader.setup));
    buffer_add(&key, write_text(key.arena, &contents));
    Pch *pch = map_value(&job->session->precompiled_headers, arena, buffer_text(&key), sizeof(Pch));
    if (!pch->header) {
        *pch = describe(job, contents);
    }
    return pch;
}
