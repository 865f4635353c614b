#include "rewrite/program_diff/diagnostics.h"

#include "rewrite/base/map.h"
#include "rewrite/base/path.h"
#include "rewrite/base/process.h"

// These only say that header units are in use, or that a header is the main file of its unit.
static const char *const IDLE_WARNINGS[] = {
    "[-Wexperimental-header-units]",
    "#pragma once in main file",
    "#pragma system_header ignored",
    "#include_next in primary source file",
};

Text diagnostics_first_error(Text messages)
{
    text_each (line, messages, '\n') {
        if (text_contains(line, " error: ")) {
            return line;
        }
    }
    return process_first_error(messages, "the compiler failed, and named no error");
}

Text diagnostics_first_complaint(Text messages)
{
    text_each (line, messages, '\n') {
        if (text_contains(line, "error: ") || text_contains(line, "warning: ")) {
            return line;
        }
    }
    return text_of("the compiler named no cause");
}

const char *diagnostic_file_name(Arena *arena, Text line)
{
    Text path = line;
    text_split(&path, &line, ':');
    return path_name(string_copy(arena, path));
}

static bool is_warning(Text line)
{
    return text_contains(line, ": warning: ") &&
           !vec_any(each, ITEMS_OF(IDLE_WARNINGS), text_contains(line, *each));
}

// A warning's key: its file's name, its line and its option. Its folders and the types in its text
// are spelled differently with units.
static Text warning_key(Arena *arena, Text line)
{
    static const char KIND[] = ": warning: ";
    const char *text = memmem(line.data, line.length, KIND, sizeof(KIND) - 1);
    if (text_ends_with(line, "]") && text_contains(line, " [-W")) {
        text = memrchr(line.data, '[', line.length);
    }

    Text rest = line;
    Text number = line;
    text_split(&number, &rest, ':');
    text_split(&number, &rest, ':');
    return text_of(string_format(arena, "%s:%.*s%.*s", diagnostic_file_name(arena, line),
                                 TEXT_ARGS(number), (int)(line.data + line.length - text), text));
}

Text diagnostics_new_warning(Arena *arena, Text before, Text after)
{
    Map known = {0};
    for (Text line; text_split(&line, &before, '\n');) {
        if (is_warning(line)) {
            map_add(&known, arena, warning_key(arena, line));
        }
    }
    text_each (line, after, '\n') {
        if (is_warning(line) && !map_get(&known, warning_key(arena, line))) {
            return line;
        }
    }
    return text_of("");
}
