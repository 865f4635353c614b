// Clang is shown the new text through a virtual file system, and GCC through the preloaded library.
//
// The result is kept among the units, and so within their limit of size, as a record: whether the
// compiler failed, the header at fault, the messages and the program.
#include "rewrite/compile/check.h"

#include "rewrite/base/fields.h"
#include "rewrite/base/file.h"
#include "rewrite/compile/header_units.h"
#include "rewrite/compile/options.h"
#include "rewrite/compile/recipe.h"

// The starts of the options with which a command supplies named modules.
static const char MODULE_OPTIONS[] = "-fmodule-file -fprebuilt-module-path";

// What the compiler has made of a source.
typedef struct {
    Buffer unit_messages;
    Text code; // empty when none was generated
} CheckOutput;

static const char *yaml_quote(Arena *arena, const char *string)
{
    return string_format(arena, "'%s'", string_replace(arena, string, '\'', "''"));
}

static int show_by_preload(Compilation *compilation, const ChangeList *changes)
{
    const char *why = why_no_preload(compilation);
    if (why) {
        return error_set(compilation->error, "--verify needs another compiler: %s", why);
    }
    const char *folder = compilation->preload_folder = compilation->work_folder;
    vec_each (change, changes) {
        if (preload_write_copy(folder, change->path, change->after, compilation->error) != 0) {
            return -1;
        }
    }
    return 0;
}

static int show_by_overlay(Compilation *compilation, const ChangeList *changes)
{
    Arena *arena = compilation->arena;
    const char *folder = compilation->work_folder;
    Buffer text = {.arena = arena};
    buffer_add_string(&text, "{'version': 0, 'use-external-names': false, 'roots': [\n");
    vec_each (change, changes) {
        const char *path = string_format(arena, "%s/%td-%s", folder, change - changes->items,
                                         path_name(change->path));
        if (file_write(path, change->after, compilation->error) != 0) {
            return -1;
        }
        buffer_format(&text, "%s{'type': 'file', 'name': %s, 'external-contents': %s}",
                      change > changes->items ? ",\n" : "", yaml_quote(arena, change->path),
                      yaml_quote(arena, path));
    }
    buffer_add_string(&text, "]}\n");

    const char *overlay = path_join(arena, folder, "overlay.yaml");
    add_option(&compilation->overlay_flags, arena, "-ivfsoverlay", overlay);
    return file_write(overlay, buffer_text(&text), compilation->error);
}

static bool imports_module(const Compilation *compilation, const ModuleSource *module)
{
    return vec_any(site, &compilation->source.textual->sites,
                   text_is(action_imported_module(site->action), module->name));
}

// Returns the flags to take again afterwards. A command's folders may be relative to its directory.
static Flags take_flags_of(Compilation *compilation, const ModuleSource *module)
{
    Flags own = compilation->flags;
    if (module->command &&
        string_equal(module->command->directory, compilation->command->directory)) {
        compilation_take_flags(compilation, flags_read(compilation->arena, module->command));
    }
    return own;
}

typedef VEC(const Translation *) TranslationList;

// The source, and the interface of each module that the check is to build for it.
static TranslationList read_with_modules(Compilation *compilation, const CheckRequest *request)
{
    TranslationList all = {0};
    vec_push(compilation->arena, &all, compilation->source.textual);
    vec_each (module, &request->modules) {
        if (imports_module(compilation, module)) {
            Flags own = take_flags_of(compilation, module);
            vec_push(compilation->arena, &all,
                     compilation_read(compilation, module->source, MODE_TEXTUAL));
            compilation_take_flags(compilation, own);
        }
    }
    return all;
}

// A file that is still to be made lies in the cache, so includes in it and of it name whole paths.
static Text with_whole_paths(const Compilation *compilation, const Translation *read,
                             const File *file)
{
    Arena *arena = compilation->arena;
    EditList edits = {0};
    vec_each (site, &read->sites) {
        const File *header = site->file == file ? site_header(site) : NULL;
        if (header && header->in_tree &&
            (!file_is_regular(file->path) || !file_is_regular(header->path))) {
            const char *path = compilation_shown_path(compilation, header);
            vec_push(arena, &edits,
                     (Edit){site->action->offset, site->action->end,
                            string_format(arena, "#include \"%s\"", path)});
        }
    }
    Text text;
    return edits.count > 0 && edits_apply(&text, arena, file->decoded, &edits) ? text : file->bytes;
}

