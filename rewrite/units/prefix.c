#include "rewrite/units/prefix.h"

#include "rewrite/base/cache.h"
#include "rewrite/base/fields.h"
#include "rewrite/base/path.h"
#include "rewrite/compare/diagnostics.h"
#include "rewrite/units/exercises.h"

#include <string.h>

bool is_in_way_of_prefix(const Compilation *compilation, const Option *option)
{
    return compilation->family->has_mapper && option_enables_modules(option);
}

// The macro that such an option defines stays.
static void add_modules_macro(StringList *words, const Compilation *compilation)
{
    const char *value =
        toolchain_macro(compilation->arena, compilation->toolchain, "__cpp_modules");
    if (value && compilation->family->has_mapper) {
        strings_format(words, compilation->arena, "-D__cpp_modules=%s", value);
    }
}

StringList prefix_options(const Compilation *compilation, Loudness loudness)
{
    StringList words = unit_options(compilation, loudness);
    vec_keep(word, &words, !is_in_way_of_prefix(compilation, &(Option){.name = *word}));
    add_modules_macro(&words, compilation);
    return words;
}

static const char *whole_text(Arena *arena, const Recipe *recipe)
{
    return string_format(arena, "%s%s", recipe->text, FORMAT_EXERCISE);
}

// A precompiled header names the files of its folder, so it cannot move with the cache.
const char *prefix_key(Compilation *compilation, const Recipe *recipe, const Translation *read,
                       const char *origin)
{
    const char *more = string_format(compilation->arena, "%s\n%s\n%s", compilation->store.folder,
                                     origin, whole_text(compilation->arena, recipe));
    return key_of_build(compilation, read, &recipe->arguments, more);
}

const char *reading_path(Compilation *compilation, Loudness loudness, Text subject)
{
    Arena *arena = compilation->arena;
    StringList words = unit_options(compilation, loudness);
    vec_each (folder, &compilation->search_order.folders) {
        strings_format(&words, arena, "%d %s %s", folder->chain, folder->path, folder->spelling);
    }
    add_macro_options(&words, compilation, NULL);
    Buffer key = {.arena = arena};
    field_add(&key, compilation->store.folder);
    field_add(&key, compilation->root);
    key_add_command(&key, compilation, &words);
    buffer_add(&key, subject);
    return cache_path(arena, compilation->store.folder, CACHE_PLANS, buffer_text(&key));
}

static bool is_fit(const Compilation *compilation, const Translation *read)
{
    return read->faults.count == 0 && !date_of(compilation, read) &&
           !vec_any(step, &read->steps, passage_twin_specialization(*step));
}

// Clang compares a remapped file with its original when it loads the prefix.
static bool can_be_precompiled(const Compilation *compilation, const Translation *read,
                               const View *view)
{
    return !compilation->family->has_overlay ||
           (view_keeps_sizes(view) && !vec_any(site, &read->sites,
                                               site->action->kind != ACTION_INCLUDE &&
                                                   site->file->encoding != ENCODING_BYTES));
}

// The header, named so that the compiler finds it as the source does. NULL if that cannot be
// written.
static const char *name_header(const Compilation *compilation, const Site *import)
{
    Arena *arena = compilation->arena;
    const char *path = spelling_of(&compilation->source, import->found->file);
    path = path[0] == '/' ? path : import->found->file->path;
    if (import->found->next_start > 0) {
        return request_spell(arena, import->action->header);
    }
    return strpbrk(path, "\"\n") ? NULL : string_format(arena, "\"%s\"", path);
}

static void add_header_arguments(Recipe *recipe, Compilation *compilation, const Site *import,
                                 const Translation *read, const Prefix *base)
{
    // The base may have its files from a folder that the header needs none from.
    const StringList *below = base ? &base->recipe.arguments : &(StringList){0};
    bool needs_every_folder =
        vec_any(word, below, words_contain("-I -iquote -isystem -idirafter", text_of(*word)));
    StringList *words = &recipe->arguments;
    bool is_quiet =
        compilation_is_system(compilation, import->found->file) && !(base && base->has_warnings_on);
    *words = prefix_options(compilation, is_quiet ? QUIET : WITH_WARNINGS);
    add_search_options(words, compilation, needs_every_folder ? NULL : read);
    add_macro_options(words, compilation, read);
    vec_each (word, below) {
        if (string_starts_with(*word, "-D") && !vec_any(own, words, string_equal(*own, *word))) {
            vec_push(compilation->arena, words, *word);
        }
    }
    if (import->found->next_start == 0 &&
        spelling_of(&compilation->source, import->found->file)[0] != '/') {
        add_file_name_options(words, compilation, read);
    }
}

