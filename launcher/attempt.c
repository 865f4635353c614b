// One run of the user's command, with a strategy.
#include "launcher/pch/pch.h"
#include "launcher/prerequisites.h"
#include "launcher/strategy.h"
#include "rewrite/base/file.h"

static const char RECORDING_OPTIONS[] =
    "-frecord-command-line -frecord-gcc-switches -grecord-command-line -grecord-gcc-switches";

// The words with which Clang's driver would run the front end for the user's own command.
static StringList ask_driver(const Compilation *compilation)
{
    Arena *arena = compilation->arena;
    Process process = {.directory = compilation->command->directory,
                       .settings = compilation->line.environment};
    vec_push(arena, &process.arguments, compilation->toolchain->program);
    vec_push(arena, &process.arguments, "-###");
    command_add_options(&process.arguments, arena, option, &compilation->line, true);

    ProcessResult result = {0};
    StringList words = {0};
    process_run(&result, arena, &process, IGNORE_ERROR);
    for (Text line; text_split(&line, &result.errors, '\n');) {
        if (text_contains(line, "\"-cc1\"")) {
            words_split(&words, arena, line);
        }
    }
    return words;
}

// Clang can write its command line into the object file. That must be the user's, and not the
// launcher's with its files of the moment, so the driver is asked what it would have written.
static void add_recorded_command(StringList *arguments, const Compilation *compilation)
{
    if (!compilation->family->records_every_option ||
        !command_has(&compilation->line, RECORDING_OPTIONS)) {
        return;
    }

    Arena *arena = compilation->arena;
    StringList words = ask_driver(compilation);
    for (size_t index = 0; index + 1 < words.count; index++) {
        if (!string_is_one_of(words.items[index], "-record-command-line -dwarf-debug-flags")) {
            continue;
        }
        const char *recorded = words.items[index + 1];
        const char *asked = strstr(recorded, " -###");
        if (asked) {
            recorded = string_format(arena, "%.*s%s", (int)(asked - recorded), recorded,
                                     asked + strlen(" -###"));
        }
        strings_add_words(arguments, arena, "-fno-record-command-line -gno-record-command-line");
        option_add_routed(arguments, arena, ROUTE_FRONT_END, words.items[index]);
        option_add_routed(arguments, arena, ROUTE_FRONT_END, recorded);
    }
}

static bool uses_units(const Strategy *strategy)
{
    return strategy->tally.imports[WAY_UNIT] > 0;
}

static bool replaces_prelude(const Compilation *compilation, const Strategy *strategy)
{
    return uses_units(strategy) && !compilation->family->uses_precompiled_with_units;
}

// A precompiled header whose source is not known can only be used as it is.
static bool is_left_out(const Compilation *compilation, const Strategy *strategy,
                        const Option *option)
{
    if (option_is_for_prelude(option)) {
        return replaces_prelude(compilation, strategy) &&
               !(option->kind == OPTION_PRECOMPILED_HEADER && compilation->prelude.doubt);
    }
    return is_answered_option(compilation, option) ||
           (strategy->pch && is_in_way_of_pch(compilation, option)) ||
           (option->kind == OPTION_OUTPUT && command_find(&compilation->line, OPTION_PREPROCESS));
}

static int prepare(Invocation *invocation, Compilation *compilation, const Strategy *strategy)
{
    Arena *arena = compilation->arena;
    StringList *arguments = &invocation->arguments;
    vec_push(arena, arguments, compilation->toolchain->program);
    if (strategy->pch) {
        add_pch_arguments(arguments, compilation, strategy->pch);
    }
    command_add_options(arguments, arena, option, &compilation->line,
                        !is_left_out(compilation, strategy, option));
    vec_append(arena, arguments, &compilation->module_options);
    add_listing_options(arguments, compilation);
    add_recorded_command(arguments, compilation);
    if (uses_units(strategy) || compilation->module_options.count > 0 ||
        (compilation->mapper == MAPPER_ADOPTED && !strategy->pch)) {
        invocation->units = &strategy->units;
    }
    if (strategy->remapping.count > 0 && is_precompiling(compilation)) {
        strings_add_words(arguments, arena, compilation->family->timeless_options);
    }
    if (!uses_units(strategy)) {
        return remapping_apply(invocation, compilation, &strategy->remapping,
                               compilation->work_folder);
    }

    if (replaces_prelude(compilation, strategy)) {
        add_prelude_options(arguments, compilation);
    }
    add_unit_arguments(arguments, compilation, &strategy->units);
    return 0;
}