static void add_changed_files(ChangeList *changes, const Compilation *compilation,
                              const Translation *read)
{
    vec_each (each, &read->files) {
        const File *file = *each;
        if (overlay_presence(compilation->overlay, file->path) != PRESENCE_REPLACED ||
            vec_any(change, changes, string_equal(change->path, file->path))) {
            continue;
        }
        Text text = with_whole_paths(compilation, read, file);
        const char *path = compilation_shown_path(compilation, file);
        if (path == file->path) {
            vec_push(compilation->arena, changes, (Change){path, .after = text});
        } else if (!text_equal(read_or_empty(compilation->arena, path), text)) {
            cache_store_plain(compilation->arena, path, text);
        }
    }
}

// Has every run of the compiler see the changed files that the source reads, or a module that it
// imports.
static int show_changes(Compilation *compilation, const TranslationList *reads)
{
    ChangeList changes = {0};
    vec_each (read, reads) {
        add_changed_files(&changes, compilation, *read);
    }
    if (compilation_make_work_folder(compilation) != 0) {
        return -1;
    }
    return compilation->family->has_overlay ? show_by_overlay(compilation, &changes)
                                            : show_by_preload(compilation, &changes);
}

// The command without its inputs and outputs.
static StringList base_arguments(const Compilation *compilation)
{
    StringList arguments =
        unit_command(compilation, warnings_for(compilation, compilation->source.found->file));
    add_prelude_options(&arguments, compilation);
    command_add_options(&arguments, compilation->arena, option, &compilation->line,
                        option->kind == OPTION_DEFINE || option->kind == OPTION_UNDEFINE ||
                            option_is_for_search(option) ||
                            option_starts_with(option, MODULE_OPTIONS));
    return arguments;
}

static CompileStatus check_header_alone(Compilation *compilation, const char *path)
{
    Arena *arena = compilation->arena;
    Invocation invocation = {base_arguments(compilation)};
    add_option(&invocation.arguments, arena, "-fsyntax-only -w -xc++ /dev/null -include", path);
    Buffer key = key_of_command(compilation, &invocation.arguments);
    key_add_files(&key, compilation, compilation_read(compilation, path, MODE_TEXTUAL));
    const char *passed = compilation_cache_path(compilation, CACHE_VERDICTS, buffer_text(&key));
    Text nothing;
    if (cache_load(&nothing, arena, passed)) {
        return COMPILE_OK;
    }

    vec_append(arena, &invocation.arguments, &compilation->overlay_flags);
    CompileStatus status = compilation_run(compilation, &invocation);
    if (status == COMPILE_OK) {
        cache_store(arena, passed, text_of(""));
    } else {
        compilation->result->failed_header = path;
    }
    return status;
}

// Where no unit can be built, each header must at least compile alone, with imports as includes.
static CompileStatus check_headers_alone(Compilation *compilation)
{
    Remapping remapping = remap_imports(compilation, compilation->source.textual, NULL);
    Invocation shown = {0};
    if (remapping_apply(&shown, compilation, &remapping, compilation->work_folder) != 0) {
        return COMPILE_FAILED;
    }
    vec_append(compilation->arena, &compilation->overlay_flags, &shown.arguments);
    CompileStatus status = COMPILE_OK;
    vec_each (unit, &compilation->source.written->imported) {
        if (status == COMPILE_OK && (*unit)->file->in_tree) {
            status = check_header_alone(compilation, (*unit)->file->path);
        }
    }
    return status;
}

// GCC would write a module's interface where the build has its own.
static void divert_interface(ModuleFileList *units, const Compilation *compilation)
{
    Arena *arena = compilation->arena;
    const Action *declaration = translation_declaration(compilation->source.written);
    if (!declaration || !action_provides_module(declaration) || !declaration->module) {
        return;
    }
    const Symbol *partition = declaration->partition;
    const char *name = string_format(arena, "%s%s%s", declaration->module->name,
                                     partition ? ":" : "", partition ? partition->name : "");
    vec_push(arena, units,
             (ModuleFile){name, path_join(arena, compilation->work_folder, "module.gcm")});
}

// Clang treats a precompiled header otherwise than its text, and the project's own may be out of
// date or not built yet.
static CompileStatus precompile_prelude(StringList *arguments, Compilation *compilation)
{
    Arena *arena = compilation->arena;
    const char *path = path_join(arena, compilation->work_folder, "prelude.pch");
    StringList words = base_arguments(compilation);
    vec_append(arena, &words, &compilation->overlay_flags);
    add_option(&words, arena, "-xc++-header /dev/null -o", path);
    add_option(arguments, arena, "-include-pch", path);
    return compilation_run(compilation, &(Invocation){words});
}

