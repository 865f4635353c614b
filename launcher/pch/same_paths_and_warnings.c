// A precompiled header leaves traces that its text does not. Under flags that would show one, the
// source goes without.
#include "launcher/pch/comparison.h"

// Such options put the paths of headers into the object file, or match them against a list.
static bool shows_paths(const Option *option)
{
    return option_starts_with(option, "-g -fsanitize --coverage -fprofile -ftest-coverage "
                                      "-fcoverage -fxray -finstrument") &&
           !string_equal(option->name, "-g0") && !option_starts_with(option, "-gcc");
}

// Whether __FILE__ is the same in a file that is spelled `plain` for the source, and `precompiled`
// in the header. The user's own map of prefixes would miss one that starts otherwise.
static bool keeps_file_macro(const Compilation *compilation, const char *plain,
                             const char *precompiled)
{
    Text rest = text_of(precompiled);
    bool is_relative = text_take_prefix(&rest, relative_root_start(compilation));
    if (is_relative && !strchr(compilation->command->file, '/')) {
        text_take_prefix(&rest, compilation->family->current_folder);
    }
    return text_is(rest, plain) && !(is_relative && vec_any(option, &compilation->line.options,
                                                            strstr(option->name, "-prefix-map")));
}

// Clang makes every path in a precompiled header absolute.
static const char *find_changed_path(const PchComparison *comparison)
{
    Compilation *compilation = &comparison->job->compilation;
    const Translation *read = comparison->precompiled.translation;
    bool shows_all = vec_any(option, &compilation->line.options, shows_paths(option)) ||
                     vec_any(file, &comparison->plain.translation->files,
                             (*file)->in_tree && (text_contains((*file)->text, "__builtin_FILE") ||
                                                  text_contains((*file)->text, "source_location")));
    Map spellings = spell_files(compilation, read);
    for (uint32_t step = 0; step < comparison->pch->step_count; step++) {
        const Passage *passage = read->steps.items[step];
        if (!passage->in_tree || !is_users(comparison, passage)) {
            continue;
        }
        const char *plain = spelling_of(&compilation->source.spellings, passage->file);
        const char *precompiled = spelling_of(&spellings, passage->file);
        if (shows_all ? !string_equal(plain, precompiled)
                      : passage_expands(passage, "__FILE__") &&
                            !keeps_file_macro(compilation, plain, precompiled)) {
            return passage->file->name;
        }
    }
    return shows_all && compilation->family->precompiles_absolute_paths
               ? find_relative_folder(compilation, &comparison->pch->recipe.arguments)
               : NULL;
}

// Clang warns of an unused private field in the source that has all members of the class, and only
// if it has read the class as text. For a class that needs no source, the set's first reader does.
static bool would_lose_warning(const PchComparison *comparison, const PlannedSet *set)
{
    const Compilation *compilation = &comparison->job->compilation;
    const Translation *plain = comparison->plain.translation;
    if (!set || !comparison->pch->has_warnings_on ||
        !compilation->family->precompiles_away_warnings ||
        !warning_is_on(&plain->setup->warning_flags, "unused-private-field")) {
        return false;
    }

    const NameTable *names = context_source_names(&comparison->job->context);
    vec_each (step, &plain->steps) {
        if ((*step)->file != plain->main_file) {
            continue;
        }
        vec_each (function, &(*step)->declarations) {
            const NameEntry *type =
                function->owner && !function->is_member && function->kind == DECLARES_FUNCTION
                    ? names_class_definition(names, function->owner, LAST_STEP)
                    : NULL;
            if (type && pch_has_file(comparison->pch, type->passage->file) &&
                !compilation_is_system(compilation, type->passage->file)) {
                return true;
            }
        }
    }
    return string_equal(set->first_reader, plain->main_file->path);
}

const char *compare_paths_and_warnings(const PchComparison *comparison, const PlannedSet *set)
{
    const CommandLine *line = &comparison->job->compilation.line;
    if (comparison->pch->has_warnings_on && command_has(line, "-fcoverage-mapping")) {
        return "the coverage records";
    }
    if (command_has(line, "-Wsystem-headers")) {
        return "the warnings about system headers";
    }
    if (would_lose_warning(comparison, set)) {
        return "the warnings about its classes";
    }
    const char *path = find_changed_path(comparison);
    return path ? string_format(comparison->arena, "the path of %s", path) : NULL;
}
