#include "rewrite/compile/recipe.h"

#include "rewrite/base/file.h"
#include "rewrite/command/depfile.h"
#include "rewrite/compile/options.h"

static const char MESSAGES_NAME[] = "messages";

// GCC finds a precompiled header beside the header that it was made from.
static int add_pch_input(Invocation *invocation, Compilation *compilation, const Recipe *recipe,
                         const char *folder)
{
    Arena *arena = compilation->arena;
    const char *path = path_join(arena, folder, PCH_HEADER_NAME);
    const char *link = string_format(arena, "%s.gch", path);
    unlink(link);
    if (compilation->family->searches_for_precompiled && symlink(UNIT_NAME, link) != 0) {
        return error_from_errno(compilation->error, link, "write");
    }
    if (remapping_apply(invocation, compilation, &recipe->remapping, folder) != 0) {
        return -1;
    }
    vec_push(arena, &invocation->arguments, path);
    return file_write(path, text_of(recipe->text), compilation->error);
}

static CompileStatus run_compiler(Compilation *compilation, const Recipe *recipe,
                                  const Claim *claim, const char *depfile)
{
    Arena *arena = compilation->arena;
    Invocation invocation = {0};
    vec_append(arena, &invocation.arguments, &recipe->arguments);
    add_option(&invocation.arguments, arena, "-MMD -MT unit -MF", depfile);
    if (recipe->text && add_pch_input(&invocation, compilation, recipe, claim->folder) != 0) {
        return COMPILE_FAILED;
    }

    // GCC asks its mapper where to write a unit.
    ModuleFileList files = {0};
    if (compilation->family->has_mapper && !recipe->text) {
        vec_append(arena, &files, &recipe->imports);
        vec_push(arena, &files, (ModuleFile){recipe->name, claim->partial});
        invocation.units = &files;
    } else {
        add_option(&invocation.arguments, arena, "-o", claim->partial);
    }
    return compilation_run(compilation, &invocation);
}

// What the compiler has read and the key does not have: a file of #embed, or a sanitizer's list.
static StringList other_inputs(Compilation *compilation, const Recipe *recipe, const char *depfile)
{
    Arena *arena = compilation->arena;
    const char *cache = path_resolve(arena, compilation->store.folder);
    StringList inputs = {0};
    vec_each_of (name, depfile_read(arena, depfile)) {
        const char *path = path_resolve(arena, compilation_path(compilation, *name));
        if (path && !(cache && path_within(cache, path)) &&
            overlay_presence(compilation->overlay, path) != PRESENCE_REPLACED &&
            !vec_any(file, &recipe->files, (*file)->loaded && string_equal((*file)->path, path))) {
            vec_push(arena, &inputs, path);
        }
    }
    return inputs;
}

// GCC would quietly read the header where it cannot use the precompiled one, which is slower than
// having none. It is made to fail instead.
static int seal_pch(Ingredients *ingredients, Compilation *compilation, const char *folder)
{
    const char *path = path_join(compilation->arena, folder, PCH_HEADER_NAME);
    vec_push(compilation->arena, &ingredients->inputs, path);
    return compilation->family->searches_for_precompiled
               ? file_write(path, text_of("#include <" PCH_WAS_NOT_USED ">\n"), compilation->error)
               : 0;
}

// A string that changes whenever one of the key's files is written, even if the file then gets its
// old text back. NULL if a file no longer has the text that was read.
static const char *stamp_files(Compilation *compilation, const Recipe *recipe)
{
    Arena *arena = compilation->arena;
    Buffer stamps = {.arena = arena};
    vec_each (file, &recipe->files) {
        const char *path = (*file)->path;
        if (!(*file)->loaded || overlay_presence(compilation->overlay, path) == PRESENCE_REPLACED) {
            continue;
        }
        buffer_add_string(&stamps, cache_stamp(arena, path));
        const char *digest = cache_digest_file(arena, path);
        if (digest && !string_equal(digest, compilation_digest(compilation, *file))) {
            return NULL;
        }
    }
    return buffer_string(&stamps);
}

static CompileStatus build(const StoredUnit **unit, Compilation *compilation, const Recipe *recipe,
                           const Claim *claim)
{
    Arena *arena = compilation->arena;
    const char *depfile = string_format(arena, "%s.d", claim->partial);
    const Text *messages = &compilation->result->process.errors;
    size_t earlier = messages->length;
    const char *before = stamp_files(compilation, recipe);
    CompileStatus status = run_compiler(compilation, recipe, claim, depfile);
    const char *after = stamp_files(compilation, recipe);
    Ingredients ingredients = {.inputs = other_inputs(compilation, recipe, depfile)};
    unlink(depfile);
    if (!compilation->settings->is_cache_temporary && status != COMPILE_KILLED &&
        !(before && after && string_equal(before, after))) {
        error_write(compilation->error, "%s: a header has changed while it was compiled",
                    compilation->command->file);
        return COMPILE_FAILED;
    }
    if (status != COMPILE_OK) {
        return status == COMPILE_KILLED ? COMPILE_REFUSED : status;
    }

    if (recipe->text && seal_pch(&ingredients, compilation, claim->folder) != 0) {
        return COMPILE_FAILED;
    }
    const char *kept = path_join(arena, claim->folder, MESSAGES_NAME);
    unlink(kept);
    if (messages->length > earlier) {
        cache_store(arena, kept, text_slice(*messages, earlier, messages->length));
    }
    vec_append_each(arena, &ingredients.bases, import, &recipe->imports, import->unit);
    *unit = store_publish(&compilation->store, claim, ingredients, compilation->error);
    return *unit ? COMPILE_OK : COMPILE_FAILED;
}

CompileStatus recipe_find_or_build(const StoredUnit **unit, Compilation *compilation,
                                   const Recipe *recipe)
{
    Store *store = &compilation->store;
    *unit = store_find(store, recipe->key);
    if (*unit) {
        return COMPILE_OK;
    }

    Claim claim;
    if (store_claim(&claim, store, recipe->key, compilation->error) != 0) {
        return COMPILE_FAILED;
    }
    *unit = store_find(store, recipe->key);
    CompileStatus status = *unit ? COMPILE_OK : build(unit, compilation, recipe, &claim);
    store_release(&claim);
    return status;
}

Text recipe_messages(Arena *arena, const StoredUnit *unit)
{
    Text messages;
    const char *path = path_join(arena, path_folder(arena, unit->path), MESSAGES_NAME);
    return cache_load(&messages, arena, path) ? messages : text_of("");
}
