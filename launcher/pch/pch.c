// Builds a precompiled header, and has the compiler use it.
#include "launcher/pch/pch.h"

#include "rewrite/base/cache.h"
#include "rewrite/base/path.h"
#include "rewrite/program_diff/diagnostics.h"

#include <string.h>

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

void add_modules_macro(StringList *words, const Compilation *compilation)
{
    const char *value =
        toolchain_macro(compilation->arena, compilation->toolchain, "__cpp_modules");
    if (value && compilation->family->has_mapper) {
        strings_format(words, compilation->arena, "-D__cpp_modules=%s", value);
    }
}

void add_pch_arguments(StringList *arguments, const Compilation *compilation,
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
    vec_push(arena, arguments, path_join(arena, folder, PCH_HEADER_NAME));
}

int pch_provide(const StoredUnit **unit, const char **complaint, Job *job, const Pch *pch)
{
    Compilation *compilation = &job->compilation;
    Arena *arena = compilation->arena;
    const char *refusal =
        cache_path(arena, compilation->store.folder, CACHE_REFUSALS, text_of(pch->recipe.key));
    Text said;
    if (cache_load(&said, arena, refusal)) {
        *complaint = said.data;
        return 1;
    }

    if (job->is_forecast) {
        *unit = arena_copy(arena, &(StoredUnit){pch->recipe.key}, sizeof(StoredUnit));
        return 0;
    }

    Recipe recipe = pch->recipe;
    recipe.text = string_format(arena, "%s%s", recipe.text, FORMAT_EXERCISE);
    vec_copy(arena, &recipe.arguments, &pch->recipe.arguments);
    strings_add_words(&recipe.arguments, arena, compilation->family->pch_options);
    int status = recipe_find_or_build(unit, compilation, &recipe);
    const ProcessResult *run = &compilation->result->process;
    said = status == 0 ? recipe_messages(arena, *unit) : run->errors;
    if (status < 0 || (status == 0 && said.length == 0)) {
        return status;
    }

    // Only a fault in the text will be there the next time, and not a full disk.
    *complaint = string_copy(arena, diagnostics_first_complaint(said));
    if (status > 0 && run->status < SIGNAL_STATUS && text_contains(said, PCH_HEADER_NAME ":")) {
        cache_store(arena, refusal, text_of(*complaint));
    }
    return 1;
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

Text pch_tidy_messages(const Compilation *compilation, const StoredUnit *unit, Text messages)
{
    Arena *arena = compilation->arena;
    messages =
        without(arena, messages, string_format(arena, "%s/", path_folder(arena, unit->path)));
    return without(arena, messages, relative_root_start(compilation));
}

// GCC says how a file was included before the first message about it.
bool pch_may_have_warned(const Compilation *compilation, Text messages)
{
    if (compilation->toolchain->major_version >= compilation->family->precompiles_pragmas_since) {
        return false;
    }
    bool is_inside = false;
    for (Text line; text_split(&line, &messages, '\n');) {
        if (is_inside && text_contains(line, "warning: ")) {
            return true;
        }
        is_inside = text_contains(line, PCH_HEADER_NAME ":") ||
                    (is_inside && !text_contains(line, "note: "));
    }
    return false;
}
