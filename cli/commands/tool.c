// `humigrate tool PROGRAM ARG...`: runs a Clang-based tool, which sees header imports as includes.
#include "cli/tool/tool.h"
#include "cli/commands/commands.h"
#include "rewrite/base/path.h"

#include <string.h>
#include <unistd.h>

enum { NEWEST_VERSION = 40, OLDEST_VERSION = 14 };

// Debian's packages of LLVM may have only names such as clangd-22.
static const char *find_program(Arena *arena, const char *name)
{
    const char *found = name;
    for (int version = NEWEST_VERSION; version >= OLDEST_VERSION && !strchr(name, '/'); version--) {
        if (process_find(arena, found, ".")) {
            return found;
        }
        found = string_format(arena, "%s-%d", name, version);
    }
    return name;
}

// LLVM's tools take an option with one dash or two. NULL if `word` is not this one, and else what
// follows its name.
static const char *after_option(const char *word, const char *name)
{
    size_t dashes = strspn(word, "-");
    const char *rest =
        dashes > 0 && string_starts_with(word + dashes, name) ? word + dashes + strlen(name) : NULL;
    return rest && (*rest == '\0' || *rest == '=') ? rest : NULL;
}

static bool is_language_server(const StringList *arguments)
{
    static const char *const OTHER_MODES[] = {"check", "version", "help", "help-hidden", "h"};
    for (size_t index = 0; index < COUNT_OF(OTHER_MODES); index++) {
        if (vec_any(word, arguments, after_option(*word, OTHER_MODES[index]))) {
            return false;
        }
    }
    Text name = text_of(path_name(arguments->items[0]));
    return text_contains(name, "clangd") && !text_contains(name, "clangd-index");
}

static const char *exported_fixes(const StringList *arguments)
{
    for (size_t index = 1; index < arguments->count; index++) {
        const char *rest = after_option(arguments->items[index], "export-fixes");
        if (rest && (*rest == '=' || index + 1 < arguments->count)) {
            return *rest == '=' ? rest + 1 : arguments->items[index + 1];
        }
    }
    return NULL;
}

static int run(int *status, Arena *arena, const Process *process, Error *error)
{
    if (is_language_server(&process->arguments)) {
        return run_language_server(status, arena, *process, error);
    }

    const int streams[] = {STDIN_FILENO, STDOUT_FILENO, STDERR_FILENO};
    if (process_run_on(status, arena, process, streams, error) != 0) {
        return -1;
    }
    const char *fixes = exported_fixes(&process->arguments);
    if (fixes && drop_fixes_of_imports(arena, fixes, error) != 0) {
        *status = STATUS_FAILED;
        return -1;
    }
    return 0;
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
    int outcome = run(status, arena, &process, error);
    process_end_like(*status);
    return outcome;
}