// Builds all that the source imports, and gathers what the compiler said about the header units.
static CompileStatus provide_imports(ModuleFileList *units, Buffer *messages,
                                     Compilation *compilation, const ModuleSourceList *modules)
{
    const Source *source = &compilation->source;
    CompileStatus status = provide_std(compilation, named_imports_of(source->textual));
    vec_each (module, modules) {
        if (status == COMPILE_OK && imports_module(compilation, module)) {
            Flags own = take_flags_of(compilation, module);
            status = provide_module(compilation, module->name, module->source);
            compilation_take_flags(compilation, own);
        }
    }
    status = status == COMPILE_OK ? provide_units(units, compilation, source->written) : status;
    const UnitList *imported = &source->written->imported;
    for (size_t index = 0; status == COMPILE_OK && index < imported->count; index++) {
        const StoredUnit *unit = NULL;
        status = provide_unit(&unit, compilation, imported->items[index]->file->path);
        buffer_add(messages,
                   status == COMPILE_OK ? recipe_messages(compilation->arena, unit) : text_of(""));
    }
    return status;
}

static CompileStatus compile_source(CheckOutput *output, Compilation *compilation,
                                    const CheckRequest *request)
{
    Arena *arena = compilation->arena;
    const Source *source = &compilation->source;
    ModuleFileList units = {0};
    CompileStatus status =
        provide_imports(&units, &output->unit_messages, compilation, &request->modules);
    Invocation invocation = {base_arguments(compilation)};
    StringList *arguments = &invocation.arguments;
    if (status == COMPILE_OK && compilation->setup->is_precompiled &&
        compilation->family->has_overlay) {
        status = precompile_prelude(arguments, compilation);
    }
    if (status != COMPILE_OK) {
        return status;
    }

    // Clang would write a module's interface into the command's directory.
    bool is_clang_module = source->written->declaration && !compilation->family->has_mapper;
    if (is_clang_module) {
        strings_format(arguments, arena, "-fmodule-output=%s/module.pcm", compilation->work_folder);
    }
    bool wants_code = request->depth == CHECK_PROGRAM;
    strings_add_words(arguments, arena,
                      wants_code ? compilation->family->output_options : "-fsyntax-only");
    if (source->textual->has_module_lines) {
        vec_append(arena, arguments, &compilation->module_options);
        add_unit_arguments(arguments, compilation, &units);
        divert_interface(&units, compilation);
        invocation.units = &units;
    }
    vec_append(arena, arguments, &compilation->overlay_flags);
    add_option(arguments, arena, is_clang_module ? "-xc++-module" : "-xc++",
               compilation_shown_path(compilation, source->found->file));
    compilation->result->process = (ProcessResult){0};
    status = compilation_run(compilation, &invocation);
    if (status == COMPILE_OK && wants_code) {
        output->code = compilation->result->process.output;
    }
    return status;
}

static CompileStatus check_source(CheckOutput *output, Compilation *compilation,
                                  const CheckRequest *request)
{
    if (compilation->source.textual->has_header_imports && why_no_units(compilation)) {
        return check_headers_alone(compilation);
    }

    CompileStatus status = compile_source(output, compilation, request);
    if (status == COMPILE_OK || status == COMPILE_FAILED || !compiler_has_crashed(compilation)) {
        return status;
    }
    *compilation->result = (CompileResult){0};
    output->unit_messages.length = 0;
    return check_headers_alone(compilation);
}

static void add_program(Buffer *record, const Compilation *compilation,
                        const TranslationList *reads, Text code)
{
    Arena *arena = compilation->arena;
    StringList names = {0};
    vec_each (read, reads) {
        vec_append_each(arena, &names, file, &(*read)->files, path_name((*file)->path));
    }
    strings_sort_unique(&names);
    Program program = compilation->family->prints_llvm ? program_from_llvm(arena, code, &names)
                                                       : program_from_assembly(arena, code, &names);
    program_write(record, &program);
}

static int make_record(Buffer *record, Compilation *compilation, const CheckRequest *request,
                       const TranslationList *reads)
{
    const CompileResult *result = compilation->result;
    CheckOutput output = {.unit_messages = {.arena = compilation->arena}};
    if (show_changes(compilation, reads) != 0 ||
        check_source(&output, compilation, request) == COMPILE_FAILED) {
        return -1;
    }
    if (compiler_was_killed(compilation)) {
        return error_set(compilation->error, "%s: the compiler was killed while checking it",
                         compilation->command->file);
    }

    buffer_add(&output.unit_messages, result->process.errors);
    field_add_number(record, result->process.status != 0);
    field_add(record, result->failed_header);
    field_add(record, buffer_string(&output.unit_messages));
    if (output.code.length > 0) {
        add_program(record, compilation, reads, output.code);
    }
    return 0;
}

