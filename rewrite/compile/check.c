// Compiles a rewrite that is not written yet. Clang is shown the new text through a virtual file
// system, and GCC as substitutes.
//
// What comes of it is kept among the units, and so within their limit of size, as a record: the
// status, the header at fault, the messages and the program, with a NUL between them.
#include "rewrite/base/cache.h"
#include "rewrite/base/fields.h"
#include "rewrite/base/file.h"
#include "rewrite/base/limits.h"
#include "rewrite/base/path.h"
#include "rewrite/compile/remap.h"
#include "rewrite/compile/substitute.h"

#include <string.h>

static void add_yaml_string(Buffer *text, const char *string)
{
    buffer_add_char(text, '\'');
    for (; *string; string++) {
        buffer_add(text, *string == '\'' ? text_of("''") : (Text){string, 1});
    }
    buffer_add_char(text, '\'');
}

static int write_substitutes(Compilation *compilation, const ChangeList *changes)
{
    const char *why = why_no_substitutes(compilation);
    if (why) {
        return error_set(compilation->error, "--verify needs another compiler: %s", why);
    }
    compilation->substitutes = compilation->work_folder;
    vec_each (change, changes) {
        if (substitute_write(compilation->substitutes, change->path, change->after,
                             compilation->error) != 0) {
            return -1;
        }
    }
    return 0;
}

static int write_overlay(Compilation *compilation, const ChangeList *changes)
{
    Arena *arena = compilation->arena;
    const char *folder = compilation->work_folder;
    Buffer roots = {.arena = arena};
    vec_each (change, changes) {
        const char *path = string_format(arena, "%s/%td-%s", folder, change - changes->items,
                                         path_name(change->path));
        if (file_write(path, change->after, compilation->error) != 0) {
            return -1;
        }
        buffer_format(&roots, "%s{'type': 'file', 'name': ", roots.length > 0 ? ",\n" : "");
        add_yaml_string(&roots, change->path);
        buffer_add_string(&roots, ", 'external-contents': ");
        add_yaml_string(&roots, path);
        buffer_add_char(&roots, '}');
    }

    const char *overlay = path_join(arena, folder, "overlay.yaml");
    vec_push(arena, &compilation->overlay_flags, "-ivfsoverlay");
    vec_push(arena, &compilation->overlay_flags, overlay);
    const char *text =
        string_format(arena, "{'version': 0, 'use-external-names': false, 'roots': [\n%s]}\n",
                      buffer_string(&roots));
    return file_write(overlay, text_of(text), compilation->error);
}

// Has every run of the compiler see the changed files that the source reads.
static int show_changes(Compilation *compilation)
{
    ChangeList changes = {0};
    vec_each (file, &compilation->source.textual->files) {
        const Change *change = changes_find_path(compilation->overlay->context, (*file)->path);
        if (change) {
            vec_push(compilation->arena, &changes, *change);
        }
    }
    if (!compilation_work_folder(compilation)) {
        return -1;
    }
    return compilation->family->has_overlay ? write_overlay(compilation, &changes)
                                            : write_substitutes(compilation, &changes);
}

static bool names_module(const Option *option)
{
    return string_starts_with(option->name, "-fmodule-file") ||
           string_starts_with(option->name, "-fprebuilt-module-path");
}

// The command without its inputs and outputs.
static StringList base_arguments(const Compilation *compilation)
{
    StringList arguments =
        unit_options(compilation, loudness_of(compilation, compilation->source.found->file));
    add_prelude_options(&arguments, compilation);
    vec_each (option, &compilation->line.options) {
        if (option->kind == OPTION_DEFINE || option->kind == OPTION_UNDEFINE ||
            option_is_for_search(option) || names_module(option)) {
            option_add_words(&arguments, compilation->arena, option);
        }
    }
    return arguments;
}