bool prefix_of_header(Prefix *prefix, Compilation *compilation, const Site *import,
                      const Prefix *base)
{
    Arena *arena = compilation->arena;
    const Reader *reader = &compilation->reader;
    const Translation *read = translate(reader->worker, import->found, reader->setup,
                                        (World){.is_textual = true, .keeps_every_use = true});
    Recipe recipe = {.files = read->files, .view = view_of(compilation, read, NULL)};
    const char *header = name_header(compilation, import);
    if (!header || !is_fit(compilation, read) ||
        !can_be_precompiled(compilation, read, &recipe.view)) {
        return false;
    }

    // Clang could chain the two, but then destroys the temporaries of some default arguments late.
    recipe.text = string_format(arena, "%s#include %s\n", base ? base->recipe.text : "", header);
    add_header_arguments(&recipe, compilation, import, read, base);
    recipe.key = prefix_key(compilation, &recipe, read, base ? base->recipe.key : "");

    Buffer fields = {.arena = arena};
    contents_add_fields(&fields, read, base ? &base->contents : NULL);
    Text record = buffer_text(&fields);
    *prefix = (Prefix){recipe, contents_take_fields(&record, arena), read,
                       base ? base->macros : (MacroList){0},
                       !compilation_is_system(compilation, import->found->file)};
    return true;
}

void add_prefix_arguments(StringList *arguments, const Compilation *compilation,
                          const StoredUnit *unit)
{
    Arena *arena = compilation->arena;
    if (!compilation->family->searches_for_precompiled) {
        vec_push(arena, arguments, "-include-pch");
        vec_push(arena, arguments, unit->path);
        return;
    }
    const char *folder = path_folder(arena, unit->path);
    strings_format(arguments, arena, "-fdebug-prefix-map=%s=.", folder);
    add_modules_macro(arguments, compilation);
    vec_push(arena, arguments, "-include");
    vec_push(arena, arguments, path_join(arena, folder, PREFIX_NAME));
}

int prefix_provide(const StoredUnit **unit, const char **complaint, Compilation *compilation,
                   const Prefix *prefix)
{
    Arena *arena = compilation->arena;
    const char *refusal =
        cache_path(arena, compilation->store.folder, CACHE_REFUSALS, text_of(prefix->recipe.key));
    Text said;
    if (cache_load(&said, arena, refusal)) {
        *complaint = said.data;
        return 1;
    }

    if (compilation->lead) {
        *unit = arena_copy(arena, &(StoredUnit){prefix->recipe.key}, sizeof(StoredUnit));
        return 0;
    }

    Recipe recipe = prefix->recipe;
    recipe.text = whole_text(arena, &prefix->recipe);
    vec_copy(arena, &recipe.arguments, &prefix->recipe.arguments);
    strings_add_words(&recipe.arguments, arena, compilation->family->prefix_options);
    int status = recipe_find_or_build(unit, compilation, &recipe);
    const ProcessResult *run = &compilation->result->process;
    said = status == 0 ? recipe_messages(arena, *unit) : run->errors;
    if (status < 0 || (status == 0 && said.length == 0)) {
        return status;
    }

    // Only a fault in the text will be there the next time, and not a full disk.
    *complaint = string_copy(arena, diagnostics_first_complaint(said));
    if (status > 0 && run->status < SIGNAL_STATUS && text_contains(said, PREFIX_NAME ":")) {
        cache_store(arena, refusal, text_of(*complaint));
    }
    return 1;
}

Text prefix_hide_folder(Arena *arena, const StoredUnit *unit, Text messages)
{
    const char *folder = string_format(arena, "%s/", path_folder(arena, unit->path));
    Buffer shown = {.arena = arena};
    for (const char *at = NULL; messages.length > 0 && (at = memmem(messages.data, messages.length,
                                                                    folder, strlen(folder)));) {
        size_t before = (size_t)(at - messages.data);
        buffer_add(&shown, text_slice(messages, 0, before));
        messages = text_slice(messages, before + strlen(folder), messages.length);
    }
    buffer_add(&shown, messages);
    return buffer_text(&shown);
}

// GCC says how a file was included before the first message about it.
bool prefix_may_have_warned(const Compilation *compilation, Text messages)
{
    if (compilation->toolchain->major_version >= compilation->family->precompiles_pragmas_since) {
        return false;
    }
    bool is_inside = false;
    for (Text line; text_split(&line, &messages, '\n');) {
        if (is_inside && text_contains(line, "warning: ")) {
            return true;
        }
        is_inside =
            text_contains(line, PREFIX_NAME ":") || (is_inside && !text_contains(line, "note: "));
    }
    return false;
}
