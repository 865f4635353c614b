// One command of a build. Whatever is tried first, the user sees the messages of one attempt only.
#include "rewrite/units/compilation.h"

typedef enum { PRELUDE_AS_WRITTEN, PRELUDE_LEFT_OUT } PreludeUse;

// A precompiled header whose source is not known can only be used as it is.
static bool is_replaced_by_prelude(const Compilation *compilation, const Option *option)
{
    return option_is_for_prelude(option) &&
           !(option->kind == OPTION_PRECOMPILED_HEADER && compilation->prelude.doubt);
}

// The command without the options for its depfile, which is written here.
static StringList own_arguments(const Compilation *compilation, PreludeUse use)
{
    StringList arguments = {0};
    vec_push(compilation->arena, &arguments, compilation->toolchain->program);
    vec_each (option, &compilation->line.options) {
        bool is_for_depfile =
            option->kind >= OPTION_DEPFILE_WANTED && !string_equal(option->name, "-MJ");
        bool is_left_out = use == PRELUDE_LEFT_OUT && is_replaced_by_prelude(compilation, option);
        if (!is_left_out && !(is_for_depfile && writes_depfile(compilation))) {
            option_add_words(&arguments, compilation->arena, option);
        }
    }
    return arguments;
}

static StringList arguments_beside_units(const Compilation *compilation)
{
    if (compilation->family->uses_precompiled_with_units) {
        return own_arguments(compilation, PRELUDE_AS_WRITTEN);
    }
    StringList arguments = own_arguments(compilation, PRELUDE_LEFT_OUT);
    add_prelude_options(&arguments, compilation, NULL, NULL);
    return arguments;
}

static void start_attempt(Compilation *compilation)
{
    *compilation->result = (CompileResult){.has_imports = true};
}

static int compile_prepared(Compilation *compilation, const Preparation *preparation)
{
    StringList arguments = arguments_beside_units(compilation);
    int status = preparation->covered.count > 0
                     ? add_empty_units(&arguments, compilation, &preparation->covered)
                     : 0;
    add_unit_arguments(&arguments, compilation, &preparation->units);
    return status == 0 ? compilation_run(compilation, &arguments, &preparation->units) : status;
}

static int compile_with_units(Compilation *compilation, const StringList *prerequisites,
                              UnitStyle style)
{
    start_attempt(compilation);
    Preparation preparation = {.prerequisites = *prerequisites};
    const Source *source = &compilation->source;
    if (style == UNITS_LAYERED) {
        preparation.covered = find_covered_imports(compilation, source->written);
    }

    int status = provide_units(&preparation.units, compilation, source->written, style,
                               &preparation.covered);
    if (status == 0) {
        status = compile_prepared(compilation, &preparation);
    }
    if (status == 0 && source->textual->faults.count == 0 && !compilation->quick.setup->doubt) {
        manifest_remember(&preparation, compilation);
    }
    return status;
}

static int compile_textually(Compilation *compilation, const char *why)
{
    start_attempt(compilation);
    Arena *arena = compilation->arena;
    compilation->result->fallback_reason =
        string_format(arena, "%s %s", toolchain_name(arena, compilation->toolchain), why);
    StringList arguments = own_arguments(compilation, PRELUDE_LEFT_OUT);
    return use_textual_copies(&arguments, compilation) == 0
               ? compilation_run(compilation, &arguments, NULL)
               : -1;
}

static int compile(Compilation *compilation, const StringList *prerequisites)
{
    const char *why = why_fall_back(compilation);
    if (why) {
        return compile_textually(compilation, why);
    }

    // Plain units are the judge of whether an error is the user's or comes of the layers.
    if (compilation->family->has_layers) {
        int status = compile_with_units(compilation, prerequisites, UNITS_LAYERED);
        return status > 0 && status < SIGNAL_STATUS
                   ? compile_with_units(compilation, prerequisites, UNITS_PLAIN)
                   : status;
    }

    int status = compile_with_units(compilation, prerequisites, UNITS_PLAIN);
    if (status > 0 && compilation->settings->fallback == FALLBACK_AUTO &&
        compilation_has_crashed(compilation)) {
        return compile_textually(compilation, "crashed on these header units");
    }
    return status;
}

static int launch(Compilation *compilation)
{
    if (compilation->source.written->has_cycle) {
        return error_set(compilation->error,
                         "%s: its imports form a cycle; humigrate --check shows it",
                         compilation->source.spelling);
    }
    const Option *mode = command_find(&compilation->line, OPTION_PREPROCESS);
    if (mode && !string_equal(mode->name, "-E")) {
        return write_rule_only(compilation);
    }

    StringList prerequisites = list_prerequisites(compilation);
    int status = compile(compilation, &prerequisites);
    if (status == 0) {
        return write_depfile(compilation, &prerequisites);
    }
    return status < 0 ? -1 : 0;
}

// The compiler gets every option all the same, for the source and for its units.
static void warn_of_doubt(Compilation *compilation)
{
    const char *doubt = compilation->quick.setup->doubt;
    if (!doubt) {
        return;
    }
    Buffer errors = {.arena = compilation->arena};
    buffer_format(&errors,
                  "humigrate: warning: %s: %s, so its header units may be wrong [toolchain]\n",
                  compilation->source.spelling, doubt);
    buffer_add(&errors, compilation->result->process.errors);
    compilation->result->process.errors = buffer_text(&errors);
}

// Compiles with the units that were remembered, and if that fails, works them out anew.
static int recall_or_launch(Compilation *compilation)
{
    Preparation preparation = {0};
    if (compilation->settings->fallback != FALLBACK_ALWAYS &&
        manifest_recall(&preparation, compilation)) {
        start_attempt(compilation);
        if (compile_prepared(compilation, &preparation) == 0) {
            return write_depfile(compilation, &preparation.prerequisites);
        }
        *compilation->result = (CompileResult){0};
    }
    if (!compilation_read_source(compilation) || !compilation->result->has_imports) {
        return 0;
    }
    int outcome = launch(compilation);
    warn_of_doubt(compilation);
    return outcome;
}

int launch_command(CompileResult *result, Arena *arena, const Command *command,
                   const CompileSettings *settings, Error *error)
{
    *result = (CompileResult){0};
    Compilation compilation = {arena, settings, command, .result = result, .error = error};
    int outcome = compilation_open(&compilation) ? recall_or_launch(&compilation) : 0;
    compilation_close(&compilation);
    return outcome;
}