// Where no unit can be built, a header must at least compile alone.
static int check_header_alone(Compilation *compilation, const char *path)
{
    Arena *arena = compilation->arena;
    const Reader *reader = &compilation->reader;
    const Translation *read =
        translate(reader->worker, search_source(reader->worker, path), reader->setup, MODE_TEXTUAL);
    Invocation invocation = {base_arguments(compilation)};
    strings_add_words(&invocation.arguments, arena, "-fsyntax-only -w -xc++ /dev/null -include");
    vec_push(arena, &invocation.arguments, path);
    Buffer key = {.arena = arena};
    key_add_command(&key, compilation, &invocation.arguments);
    key_add_files(&key, compilation, read);
    const char *passed =
        cache_path(arena, compilation->store.folder, CACHE_VERDICTS, buffer_text(&key));
    Text nothing;
    if (cache_load(&nothing, arena, passed)) {
        return 0;
    }

    vec_append(arena, &invocation.arguments, &compilation->overlay_flags);
    int status = compilation_run(compilation, &invocation);
    if (status == 0) {
        cache_store(arena, passed, text_of(""));
    } else {
        compilation->result->failed_header = path;
    }
    return status;
}

// The imports of every file are read as includes for that.
static int check_headers_alone(Compilation *compilation)
{
    Remapping remapping = remap_imports(compilation, compilation->source.textual, NULL);
    Invocation shown = {0};
    int status = remapping_apply(&shown, compilation, &remapping, compilation->work_folder);
    vec_append(compilation->arena, &compilation->overlay_flags, &shown.arguments);
    const UnitList *units = &compilation->source.written->imported;
    for (size_t index = 0; status == 0 && index < units->count; index++) {
        const File *header = units->items[index]->file;
        status = header->in_tree ? check_header_alone(compilation, header->path) : 0;
    }
    return status;
}

// What the compiler has made of a source.
typedef struct {
    Buffer messages;
    Text output; // empty when no code was generated
} Product;

static void add_input(Invocation *invocation, const Compilation *compilation)
{
    Arena *arena = compilation->arena;
    StringList *arguments = &invocation->arguments;
    const Source *source = &compilation->source;
    vec_append(arena, arguments, &compilation->overlay_flags);
    if (source->written->declaration && !compilation->family->has_mapper) {
        // Clang would write the module's interface into the command's directory.
        strings_format(arguments, arena, "-fmodule-output=%s/module.pcm", compilation->work_folder);
        vec_push(arena, arguments, "-xc++-module");
    } else {
        vec_push(arena, arguments, "-xc++");
    }
    vec_push(arena, arguments, source->found->file->path);
}

// And GCC would write it where the build has its own.
static void divert_interface(ProvisionList *units, Compilation *compilation)
{
    Arena *arena = compilation->arena;
    const Action *declaration = translation_declaration(compilation->source.written);
    if (!declaration || !action_provides_module(declaration) || !declaration->module) {
        return;
    }
    const Symbol *partition = declaration->partition;
    const char *name = string_format(arena, "%s%s%s", declaration->module->name,
                                     partition ? ":" : "", partition ? partition->name : "");
    StoredUnit unit = {.path = path_join(arena, compilation->work_folder, "module.gcm")};
    vec_push(arena, units, (Provision){name, arena_copy(arena, &unit, sizeof(unit))});
}

// Clang treats a precompiled header otherwise than its text, and the project's own may be out of
// date or not built yet. Returns as compilation_run.
static int precompile_prelude(StringList *arguments, Compilation *compilation)
{
    Arena *arena = compilation->arena;
    const char *path = path_join(arena, compilation->work_folder, "prelude.pch");
    StringList words = base_arguments(compilation);
    vec_append(arena, &words, &compilation->overlay_flags);
    strings_add_words(&words, arena, "-xc++-header /dev/null -o");
    vec_push(arena, &words, path);
    vec_push(arena, arguments, "-include-pch");
    vec_push(arena, arguments, path);
    return compilation_run(compilation, &(Invocation){words});
}

