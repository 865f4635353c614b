#include "rewrite/command/flags.h"

#include "rewrite/base/fields.h"
#include "rewrite/base/file.h"
#include "rewrite/base/process.h"

static Language language_of(const CommandLine *line, const char *file)
{
    const char *named = command_language_at(line, command_find_input(line, file));
    if (string_starts_with(named, "c++")) {
        return LANGUAGE_CXX;
    }
    if (!string_equal(named, "none")) {
        return string_is_one_of(named, "c c-header") ? LANGUAGE_C : LANGUAGE_OTHER;
    }

    FileKind kind = file_kind_of(file);
    if (kind == FILE_OTHER || command_has(line, "-ObjC -ObjC++")) {
        return LANGUAGE_OTHER;
    }

    // A C++ driver compiles a .c file as C++, but the file is C all the same.
    return kind == FILE_C ? LANGUAGE_C : LANGUAGE_CXX;
}

// The command's compiler, which is looked for on its own PATH if it sets one.
static const char *compiler_of(Arena *arena, const CommandLine *line, const char *directory)
{
    if (!line->compiler || line->compiler[0] == '\0') {
        return NULL;
    }
    const char *search = environment_get(line, "PATH");
    if (!search || search == getenv("PATH") || strchr(line->compiler, '/')) {
        return line->compiler;
    }

    StringList paths = process_search(arena, line->compiler, search, directory);
    const char **found = vec_find(path, &paths, file_is_regular(*path));
    return found ? *found : line->compiler;
}

static void read_standard(Flags *flags, const Option *option)
{
    const char *standard = option->value;
    if (string_equal(option->name, "-ansi")) {
        standard = flags->language == LANGUAGE_CXX ? "c++98" : "c90";
    }
    bool fits = (strstr(standard, "++") != NULL) == (flags->language == LANGUAGE_CXX);
    if (fits && is_plain_word(standard)) {
        flags->standard = string_is_one_of(standard, "c++latest c++23preview") ? "c++2b" : standard;
    }
}

static void read_option(Flags *flags, Arena *arena, const CommandLine *line, const Option *option)
{
    const char *value = option->value;
    switch (option->kind) {
    case OPTION_STANDARD:
        read_standard(flags, option);
        break;
    case OPTION_CHARSET:
        flags->charset = value;
        break;
    case OPTION_DEFINE:
    case OPTION_UNDEFINE:
        vec_push(arena, &flags->macros, (MacroOption){option->kind == OPTION_UNDEFINE, value});
        break;
    case OPTION_FORCED_MACROS:
        vec_push(arena, &flags->forced_macros, value);
        break;
    case OPTION_FORCED_INCLUDE:
        vec_push(arena, &flags->forced_includes, value);
        break;
    case OPTION_PRECOMPILED_HEADER:
        flags->precompiled_header = command_has(line, "-ignore-pch") ? NULL : value;
        break;
    case OPTION_SYSROOT:
        // For headers, -isysroot wins over --sysroot wherever it stands.
        if (string_equal(option->name, "-isysroot") || !command_has(line, "-isysroot")) {
            flags->sysroot = value;
        }
        break;
    default:
        break;
    }

    if (option_is_for_warnings(option)) {
        vec_push(arena, &flags->warning_flags,
                 string_equal(option->name, "-W") ? "-Wextra" : option->name);
    }
}

Flags flags_of_line(Arena *arena, const Command *command, const CommandLine *line)
{
    Flags flags = {
        .directory = command->directory,
        .compiler = compiler_of(arena, line, command->directory),
        .is_msvc = line->is_msvc,
        .language = language_of(line, command->file),
        .doubt = line->fault,
    };
    vec_each (option, &line->options) {
        read_option(&flags, arena, line, option);
    }
    folder_options_add(&flags.folders, arena, line, flags.language);
    folder_options_add_variables(&flags.folders, arena, line, flags.language);
    probe_flags_choose(&flags, arena, line);
    return flags;
}

Flags flags_read(Arena *arena, const Command *command)
{
    CommandLine line = command_read(arena, command);
    return flags_of_line(arena, command, &line);
}

void flags_add_probe_key(Buffer *key, const Flags *flags)
{
    bool relative = flags->compiler && flags->compiler[0] != '/' && strchr(flags->compiler, '/');
    field_add(key, relative ? flags->directory : NULL);
    field_add(key, flags->compiler);
    field_add(key, flags->is_msvc ? MSVC_MODE_OPTION : NULL);
    field_add(key, flags->language == LANGUAGE_C ? "c" : "c++");
    field_add(key, flags->standard);
    field_add_list(key, &flags->probe_flags);
    field_add_list(key, &flags->trusted_flags);
    field_add_list(key, &flags->probe_variables);
}

void flags_add_key(Buffer *key, const Flags *flags)
{
    flags_add_probe_key(key, flags);
    bool uses_directory = flags->forced_macros.count > 0 || flags->forced_includes.count > 0 ||
                          flags->precompiled_header;
    vec_each (folder, &flags->folders) {
        buffer_add_char(key, (char)('a' + folder->source));
        field_add(key, folder->name);
        uses_directory |= folder->name[0] != '/';
    }
    buffer_add_char(key, '\n');

    field_add(key, uses_directory ? flags->directory : NULL);
    field_add_list(key, &flags->warning_flags);
    field_add_list(key, &flags->forced_macros);
    field_add_list(key, &flags->forced_includes);
    field_add(key, flags->precompiled_header);
    field_add(key, flags->doubt);
    vec_each (macro, &flags->macros) {
        buffer_add_char(key, macro->undefine ? 'U' : 'D');
        field_add(key, macro->text);
    }
}

void flags_add_variables_key(Buffer *key, const char *names)
{
    text_each (name, text_of(names), ' ') {
        field_add(key, getenv(string_copy(key->arena, name)));
    }
}

Text macro_option_name(const MacroOption *macro)
{
    return (Text){macro->text, strcspn(macro->text, "=(")};
}

const char *macro_option_spell(Arena *arena, const MacroOption *macro)
{
    return string_format(arena, "-%c%s", macro->undefine ? 'U' : 'D', macro->text);
}
