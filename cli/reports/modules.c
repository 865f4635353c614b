// The text report of `humigrate module`.
#include "cli/reports/report.h"

#include "rewrite/base/path.h"

#include <string.h>

const char *fate_name(Fate fate)
{
    static const char *const NAMES[] = {"exported", "hidden", "not-exportable"};
    return NAMES[fate];
}

// CMake compiles into CMakeFiles/TARGET.dir. NULL for any other build.
static const char *cmake_target(Arena *arena, const Command *command)
{
    CommandLine line = command_parse(arena, &command->arguments);
    const char *start = strstr(command_object(arena, &line, command->file), "CMakeFiles/");
    start = start ? start + strlen("CMakeFiles/") : NULL;
    const char *end = start ? strstr(start, ".dir/") : NULL;
    return end ? string_copy(arena, (Text){start, (size_t)(end - start)}) : NULL;
}

static void print_cmake_lines(const Terminal *terminal, Arena *arena,
                              const GeneratedModule *generated)
{
    const Command *command = generated->commands.items;
    const char *interface = generated->spec->interface;
    if (string_equal(path_name(command->file), path_name(interface))) {
        return;
    }

    // The flags of a library from outside were borrowed from one of its users.
    const char *target = generated->headers.items[0]->in_tree ? cmake_target(arena, command) : NULL;
    terminal_format(terminal, STYLE_PLAIN,
                    "To build it, add to the top CMakeLists.txt (CMake 3.28 or later):\n");
    if (!target) {
        target = string_format(arena, "%s_module", generated->spec->name);
        terminal_format(terminal, STYLE_PLAIN,
                        "  add_library(%s)  # give it the headers' folders and macros, and link "
                        "its importers to it\n",
                        target);
    }
    terminal_format(terminal, STYLE_PLAIN,
                    "  target_sources(%s PUBLIC FILE_SET CXX_MODULES FILES %s)\n", target,
                    interface);
    terminal_format(terminal, STYLE_PLAIN, "  target_compile_features(%s PUBLIC cxx_std_20)\n",
                    target);
    terminal_format(terminal, STYLE_PLAIN,
                    "If that target is installed, end its install(TARGETS) with:\n");
    terminal_format(terminal, STYLE_PLAIN, "  FILE_SET CXX_MODULES DESTINATION share/%s\n",
                    generated->spec->name);
    terminal_format(terminal, STYLE_PLAIN,
                    "Configure with Ninja and -DCMAKE_CXX_SCAN_FOR_MODULES=ON.\n");
}

static void print_wrapper(const Terminal *terminal, Project *project,
                          const GeneratedModule *generated)
{
    const Options *options = project->options;
    size_t counts[FATE_NOT_EXPORTABLE + 1] = {0};
    vec_each (name, &generated->names) {
        counts[name->fate]++;
        if (options->verbose) {
            terminal_format(terminal, STYLE_PLAIN, "%-15s %s\n", fate_name(name->fate),
                            name->qualified);
        }
    }
    if (generated->own_unit) {
        terminal_format(terminal, STYLE_BOLD,
                        "%s was written by hand. It lacks %u of the %zu names and specializations "
                        "of its headers.\n",
                        generated->own_unit, generated->staleness.count,
                        counts[FATE_EXPORTED] + generated->specialized.count);
        return;
    }

    bool writes = options_write_files(options);
    vec_each (change, &generated->changes) {
        terminal_format(terminal, STYLE_GOOD, "%s %s.\n", writes ? "Wrote" : "Would write",
                        change->name);
    }
    terminal_format(terminal, STYLE_PLAIN,
                    "The module %s %sexports %zu name%s, hides %zu, and cannot export %zu.%s\n",
                    generated->spec->name,
                    generated->changes.count == 0 ? "is up to date. It " : "",
                    counts[FATE_EXPORTED], plural(counts[FATE_EXPORTED]), counts[FATE_HIDDEN],
                    counts[FATE_NOT_EXPORTABLE], options->verbose ? "" : " -v lists them.");
    if (!options->check) {
        print_cmake_lines(terminal, &project->arena, generated);
    }
}

void report_modules(Project *project, const Outcome *outcome,
                    const GeneratedModuleList *generated_modules, const StringList *patterns)
{
    const Options *options = project->options;
    Terminal terminal = terminal_on(options->dry_run ? stderr : stdout, options->color);
    Severity least = options->verbose ? SEVERITY_NOTE : SEVERITY_WARNING;
    report_findings(
        &terminal, &outcome->findings,
        (Listing){options->quiet ? SEVERITY_ERROR : least, .repeats = options->verbose});
    if (options->quiet) {
        return;
    }
    vec_each (generated, generated_modules) {
        print_wrapper(&terminal, project, generated);
    }
    if (options->check) {
        return;
    }
    if (patterns->count > 0) {
        terminal_format(&terminal, STYLE_PLAIN, "To have it checked and imported, add to %s:\n",
                        project->config.policy.origin);
        terminal_format(&terminal, STYLE_PLAIN, "modules:\n");
        terminal_format(&terminal, STYLE_PLAIN, "  - name: %s\n",
                        generated_modules->items->spec->name);
        terminal_format(&terminal, STYLE_PLAIN, "    headers:\n");
    }
    vec_each (pattern, patterns) {
        terminal_format(&terminal, STYLE_PLAIN, "      - '%s'\n", *pattern);
    }
    terminal_format(&terminal, STYLE_PLAIN,
                    "To make sources import it: humigrate --import-modules --verify --only '%s'\n",
                    generated_modules->count == 1
                        ? pattern_for(&project->arena, generated_modules->items->spec->name)
                        : "^NAME$");
}
