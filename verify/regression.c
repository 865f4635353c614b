// Compares two compilations of a source: their errors, then their warnings, then their programs.
#include "rewrite/base/path.h"
#include "rewrite/program_diff/diagnostics.h"
#include "verify/variants.h"

// A path, or a message that starts with one, relative to the root if it lies there.
static const char *from_root(const Variants *variants, Text text)
{
    const char *whole = string_copy(variants->arena, text);
    const char *inside = path_within(variants->input->run->settings->tree->root, whole);
    return inside ? inside : whole;
}

const char *first_error_of(const Variants *variants, const CheckResult *result)
{
    return from_root(variants, diagnostics_first_error(result->messages));
}

Regression find_regression(const Variants *variants, const CheckResult *before,
                           const CheckResult *after)
{
    Arena *arena = variants->arena;
    if (after->failed_header) {
        const char *path = string_clone(arena, after->failed_header);
        const char *header = path_within(variants->input->run->settings->tree->root, path);
        return (Regression){string_format(arena, "%s does not compile as a header unit: %s",
                                          header ? header : path, first_error_of(variants, after)),
                            header, path_name(path)};
    }
    if (before->has_failed) {
        return (Regression){0};
    }

    const char *change = variants->change;
    if (after->has_failed) {
        Text error = diagnostics_first_error(after->messages);
        return (Regression){string_format(arena, "the code does not compile with this %s: %s",
                                          change, from_root(variants, error)),
                            .suspect = diagnostic_file_name(arena, error)};
    }
    Text warning = diagnostics_new_warning(arena, before->messages, after->messages);
    if (warning.length > 0) {
        return (Regression){string_format(arena, "this %s brings a new warning: %s", change,
                                          from_root(variants, warning)),
                            .suspect = diagnostic_file_name(arena, warning)};
    }

    SCOPED_ARENA scratch = {0};
    Regression regression = {0};
    const char *difference = before->has_program && after->has_program
                                 ? program_difference(&scratch, &before->program, &after->program,
                                                      variants->input->linkage)
                                 : NULL;
    if (difference) {
        regression.message =
            string_format(arena, "this %s changes the program: %s", change, difference);
    }
    return regression;
}
