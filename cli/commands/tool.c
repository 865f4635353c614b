// `humigrate tool PROGRAM ARG...`: runs a Clang-based tool, which sees header imports as includes.
#include "cli/tool/tool.h"
#include "cli/commands/commands.h"
#include "rewrite/base/path.h"

#include <unistd.h>

enum { NEWEST_VERSION = 40, OLDEST_VERSION = 14 };

// Debian's packages of LLVM may have only names such as clangd-22.
static const char *find_program(Arena *arena, const char *name)
{
    bool is_found = strchr(name, '/') || process_find(arena, name, ".");
    for (int version = NEWEST_VERSION; !is_found && version >= OLDEST_VERSION; version--) {
        const char *versioned = string_format(arena, "%s-%d", name, version);
        if (process_find(arena, versioned, ".")) {
            return versioned;
        }
    }
    return name;
}

// The name of the option in `word`, or "" if it is none. LLVM's tools take one dash or two.
static Text option_name(const char *word)
{
    const char *name = word + strspn(word, "-");
    return (Text){name, name > word ? strcspn(name, "=") : 0};
}

static bool is_language_server(const StringList *arguments)
{
    static const char OTHER_MODES[] = "check version help help-hidden h";
    Text name = text_of(path_name(arguments->items[0]));
    return text_contains(name, "clangd") && !text_contains(name, "clangd-index") &&
           !vec_any(word, arguments, words_contain(OTHER_MODES, option_name(*word)));
}

// The file of --export-fixes, or NULL.
static const char *exported_fixes(const StringList *arguments)
{
    const char **option = vec_find(word, arguments, text_is(option_name(*word), "export-fixes"));
    const char *equals = option ? strchr(*option, '=') : NULL;
    if (equals) {
        return equals + 1;
    }
    return option && option != &vec_last(arguments) ? option[1] : NULL;
}

int command_tool(int *status, const StringList *arguments, Arena *arena, Error *error)
{
    Process process = {.forwards_signals = true};
    vec_append(arena, &process.arguments, arguments);
    process.arguments.items[0] = find_program(arena, arguments->items[0]);

    // This process stays, and keeps the library open: the tool may do as it likes with its own
    // descriptors.
    Text library = {(const char *)TOOL_PRELOAD_BYTES, TOOL_PRELOAD_SIZE};
    if (process_preload(&process, arena, library, error) < 0) {
        return -1;
    }

    offer_stand_ins(&process, arena);

    *status = STATUS_NOT_STARTED;
    const int streams[] = {STDIN_FILENO, STDOUT_FILENO, STDERR_FILENO};
    bool is_server = is_language_server(&process.arguments);
    if ((is_server ? run_language_server(status, arena, process, error)
                   : process_run_on(status, arena, &process, streams, error)) != 0) {
        return -1;
    }
    const char *fixes = is_server ? NULL : exported_fixes(&process.arguments);
    if (fixes && drop_fixes_of_imports(arena, fixes, error) != 0) {
        *status = STATUS_FAILED;
        return -1;
    }
    process_end_like(*status);
    return 0;
}
