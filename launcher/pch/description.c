// The text, the options and the key of a precompiled header.
#include "launcher/pch/pch.h"
#include "launcher/tally.h"

#include <string.h>

typedef struct {
    const char *name; // with <> or quotes
    Role role;
} Include;

typedef VEC(Include) IncludeList;

// So that the compiler finds it, and spells it, as it does for the source.
static const char *name_root(Job *job, const PlannedSet *set, size_t index)
{
    const Compilation *compilation = &job->compilation;
    if (set->names.items[index][0] != '\0') {
        return set->names.items[index];
    }
    const char *path = spelling_of(&compilation->source,
                                   file_find(compilation->reader.worker, set->paths.items[index]));
    if (path[0] == '/') {
        return string_format(compilation->arena, "\"%s\"", path);
    }
    return string_format(
        compilation->arena, "\"%s%s%s\"", relative_root_start(compilation),
        strchr(compilation->source.spelling, '/') ? "" : compilation->family->current_folder, path);
}

static IncludeList list_includes(Job *job, const PlannedSet *set, Acceptance acceptance)
{
    Arena *arena = job->compilation.arena;
    const PchPlan *plan = pch_plan_for(job);
    IncludeList includes = {0};
    size_t root = 0;
    for (; set && root < set->configuring; root++) {
        vec_push(arena, &includes, (Include){name_root(job, set, root), ROLE_USER});
    }
    vec_each (header, &plan->standard_headers) {
        vec_push(arena, &includes, (Include){string_format(arena, "<%s>", *header), ROLE_STANDARD});
    }
    for (size_t index = 0; acceptance == WITH_ACCEPTED && index < plan->accepted.count; index++) {
        vec_push(arena, &includes, (Include){plan->accepted.items[index], ROLE_ACCEPTED});
    }
    for (; set && root < set->paths.count; root++) {
        vec_push(arena, &includes, (Include){name_root(job, set, root), ROLE_USER});
    }
    return includes;
}

static Text write_text(Arena *arena, const IncludeList *includes, const PchPlan *plan)
{
    Buffer text = {.arena = arena};
    vec_each (include, includes) {
        buffer_format(&text, "#if __has_include(%s)\n#include %s\n#endif\n", include->name,
                      include->name);
        if (plan->instantiates_strings && string_equal(include->name, "<string>")) {
            buffer_add_string(&text, STRING_EXERCISE);
        }
    }
    return buffer_text(&text);
}

static bool undefines_initial_macro(const Passage *passage, const Setup *setup)
{
    return vec_any(write, &passage->writes,
                   (*write)->kind == MACRO_UNDEFINED &&
                       passage_find_write(passage, (*write)->name) == *write &&
                       (vec_any(macro, &setup->command_line, (*macro)->name == (*write)->name) ||
                        vec_any(macro, setup->predefined, (*macro)->name == (*write)->name)));
}

static bool poisons_names(const File *file)
{
    return text_contains(file->text, "GCC poison") || text_contains(file->text, "clang poison") ||
           vec_any(each, &file->outline.directives,
                   each->kind == DIRECTIVE_PRAGMA && each->token_count > 1 &&
                       token_spells(&each->tokens[1], "poison"));
}

// What a compiler would do otherwise, although the tokens are the same.
static bool is_unfit(const Passage *passage, const Setup *setup, Roles *roles)
{
    return passage_twin_specialization(passage) ||
           passage_expands(passage,
                           "__DATE__ __TIME__ __TIMESTAMP__ __BASE_FILE__ __INCLUDE_LEVEL__") ||
           (role_of(roles, passage->file) != ROLE_STANDARD &&
            ((setup->toolchain->family->restores_initial_macros &&
              undefines_initial_macro(passage, setup)) ||
             (!passage->next && poisons_names(passage->file))));
}

