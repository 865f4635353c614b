#include "rewrite/compile/options.h"

#include "rewrite/base/path.h"

// The starts of options for the link, for one object file, for named modules, or for the look of
// messages.
static const char IRRELEVANT_OPTIONS[] =
    "-Wl, -l -L -Xlinker -shared -static -rdynamic -fuse-ld -pipe -v "
    "-frandom-seed -gsplit-dwarf -ftime- -save-temps --serialize-diagnostics -dump -emit-llvm "
    "-fmodule-file -fmodule-mapper -fmodule-output -fprebuilt-module-path -fdeps- "
    "-fdiagnostics-color -fno-diagnostics-color -fcolor-diagnostics -fno-color-diagnostics "
    "-MG -MV -H";

void add_option(StringList *words, Arena *arena, const char *options, const char *value)
{
    strings_add_words(words, arena, options);
    vec_push(arena, words, value);
}

bool option_starts_with(const Option *option, const char *starts)
{
    text_each (start, text_of(starts), ' ') {
        if (strncmp(option->name, start.data, start.length) == 0) {
            return true;
        }
    }
    return false;
}

static bool matters_to_unit(const Option *option, WarningMode mode)
{
    if (option->kind != OPTION_OTHER) {
        return option->kind == OPTION_STANDARD || option->kind == OPTION_SYSROOT ||
               option->kind == OPTION_TARGET || option->kind == OPTION_CHARSET;
    }
    bool is_silenced = mode == WITHOUT_WARNINGS && option_is_for_warnings(option);
    return option->effect != EFFECT_NONE ||
           (!is_silenced && !option_starts_with(option, IRRELEVANT_OPTIONS));
}

void add_unit_options(StringList *words, Arena *arena, const CommandLine *line, WarningMode mode)
{
    command_add_options(words, arena, option, line, matters_to_unit(option, mode));
}

StringList unit_command(const Compilation *compilation, WarningMode mode)
{
    StringList words = {0};
    vec_push(compilation->arena, &words, compilation->toolchain->program);
    add_unit_options(&words, compilation->arena, &compilation->line, mode);
    if (mode == WITHOUT_WARNINGS) {
        vec_push(compilation->arena, &words, "-w");
    }
    return words;
}

void add_prelude_options(StringList *words, const Compilation *compilation)
{
    Arena *arena = compilation->arena;
    const Prelude *prelude = &compilation->prelude;
    OptionRoute route = compilation->family->textual_route;
    for (size_t index = 0; index < prelude->inherited_macros; index++) {
        vec_push(arena, words, macro_option_spell(arena, &prelude->macros.items[index]));
    }
    vec_each (name, &prelude->forced_macros) {
        option_add_routed(words, arena, route, "-imacros");
        option_add_routed(words, arena, route, *name);
    }
    vec_each (name, &prelude->forced_includes) {
        option_add_routed(words, arena, route, "-include");
        option_add_routed(words, arena, route, *name);
    }
}

// Where the preprocessor went wrong, it may have missed a file or the read of a macro.
static bool is_reliable(const Translation *read)
{
    return read && read->faults.count == 0 && !read->setup->doubt;
}

// A link or a `..` in a header's name leads out of the folder in which it was found, so the
// includes are asked as well as the files.
static bool has_found_file(const Translation *read, const char *folder)
{
    const SearchPath *search = read->setup->search;
    return vec_any(file, &read->files, path_within(folder, (*file)->path)) ||
           vec_any(passage, &read->steps,
                   (*passage)->extras &&
                       vec_any(query, &(*passage)->extras->queries,
                               query->file && path_within(folder, query->file->path))) ||
           vec_any(
               site, &read->sites,
               site->found && site->found->next_start > 0 &&
                   string_equal(search->folders.items[site->found->next_start - 1]->path, folder));
}

void add_search_options(StringList *words, const Compilation *compilation, const Translation *read)
{
    static const char *const OPTIONS[] = {[CHAIN_QUOTE] = "-iquote",
                                          [CHAIN_ANGLED] = "-I",
                                          [CHAIN_SYSTEM] = "-isystem",
                                          [CHAIN_AFTER] = "-idirafter"};
    vec_each (folder, &compilation->search_order.folders) {
        if (folder->chain == CHAIN_BUILT_IN) {
            continue;
        }
        const char *real = path_resolve(compilation->arena, folder->path);
        if (!is_reliable(read) || (real && has_found_file(read, real))) {
            add_option(words, compilation->arena, OPTIONS[folder->chain], folder->spelling);
        }
    }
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
        const char *spelled = string_copy(arena, name);
        bool is_noticed =
            wants_all || macro->undefine || map_get(&names, name) ||
            (compilation->family->notices_every_name &&
             vec_any(file, &read->files, (*file)->loaded && text_contains((*file)->text, spelled)));
        if (!repeats && is_noticed) {
            vec_push(arena, words, word);
        }
    }
}

const char *find_relative_folder(const Compilation *compilation, const StringList *words)
{
    const SearchFolder *folder = vec_find(
        each, &compilation->search_order.folders,
        each->spelling[0] != '/' && vec_any(word, words, string_equal(*word, each->spelling)));
    return folder ? folder->spelling : NULL;
}
