// What a unit depends on. Search paths count only through the files that they led to, and macros
// only if the unit reads them, so targets and build folders share most of their units.
#include "rewrite/base/cache.h"
#include "rewrite/base/fields.h"
#include "rewrite/base/path.h"
#include "rewrite/command/environment.h"
#include "rewrite/compile/compilation.h"

#include <string.h>

// For the link, for one object file, for named modules, or for the look of messages.
static const char *const IRRELEVANT_PREFIXES[] = {
    "-Wl,",
    "-l",
    "-L",
    "-Xlinker",
    "-shared",
    "-static",
    "-rdynamic",
    "-fuse-ld",
    "-pipe",
    "-v",
    "-frandom-seed",
    "-gsplit-dwarf",
    "-ftime-",
    "-save-temps",
    "--serialize-diagnostics",
    "-dump",
    "-emit-llvm",
    "-fmodule-file",
    "-fmodule-mapper",
    "-fmodule-output",
    "-fprebuilt-module-path",
    "-fdeps-",
    "-fdiagnostics-color",
    "-fno-diagnostics-color",
    "-fcolor-diagnostics",
    "-fno-color-diagnostics",
    "-MG",
    "-MV",
    "-H",
};

static bool matters(const Option *option, bool is_quiet)
{
    if (option->kind != OPTION_OTHER) {
        return option->kind == OPTION_STANDARD || option->kind == OPTION_SYSROOT ||
               option->kind == OPTION_TARGET || option->kind == OPTION_CHARSET;
    }
    if (option->effect != EFFECT_NONE) {
        return true;
    }
    for (size_t index = 0; index < COUNT_OF(IRRELEVANT_PREFIXES); index++) {
        if (string_starts_with(option->name, IRRELEVANT_PREFIXES[index])) {
            return false;
        }
    }
    return !(is_quiet && option_is_for_warnings(option));
}

static void add_forced(StringList *words, const Compilation *compilation, const char *option,
                       const char *name)
{
    OptionRoute route = compilation->family->textual_route;
    option_add_routed(words, compilation->arena, route, option);
    option_add_routed(words, compilation->arena, route, name);
}

void add_prelude_options(StringList *words, const Compilation *compilation)
{
    const Prelude *prelude = &compilation->prelude;
    for (size_t index = 0; index < prelude->inherited_macros; index++) {
        vec_push(compilation->arena, words,
                 macro_option_spell(compilation->arena, &prelude->macros.items[index]));
    }
    vec_each (name, &prelude->forced_macros) {
        add_forced(words, compilation, "-imacros", *name);
    }
    vec_each (name, &prelude->forced_includes) {
        add_forced(words, compilation, "-include", *name);
    }
}

void add_unit_options(StringList *words, Arena *arena, const CommandLine *line, Loudness loudness)
{
    vec_each (option, &line->options) {
        if (matters(option, loudness == QUIET)) {
            option_add_words(words, arena, option);
        }
    }
}

StringList unit_options(const Compilation *compilation, Loudness loudness)
{
    StringList words = {0};
    vec_push(compilation->arena, &words, compilation->toolchain->program);
    add_unit_options(&words, compilation->arena, &compilation->line, loudness);
    if (loudness == QUIET) {
        vec_push(compilation->arena, &words, "-w");
    }
    return words;
}

const char *compilation_digest(Compilation *compilation, const File *file)
{
    Map *digests = compilation->digests;
    const char *digest = map_get(digests, POINTER_KEY(file));
    if (!digest) {
        digest = cache_digest(compilation->arena, file->bytes);
        map_put(digests, compilation->arena, POINTER_KEY(file), (void *)digest);
    }
    return digest;
}

void key_add_files(Buffer *key, Compilation *compilation, const Translation *read)
{
    vec_each (file, &read->files) {
        buffer_add_string(key, (*file)->path);
        buffer_add_string(
            key, (*file)->in_tree && compilation_is_system(compilation, *file) ? " system " : " ");
        buffer_add_string(key, (*file)->loaded ? compilation_digest(compilation, *file) : "");
        buffer_add_char(key, '\n');
    }
    vec_each (passage, &read->steps) {
        for (size_t index = 0; (*passage)->extras && index < (*passage)->extras->queries.count;
             index++) {
            buffer_add_char(key, (*passage)->extras->queries.items[index].file ? 'y' : 'n');
        }
    }
}

void key_add_command(Buffer *key, const Compilation *compilation, const StringList *words)
{
    buffer_add_string(key, cache_stamp(compilation->arena, compilation->toolchain->program));
    buffer_add_string(key, cache_digest(compilation->arena, compilation->toolchain->predefined));
    field_add_list(key, &compilation->toolchain->configuration);
    field_add_list(key, &compilation->flags.probe_variables);
    field_add_list(key, words);
}