static int compile_source(Product *product, Compilation *compilation, CheckDepth depth)
{
    const Source *source = &compilation->source;
    ProvisionList units = {0};
    int status = provide_std(compilation, compilation->named_imports);
    if (status == 0) {
        status = provide_own_modules(compilation, source->textual);
    }
    if (status == 0) {
        status = provide_units(&units, compilation, source->written);
    }
    for (size_t index = 0; status == 0 && index < source->written->imported.count; index++) {
        status = add_unit_messages(&product->messages, compilation,
                                   source->written->imported.items[index]->file->path);
    }
    Invocation invocation = {base_arguments(compilation)};
    StringList *arguments = &invocation.arguments;
    if (status == 0 && compilation->reader.setup->is_precompiled &&
        compilation->family->has_overlay) {
        status = precompile_prelude(arguments, compilation);
    }
    if (status != 0) {
        return status;
    }

    strings_add_words(arguments, compilation->arena,
                      depth == CHECK_PROGRAM ? compilation->family->output_options
                                             : "-fsyntax-only");
    if (source->textual->has_module_lines) {
        vec_append(compilation->arena, arguments, &compilation->module_options);
        add_unit_arguments(arguments, compilation, &units);
        divert_interface(&units, compilation);
        invocation.units = &units;
    }
    add_input(&invocation, compilation);
    compilation->result->process = (ProcessResult){0};
    status = compilation_run(compilation, &invocation);
    if (status == 0 && depth == CHECK_PROGRAM) {
        product->output = compilation->result->process.output;
    }
    return status;
}

// Returns as compilation_run.
static int check_source(Product *product, Compilation *compilation, CheckDepth depth)
{
    if (show_changes(compilation) != 0) {
        return -1;
    }
    if (compilation->source.textual->has_header_imports && why_no_units(compilation)) {
        return check_headers_alone(compilation);
    }

    int status = compile_source(product, compilation, depth);
    if (status > 0 && compilation_has_crashed(compilation)) {
        *compilation->result = (CompileResult){0};
        product->messages.length = 0;
        return check_headers_alone(compilation);
    }
    return status;
}

static Program read_program(const Compilation *compilation, Text output)
{
    StringList names = {0};
    vec_each (file, &compilation->source.textual->files) {
        vec_push(compilation->arena, &names, path_name((*file)->path));
    }
    strings_sort_unique(&names);
    return compilation->family->prints_llvm
               ? program_from_llvm(compilation->arena, output, &names)
               : program_from_assembly(compilation->arena, output, &names);
}

static int make_record(Text *record, Compilation *compilation, CheckDepth depth)
{
    const CompileResult *result = compilation->result;
    Product product = {.messages = {.arena = compilation->arena}};
    if (check_source(&product, compilation, depth) < 0) {
        return -1;
    }

    // A compiler that was killed has given no answer.
    if (result->process.status >= SIGNAL_STATUS) {
        return error_set(compilation->error, "%s: the compiler was killed while checking it",
                         compilation->command->file);
    }

    Buffer text = {.arena = compilation->arena};
    buffer_add(&product.messages, result->process.errors);
    field_add(&text, result->process.status == 0 ? "0" : "1");
    field_add(&text, result->failed_header);
    field_add(&text, buffer_string(&product.messages));
    if (product.output.length > 0) {
        Program program = read_program(compilation, product.output);
        program_write(&text, &program);
    }
    *record = buffer_text(&text);
    return 0;
}

// Returns false for one that is damaged.
static bool read_record(CheckResult *result, Arena *arena, Text record)
{
    Text status;
    Text header;
    Text messages;
    if (!text_split(&status, &record, '\0') || !text_split(&header, &record, '\0') ||
        !text_split(&messages, &record, '\0')) {
        return false;
    }
    *result = (CheckResult){.has_failed = !text_is(status, "0"),
                            .failed_header = header.length > 0 ? string_copy(arena, header) : NULL,
                            .messages = text_of(string_copy(arena, messages)),
                            .has_program = record.length > 0};
    return !result->has_program || program_read(&result->program, arena, record);
}

