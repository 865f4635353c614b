// A compiler gives its units to every source of a command, and Clang would use them for another
// source's includes. So each source with imports is compiled by a command of its own, and then the
// rest of the command is run, with their objects if it links.
#include "launcher/launch.h"
#include "rewrite/base/file.h"
#include "rewrite/compile/options.h"

typedef struct {
    Arena *arena;
    const Command *command;
    const CompileSettings *settings;
    CompileResult *result;
    Error *error;
    CommandLine line;
    bool links;
    const char *folder; // for the objects
    const char *hush;   // keeps Clang quiet about options that are for another step
} SplitCommand;

static bool is_source(const CommandLine *line, const Option *option)
{
    FileKind kind = file_kind_of(option->value);
    return option->kind == OPTION_INPUT &&
           (kind == FILE_CXX || kind == FILE_MODULE ||
            string_is_one_of(command_language_at(line, option), "c++ c++-module"));
}

// A command that links names its depfile, and the rule in that, after its own output.
static void keep_depfile_names(StringList *arguments, const SplitCommand *split,
                               const Option *source)
{
    const CommandLine *line = &split->line;
    const char *target = command_object(split->arena, line, source->value);
    bool is_wanted = command_find(line, OPTION_DEPFILE_WANTED);
    bool has_path = command_find(line, OPTION_DEPFILE_PATH);
    if (is_wanted && !has_path) {
        strings_format(arguments, split->arena, "-MF%s",
                       path_with_extension(split->arena, target, "d"));
    }
    if ((is_wanted || has_path) && !command_has(line, "-MT -MQ")) {
        strings_format(arguments, split->arena, "-MQ%s", target);
    }
}

// The command without its other inputs. With an `object`, it compiles to that and does not link.
static Command command_for(const SplitCommand *split, const Option *source, const char *object)
{
    Command command = {split->command->directory, source->value};
    environment_add_words(&command.arguments, split->arena, &split->line);
    vec_push(split->arena, &command.arguments, split->line.compiler);
    command_add_options(&command.arguments, split->arena, option, &split->line,
                        (option->kind != OPTION_INPUT || option == source) &&
                            (option->kind != OPTION_OUTPUT || !object) &&
                            (option->kind != OPTION_LANGUAGE || option < source));
    if (object) {
        keep_depfile_names(&command.arguments, split, source);
        strings_add_words(&command.arguments, split->arena, split->hush);
        add_option(&command.arguments, split->arena, "-c -o", object);
    }
    return command;
}

static void add_run(SplitCommand *split, const ProcessResult *run)
{
    ProcessResult *all = &split->result->process;
    all->status = MAX(all->status, run->status);
    all->output = text_concatenate(split->arena, all->output, run->output);
    all->errors = text_concatenate(split->arena, all->errors, run->errors);
}

// Adds what stands for the option in the rest of the command.
static int take_option(StringList *rest, bool *has_input, SplitCommand *split, const Option *option)
{
    Arena *arena = split->arena;
    CompileResult part = {0};
    const char *object = split->links ? string_format(arena, "%s/%td.o", split->folder,
                                                      option - split->line.options.items)
                                      : NULL;
    if (is_source(&split->line, option)) {
        Command command = command_for(split, option, object);
        if (launch_source(&part, arena, &command, COMMAND_PART, split->settings, split->error) !=
            0) {
            return -1;
        }
    }
    if (!part.has_run) {
        *has_input |= option->kind == OPTION_INPUT;
        option_add_words(rest, arena, option);
        return 0;
    }

    split->result->has_run = true;
    if (part.fallback_reason) {
        split->result->fallback_reason = part.fallback_reason;
    }
    add_run(split, &part.process);
    const char *language = command_language_at(&split->line, option);
    if (object && string_equal(language, "none")) {
        vec_push(arena, rest, object);
    } else if (object) {
        add_option(rest, arena, "-x none", object);
        add_option(rest, arena, "-x", language);
    }
    return 0;
}

static int run_apart(SplitCommand *split)
{
    Process rest = {.directory = split->command->directory,
                    .forwards_signals = split->settings->forwards_signals};
    bool has_input = false;
    environment_add_words(&rest.arguments, split->arena, &split->line);
    vec_push(split->arena, &rest.arguments, split->line.compiler);
    vec_each (option, &split->line.options) {
        if (take_option(&rest.arguments, &has_input, split, option) != 0) {
            return -1;
        }
        if (split->result->process.status >= SIGNAL_STATUS) {
            return 0;
        }
    }
    if (!split->result->has_run ||
        (split->links ? split->result->process.status != 0 : !has_input)) {
        return 0;
    }

    ProcessResult run;
    strings_add_words(&rest.arguments, split->arena, split->hush);
    if (process_run(&run, split->arena, &rest, split->error) != 0) {
        return -1;
    }
    add_run(split, &run);
    return 0;
}

int launch_command(CompileResult *result, Arena *arena, const Command *command,
                   const CompileSettings *settings, Error *error)
{
    *result = (CompileResult){0};
    SplitCommand split = {arena, command, settings, result, error};
    split.line = command_parse(arena, &command->arguments);
    Command only = *command;
    size_t count = 0;
    vec_each (option, &split.line.options) {
        if (is_source(&split.line, option)) {
            only.file = option->value;
            count++;
        }
    }
    if (count < 2) {
        return count == 1 ? launch_source(result, arena, &only, COMMAND_WHOLE, settings, error) : 0;
    }

    Flags flags = flags_read(arena, &only);
    split.hush = toolchains_get(settings->toolchains, &flags)->family->hush_options;

    // One output for several sources is an error, which the compiler will name.
    split.links =
        !command_find(&split.line, OPTION_COMPILE) && !command_find(&split.line, OPTION_PREPROCESS);
    if (!split.links) {
        return command_find(&split.line, OPTION_OUTPUT) ? 0 : run_apart(&split);
    }
    if (file_make_temporary_folder(&split.folder, arena, NULL, error) != 0) {
        return -1;
    }
    int outcome = run_apart(&split);
    file_remove_tree(arena, split.folder);
    return outcome;
}