const char *key_of_build(Compilation *compilation, const Translation *read, const StringList *words,
                         const char *more)
{
    Buffer key = {.arena = compilation->arena};
    field_add(&key, HUMIGRATE_VERSION);
    field_add(&key, more);
    key_add_files(&key, compilation, read);
    key_add_command(&key, compilation, words);

    // The compiler records a file that it finds through a relative folder as below its directory.
    bool is_relative = vec_any(folder, &compilation->search_order.folders,
                               folder->spelling[0] != '/' &&
                                   vec_any(word, words, string_equal(*word, folder->spelling)));
    field_add(&key, is_relative ? compilation->command->directory : NULL);
    return cache_digest(compilation->arena, buffer_text(&key));
}

// Where the preprocessor went wrong, it may have missed a file or a read.
static bool is_reliable(const Translation *read)
{
    return read && read->faults.count == 0 && !read->setup->doubt;
}

static bool holds_found_file(const Translation *read, const char *folder)
{
    return vec_any(file, &read->files, path_within(folder, (*file)->path)) ||
           vec_any(passage, &read->steps,
                   (*passage)->extras &&
                       vec_any(query, &(*passage)->extras->queries,
                               query->file && path_within(folder, query->file->path)));
}

// A link or a `..` in a header's name leads out of the folder in which it was found.
static bool is_searched(const Compilation *compilation, const Translation *read, const char *path)
{
    const char *real = path_resolve(compilation->arena, path);
    const SearchPath *search = read->setup->search;
    return real &&
           (holds_found_file(read, real) ||
            vec_any(
                site, &read->sites,
                site->found && site->found->next_start > 0 &&
                    string_equal(search->folders.items[site->found->next_start - 1]->path, real)));
}

void add_search_options(StringList *words, const Compilation *compilation, const Translation *read)
{
    static const char *const OPTIONS[] = {[CHAIN_QUOTE] = "-iquote",
                                          [CHAIN_ANGLED] = "-I",
                                          [CHAIN_SYSTEM] = "-isystem",
                                          [CHAIN_AFTER] = "-idirafter"};
    Arena *arena = compilation->arena;
    vec_each (folder, &compilation->search_order.folders) {
        if (folder->chain != CHAIN_BUILT_IN &&
            (!is_reliable(read) || is_searched(compilation, read, folder->path))) {
            vec_push(arena, words, OPTIONS[folder->chain]);
            vec_push(arena, words, folder->spelling);
        }
    }
}

static bool spells(Arena *arena, const Translation *read, Text name)
{
    const char *word = string_copy(arena, name);
    return vec_any(file, &read->files, (*file)->loaded && text_contains((*file)->text, word));
}

void add_macro_options(StringList *words, const Compilation *compilation, const Translation *read)
{
    Arena *arena = compilation->arena;
    bool wants_all = !is_reliable(read);
    Map names = wants_all ? (Map){0} : translation_noticed_macros(arena, read);
    vec_each (macro, &compilation->prelude.macros) {
        Text name = macro_option_name(macro);
        const char *word = macro_option_spell(arena, macro);
        bool repeats = words->count > 0 && string_equal(vec_last(words), word);
        if (!repeats && (wants_all || macro->undefine || map_get(&names, name) ||
                         (compilation->family->notices_every_name && spells(arena, read, name)))) {
            vec_push(arena, words, word);
        }
    }
}

bool passage_expands(const Passage *passage, const char *builtins)
{
    return vec_any(read, &passage->reads,
                   read->kind == READ_REPLACED && read->value &&
                       read->value->kind == MACRO_BUILTIN &&
                       words_contain(builtins, symbol_text(read->name)));
}

static bool expands(const Translation *translation, const char *builtins)
{
    return vec_any(passage, &translation->steps, passage_expands(*passage, builtins));
}

void add_file_name_options(StringList *words, const Compilation *compilation,
                           const Translation *read)
{
    Arena *arena = compilation->arena;
    const char *path = read->main_file->path;
    const File *header = file_find(compilation->reader.worker, path);
    const char *spelling = spelling_of(&compilation->source, header);
    if (string_equal(spelling, path) || !expands(read, "__FILE__")) {
        return;
    }
    const char *folder =
        string_copy(arena, (Text){spelling, (size_t)(path_name(spelling) - spelling)});
    strings_format(words, arena, "-fmacro-prefix-map=%s/=%s", path_folder(arena, path),
                   folder[0] != '\0' ? folder : compilation->family->current_folder);
    strings_add_words(words, arena, compilation->family->name_map_options);
}

const char *date_of(const Compilation *compilation, const Translation *read)
{
    Arena *arena = compilation->arena;
    if (!expands(read, "__DATE__ __TIME__ __TIMESTAMP__")) {
        return NULL;
    }

    // __TIMESTAMP__ is when the file was changed, so a unit with it is not used again either.
    const char *fixed = environment_get(&compilation->line, "SOURCE_DATE_EPOCH");
    if (expands(read, "__TIMESTAMP__") || (!fixed && expands(read, "__TIME__"))) {
        return string_format(arena, "%s at %jd", fixed ? fixed : "",
                             (intmax_t)compilation->started.tv_sec);
    }
    struct tm now = {0};
    localtime_r(&compilation->started.tv_sec, &now);
    return fixed ? fixed : string_format(arena, "day %d of %d", now.tm_yday, now.tm_year);
}
