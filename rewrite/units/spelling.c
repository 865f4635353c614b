// Paths as the compiler would spell them. Build tools compare paths as text, and __FILE__ shows
// them.
#include "rewrite/base/path.h"
#include "rewrite/project/depfile.h"
#include "rewrite/units/compilation.h"

#include <string.h>

static const char *spell_folder(Compilation *compilation, const Folder *folder)
{
    vec_each (option, &compilation->line.options) {
        if (option->kind >= OPTION_QUOTE_FOLDER && option->kind <= OPTION_AFTER_FOLDER &&
            folder_find(compilation->quick.worker,
                        path_join(compilation->arena, compilation->command->directory,
                                  option->value)) == folder) {
            return option->value;
        }
    }
    return folder->path;
}

static const char *spell_site(Compilation *compilation, const Site *site, const char *includer)
{
    Arena *arena = compilation->arena;
    const char *name = site->action->header.name->name;
    if (site->found->next_start > 0) {
        const Folder *folder =
            compilation->quick.setup->search->folders.items[site->found->next_start - 1];
        return path_join(arena, spell_folder(compilation, folder), name);
    }
    return strchr(includer, '/') ? path_join(arena, path_folder(arena, includer), name) : name;
}

Map spell_files(Compilation *compilation, const Source *source)
{
    Map spellings = {0};
    map_put(&spellings, compilation->arena, POINTER_KEY(source->found->file),
            (void *)source->spelling);
    vec_each (site, &source->pasted->sites) {
        const File *header = site->found ? site->found->file : NULL;
        if (header && header->in_tree && !map_get(&spellings, POINTER_KEY(header))) {
            const char *includer = spelling_of(&spellings, site->file);
            map_put(&spellings, compilation->arena, POINTER_KEY(header),
                    (void *)spell_site(compilation, site, includer));
        }
    }
    return spellings;
}

const char *spelling_of(const Map *spellings, const File *file)
{
    const char *spelling = map_get(spellings, POINTER_KEY(file));
    return spelling ? spelling : file->path;
}

static bool has_option(const CommandLine *line, const char *names)
{
    vec_each (option, &line->options) {
        if (words_contain(names, text_of(option->name))) {
            return true;
        }
    }
    return false;
}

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
        has_option(&compilation->line, "-M -MM") ? &(CommandLine){0} : &compilation->line;
    if (text->length == start) {
        depfile_add_path(text, command_object(compilation->arena, line, source));
    }
}

StringList list_prerequisites(Compilation *compilation, const Source *source)
{
    Map spellings = spell_files(compilation, source);
    bool wants_system = !has_option(&compilation->line, "-MM -MMD -Wp,-MMD,");
    StringList paths = {0};
    vec_each (file, &source->pasted->files) {
        if (wants_system || paths.count == 0 || !compilation_is_system(compilation, *file)) {
            vec_push(compilation->arena, &paths, spelling_of(&spellings, *file));
        }
    }
    return paths;
}

void add_dependency_rule(Buffer *text, Compilation *compilation, const StringList *paths)
{
    add_targets(text, compilation, paths->items[0]);
    depfile_add_prerequisites(text, paths);
    bool wants_phony_targets = has_option(&compilation->line, "-MP");
    for (size_t index = 1; index < paths->count && wants_phony_targets; index++) {
        depfile_add_path(text, paths->items[index]);
        buffer_add_string(text, ":\n");
    }
}