static StringList all_prerequisites(const Compilation *compilation, const Strategy *strategy)
{
    Arena *arena = compilation->arena;
    StringList inputs = {0};
    vec_each (file, &strategy->units) {
        vec_append(arena, &inputs, &file->unit->inputs);
    }
    if (strategy->pch) {
        vec_append(arena, &inputs, &strategy->pch->inputs);
    }
    vec_keep(path, &inputs, !path_within(compilation->store.folder, *path));
    strings_sort_unique(&inputs);
    StringList paths = {0};
    vec_append(arena, &paths, &strategy->prerequisites);
    vec_append(arena, &paths, &inputs);

    // A named module's interface refers to its units, and must be built again when they are gone.
    if (vec_any(option, &compilation->line.options,
                option_starts_with(option, "-fmodule-output"))) {
        vec_append_each(arena, &paths, file, &strategy->units, file->path);
    }
    return paths;
}

// The output of -E, in whatever form, is all that a cache knows of a source, so it has the digests
// of the units. ccache finds the files to watch in the line markers, so these are named in some.
static void mark_units(Buffer *output, const Strategy *strategy, const StringList *prerequisites)
{
    vec_each (path, prerequisites) {
        buffer_add_string(output, "# 1 \"");
        for (const unsigned char *at = (const unsigned char *)*path; *at; at++) {
            buffer_format(output, *at < ' ' || *at == '"' || *at == '\\' ? "\\%03o" : "%c", *at);
        }
        buffer_add_string(output, "\"\n");
    }
    vec_each (file, &strategy->units) {
        buffer_format(output, "#pragma humigrate unit %s\n", file->unit->digest);
    }
}

static int deliver_preprocessed(Compilation *compilation, const Strategy *strategy,
                                const StringList *prerequisites)
{
    Text *printed = &compilation->result->process.output;
    Buffer output = {.arena = compilation->arena};
    buffer_add(&output, *printed);
    bool wants_markers = uses_units(strategy) && !command_has(&compilation->line, "-P -dM");
    mark_units(&output, strategy, wants_markers ? prerequisites : &(StringList){0});

    const Option *named = command_find(&compilation->line, OPTION_OUTPUT);
    if (!named || string_equal(named->value, "-")) {
        *printed = buffer_text(&output);
        return 0;
    }
    printed->length = 0;
    return file_write(named->value, buffer_text(&output), compilation->error);
}

CompileStatus attempt(Compilation *compilation, const Strategy *strategy)
{
    Invocation invocation = {0};
    if (compilation_make_work_folder(compilation) != 0 ||
        prepare(&invocation, compilation, strategy) != 0) {
        return COMPILE_FAILED;
    }
    CompileStatus status = compilation_run(compilation, &invocation);
    if (strategy->pch) {
        pch_tidy_messages(compilation, strategy->pch);
    }
    if (status != COMPILE_OK) {
        return status;
    }

    StringList prerequisites = all_prerequisites(compilation, strategy);
    if (!command_find(&compilation->line, OPTION_PREPROCESS)) {
        tally_store(compilation->arena, compilation->store.folder, &strategy->tally);
    } else if (!wants_rule_only(compilation) &&
               deliver_preprocessed(compilation, strategy, &prerequisites) != 0) {
        return COMPILE_FAILED;
    }
    return answer_options(compilation, prerequisites);
}
