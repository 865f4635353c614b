#include "rewrite/units/prefix.h"

#include "rewrite/base/cache.h"
#include "rewrite/base/fields.h"
#include "rewrite/base/path.h"

#include <string.h>

// In C++20 the library no longer comes with its strings instantiated, so every source does that
// again. This has the compiler do it once, and generates no code. GCC instantiates in a precompiled
// header only what it must evaluate, and `__builtin_constant_p` makes a failure to do so harmless.
static const char STRING_EXERCISE[] =
    "#include <string>\n"
    "#if defined __GLIBCXX__ && __cpp_lib_constexpr_string >= 201907L\n"
    "namespace __humigrate {\n"
    "template <class _Char> constexpr bool __make() {\n"
    "  const _Char __p[] = {'a', 0};\n"
    "  std::basic_string<_Char> __s(__p, 1), __t(__s), __u(__p, __p + 1);\n"
    "  __s = std::move(__t);\n"
    "  return *__s.c_str() == *__u.data();\n"
    "}\n"
    "constexpr bool __edit(const char *__p) {\n"
    "  std::string __s(__p), __t(1, 'c'), __u(__s.begin(), __s.end()), __v(std::move(__t));\n"
    "  __s = __p; __s = __u; __s += __p; __s += __u; __s += 'c'; __s.append(__p, 1);\n"
    "  __s.assign(__p, 1); __s.resize(9); __s.reserve(1); __s.insert(0, __u); __s.erase(1, 1);\n"
    "  __t = __s + __u; __t = __p + __s; __t = __s + __p + __p + __s; __t = __p + __s.substr(1);\n"
    "  return __s.find(__p) + __s.find('c') == 0 || __s == __u || __s == __p || __s < __u;\n"
    "}\n"
    "enum { __done = __builtin_constant_p(__make<wchar_t>() && __make<char16_t>() &&\n"
    "                                     __make<char32_t>() && __edit(\"text\")) };\n"
    "}\n"
    "#endif\n";

// A precompiled header names the files of its folder, so it cannot move with the cache.
static const char *key_of(Compilation *compilation, const Recipe *recipe, const Translation *read,
                          const char *origin)
{
    const char *more = string_format(compilation->arena, "%s\n%s\n%s", compilation->store.folder,
                                     origin, recipe->text);
    return key_of_build(compilation, read, &recipe->arguments, more);
}

static bool is_fit(const Compilation *compilation, const Translation *read)
{
    return read->faults.count == 0 && !date_of(compilation, read);
}

// Adds a library prefix's key, text, arguments and contents; nothing where there can be none.
static void describe_library(Buffer *record, Compilation *compilation, const Reader *reader,
                             const char *text)
{
    const Setup *setup = setup_without_prelude(reader->worker, reader->setup);
    File *file = file_from_text(reader->worker, PREFIX_NAME, text_of(text));
    const Translation *read =
        translate(reader->worker, &(Found){file, file->folder}, setup, WORLD_TEXTUAL);
    if (!is_fit(compilation, read) || read->has_module_lines || read->unusual.count > 0 ||
        vec_any(each, &read->files, !compilation_is_system(compilation, *each))) {
        return;
    }

    Recipe recipe = {.arguments = unit_options(compilation, NULL), .text = text};
    add_search_options(&recipe.arguments, compilation, read);
    add_macro_options(&recipe.arguments, compilation, read);
    field_add(record, key_of(compilation, &recipe, read, ""));
    field_add(record, recipe.text);
    field_add_list(record, &recipe.arguments);
    contents_add_fields(record, read, NULL);
}

static const char *description_path(Compilation *compilation, const char *text)
{
    StringList words = unit_options(compilation, NULL);
    vec_each (folder, &compilation->search_order.folders) {
        strings_format(&words, compilation->arena, "%d %s %s", folder->chain, folder->path,
                       folder->spelling);
    }
    add_macro_options(&words, compilation, NULL);
    vec_push(compilation->arena, &words, text);
    Buffer key = {.arena = compilation->arena};
    field_add(&key, compilation->store.folder);
    key_add_command(&key, compilation, &words);
    return cache_path(compilation->arena, compilation->store.folder, "prefixes", buffer_text(&key));
}

// The description is remembered, so that no source has to read the headers that it does not use.
static Text describe_or_recall_library(Compilation *compilation, const char *text)
{
    Arena *arena = compilation->arena;
    const char *path = description_path(compilation, text);
    Text known;
    if (cache_load(&known, arena, path) && cache_stamps_hold(&known, arena)) {
        return known;
    }

    Reader reader = reader_open(compilation, READ_EVERYTHING);
    Buffer description = {.arena = arena};
    Buffer record = {.arena = arena};
    describe_library(&description, compilation, &reader, text);
    if (watch_add(&record, compilation, &reader)) {
        buffer_add(&record, buffer_text(&description));
        cache_store(arena, path, buffer_text(&record));
    }
    engine_free(reader.engine);
    compilation->digests = (Map){0};
    return buffer_text(&description);
}

