// Describes a prefix of the library's headers, and perhaps of third parties' after them.
#include "rewrite/base/cache.h"
#include "rewrite/base/fields.h"
#include "rewrite/base/path.h"
#include "rewrite/units/exercises.h"
#include "rewrite/units/prefix.h"

static bool is_projects(const Compilation *compilation, const File *file)
{
    return !compilation_is_system(compilation, file) && path_within(compilation->root, file->path);
}

static const char *why_library_is_unfit(const Compilation *compilation, const Translation *read,
                                        const LibraryChoice *choice)
{
    Arena *arena = compilation->arena;
    File **own = vec_find(each, &read->files,
                          *each != read->main_file && !compilation_is_system(compilation, *each) &&
                              (choice->third_party.count == 0 || is_projects(compilation, *each)));
    if (own) {
        return string_format(arena, "the library reads %s, which is no system header",
                             (*own)->name);
    }
    if (read->faults.count > 0) {
        return string_format(arena, "the library cannot be read with these flags: %s: %s",
                             read->faults.items->file->name, read->faults.items->message);
    }
    if (read->has_module_lines) {
        return "the library has imports of its own";
    }
    return date_of(compilation, read) || read->unusual.count > 0
               ? "the library reads the date, __COUNTER__ or the like"
               : NULL;
}

static void add_includes(Buffer *text, const StringList *headers)
{
    vec_each (header, headers) {
        buffer_format(text, "#if __has_include(<%s>)\n#include <%s>\n#endif\n", *header, *header);
    }
}

static const char *library_text(Arena *arena, const LibraryChoice *choice)
{
    Buffer text = {.arena = arena};
    vec_each (macro, &choice->macros) {
        const File *file = (*macro)->file;
        const Directive *definition =
            &file->outline.directives
                 .items[outline_directive_after(&file->outline, (*macro)->offset)];
        buffer_format(&text, "%.*s\n",
                      TEXT_ARGS(text_slice(file->decoded, definition->start, definition->end)));
    }
    add_includes(&text, &choice->headers);
    buffer_add_string(&text, choice->instantiates_strings ? STRING_EXERCISE : "");
    add_includes(&text, &choice->third_party);
    vec_each (macro, &choice->macros) {
        buffer_format(&text, "#undef %s\n", (*macro)->name->name);
    }
    return buffer_string(&text);
}

static const Translation *read_library(const Reader *reader, const char *text)
{
    const Setup *setup = setup_without_prelude(reader->worker, reader->setup);
    File *file = file_from_text(reader->worker, PREFIX_NAME, text_of(text));
    return translate(reader->worker, &(Found){file, file->folder}, setup, WORLD_TEXTUAL);
}

static PassageList steps_of(const Translation *read, const Site *site)
{
    return (PassageList){read->steps.items + site->step, site->end_step - site->step};
}

static bool spoils_prefix(const Compilation *compilation, const Translation *read, const Site *site)
{
    PassageList steps = steps_of(read, site);
    return site->fault < site->end_fault ||
           vec_any(step, &steps,
                   is_projects(compilation, (*step)->file) || passage_twin_specialization(*step)) ||
           vec_any(moment, &read->unusual,
                   moment->step >= site->step && moment->step < site->end_step);
}

static bool brings_any(const Translation *read, const Site *site, const StringList *paths)
{
    PassageList steps = steps_of(read, site);
    return vec_any(step, &steps, vec_any(path, paths, string_equal(*path, (*step)->file->path)));
}

// The users of the headers that bring a shunned file take another prefix, and what only they use
// would be dead weight here. If that is everything, this one is for those that the other clashes
// with.
static void keep_what_others_use(StringList *headers, const LibraryChoice *choice,
                                 const StringList *bringers)
{
    const Census *census = choice->census;
    size_t fewest = choice->fewest_users;
    if (vec_any(header, headers, census_users_without(census, *header, bringers) >= fewest)) {
        vec_keep(header, headers, census_users_without(census, *header, bringers) >= fewest);
    }
}

// The census knows no conditions, so it may name a header that cannot be read with these flags. One
// that is left out may have hidden the fault of a later one.
static const Translation *read_what_fits(LibraryChoice *choice, const Compilation *compilation,
                                         const Reader *reader)
{
    Arena *arena = compilation->arena;
    StringList bringers = {0};
    for (;;) {
        const Translation *read = read_library(reader, library_text(arena, choice));
        StringList fitting;
        vec_copy(arena, &fitting, &choice->third_party);
        vec_each (site, &read->sites) {
            const char *name = site->action->header.name->name;
            if (site->inclusion != 0 || !strings_contain(&fitting, name)) {
                continue;
            }
            bool brings = brings_any(read, site, &choice->shunned);
            if (brings) {
                vec_push(arena, &bringers, name);
            }
            if (brings || spoils_prefix(compilation, read, site)) {
                vec_keep(header, &fitting, !string_equal(*header, name));
            }
        }
        if (fitting.count == choice->third_party.count && bringers.count > 0) {
            keep_what_others_use(&fitting, choice, &bringers);
        }
        if (fitting.count == choice->third_party.count) {
            return read;
        }
        choice->third_party = fitting;
    }
}