// Returns false if the record's program is damaged.
static bool read_record(CheckResult *result, Arena *arena, Text record)
{
    *result = (CheckResult){.has_failed = field_take_number(&record)};
    result->failed_header = string_clone(arena, field_take_optional(&record));
    result->messages = text_of(string_clone(arena, field_take(&record)));
    result->has_program = record.length > 0;
    return !result->has_program || program_read(&result->program, arena, record);
}

// A failure only costs time, so it is not reported.
static void store_record(Store *store, const char *key, Text record)
{
    Claim claim;
    if (store_claim(&claim, store, key, IGNORE_ERROR) != 0) {
        return;
    }
    if (!store_find(store, key) && file_write(claim.partial, record, IGNORE_ERROR) == 0) {
        store_publish(store, &claim, (Ingredients){0}, IGNORE_ERROR);
    }
    store_release(&claim);
}

static const char *record_key(Compilation *compilation, const CheckRequest *request,
                              const TranslationList *reads)
{
    Arena *arena = compilation->arena;
    StringList arguments = base_arguments(compilation);
    Buffer key = key_of_command(compilation, &arguments);
    buffer_add(&key, cache_build_id());
    field_add_number(&key, request->depth);

    // A named module that is built again may give the same text another program.
    vec_each (read, reads) {
        key_add_files(&key, compilation, *read);
    }
    vec_each (module, &request->modules) {
        if (module->command && imports_module(compilation, module)) {
            vec_each (word, &module->command->arguments) {
                field_add(&key, *word);
            }
        }
    }
    vec_each (module, &compilation->modules) {
        buffer_add_string(&key, cache_stamp(arena, compilation_path(compilation, module->path)));
    }
    vec_each (option, &compilation->line.options) {
        const char *equals = strrchr(option->words[option->word_count - 1], '=');
        if (option_starts_with(option, MODULE_OPTIONS) && equals) {
            buffer_add_string(&key, cache_stamp(arena, compilation_path(compilation, equals + 1)));
        }
    }
    return cache_digest(arena, buffer_text(&key));
}

static int check_or_recall(CheckResult *result, Arena *arena, Compilation *compilation,
                           const CheckRequest *request)
{
    compilation_read_source(compilation);
    const Translation *written = compilation->source.written;
    if (written->has_cycle ||
        (written->has_module_lines && !toolchain_has_modules(compilation->toolchain))) {
        return 0;
    }

    // The preprocessor keeps the command's own flags.
    CommandLine *line = &compilation->line;
    line->options = check_options(compilation->arena, line, compilation->toolchain, request->depth);
    TranslationList reads = read_with_modules(compilation, request);
    const char *key = record_key(compilation, request, &reads);
    const StoredUnit *stored = store_find(&compilation->store, key);
    Text known;
    if (stored &&
        file_read(&known, compilation->arena, stored->path, ANY_FILE_SIZE, IGNORE_ERROR) == 0 &&
        read_record(result, arena, known)) {
        return 0;
    }

    Buffer record = {.arena = compilation->arena};
    if (make_record(&record, compilation, request, &reads) != 0) {
        return -1;
    }
    if (!read_record(result, arena, buffer_text(&record))) {
        return error_set(compilation->error, "%s: cannot read the compiler's output",
                         compilation->command->file);
    }
    store_record(&compilation->store, key, buffer_text(&record));
    return 0;
}

int compile_check(CheckResult *result, Arena *arena, CheckRequest request,
                  const CompileSettings *settings, Error *error)
{
    // The compiler's output is many times larger than the result.
    SCOPED_ARENA scratch = {0};
    *result = (CheckResult){.messages = text_of("")};
    Overlay overlay = changes_overlay(request.changes);
    Compilation compilation = {&scratch, settings, request.command, &(CompileResult){0}, error};
    compilation.overlay = &overlay;
    int outcome = 0;
    compilation_open(&compilation);
    if (compilation.toolchain && compilation.toolchain->notice) {
        outcome = error_set(error, "--verify needs the project's compiler, but %s",
                            compilation.toolchain->notice);
    } else if (compilation.toolchain && compilation_find_source(&compilation, READ_DIRECTIVES)) {
        outcome = check_or_recall(result, arena, &compilation, &request);
    }
    compilation_close(&compilation);
    return outcome;
}