bool prefix_of_library(Prefix *prefix, Compilation *compilation, const LibraryChoice *choice)
{
    Buffer text = {.arena = compilation->arena};
    vec_each (header, &choice->headers) {
        buffer_format(&text, "#if __has_include(<%s>)\n#include <%s>\n#endif\n", *header, *header);
    }
    buffer_add_string(&text, choice->instantiates_strings ? STRING_EXERCISE : "");

    Text description = describe_or_recall_library(compilation, buffer_string(&text));
    *prefix = (Prefix){.recipe.key = field_take_optional(&description)};
    prefix->recipe.text = field_take(&description);
    prefix->recipe.arguments = field_take_list(&description, compilation->arena);
    prefix->recipe.view = VIEW_AS_WRITTEN;
    prefix->contents = contents_take_fields(&description, compilation->arena);
    return prefix->recipe.key != NULL;
}

// Clang compares a remapped file with its original when it loads the prefix, and GCC forgets the
// pragmas that silence warnings.
static bool can_be_precompiled(const Compilation *compilation, const Translation *read,
                               const View *view)
{
    if (view->is_remapped) {
        return view_keeps_sizes(view) && !vec_any(site, &read->sites,
                                                  site->action->kind != ACTION_INCLUDE &&
                                                      site->file->encoding != ENCODING_BYTES);
    }
    return !compilation->family->has_overlay &&
           !vec_any(passage, &read->steps,
                    (*passage)->extras && !compilation_is_system(compilation, (*passage)->file) &&
                        vec_any(pragma, &(*passage)->extras->pragmas,
                                (*pragma)->family == FAMILY_DIAGNOSTICS));
}

// The header as the prefix names it: its copy, or else so that the compiler finds it as the source
// does. NULL if that cannot be written.
static const char *name_header(const Compilation *compilation, const Site *import, const View *view)
{
    Arena *arena = compilation->arena;
    const char *path = import->found->file->path;
    if (!view->is_remapped && import->found->file->in_tree) {
        path = view->copies.items[0].name;
    } else if (import->found->next_start > 0) {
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
    *words = unit_options(compilation, import->found->file);
    add_search_options(words, compilation, needs_every_folder ? NULL : read);
    add_macro_options(words, compilation, read);
    vec_each (word, below) {
        if (string_starts_with(*word, "-D") && !vec_any(own, words, string_equal(*own, *word))) {
            vec_push(compilation->arena, words, *word);
        }
    }
    if (recipe->view.is_remapped && import->found->next_start == 0) {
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
    Source source = {import->found, spelling_of(&compilation->source, import->found->file),
                     .textual = read};
    spell_files(&source, compilation);
    Recipe recipe = {.files = read->files, .view = view_of(compilation, &source, NULL)};
    const char *header = name_header(compilation, import, &recipe.view);
    if (!header || !is_fit(compilation, read) ||
        !can_be_precompiled(compilation, read, &recipe.view)) {
        return false;
    }

    // Clang could chain the two, but then destroys the temporaries of some default arguments late.
    recipe.text = string_format(arena, "%s#include %s\n", base ? base->recipe.text : "", header);
    add_header_arguments(&recipe, compilation, import, read, base);

    // Copies have the spellings of their files in them.
    const char *origin = string_format(arena, "%s %s", base ? base->recipe.key : "",
                                       recipe.view.is_remapped ? "" : source.spelling);
    recipe.key = key_of(compilation, &recipe, read, origin);

    Buffer fields = {.arena = arena};
    contents_add_fields(&fields, read, base ? &base->contents : NULL);
    Text record = buffer_text(&fields);
    *prefix = (Prefix){recipe, contents_take_fields(&record, arena)};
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
    vec_push(arena, arguments, "-include");
    vec_push(arena, arguments, path_join(arena, folder, PREFIX_NAME));
}

int prefix_provide(const StoredUnit **unit, Compilation *compilation, const Prefix *prefix)
{
    Arena *arena = compilation->arena;
    const char *refusal =
        cache_path(arena, compilation->store.folder, "refusals", text_of(prefix->recipe.key));
    Text nothing;
    if (cache_load(&nothing, arena, refusal)) {
        return 1;
    }

    Recipe recipe = prefix->recipe;
    vec_copy(arena, &recipe.arguments, &prefix->recipe.arguments);
    strings_add_words(&recipe.arguments, arena, compilation->family->prefix_options);
    int status = recipe_find_or_build(unit, compilation, &recipe);
    if (status == 0 && recipe_messages(arena, *unit).length > 0) {
        return 1;
    }

    // Only a fault in the text will be there the next time, and not a full disk.
    const ProcessResult *run = &compilation->result->process;
    if (status > 0 && run->status < SIGNAL_STATUS && text_contains(run->errors, PREFIX_NAME ":")) {
        cache_store(arena, refusal, text_of(""));
    }
    return status;
}