// The compiler is silent only about what it finds through a system folder.
static bool has_loud_header(const Translation *read)
{
    return vec_any(site, &read->sites,
                   site->inclusion == 0 && site->found->file &&
                       site->found->next_start <= read->setup->search->first_system);
}

// Adds why there can be no library prefix, or else its key, text and arguments.
static void describe_library(Buffer *record, Compilation *compilation, const Translation *read,
                             LibraryChoice choice)
{
    const char *why = why_library_is_unfit(compilation, read, &choice);
    field_add(record, why);
    if (why) {
        return;
    }

    bool is_loud = choice.third_party.count > 0 && has_loud_header(read);
    Recipe recipe = {.arguments = prefix_options(compilation, is_loud ? WITH_WARNINGS : QUIET),
                     .text = library_text(compilation->arena, &choice)};
    add_search_options(&recipe.arguments, compilation, read);
    add_macro_options(&recipe.arguments, compilation, read);
    field_add(record, prefix_key(compilation, &recipe, read, ""));
    field_add(record, recipe.text);
    field_add_list(record, &recipe.arguments);
    field_add_number(record, is_loud);
}

static const char *description_path(Compilation *compilation, const LibraryChoice *choice)
{
    Buffer subject = {.arena = compilation->arena};
    field_add(&subject, library_text(subject.arena, choice));
    field_add_list(&subject, &choice->shunned);
    field_add(&subject, choice->shunned.count > 0 ? choice->census->digest : NULL);
    return reading_path(compilation, choice->third_party.count > 0 ? WITH_WARNINGS : QUIET,
                        buffer_text(&subject));
}

// The description is remembered, so that no source has to read the headers that it does not use.
static Text describe_or_recall_library(Compilation *compilation, const LibraryChoice *choice,
                                       const char *path)
{
    Arena *arena = compilation->arena;
    Text known;
    if (cache_load(&known, arena, path) && inputs_hold(&known, arena)) {
        return known;
    }

    const Reader *reader = &compilation->reader;
    Buffer description = {.arena = arena};
    Buffer record = {.arena = arena};
    LibraryChoice fitting = *choice;
    const Translation *read = read_what_fits(&fitting, compilation, reader);
    describe_library(&description, compilation, read, fitting);
    if (inputs_add(&record, compilation, reader, read)) {
        buffer_add(&record, buffer_text(&description));
        cache_store(arena, path, buffer_text(&record));
    }
    return buffer_text(&description);
}

// Targets differ in macros and folders that mostly change nothing, so many descriptions share
// these.
static const Contents *contents_for(Compilation *compilation, const Recipe *recipe)
{
    Arena *arena = compilation->arena;
    Map *known = compilation->lead ? &compilation->lead->contents : &compilation->contents;
    Contents *contents = map_value(known, arena, text_of(recipe->key), sizeof(Contents));
    if (contents->file_list.count > 0) {
        return contents;
    }

    const char *path =
        cache_path(arena, compilation->store.folder, CACHE_PLANS, text_of(recipe->key));
    Text record;
    if (!cache_load(&record, arena, path)) {
        Buffer fields = {.arena = arena};
        contents_add_fields(&fields, read_library(&compilation->reader, recipe->text), NULL);
        record = buffer_text(&fields);
        cache_store(arena, path, record);
    }
    *contents = contents_take_fields(&record, arena);
    return contents;
}

const char *prefix_of_library(Prefix *prefix, Compilation *compilation, const LibraryChoice *choice)
{
    Arena *arena = compilation->arena;
    Map *known = compilation->lead ? &compilation->lead->descriptions : &compilation->descriptions;
    const char *path = description_path(compilation, choice);
    Text *description = map_value(known, arena, text_of(path), sizeof(Text));
    if (!description->data) {
        *description = describe_or_recall_library(compilation, choice, path);
    }

    Text record = *description;
    const char *why = field_take_optional(&record);
    *prefix = (Prefix){.recipe.key = field_take(&record), .macros = choice->macros};
    prefix->recipe.text = field_take(&record);
    prefix->recipe.arguments = field_take_list(&record, arena);
    prefix->has_warnings_on = field_take_number(&record);
    if (!why) {
        prefix->contents = *contents_for(compilation, &prefix->recipe);
    }
    return why;
}
