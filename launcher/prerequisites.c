#include "launcher/prerequisites.h"

#include "rewrite/base/file.h"
#include "rewrite/command/depfile.h"
#include "rewrite/compile/options.h"

#include <jansson.h>

// The compiler writes a rule of its own, the listing, with this target.
#define LISTING_TARGET "object"

static const char *listing_path(const Compilation *compilation)
{
    return path_join(compilation->arena, compilation->work_folder, "#listing");
}

static void add_files(StringList *paths, Map *seen, Compilation *compilation, const FileList *files)
{
    const Source *source = &compilation->source;
    bool wants_system = !command_has(&compilation->line, "-MM -MMD");
    vec_each (file, files) {
        if ((wants_system || *file == source->found->file ||
             !compilation_is_system(compilation, *file)) &&
            map_add(seen, compilation->arena, POINTER_KEY(*file))) {
            vec_push(compilation->arena, paths, spelling_of(&source->spellings, *file));
        }
    }
}

// A unit may read a file that it would not read as text.
StringList list_prerequisites(Compilation *compilation, const Translation *read)
{
    StringList paths = {0};
    Map seen = {0};
    add_files(&paths, &seen, compilation, &read->files);
    vec_each (unit, &read->imported) {
        const Translation *alone = compilation_read(compilation, (*unit)->file->path, MODE_WRITTEN);
        add_files(&paths, &seen, compilation, &alone->files);
    }
    return paths;
}

bool wants_rule_only(const Compilation *compilation)
{
    return command_has(&compilation->line, "-M -MM");
}

static bool wants_rule(const Compilation *compilation)
{
    const CommandLine *line = &compilation->line;
    return wants_rule_only(compilation) || command_find(line, OPTION_DEPFILE_WANTED) ||
           command_find(line, OPTION_DEPFILE_PATH);
}

bool is_answered_option(const Compilation *compilation, const Option *option)
{
    bool is_for_rule = option_is_for_depfile(option) || string_equal(option->name, "-MV");
    return string_equal(option->name, "-MJ") || (is_for_rule && wants_rule(compilation));
}

void add_listing_options(StringList *arguments, const Compilation *compilation)
{
    Arena *arena = compilation->arena;
    if (wants_rule(compilation)) {
        strings_add_words(arguments, arena, wants_rule_only(compilation) ? "" : "-MMD");
        add_option(arguments, arena, "-MT " LISTING_TARGET " -MF", listing_path(compilation));
    }
}

// A key that is the same for all names of one file. With -MG, the file need not be there.
static Text identify(const Compilation *compilation, const char *name)
{
    const char *path = compilation_path(compilation, name);
    const char *real = path_resolve(compilation->arena, path);
    return text_of(real ? real : path);
}

// Adds what only the compiler knows of, such as a file of #embed or a sanitizer's list.
static void add_listed(StringList *paths, Compilation *compilation)
{
    Arena *arena = compilation->arena;
    Map known = {0};
    vec_each (path, paths) {
        map_add(&known, arena, text_of(*path));
    }
    StringList listed = depfile_read(arena, listing_path(compilation));
    vec_keep(name, &listed,
             !map_get(&known, text_of(*name)) && !path_within(compilation->store.folder, *name));
    if (listed.count == 0) {
        return;
    }

    Map files = {0};
    vec_each (path, paths) {
        map_add(&files, arena, identify(compilation, *path));
    }
    vec_append_if(arena, paths, name, &listed,
                  map_add(&files, arena, identify(compilation, *name)));
}

static void add_targets(Buffer *text, Compilation *compilation)
{
    vec_each (option, &compilation->line.options) {
        if (!string_is_one_of(option->name, "-MT -MQ")) {
            continue;
        }
        buffer_add_string(text, text->length > 0 ? " " : "");
        if (string_equal(option->name, "-MQ")) {
            depfile_add_path(text, option->value, DEPFILE_MAKE);
        } else {
            buffer_add_string(text, option->value);
        }
    }

    // With -M the output is the rule itself.
    const CommandLine *line = wants_rule_only(compilation) ? &(CommandLine){0} : &compilation->line;
    if (text->length == 0) {
        depfile_add_path(text, command_object(compilation->arena, line, compilation->command->file),
                         DEPFILE_MAKE);
    }
}

// Where the rule is to be written; "-" for the standard output.
static const char *rule_path(const Compilation *compilation)
{
    Arena *arena = compilation->arena;
    const CommandLine *line = &compilation->line;
    const Option *named = command_find(line, OPTION_DEPFILE_PATH);
    if (named) {
        return named->value;
    }
    if (wants_rule_only(compilation) && !command_find(line, OPTION_DEPFILE_WANTED)) {
        named = command_find(line, OPTION_OUTPUT);
        return named ? named->value : "-";
    }
    return path_with_extension(arena, command_object(arena, line, compilation->command->file), "d");
}