// The files that the key `textual` names.
static PointerMap find_textual(Job *job, const Translation *read)
{
    Arena *arena = &job->compilation.reader.worker->job;
    const PatternList *patterns = &job->session->patterns.textual;
    PointerMap files = pointer_map_new(arena, 0);
    const Translation *both[] = {read, job->compilation.source.textual};
    for (size_t index = 0; patterns->count > 0 && index < COUNT_OF(both); index++) {
        vec_each (site, &both[index]->sites) {
            if (site_header(site) && site_matches(job->compilation.root, patterns, site)) {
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
    if (!site) {
        return false;
    }
    PassageList steps = {read->steps.items + site->step, site->end_step - site->step};
    return site->fault == site->end_fault &&
           !vec_any(step, &steps,
                    is_unfit(*step, read->setup, roles) ||
                        pointer_map_has(textual, (*step)->file) ||
                        (read->open_pragma && read->open_pragma->file == (*step)->file) ||
                        vec_any(pragma, &read->symbol_pragmas, (*pragma)->file == (*step)->file));
}

// NULL for a header that these options do not find.
static const Site *site_of(const Translation *read, const Include *include, Arena *arena)
{
    return vec_find(site, &read->sites,
                    site->file == read->main_file &&
                        string_equal(request_spell(arena, site->action->header), include->name));
}

// A header that is dropped may have hidden the fault of a later one.
static const Translation *read_what_fits(Pch *pch, IncludeList *includes, Job *job)
{
    Arena *arena = job->compilation.arena;
    Worker *worker = job->compilation.reader.worker;
    const Setup *setup = setup_without_prelude(worker, job->compilation.reader.setup);
    for (;;) {
        Text text = write_text(arena, includes, pch_plan_for(job));
        Found found = {file_from_text(worker, "/" PCH_HEADER_NAME, text),
                       folder_find(worker, "/" PCH_HEADER_NAME)};
        const Translation *read = translate(worker, &found, setup, MODE_TEXTUAL);
        PointerMap textual = find_textual(job, read);
        size_t count = includes->count;
        vec_keep(include, includes,
                 is_fit(read, site_of(read, include, &worker->job), pch->roles, &textual));
        if (includes->count == count) {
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
    bool keeps_bytes = remapping_keeps_sizes(remapping) &&
                       !vec_any(site, &read->sites,
                                !site_is_include(site) && site->file->encoding != ENCODING_BYTES);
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
                       const IncludeList *includes)
{
    Arena *arena = compilation->arena;
    vec_each (include, includes) {
        const Site *site = site_of(read, include, &compilation->reader.worker->job);
        if (include->role != ROLE_USER) {
            roles_spread(pch->roles, read, site, include->role);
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
        map_add(&pch->files, arena, text_of((*step)->file->path));
        pch->token_count += (*step)->token_count;
    }
    pch->step_count = read->steps.count;
}

// It names the files of its folder, so it cannot move with the cache.
static Pch describe(Job *job, IncludeList includes)
{
    Compilation *compilation = &job->compilation;
    Arena *arena = compilation->arena;
    Roles roles = roles_new(arena, compilation->reader.setup);
    Pch pch = {.roles = arena_copy(arena, &roles, sizeof(roles))};
    const Translation *read = read_what_fits(&pch, &includes, job);
    roles_set(pch.roles, read->main_file, ROLE_ACCEPTED);
    list_files(&pch, compilation, read, &includes);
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
    IncludeList includes = list_includes(job, set, acceptance);
    Buffer key = {.arena = &compilation->reader.worker->job};
    buffer_format(&key, "%s %s\n", compilation->command->directory,
                  target_digest(arena, &compilation->line));
    buffer_add(&key, POINTER_KEY(compilation->reader.setup));
    buffer_add(&key, write_text(key.arena, &includes, pch_plan_for(job)));
    Pch *pch = map_value(&job->session->precompiled_headers, arena, buffer_text(&key), sizeof(Pch));
    if (!pch->header) {
        *pch = describe(job, includes);
    }
    return pch;
}
