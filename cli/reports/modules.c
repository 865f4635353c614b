// The text report of `humigrate module`.
#include "cli/reports/report.h"

#include "rewrite/base/path.h"

#include <string.h>

const char *fate_name(Fate fate)
{
    static const char *const NAMES[] = {[FATE_EXPORTED] = "exported",
                                        [FATE_HIDDEN] = "hidden",
                                        [FATE_NOT_EXPORTABLE] = "not-exportable"};
    return NAMES[fate];
}

// The TARGET of an object file in CMakeFiles/TARGET.dir, or NULL if the build is not CMake's.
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
    terminal_print(terminal, "To build it, add to the top CMakeLists.txt (CMake 3.28 or later):\n");
    if (!target) {
        target = string_format(arena, "%s_module", generated->spec->name);
        terminal_print(terminal,
                       "  add_library(%s)  # give it the headers' folders and macros, and link "
                       "its importers to it\n",
                       target);
    }
    const char *quote = string_is_alphanumeric(interface, "_+-./") ? "" : "\"";
    terminal_print(terminal, "  target_sources(%s PUBLIC FILE_SET CXX_MODULES FILES %s%s%s)\n",
                   target, quote, interface, quote);
    terminal_print(terminal, "  target_compile_features(%s PUBLIC cxx_std_20)\n", target);
    terminal_print(terminal, "If that target is installed, end its install(TARGETS) with:\n");
    terminal_print(terminal, "  FILE_SET CXX_MODULES DESTINATION share/%s\n",
                   generated->spec->name);
    terminal_print(terminal, "Configure with Ninja and -DCMAKE_CXX_SCAN_FOR_MODULES=ON.\n");
}

static void print_module(Project *project, const GeneratedModule *generated)
{
    const Options *options = project->options;
    const Terminal *terminal = &project->terminal;
    size_t counts[] = {[FATE_EXPORTED] = 0, [FATE_HIDDEN] = 0, [FATE_NOT_EXPORTABLE] = 0};
    vec_each (name, &generated->names) {
        counts[name->fate]++;
        if (options->verbose) {
            terminal_print(terminal, "%-15s %s\n", fate_name(name->fate), name->qualified);
        }
    }
    if (generated->handwritten_unit) {
        terminal_styled(terminal, STYLE_BOLD,
                        "%s was written by hand. It lacks %u of the %zu names and specializations "
                        "of its headers.\n",
                        generated->handwritten_unit, generated->staleness.count,
                        counts[FATE_EXPORTED] + generated->specialized.count);
        return;
    }

    bool writes = options_write_files(options);
    vec_each (change, &generated->changes) {
        terminal_styled(terminal, STYLE_GOOD, "%s %s.\n", writes ? "Wrote" : "Would write",
                        change->name);
    }
    terminal_print(terminal,
                   "The module %s %sexports %zu name%s, hides %zu, and cannot export %zu.%s\n",
                   generated->spec->name, generated->changes.count == 0 ? "is up to date. It " : "",
                   counts[FATE_EXPORTED], plural(counts[FATE_EXPORTED]), counts[FATE_HIDDEN],
                   counts[FATE_NOT_EXPORTABLE], options->verbose ? "" : " -v lists them.");
    if (!options->check) {
        print_cmake_lines(terminal, &project->arena, generated);
    }
}

void report_modules(Project *project, const Outcome *outcome, const GeneratedModuleList *modules)
{
    const Options *options = project->options;
    const Terminal *terminal = &project->terminal;
    FindingFilter filter = {.warnings = !options->quiet,
                            .notes = options->verbose && !options->quiet,
                            .repeats = options->verbose};
    report_findings(terminal, &outcome->findings, filter);
    if (options->quiet) {
        return;
    }
    vec_each (generated, modules) {
        print_module(project, generated);
    }
    if (options->check) {
        return;
    }
    const char *name = modules->items->spec->name;
    if (project->header_patterns.count > 0) {
        terminal_print(terminal, "To have it checked and imported, add to %s:\n",
                       project->config.policy.origin);
        terminal_print(terminal, "modules:\n");
        terminal_print(terminal, "  - name: %s\n", name);
        terminal_print(terminal, "    headers:\n");
    }
    vec_each (pattern, &project->header_patterns) {
        terminal_print(terminal, "      - '%s'\n", *pattern);
    }
    terminal_print(terminal,
                   "To make sources import it: humigrate --import-modules --verify --only '%s'\n",
                   modules->count == 1 ? pattern_for(&project->arena, name) : "^NAME$");
}