// GCC names a module as a target by its name and a suffix that starts with .c++. The build has no
// rule for a header unit, nor for a module that the launcher has made.
static bool is_launchers_module(const Compilation *compilation, Text word)
{
    const char *suffix = memmem(word.data, word.length, ".c++", strlen(".c++"));
    Text name = {word.data, suffix ? (size_t)(suffix - word.data) : 0};
    return suffix &&
           (text_contains(name, "/") ||
            vec_any(module, &compilation->modules, module->unit && text_is(name, module->name)));
}

// A line of the listing, with the command's own targets. Empty if it is only about such modules.
static Text adapt_line(Compilation *compilation, Text line, Text targets)
{
    Buffer adapted = {.arena = compilation->arena};
    Text last = {0};
    for (Text word; depfile_split_word(&word, &line);) {
        if (is_launchers_module(compilation, word)) {
            continue;
        }
        last = word;
        buffer_add_string(&adapted, adapted.length > 0 ? " " : "");
        if (words_contain(LISTING_TARGET " " LISTING_TARGET ":", word)) {
            buffer_add(&adapted, targets);
            text_take_prefix(&word, LISTING_TARGET);
        }
        buffer_add(&adapted, word);
    }
    return text_ends_with(last, ":") || text_is(last, "+=") ? text_of("") : buffer_text(&adapted);
}

// Where the command itself turns modules on, GCC's listing goes on with rules for the named ones.
static void add_module_rules(Buffer *rule, Compilation *compilation, Text targets)
{
    if (!compilation->family->has_mapper || !compilation->work_folder ||
        !vec_any(option, &compilation->line.options, option_enables_modules(option))) {
        return;
    }
    StringList lines = depfile_read_lines(compilation->arena, listing_path(compilation));
    for (size_t index = 1; index < lines.count; index++) {
        Text line = adapt_line(compilation, text_of(lines.items[index]), targets);
        buffer_format(rule, "%.*s%s", TEXT_ARGS(line), line.length > 0 ? "\n" : "");
    }
}

static int write_rule(Compilation *compilation, StringList *paths)
{
    if (compilation->work_folder) {
        add_listed(paths, compilation);
    }
    DepfileStyle style = command_has(&compilation->line, "-MV") ? DEPFILE_NMAKE : DEPFILE_MAKE;
    Buffer rule = {.arena = compilation->arena};
    add_targets(&rule, compilation);
    Text targets = text_of(string_copy(compilation->arena, buffer_text(&rule)));
    depfile_add_prerequisites(&rule, paths, style);
    bool wants_phony_targets = command_has(&compilation->line, "-MP");
    for (size_t index = 1; index < paths->count && wants_phony_targets; index++) {
        depfile_add_path(&rule, paths->items[index], style);
        buffer_add_string(&rule, ":\n");
    }
    add_module_rules(&rule, compilation, targets);

    const char *path = rule_path(compilation);
    if (!string_equal(path, "-")) {
        return file_write(path, buffer_text(&rule), compilation->error);
    }
    Text *output = &compilation->result->process.output;
    *output = text_concatenate(compilation->arena, buffer_text(&rule), *output);
    return 0;
}

// -MJ: an entry of a compilation database. It has the user's command, and not the one that was run.
static int write_entry(Compilation *compilation, const char *path)
{
    Arena *arena = compilation->arena;
    const Command *command = compilation->command;
    StringList words = {0};
    vec_push(arena, &words, compilation->toolchain->program);
    command_add_options(&words, arena, option, &compilation->line,
                        !is_answered_option(compilation, option));

    json_t *arguments = json_array();
    vec_each (word, &words) {
        json_array_append_new(arguments, json_string(*word));
    }
    json_t *entry = json_pack(
        "{s:s, s:s, s:s, s:o}", "directory", command->directory, "file", command->file, "output",
        command_object(arena, &compilation->line, command->file), "arguments", arguments);
    char *text = json_dumps(entry, 0);
    int outcome =
        text ? file_write(path, text_of(string_format(arena, "%s,\n", text)), compilation->error)
             : error_set(compilation->error, "%s: the command is not UTF-8", path);
    free(text);
    json_decref(entry);
    return outcome;
}

CompileStatus answer_options(Compilation *compilation, StringList paths)
{
    const Option *entry =
        vec_find(option, &compilation->line.options, string_equal(option->name, "-MJ"));
    bool has_failed = (entry && write_entry(compilation, entry->value) != 0) ||
                      (wants_rule(compilation) && write_rule(compilation, &paths) != 0);
    return has_failed ? COMPILE_FAILED : COMPILE_OK;
}
