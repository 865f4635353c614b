// One run of the user's command, with a strategy.
#include "launcher/pch/pch.h"
#include "launcher/prerequisites.h"
#include "launcher/strategy.h"
#include "rewrite/base/file.h"
#include "rewrite/base/path.h"

void forget_attempts(Compilation *compilation)
{
    *compilation->result = (CompileResult){.has_run = true};
}

Tally tally_of(const Compilation *compilation, Way way, const char *obstacle)
{
    Tally tally = {compilation->source.found->file->path, .obstacle = obstacle};
    vec_each (site, &compilation->source.textual->sites) {
        tally.imports[way] += site->action->kind == ACTION_IMPORT_HEADER;
        tally.imports[WAY_STD] += action_imports_std(site->action);
    }
    return tally;
}

int pass_through(Job *job)
{
    Compilation *compilation = &job->compilation;
    *compilation->result = (CompileResult){0};
    if (compilation->module_options.count == 0) {
        add_allocator_setting(&compilation->result->settings, compilation);
        return 0;
    }

    // The command lacks the library's modules.
    job_read_source(job);
    forget_attempts(compilation);
    return attempt(compilation,
                   &(Strategy){.prerequisites = list_textual_prerequisites(compilation),
                               .tally = tally_of(compilation, WAY_TEXT, USES_MODULES)});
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
    vec_each (option, &compilation->line.options) {
        if (!is_left_out(compilation, strategy, option)) {
            option_add_words(arguments, arena, option);
        }
    }
    vec_append(arena, arguments, &compilation->module_options);
    add_listing_options(arguments, compilation);
    add_recorded_command(arguments, compilation);
    if (uses_units(strategy) || compilation->module_options.count > 0 ||
        (compilation->has_adopted_mapper && !strategy->pch)) {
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
    StringList paths = {0};
    vec_append(arena, &paths, &strategy->prerequisites);
    StringList inputs = {0};
    vec_each (provision, &strategy->units) {
        vec_append(arena, &inputs, &provision->unit->inputs);
    }
    if (strategy->pch) {
        vec_append(arena, &inputs, &strategy->pch->inputs);
    }
    vec_keep(path, &inputs, !path_within(compilation->store.folder, *path));
    strings_sort_unique(&inputs);
    vec_append(arena, &paths, &inputs);

    // A named module's interface refers to its units, and must be built again when they are gone.
    if (vec_any(option, &compilation->line.options,
                string_starts_with(option->name, "-fmodule-output"))) {
        vec_each (provision, &strategy->units) {
            vec_push(arena, &paths, provision->unit->path);
        }
    }
    return paths;
}

static void add_line_marker(Buffer *text, const char *name)
{
    buffer_add_string(text, "# 1 \"");
    for (const unsigned char *at = (const unsigned char *)name; *at; at++) {
        buffer_format(text, *at < ' ' || *at == '"' || *at == '\\' ? "\\%03o" : "%c", *at);
    }
    buffer_add_string(text, "\"\n");
}

// The output of -E is all that ccache knows of a source. It finds the files to watch in the line
// markers, so what is behind the units is named in some.
static void mark_units(Buffer *output, const Strategy *strategy, const StringList *prerequisites)
{
    vec_each (path, prerequisites) {
        add_line_marker(output, *path);
    }
    vec_each (provision, &strategy->units) {
        buffer_format(output, "#pragma humigrate unit %s\n", provision->unit->digest);
    }
}

static int deliver_preprocessed(Compilation *compilation, const Strategy *strategy,
                                const StringList *prerequisites)
{
    Text *printed = &compilation->result->process.output;
    Buffer output = {.arena = compilation->arena};
    buffer_add(&output, *printed);
    if (uses_units(strategy) && !command_has(&compilation->line, "-P -dM")) {
        mark_units(&output, strategy, prerequisites);
    }

    const Option *named = command_find(&compilation->line, OPTION_OUTPUT);
    if (!named || string_equal(named->value, "-")) {
        *printed = buffer_text(&output);
        return 0;
    }
    printed->length = 0;
    return file_write(named->value, buffer_text(&output), compilation->error);
}

int attempt(Compilation *compilation, const Strategy *strategy)
{
    Arena *arena = compilation->arena;
    Invocation invocation = {0};
    if (!compilation_work_folder(compilation) || prepare(&invocation, compilation, strategy) != 0) {
        return -1;
    }
    compilation->result->fallback_reason = strategy->fallback_reason;
    int status = compilation_run(compilation, &invocation);
    if (strategy->pch) {
        Text *messages = &compilation->result->process.errors;
        *messages = pch_tidy_messages(compilation, strategy->pch, *messages);
    }
    if (status != 0) {
        return status;
    }

    StringList prerequisites = all_prerequisites(compilation, strategy);
    if (!command_find(&compilation->line, OPTION_PREPROCESS)) {
        tally_store(arena, compilation->store.folder, &strategy->tally);
    } else if (!wants_rule_only(compilation) &&
               deliver_preprocessed(compilation, strategy, &prerequisites) != 0) {
        return -1;
    }
    return answer_options(compilation, prerequisites);
}
