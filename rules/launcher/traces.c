// A precompiled header leaves traces that its text does not. Under flags that would show one, the
// source goes without.
#include "rewrite/project/warnings.h"
#include "rules/launcher/service.h"

// They put the paths of headers into the object file, or match them against a list.
static const char *const PATH_OPTIONS[] = {"-g",        "-fsanitize",      "--coverage",
                                           "-fprofile", "-ftest-coverage", "-fcoverage",
                                           "-fxray",    "-finstrument"};

static bool shows_paths(const Option *option)
{
    for (size_t index = 0; index < COUNT_OF(PATH_OPTIONS); index++) {
        if (string_starts_with(option->name, PATH_OPTIONS[index])) {
            return !string_equal(option->name, "-g0") && !string_starts_with(option->name, "-gcc");
        }
    }
    return false;
}

static bool asks_for_own_path(const File *file)
{
    return file->in_tree && (text_contains(file->text, "__builtin_FILE") ||
                             text_contains(file->text, "source_location"));
}

// A file of the header that would be known by another path than the source has it by, or NULL.
// Clang makes every path in a precompiled header absolute.
static const File *find_renamed_file(Compilation *compilation, const Site *import,
                                     const Translation *read)
{
    const char *spelling = spelling_of(&compilation->source, import->found->file);
    bool stays_relative =
        !compilation->family->precompiles_absolute_paths && import->found->next_start > 0;
    Source alone = {import->found,
                    spelling[0] == '/' || stays_relative ? spelling : import->found->file->path,
                    .textual = read};
    spell_files(&alone, compilation);
    vec_each (file, &read->files) {
        const char *there = spelling_of(&alone, *file);
        if (!string_equal(there, spelling_of(&compilation->source, *file)) ||
            (there[0] != '/' && compilation->family->precompiles_absolute_paths)) {
            return *file;
        }
    }
    return NULL;
}

static const char *find_relative_folder(const Compilation *compilation, const Prefix *prefix)
{
    const SearchFolder *folder =
        vec_find(each, &compilation->search_order.folders,
                 each->spelling[0] != '/' &&
                     vec_any(word, &prefix->recipe.arguments, string_equal(*word, each->spelling)));
    return folder && compilation->family->precompiles_absolute_paths ? folder->spelling : NULL;
}

static const char *find_changed_path(Compilation *compilation, const Site *import,
                                     const Prefix *prefix)
{
    if (!vec_any(option, &compilation->line.options, shows_paths(option)) &&
        !vec_any(file, &compilation->source.textual->files, asks_for_own_path(*file))) {
        return NULL;
    }
    const File *file = import ? find_renamed_file(compilation, import, prefix->read) : NULL;
    const char *path = file ? file->name : find_relative_folder(compilation, prefix);
    return path ? string_format(compilation->arena, "the path of %s", path) : NULL;
}

static bool implements_class_of(const Translation *textual, const Prefix *prefix)
{
    vec_each (step, &textual->steps) {
        if ((*step)->in_tree && !contents_file(&prefix->contents, (*step)->file) &&
            vec_any(each, &(*step)->declarations,
                    each->owner && !each->is_member && each->kind == DECLARES_FUNCTION &&
                        translation_declares_type(prefix->read, each->owner))) {
            return true;
        }
    }
    return false;
}

// Clang warns of an unused private field in the source that has all members of the class, and only
// if it has read the class as text. For a class that needs no source, the header's first user does.
static bool would_lose_warning(Compilation *compilation, const Site *import, const Prefix *prefix)
{
    const Translation *textual = compilation->source.textual;
    const Usage *usage = census_usage(census_for(compilation), import->action->header.name->name);
    return compilation->family->precompiles_away_warnings &&
           warning_is_on(&textual->setup->warning_flags, "unused-private-field") &&
           ((usage && string_equal(usage->first_user, textual->main_file->path)) ||
            implements_class_of(textual, prefix));
}

const char *find_trace(Compilation *compilation, const Site *import, const Prefix *prefix)
{
    if (prefix->has_warnings_on && command_has(&compilation->line, "-fcoverage-mapping")) {
        return "the coverage records";
    }
    if (command_has(&compilation->line, "-Wsystem-headers")) {
        return "the warnings about system headers";
    }
    if (import && prefix->has_warnings_on && would_lose_warning(compilation, import, prefix)) {
        return "the warnings about its classes";
    }
    return find_changed_path(compilation, import, prefix);
}
