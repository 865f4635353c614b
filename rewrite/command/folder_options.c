#include "rewrite/command/folder_options.h"

static FolderSource source_of(const Option *option)
{
    static const FolderSource BY_ROUTE[] = {
        [ROUTE_DRIVER] = FOLDER_INCLUDE,
        [ROUTE_PREPROCESSOR] = FOLDER_INCLUDE_BY_PREPROCESSOR,
        [ROUTE_FRONT_END] = FOLDER_INCLUDE_BY_FRONT_END,
    };
    static const FolderSource BY_KIND[] = {
        [OPTION_QUOTE_FOLDER] = FOLDER_QUOTE,
        [OPTION_PREFIXED_INCLUDE_FOLDER] = FOLDER_PREFIXED_INCLUDE,
        [OPTION_PREFIXED_FOLDER] = FOLDER_PREFIXED,
        [OPTION_SYSTEM_FOLDER] = FOLDER_SYSTEM,
        [OPTION_SYSROOT_FOLDER] = FOLDER_IN_SYSROOT,
        [OPTION_C_FOLDER] = FOLDER_LANGUAGE,
        [OPTION_CXX_FOLDER] = FOLDER_LANGUAGE,
        [OPTION_INTERNAL_FOLDER] = FOLDER_INTERNAL,
        [OPTION_AFTER_FOLDER] = FOLDER_AFTER,
    };
    return option->kind == OPTION_INCLUDE_FOLDER ? BY_ROUTE[option->route] : BY_KIND[option->kind];
}

void folder_options_add(FolderOptionList *folders, Arena *arena, const CommandLine *line,
                        Language language)
{
    OptionKind for_other_language = language == LANGUAGE_C ? OPTION_CXX_FOLDER : OPTION_C_FOLDER;
    const char *prefix = NULL;
    vec_each (option, &line->options) {
        if (option->kind == OPTION_PREFIX) {
            prefix = option->value;
            continue;
        }
        if (!option_is_for_search(option) || option->kind == for_other_language) {
            continue;
        }

        FolderOption folder = {source_of(option), option->value};
        if (folder.source == FOLDER_PREFIXED || folder.source == FOLDER_PREFIXED_INCLUDE) {
            folder.name = string_format(arena, "%s%s", prefix ? prefix : "", option->value);
            folder.lacks_prefix = !prefix;
        }
        vec_push(arena, folders, folder);
    }
}

// An empty element is the current folder, but an empty variable has no elements.
static void add_list(FolderOptionList *folders, Arena *arena, FolderSource source, const char *list)
{
    Text names = text_of(list && list[0] != '\0' ? string_format(arena, "%s:", list) : "");
    text_each (name, names, ':') {
        vec_push(arena, folders,
                 (FolderOption){source, name.length > 0 ? string_copy(arena, name) : "."});
    }
}

void folder_options_add_variables(FolderOptionList *folders, Arena *arena, const CommandLine *line,
                                  Language language)
{
    const char *own = language == LANGUAGE_C ? "C_INCLUDE_PATH" : "CPLUS_INCLUDE_PATH";
    add_list(folders, arena, FOLDER_CPATH, environment_get(line, "CPATH"));
    add_list(folders, arena, FOLDER_LANGUAGE_VARIABLE, environment_get(line, own));
}
