#include "launcher/pch/pch.h"

#include "launcher/messages.h"
#include "launcher/tally.h"
#include "rewrite/base/path.h"
#include "rewrite/program_diff/diagnostics.h"

typedef struct {
    const char *name; // with <> or quotes
    Role role;
} PchInclude;

typedef VEC(PchInclude) PchIncludeList;

// The name by which the compiler finds a root, and spells it, as it does for the source.
static const char *name_root(Job *job, const PlannedSet *set, size_t index)
{
    const Compilation *compilation = &job->compilation;
    if (set->names.items[index][0] != '\0') {
        return set->names.items[index];
    }
    const char *path = spelling_of(&compilation->source.spellings,
                                   file_find(compilation->worker, set->paths.items[index]));
    if (path[0] == '/') {
        return string_format(compilation->arena, "\"%s\"", path);
    }
    return string_format(
        compilation->arena, "\"%s%s%s\"", relative_root_start(compilation),
        strchr(compilation->command->file, '/') ? "" : compilation->family->current_folder, path);
}

static PchIncludeList list_includes(Job *job, PchContents contents)
{
    const PlannedSet *set = contents.set;
    Arena *arena = job->compilation.arena;
    const PchPlan *plan = pch_plan_for(job);
    PchIncludeList includes = {0};
    size_t root = 0;
    for (; set && root < set->configuring; root++) {
        vec_push(arena, &includes, (PchInclude){name_root(job, set, root), ROLE_USER});
    }
    vec_append_each(arena, &includes, header, &plan->standard_headers,
                    (PchInclude){string_format(arena, "<%s>", *header), ROLE_STANDARD});
    for (size_t index = 0; contents.has_accepted && index < plan->accepted.count; index++) {
        vec_push(arena, &includes, (PchInclude){plan->accepted.items[index], ROLE_ACCEPTED});
    }
    for (; set && root < set->paths.count; root++) {
        vec_push(arena, &includes, (PchInclude){name_root(job, set, root), ROLE_USER});
    }
    return includes;
}

static Text write_text(Arena *arena, const PchIncludeList *includes, const PchPlan *plan)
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

// Whether a compiler would treat the passage otherwise when precompiled, despite the same tokens.
static bool is_unfit(const Passage *passage, const Setup *setup, Roles *roles)
{
    return passage_twin_specialization(passage) ||
           passage_expands(passage,
                           "__DATE__ __TIME__ __TIMESTAMP__ __BASE_FILE__ __INCLUDE_LEVEL__") ||
           (role_of(roles, passage->file) != ROLE_STANDARD &&
            ((setup->toolchain->family->restores_initial_macros &&
              undefines_initial_macro(passage, setup)) ||
             passage->poisons_names));
}