// A failure only costs time, so it is not reported.
static void store_record(Compilation *compilation, const char *key, Text record)
{
    Store *store = &compilation->store;
    Claim claim;
    Error ignored;
    if (store_claim(&claim, store, key, &ignored) != 0) {
        return;
    }
    if (!store_find(store, key) && file_write(claim.partial, record, &ignored) == 0) {
        store_publish(store, &claim, (Ingredients){0}, &ignored);
    }
    store_release(&claim);
}

// Adds the named modules' files: one that is built again may give the same text another program.
static void key_add_modules(Buffer *key, Compilation *compilation)
{
    Arena *arena = compilation->arena;
    const Reader *reader = &compilation->reader;
    for (size_t index = 0;
         compilation->source.textual->has_module_lines && index < compilation->own_modules.count;
         index++) {
        const Found *unit =
            search_source(reader->worker, compilation->own_modules.items[index].source);
        key_add_files(key, compilation,
                      translate(reader->worker, unit, reader->setup, MODE_TEXTUAL));
    }
    vec_each (module, &compilation->modules) {
        const char *path = path_join(arena, compilation->command->directory, module->unit->path);
        buffer_add_string(key, cache_stamp(arena, path));
    }
    vec_each (option, &compilation->line.options) {
        const char *equals = strrchr(option->words[option->word_count - 1], '=');
        if (names_module(option) && equals) {
            const char *path = path_join(arena, compilation->command->directory, equals + 1);
            buffer_add_string(key, cache_stamp(arena, path));
        }
    }
}

static const char *record_key(Compilation *compilation, CheckDepth depth)
{
    StringList arguments = base_arguments(compilation);
    Buffer key = {.arena = compilation->arena};
    buffer_add(&key, cache_build_id());
    field_add_number(&key, depth);
    key_add_command(&key, compilation, &arguments);
    key_add_files(&key, compilation, compilation->source.textual);
    key_add_modules(&key, compilation);
    return cache_digest(compilation->arena, buffer_text(&key));
}

static int check_or_recall(CheckResult *result, Arena *arena, Compilation *compilation,
                           CheckDepth depth)
{
    compilation_read_source(compilation);
    const Translation *written = compilation->source.written;
    if (written->has_cycle ||
        (written->has_module_lines && !toolchain_has_modules(compilation->toolchain))) {
        return 0;
    }

    use_check_options(compilation, depth);
    const char *key = record_key(compilation, depth);
    const StoredUnit *stored = store_find(&compilation->store, key);
    Text record;
    Error ignored;
    if (stored &&
        file_read(&record, compilation->arena, stored->path, ANY_FILE_SIZE, &ignored) == 0 &&
        read_record(result, arena, record)) {
        return 0;
    }

    if (make_record(&record, compilation, depth) != 0) {
        return -1;
    }
    if (!read_record(result, arena, record)) {
        return error_set(compilation->error, "%s: cannot read the compiler's output",
                         compilation->command->file);
    }
    store_record(compilation, key, record);
    return 0;
}

int compile_check(CheckResult *result, Arena *arena, CheckRequest request,
                  const CompileSettings *settings, Error *error)
{
    // The compiler's output is many times larger than the result.
    Arena scratch = {0};
    *result = (CheckResult){.messages = text_of("")};
    Overlay overlay = changes_overlay(request.changes);
    Compilation compilation = {&scratch,
                               settings,
                               request.command,
                               .overlay = &overlay,
                               .own_modules = request.modules,
                               .result = &(CompileResult){0},
                               .error = error};
    int outcome = 0;
    compilation_open(&compilation);
    if (compilation.toolchain && compilation.toolchain->notice) {
        outcome = error_set(error, "--verify needs the project's compiler, but %s",
                            compilation.toolchain->notice);
    } else if (compilation.toolchain && compilation_find_source(&compilation, READ_DIRECTIVES)) {
        outcome = check_or_recall(result, arena, &compilation, request.depth);
    }
    compilation_close(&compilation);
    arena_free(&scratch);
    return outcome;
}
