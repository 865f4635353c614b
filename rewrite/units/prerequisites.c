// The make rule that a command's -M options ask for. The compiler's own would name units and
// copies, and not the headers behind them.
#include "rewrite/base/file.h"
#include "rewrite/base/path.h"
#include "rewrite/project/depfile.h"
#include "rewrite/units/compilation.h"

static void add_targets(Buffer *text, Compilation *compilation, const char *source)
{
    size_t start = text->length;
    vec_each (option, &compilation->line.options) {
        if (words_contain("-MT -MQ", text_of(option->name))) {
            buffer_add_string(text, text->length > start ? " " : "");
            (option->name[2] == 'Q' ? depfile_add_path : buffer_add_string)(text, option->value);
        }
    }

    // With -M the output is the rule itself.
    const CommandLine *line =
        command_has(&compilation->line, "-M -MM") ? &(CommandLine){0} : &compilation->line;
    if (text->length == start) {
        depfile_add_path(text, command_object(compilation->arena, line, source));
    }
}

StringList list_prerequisites(Compilation *compilation)
{
    const Source *source = &compilation->source;
    Map spellings = spell_files(compilation, source);
    bool wants_system = !command_has(&compilation->line, "-MM -MMD");
    const File *own = source->found->file;
    StringList paths = {0};
    vec_push(compilation->arena, &paths, spelling_of(&spellings, own));
    vec_each (file, &source->textual->files) {
        if (*file != own && (wants_system || !compilation_is_system(compilation, *file))) {
            vec_push(compilation->arena, &paths, spelling_of(&spellings, *file));
        }
    }
    return paths;
}

static void add_dependency_rule(Buffer *text, Compilation *compilation, const StringList *paths)
{
    add_targets(text, compilation, paths->items[0]);
    depfile_add_prerequisites(text, paths);
    bool wants_phony_targets = command_has(&compilation->line, "-MP");
    for (size_t index = 1; index < paths->count && wants_phony_targets; index++) {
        depfile_add_path(text, paths->items[index]);
        buffer_add_string(text, ":\n");
    }
}

bool writes_depfile(const Compilation *compilation)
{
    const CommandLine *line = &compilation->line;
    return command_find(line, OPTION_DEPFILE_WANTED) || command_find(line, OPTION_DEPFILE_PATH);
}

int write_depfile(Compilation *compilation, const StringList *paths)
{
    Arena *arena = compilation->arena;
    if (!writes_depfile(compilation)) {
        return 0;
    }

    const Option *named = command_find(&compilation->line, OPTION_DEPFILE_PATH);
    Buffer rule = {.arena = arena};
    add_dependency_rule(&rule, compilation, paths);
    const char *path =
        named ? named->value
              : path_with_extension(
                    arena, command_object(arena, &compilation->line, paths->items[0]), "d");
    return file_write(path, buffer_text(&rule), compilation->error);
}

int write_rule_only(Compilation *compilation)
{
    Buffer rules = {.arena = compilation->arena};
    StringList paths = list_prerequisites(compilation);
    add_dependency_rule(&rules, compilation, &paths);

    const Option *named = command_find(&compilation->line, OPTION_DEPFILE_PATH);
    if (!named) {
        named = command_find(&compilation->line, OPTION_OUTPUT);
    }
    if (named && !string_equal(named->value, "-")) {
        return file_write(named->value, buffer_text(&rules), compilation->error);
    }
    compilation->result->process.output = buffer_text(&rules);
    return 0;
}