// The files that the key `textual` names.
static PointerMap find_textual(Job *job, const Translation *read)
{
    Arena *arena = &job->compilation.worker->job;
    const PatternList *patterns = &job_patterns(job)->textual;
    PointerMap files = {0};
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

// A header must leave no pragma in force, because no source has that pragma at its very start.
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

// Where the precompiled header's source includes a header; NULL if these options do not find it.
static const Site *site_of(const Translation *read, const PchInclude *include, Arena *arena)
{
    return vec_find(site, &read->sites,
                    site->file == read->main_file &&
                        string_equal(request_spell(arena, site->action->header), include->name));
}

// Drops unfit headers until none is left, since one may have hidden the fault of a later one.
static const Translation *read_what_fits(Pch *pch, PchIncludeList *includes, Job *job)
{
    Arena *arena = job->compilation.arena;
    Worker *worker = job->compilation.worker;
    const Setup *setup = setup_without_prelude(worker, job->compilation.setup);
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
    if (vec_any(site, &read->sites,
                !site_is_include(site) && site->action->kind != ACTION_IMPORT_HEADER)) {
        return USES_MODULES;
    }
    bool keeps_bytes =
        !vec_any(copy, remapping,
                 vec_any(edit, &copy->edits, strlen(edit->text) != edit->end - edit->start)) &&
        !vec_any(site, &read->sites,
                 !site_is_include(site) && site->file->encoding != ENCODING_BYTES);
    return compilation->family->has_overlay && !keeps_bytes
               ? "an import cannot be replaced in place"
               : NULL;
}

// GCC's -fmodules is dropped for a precompiled header, but the macro that it defines must stay.
static void add_modules_macro(StringList *words, const Compilation *compilation)
{
    const char *value =
        toolchain_macro(compilation->arena, compilation->toolchain, "__cpp_modules");
    if (value && compilation->family->has_mapper) {
        strings_format(words, compilation->arena, "-D__cpp_modules=%s", value);
    }
}

static StringList options_for(const Compilation *compilation, const Pch *pch,
                              const Translation *read)
{
    Arena *arena = compilation->arena;
    StringList words =
        unit_command(compilation, pch->has_warnings_on ? WITH_WARNINGS : WITHOUT_WARNINGS);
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
                       const PchIncludeList *includes)
{
    vec_each (include, includes) {
        const Site *site = site_of(read, include, &compilation->worker->job);
        if (include->role != ROLE_USER) {
            roles_spread(pch->roles, read, site, include->role);
        }

        // The compiler is silent only about what it finds through a system folder.
        pch->has_warnings_on |= site->found->next_start <= read->setup->search->first_system;
    }
    vec_each (file, &read->files) {
        if (*file != read->main_file) {
            vec_push(compilation->arena, &pch->recipe.files, *file);
            pch->has_warnings_on |= !compilation_is_system(compilation, *file);
        }
    }
    vec_each (step, &read->steps) {
        map_add(&pch->files, compilation->arena, text_of((*step)->file->path));
        pch->token_count += (*step)->token_count;
    }
    pch->step_count = read->steps.count;
}

// A precompiled header names the files of its own folder, so its key has the cache's path.
static Pch describe(Job *job, PchIncludeList includes)
{
    Compilation *compilation = &job->compilation;
    Arena *arena = compilation->arena;
    Pch pch = {.roles = roles_new(arena, compilation->setup)};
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

const Pch *pch_describe(Job *job, PchContents contents)
{
    Compilation *compilation = &job->compilation;
    Arena *arena = compilation->arena;
    PchIncludeList includes = list_includes(job, contents);
    Buffer key = {.arena = &compilation->worker->job};
    buffer_format(&key, "%s %s\n", compilation->command->directory,
                  target_digest(arena, &compilation->line));
    buffer_add(&key, POINTER_KEY(compilation->setup));
    buffer_add(&key, write_text(key.arena, &includes, pch_plan_for(job)));
    Pch *pch = map_value(&job->session->precompiled_headers, arena, buffer_text(&key), sizeof(Pch));
    if (!pch->header) {
        *pch = describe(job, includes);
    }
    return pch;
}

bool is_precompiling(const Compilation *compilation)
{
    return vec_any(option, &compilation->line.options,
                   string_equal(option->value, "c++-header") ||
                       string_is_one_of(option->name, "-emit-pch -emit-ast"));
}

bool is_in_way_of_pch(const Compilation *compilation, const Option *option)
{
    return compilation->family->has_mapper && option_enables_modules(option);
}

void add_pch_arguments(StringList *arguments, const Compilation *compilation,
                       const StoredUnit *unit)
{
    Arena *arena = compilation->arena;
    if (!compilation->family->searches_for_precompiled) {
        add_option(arguments, arena, "-include-pch", unit->path);
        return;
    }
    const char *folder = path_folder(arena, unit->path);
    strings_format(arguments, arena, "-fdebug-prefix-map=%s=.", folder);
    add_modules_macro(arguments, compilation);
    add_option(arguments, arena, "-include", path_join(arena, folder, PCH_HEADER_NAME));
}

CompileStatus pch_provide(const StoredUnit **unit, const char **complaint, Job *job, const Pch *pch)
{
    Compilation *compilation = &job->compilation;
    Arena *arena = compilation->arena;
    const char *refusal =
        compilation_cache_path(compilation, CACHE_REFUSALS, text_of(pch->recipe.key));
    Text said;
    if (cache_load(&said, arena, refusal)) {
        *complaint = said.data;
        return COMPILE_OK;
    }

    if (job->is_forecast) {
        *unit = arena_copy(arena, &(StoredUnit){pch->recipe.key}, sizeof(StoredUnit));
        return COMPILE_OK;
    }

    Recipe recipe = pch->recipe;
    recipe.text = string_format(arena, "%s%s", recipe.text, FORMAT_EXERCISE);
    vec_copy(arena, &recipe.arguments, &pch->recipe.arguments);
    strings_add_words(&recipe.arguments, arena, compilation->family->pch_options);
    CompileStatus status = recipe_find_or_build(unit, compilation, &recipe);
    if (status == COMPILE_REFUSED && compiler_was_killed(compilation)) {
        return COMPILE_KILLED;
    }
    said =
        status == COMPILE_OK ? recipe_messages(arena, *unit) : compilation->result->process.errors;
    if (status == COMPILE_FAILED || (status == COMPILE_OK && said.length == 0)) {
        return status;
    }

    // Only a fault in the text will be there the next time, and not a full disk.
    *unit = NULL;
    *complaint = string_copy(arena, diagnostics_first_complaint(said));
    if (status == COMPILE_REFUSED && is_inside_pch(said)) {
        cache_store(arena, refusal, text_of(*complaint));
    }
    return COMPILE_OK;
}

static Text without(Arena *arena, Text text, const char *part)
{
    Buffer rest = {.arena = arena};
    for (const char *at = NULL;
         text.length > 0 && (at = memmem(text.data, text.length, part, strlen(part)));) {
        size_t before = (size_t)(at - text.data);
        buffer_add(&rest, text_slice(text, 0, before));
        text = text_slice(text, before + strlen(part), text.length);
    }
    buffer_add(&rest, text);
    return buffer_text(&rest);
}

const char *relative_root_start(const Compilation *compilation)
{
    return string_format(compilation->arena, "%s/./", compilation->command->directory);
}

void pch_tidy_messages(Compilation *compilation, const StoredUnit *unit)
{
    Arena *arena = compilation->arena;
    Text *errors = &compilation->result->process.errors;
    *errors = without(arena, *errors, string_format(arena, "%s/", path_folder(arena, unit->path)));
    *errors = without(arena, *errors, relative_root_start(compilation));
}
