// The text report of `humigrate module`.
#include "cli/reports/report.h"

#include "module_generator/project.h"
#include "rewrite/base/file.h"

const char *fate_name(Fate fate)
{
    static const char *const NAMES[] = {[FATE_EXPORTED] = "exported",
                                        [FATE_HIDDEN] = "hidden",
                                        [FATE_NOT_EXPORTABLE] = "not-exportable"};
    return NAMES[fate];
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
    if (generated->spec->exports_all) {
        terminal_print(terminal,
                       "  target_compile_options(%s PRIVATE $<$<CXX_COMPILER_ID:Clang>:"
                       "-Wno-include-angled-in-module-purview>)\n",
                       target);
    }
    terminal_print(terminal, "If that target is installed, end its install(TARGETS) with:\n");
    terminal_print(terminal, "  FILE_SET CXX_MODULES DESTINATION share/%s\n",
                   generated->spec->name);
    terminal_print(terminal, "Configure with Ninja and -DCMAKE_CXX_SCAN_FOR_MODULES=ON.\n");
}

// Lists the sources that stay as they are, each with its first reason.
static void print_sources(Project *project, const Outcome *outcome)
{
    Arena *arena = &project->arena;
    StringList sources = {0};
    vec_each (command, &project->run.commands) {
        const char *name = source_name(arena, project->tree.root, command);
        if (name[0] != '/' && file_kind_of(name) == FILE_CXX) {
            vec_push(arena, &sources, name);
        }
    }
    strings_sort_unique(&sources);

    size_t importers = 0;
    vec_each (name, &sources) {
        const Change *change = changes_find(&outcome->changes, *name);
        Text text = change ? change->after
                           : read_or_empty(arena, path_join(arena, project->tree.root, *name));
        const Finding *reason =
            vec_find(each, &outcome->findings,
                     each->place.path && string_equal(each->place.path, *name) &&
                         each->rule != RULE_BESIDE_MODULE && !each->fix);
        if (text_contains(text, "import std;")) {
            importers++;
        } else {
            terminal_print(&project->terminal, "%s: %s\n", *name,
                           reason ? reason->message : "it includes no header of a module");
        }
    }
    terminal_styled(&project->terminal, STYLE_BOLD, "%zu of %u sources %s modules.\n", importers,
                    sources.count,
                    options_write_files(project->options) ? "import" : "would import");
}

static void advise_on_project(Project *project, const Outcome *outcome)
{
    const Terminal *terminal = &project->terminal;
    const char *guard = project->config.policy.guard;
    size_t inlined = project->inlined_headers;
    if (inlined > 0) {
        terminal_print(terminal, "Repaired %zu header%s with `inline`, which needs C++17.\n",
                       inlined, plural(inlined));
    }
    print_sources(project, outcome);
    terminal_print(terminal, "Clean builds get faster with Clang, from about ten importers on.\n");
    terminal_print(terminal, "With GCC they get slower.\n");
    terminal_print(terminal, "An edit of one header rebuilds every importer of its module.\n");
    terminal_print(terminal, "To build: end CMakeLists.txt with include(" MODULES_CMAKE_NAME ")\n");
    if (guard) {
        terminal_print(terminal, "CMake's option %s then turns the modules on or off.\n", guard);
    } else {
        terminal_print(terminal, "Every build then needs CMake 3.28, Ninja and the module std. "
                                 "--guard MACRO would keep the includes too.\n");
    }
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
    const char *exports =
        string_format(&project->arena, "%zu name%s, hides %zu, and cannot export %zu.%s",
                      counts[FATE_EXPORTED], plural(counts[FATE_EXPORTED]), counts[FATE_HIDDEN],
                      counts[FATE_NOT_EXPORTABLE], options->verbose ? "" : " -v lists them.");
    terminal_print(terminal, "The module %s %sexports %s\n", generated->spec->name,
                   generated->changes.count == 0 ? "is up to date. It " : "",
                   generated->spec->exports_all ? "all that its headers declare." : exports);
    if (generated->internal_name) {
        terminal_print(terminal, "  Only Clang builds it, because %s has internal linkage.%s\n",
                       generated->internal_name,
                       generated->inline_repairs.count > 0 ? " Try --project --repair." : "");
    }
    if (!options->check && !project->config.policy.is_project) {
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

    // The summary of a project gives one reason for each source, in place of one for each line.
    FindingList findings = vec_clone(&project->arena, &outcome->findings);
    vec_keep(finding, &findings, !options->project || options->verbose || !finding->header);
    report_findings(terminal, &findings, filter);
    if (options->quiet) {
        return;
    }
    vec_each (generated, modules) {
        print_module(project, generated);
    }
    if (options->project) {
        advise_on_project(project, outcome);
    }
    if (options->check || project->config.policy.is_project) {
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
