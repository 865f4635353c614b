// What a unit depends on. Search paths count only through the files that they led to, and macros
// only if the unit reads them, so targets and build folders share most of their units.
#include "rewrite/base/cache.h"
#include "rewrite/units/compilation.h"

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
    "-fmodule-output",
    "-fprebuilt-module-path",
    "-fdeps-",
    "-fdiagnostics-color",
    "-fno-diagnostics-color",
    "-fcolor-diagnostics",
    "-fno-color-diagnostics",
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

static const char *spell_macro(Arena *arena, const MacroOption *macro)
{
    return string_format(arena, "-%c%s", macro->undefine ? 'U' : 'D', macro->text);
}

static void add_forced(StringList *words, const Compilation *compilation, const char *option,
                       const char *name)
{
    OptionRoute route = compilation->family->textual_route;
    option_add_routed(words, compilation->arena, route, option);
    option_add_routed(words, compilation->arena, route, name);
}

void add_prelude_options(StringList *words, const Compilation *compilation, Renamer *rename,
                         void *context)
{
    const Prelude *prelude = &compilation->prelude;
    for (size_t index = 0; index < prelude->inherited_macros; index++) {
        vec_push(compilation->arena, words,
                 spell_macro(compilation->arena, &prelude->macros.items[index]));
    }
    vec_each (name, &prelude->forced_macros) {
        add_forced(words, compilation, "-imacros", *name);
    }
    vec_each (name, &prelude->forced_includes) {
        add_forced(words, compilation, "-include", rename ? rename(context, *name) : *name);
    }
}

StringList unit_options(const Compilation *compilation, const File *header)
{
    // A header that is compiled as the main file is no system header any more.
    bool is_quiet = !header || compilation_is_system(compilation, header);
    StringList words = {0};
    vec_push(compilation->arena, &words, compilation->toolchain->program);
    vec_each (option, &compilation->line.options) {
        if (matters(option, is_quiet)) {
            option_add_words(&words, compilation->arena, option);
        }
    }
    add_prelude_options(&words, compilation, NULL, NULL);
    if (is_quiet) {
        vec_push(compilation->arena, &words, "-w");
    }
    return words;
}

static const char *digest_of(Compilation *compilation, const File *file)
{
    const char *digest = map_get(&compilation->digests, POINTER_KEY(file));
    if (!digest) {
        digest = cache_digest(compilation->arena, file->bytes);
        map_put(&compilation->digests, compilation->arena, POINTER_KEY(file), (void *)digest);
    }
    return digest;
}

void key_add_files(Buffer *key, Compilation *compilation, const Translation *textual)
{
    vec_each (file, &textual->files) {
        buffer_add_string(key, (*file)->path);
        buffer_add_string(
            key, (*file)->in_tree && compilation_is_system(compilation, *file) ? " system " : " ");
        buffer_add_string(key, (*file)->loaded ? digest_of(compilation, *file) : "");
        buffer_add_char(key, '\n');
    }
    vec_each (passage, &textual->steps) {
        for (size_t index = 0; (*passage)->extras && index < (*passage)->extras->queries.count;
             index++) {
            buffer_add_char(key, (*passage)->extras->queries.items[index].file ? 'y' : 'n');
        }
    }
}

static void add_words(Buffer *key, const StringList *words)
{
    vec_each (word, words) {
        buffer_add(key, (Text){*word, strlen(*word) + 1});
    }
}

void key_add_command(Buffer *key, const Compilation *compilation, const StringList *words)
{
    buffer_add_string(key, cache_stamp(compilation->arena, compilation->toolchain->program));
    buffer_add_string(key, cache_digest(compilation->arena, compilation->toolchain->predefined));
    add_words(key, &compilation->toolchain->configuration);
    add_words(key, &compilation->flags.probe_variables);
    add_words(key, words);
}

static Map find_read_macros(Arena *arena, const Translation *translation)
{
    Map names = {0};
    vec_each (passage, &translation->steps) {
        vec_each (read, &(*passage)->reads) {
            if (read->value && read->value->origin == ORIGIN_COMMAND_LINE &&
                read->kind != READ_SKIPPED) {
                map_add(&names, arena, symbol_text(read->name));
            }
        }
    }
    return names;
}

StringList macro_options(const Compilation *compilation, const Translation *read)
{
    Arena *arena = compilation->arena;
    Map names = read ? find_read_macros(arena, read) : (Map){0};
    StringList words = {0};
    vec_each (macro, &compilation->prelude.macros) {
        Text name = {macro->text, strcspn(macro->text, "=(")};
        const char *word = spell_macro(arena, macro);
        bool repeats = words.count > 0 && string_equal(vec_last(&words), word);
        if (!repeats && (!read || macro->undefine || map_get(&names, name))) {
            vec_push(arena, &words, word);
        }
    }
    return words;
}
