#include "verify/regression.h"

#include "rewrite/base/path.h"
#include "rewrite/program_diff/diagnostics.h"
#include "rewrite/program_diff/difference.h"

static const char *from_root(Arena *arena, const char *root, Text line)
{
    const char *whole = string_copy(arena, line);
    const char *inside = path_within(root, whole);
    return inside ? inside : whole;
}

const char *first_error_of(Arena *arena, const char *root, const CheckResult *result)
{
    return from_root(arena, root, diagnostics_first_error(result->messages));
}

static Regression failed_unit(Arena *arena, const char *root, const CheckResult *after)
{
    const char *path = string_clone(arena, after->failed_header);
    const char *header = path_within(root, path);
    return (Regression){string_format(arena, "%s does not compile as a header unit: %s",
                                      header ? header : path, first_error_of(arena, root, after)),
                        header, path_name(path)};
}

// `line` is the compiler's.
static Regression new_message(Arena *arena, const char *root, const char *lead, Text line)
{
    return (Regression){string_format(arena, "%s: %s", lead, from_root(arena, root, line)),
                        .suspect = string_copy(arena, diagnostic_file_name(line))};
}

static Regression other_program(Arena *arena, const char *change, const Program *before,
                                const Program *after)
{
    Arena scratch = {0};
    Regression regression = {0};
    const char *difference = program_difference(&scratch, before, after);
    if (difference) {
        regression.message =
            string_format(arena, "this %s changes the program: %s", change, difference);
    }
    arena_free(&scratch);
    return regression;
}

Regression find_regression(Arena *arena, const char *root, const char *change,
                           const CheckResult *before, const CheckResult *after)
{
    if (after->failed_header) {
        return failed_unit(arena, root, after);
    }
    if (before->has_failed) {
        return (Regression){0};
    }
    if (after->has_failed) {
        return new_message(arena, root,
                           string_format(arena, "the code does not compile with this %s", change),
                           diagnostics_first_error(after->messages));
    }

    Text warning = diagnostics_new_warning(arena, before->messages, after->messages);
    if (warning.length > 0) {
        return new_message(arena, root,
                           string_format(arena, "this %s brings a new warning", change), warning);
    }
    if (before->has_program && after->has_program) {
        return other_program(arena, change, &before->program, &after->program);
    }
    return (Regression){0};
}
