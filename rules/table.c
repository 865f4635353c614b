#include "rules/table.h"

#include "rewrite/base/text.h"

static const Rule RULES[RULE_COUNT] = {
    [RULE_INCLUDE_TO_IMPORT] =
        {"include-to-import", SEVERITY_FIX, "An include of an importable header becomes an import.",
         "The header means the same alone as pasted, and so does all that follows it."},
    [RULE_IMPORT_TO_INCLUDE] =
        {"import-to-include", SEVERITY_FIX,
         "With --to-include, a header import becomes an include again.",
         "It is refused where the header would mean something else when pasted."},
    [RULE_IMPORT_ONE_LINE] = {"import-one-line", SEVERITY_FIX,
                              "An import or module declaration gets a line of its own.",
                              "In C++20 these are directives. Clang still takes the older forms; "
                              "GCC and dependency scanners do not."},
    [RULE_IMPORT_FROM_MACRO] =
        {"import-from-macro", SEVERITY_FIX,
         "An `import`, an `export` or a fixed header name that comes from a macro is written out.",
         "In C++20 neither word may come from a macro. One that varies keeps its condition."},
    [RULE_IMPORT_LOOKALIKE] =
        {"import-lookalike", SEVERITY_FIX,
         "Ordinary code is rearranged so that its line does not start with `import` or `module`.",
         "C++20 would read such a line as a directive."},
    [RULE_MACRO_NOT_INHERITED] =
        {"macro-not-inherited", SEVERITY_WARNING,
         "The header reads a macro that its includer defined, changed or undefined.",
         "A header unit sees only predefined and command-line macros. It would compile, and mean "
         "something else.",
         "Move the macro to the command line, or have the header include the file that defines "
         "it.",
         .is_contagious = true},
    [RULE_MACRO_UNDEF_LOST] =
        {"macro-undef-lost", SEVERITY_WARNING,
         "The header's #undef or redefinition would not reach the includer's macro.",
         "A header unit can undefine only its own macros and those that it imported.",
         "Undefine the macro in the includer, or keep the include.", .is_contagious = true},
    [RULE_MACRO_NOT_EXPORTED] =
        {"macro-not-exported", SEVERITY_WARNING, "A macro does not cross an import.",
         "Named modules, `import std` among them, pass on no macros. Header units pass on none "
         "that is named like a keyword.",
         "Include or import the header that defines the macro where the macro is used.",
         .is_contagious = true},
    [RULE_MACRO_CONFLICT] =
        {"macro-conflict", SEVERITY_WARNING,
         "A macro has different active definitions where it is used or redefined.",
         "An import adds a definition and replaces none. GCC rejects the use, and Clang silently "
         "takes the last.",
         "Give the macro one definition, or #undef it before the second.", .is_contagious = true},
    [RULE_MACRO_STATEFUL] = {"macro-stateful", SEVERITY_WARNING,
                             "The header uses __COUNTER__, __INCLUDE_LEVEL__ or __BASE_FILE__, or "
                             "leaves a push_macro open.",
                             "These belong to one translation unit, and a header unit is a "
                             "translation unit of its own.",
                             "Use __LINE__ or a fixed name, and pop what the header pushes.",
                             .is_contagious = true},
    [RULE_IMPORT_IS_MACRO] = {"import-is-macro", SEVERITY_WARNING,
                              "`import` or `export` is an object-like macro here.",
                              "An import may not appear where its first word is such a macro.",
                              "Rename the macro, or #undef it first."},
    [RULE_PRAGMA_STATE] = {"pragma-state", SEVERITY_WARNING,
                           "The effect of a pragma flows into or out of the header.",
                           "Pragmas do not cross an import, so a struct would change its size "
                           "without any error, or a silenced warning would show.",
                           "Put the pragma and its counterpart inside the header.",
                           .is_contagious = true},
    [RULE_NOT_SELF_CONTAINED] =
        {"not-self-contained", SEVERITY_NOTE,
         "The header depends on a declaration that only its includer supplies.",
         "A header unit is compiled alone. Without an operator, an overload or a specialisation it "
         "may still compile, and mean something else.",
         "Have the header include what it uses.", .appeal = APPEAL_ANY_COMPILER},
    [RULE_PASTED_AND_IMPORTED] =
        {"pasted-and-imported", SEVERITY_NOTE,
         "A header would arrive both as text and inside a unit, and Clang cannot merge the two.",
         "Constants with internal linkage, static functions and unnamed types then exist twice, "
         "and their names are ambiguous.",
         "Make the constants inline and name the types, or put this include first.",
         .appeal = APPEAL_CLANG},
    [RULE_INITIALISATION_ORDER] =
        {"initialisation-order", SEVERITY_WARNING,
         "An import would change the order in which thread_local variables are initialised.",
         "Clang initialises the importer's before those of a header unit.",
         "Make the header's variable constinit, or a static of a function that returns it.",
         .appeal = APPEAL_CLANG, .is_contagious = true},
    [RULE_MAIN_FILE_WARNING] =
        {"main-file-warning", SEVERITY_NOTE,
         "The header would get a warning as the main file of its unit.",
         "Compilers take no main file for a system header, and look for dead code only there.",
         "Mend what the compiler warns of, or list the header under `importable` in "
         ".humigrate.yaml.",
         .appeal = APPEAL_CLANG, .is_safe_as_include = true},
    [RULE_EXTERNAL_DEFINITION] =
        {"external-definition", SEVERITY_NOTE,
         "The header defines a non-inline function or variable with external linkage.",
         "[module.import] forbids that in a header unit.",
         "Mark the definition inline, or move it to a source file.", .appeal = APPEAL_CLANG,
         .is_safe_as_include = true},
    [RULE_INTERNAL_LINKAGE] = {"internal-linkage", SEVERITY_NOTE,
                               "The header has an unnamed namespace or a mutable static variable.",
                               "GCC hides an unnamed namespace from importers, and the standard "
                               "leaves open how many copies of the variable there are.",
                               "Use a named namespace, and inline variables.",
                               .appeal = APPEAL_CLANG, .is_accepted_at_import = true,
                               .is_safe_as_include = true},
    [RULE_TEXTUAL_HEADER] =
        {"textual-header", SEVERITY_NOTE,
         "The header has no guard, or is a fragment or a source file.",
         "Such a file is meant to be pasted, perhaps more than once.",
         "Add a guard or #pragma once, or list it under `importable` in .humigrate.yaml.",
         .is_accepted_at_import = true},
    [RULE_SYSTEM_HEADER] = {"system-header", SEVERITY_NOTE,
                            "It is a C, POSIX or third-party header.",
                            "The standard makes only the C++ library headers importable.",
                            "If you vouch for it, list it under `importable` in .humigrate.yaml.",
                            .obstacle = OBSTACLE_NONE, .is_accepted_at_import = true,
                            .is_safe_as_include = true},
    [RULE_NOT_GLOBAL_SCOPE] =
        {"not-global-scope", SEVERITY_NOTE,
         "The include is inside a namespace, class, function, declaration or linkage block.",
         "An import stands at global scope, and so do the declarations that it brings.",
         "Move the namespace or linkage block into the header."},
    [RULE_LANGUAGE_MODE] = {"language-mode", SEVERITY_NOTE,
                            "The file is C, or is compiled as older than C++20.",
                            "Only C++20 and later have imports.",
                            "Build with -std=c++20 (in CMake, -DCMAKE_CXX_STANDARD=20) and export "
                            "the database again."},
    [RULE_IN_HEADER] = {"in-header", SEVERITY_NOTE, "The include is in a header or a fragment.",
                        "Headers are left alone by default, because Clang does not pass a header "
                        "unit's imports on to its importers.",
                        "Pass --headers to rewrite inside headers too.", .obstacle = OBSTACLE_NONE},
    [RULE_HIDDEN_IMPORT] =
        {"hidden-import", SEVERITY_NOTE,
         "An importer of this header would lose what the include brings.",
         "Clang does not pass a header unit's imports on, and no import can be added for this one.",
         "Keep the include.", .obstacle = OBSTACLE_NONE, .former_id = "in-header"},
    [RULE_INCLUDE_CYCLE] = {"include-cycle", SEVERITY_NOTE, "Two headers include each other.",
                            "Their units may not import each other.",
                            "Break the cycle with a forward declaration.",
                            .former_id = "in-header"},
    [RULE_NOT_IN_DATABASE] = {"not-in-database", SEVERITY_NOTE,
                              "The compilation database lacks this source.",
                              "Without its flags, nothing is known about its macros.",
                              "Add it to the build, or name it on the command line to borrow its "
                              "nearest neighbour's flags.",
                              .obstacle = OBSTACLE_UNREACHED},
    [RULE_INACTIVE_BRANCH] =
        {"inactive-branch", SEVERITY_NOTE, "No known configuration reaches the include.",
         "The header cannot be judged without the macros of a configuration that uses it.",
         "Add a database for that configuration with -p.", .obstacle = OBSTACLE_UNREACHED},
    [RULE_COMPUTED_INCLUDE] = {"computed-include", SEVERITY_NOTE,
                               "The header's name comes from a macro that varies.",
                               "Only the header that this configuration names was judged.",
                               "Write one include in each branch of the condition."},
    [RULE_UNRESOLVED_HEADER] = {"unresolved-header", SEVERITY_WARNING,
                                "This header, one inside it or one before it could not be read.",
                                "A header that cannot be read may define any macro.",
                                "Build generated headers first, pass the database with -p or the "
                                "folder with -I, or use --ignore-missing."},
    [RULE_GLOBAL_MODULE_FRAGMENT] =
        {"global-module-fragment", SEVERITY_NOTE,
         "The include cannot leave the global module fragment.",
         "An import may not stand in the fragment, and something there needs this header.",
         "Make what stays in the fragment include the header itself."},
    [RULE_MODULE_PURVIEW] =
        {"module-purview", SEVERITY_NOTE, "The include is in a module's purview.",
         "There its declarations belong to the module, and an import would take them out of it.",
         "If they should not belong to the module, move the include to the global module "
         "fragment."},
    [RULE_SUPPRESSED] = {"suppressed", SEVERITY_NOTE,
                         "A comment or the configuration keeps the include.",
                         "`// humigrate: keep` keeps one include, and `textual` in .humigrate.yaml "
                         "keeps all of a header's.",
                         NULL, .obstacle = OBSTACLE_NONE},
    [RULE_VERIFY_FAILED] =
        {"verify-failed", SEVERITY_WARNING, "The import fails, warns or changes the program.",
         "--verify compiles the result and compares it with the original, and so finds what the "
         "scan of declarations cannot see.",
         "Make the header mean the same alone, or list it under `textual` in .humigrate.yaml."},
    [RULE_IMPORT_PLACEMENT] = {"import-placement", SEVERITY_ERROR,
                               "The standard forbids this import here.",
                               "Imports stand at global scope. In a module unit they directly "
                               "follow the module declaration, and only an interface exports them.",
                               "Move the import, or remove it."},
    [RULE_IMPORT_CYCLE] = {"import-cycle", SEVERITY_ERROR, "A unit depends on itself.",
                           "Each unit must be compiled before those that import it.",
                           "Move what the units share into one that imports none of them."},
    [RULE_MALFORMED_FILE] = {"malformed-file", SEVERITY_ERROR,
                             "The file cannot be read or preprocessed, or passes a limit.",
                             "Nothing is changed in a file that is not understood.",
                             "Repair it, or list it under `exclude` in .humigrate.yaml."},
    [RULE_TOOLCHAIN] =
        {"toolchain", SEVERITY_WARNING,
         "The project's compiler could not be asked, or is known not to cope with header units.",
         "Predefined macros and search paths come from the compiler, and it must build the result.",
         "Name a compiler with --compiler."},
    [RULE_MISSING_INCLUDE] =
        {"missing-include", SEVERITY_FIX,
         "With --repair, a header gains an include that its includers supplied.",
         "Every source has read that header by then, so no token changes, and the header can be "
         "compiled alone."},
    [RULE_INCLUDE_GUARD] =
        {"include-guard", SEVERITY_FIX, "With --repair, a header gains an include guard.",
         "It had none and no source reads it twice to any effect, or it had a #pragma once for "
         "which Clang would skip it or GCC read it twice."},
    [RULE_IMPORT_STD] =
        {"import-std", SEVERITY_FIX,
         "With --import-std, a source's library includes become one `import std;`.",
         "The module has no macros and no names outside std, so their headers stay or are added."},
    [RULE_LIBRARY_CLASH] = {"library-clash", SEVERITY_NOTE,
                            "With `import std` or a module, the source could mean something else.",
                            "A module shows all of its library, to using-directives and to "
                            "argument-dependent lookup.",
                            "Qualify the name."},
    [RULE_COMPILER_FAULT] =
        {"compiler-fault", SEVERITY_NOTE,
         "The header has something that this compiler is known to get wrong in a unit.",
         "The import would fail to build, warn, or be compiled with other options than it asks "
         "for.",
         "Keep the include. If your version of the compiler has the fault no more, list the header "
         "under `importable` in .humigrate.yaml.",
         .is_accepted_at_import = true, .is_safe_as_include = true},
    [RULE_READ_BY_GENERATOR] =
        {"read-by-generator", SEVERITY_NOTE, "Another program reads or writes this file.",
         "Qt's tools and configure checks know no import, and a generator would overwrite one.",
         "Keep the include.", .obstacle = OBSTACLE_NONE},
    [RULE_IMPORT_MODULE] =
        {"import-module", SEVERITY_FIX,
         "With --import-modules, the includes of a module's headers become one `import NAME;`.",
         "A module has no macros and no names but its own, so the headers for those come before "
         "it."},
    [RULE_BESIDE_MODULE] =
        {"beside-module", SEVERITY_NOTE, "The source imports one of the project's named modules.",
         "CMake builds such a source by itself, and could not with a header unit in it.",
         "Keep the include.", .obstacle = OBSTACLE_NONE},
    [RULE_NOT_EXPORTABLE] =
        {"not-exportable", SEVERITY_WARNING, "A module cannot export a public name.",
         "What has internal linkage belongs to one source, and a source that needs it keeps its "
         "includes.",
         "Make the edit that `humigrate module` suggests, and generate the module again."},
    [RULE_STALE_MODULE] =
        {"stale-module", SEVERITY_ERROR, "A module no longer matches its headers.",
         "An importer would fail to compile, or silently get another operator or specialization.",
         "Run `humigrate module`."},
    [RULE_GUARD_MISMATCH] =
        {"guard-mismatch", SEVERITY_FIX,
         "A header is added to the branch of a guard that lacks it.",
         "The file would compile only with the guard's macro, or only without it.",
         "Name the same headers in both branches, or run humigrate with this macro as --guard."},
    [RULE_OTHER_PLATFORM] =
        {"other-platform", SEVERITY_NOTE,
         "A branch that these flags skip would configure the header.",
         "Where that branch is taken, the header unit would not see it, and the program would "
         "change in silence.",
         "Move the setting to that configuration's command line, or into the header.",
         .is_contagious = true, .is_safe_as_include = true},
    [RULE_INCLUDE_READER] =
        {"include-reader", SEVERITY_WARNING,
         "A build system or a script of the project looks for #include lines itself.",
         "It passes over an import, so a build goes stale or a release lacks a header.",
         "Have it ask the compiler, or give it sources that have includes."},
};

static const char *const SEVERITY_NAMES[] = {"off", "fix", "note", "warning", "error"};

const Rule *rule_of(RuleId rule)
{
    return &RULES[rule];
}

bool rule_find(RuleId *rule, const char *id)
{
    for (size_t index = 0; index < RULE_COUNT; index++) {
        if (string_equal(RULES[index].id, id)) {
            *rule = (RuleId)index;
            return true;
        }
    }
    return false;
}

const char *severity_name(Severity severity)
{
    return SEVERITY_NAMES[severity];
}

bool severity_find(Severity *severity, const char *name)
{
    for (size_t index = 0; index < COUNT_OF(SEVERITY_NAMES); index++) {
        if (string_equal(SEVERITY_NAMES[index], name)) {
            *severity = (Severity)index;
            return true;
        }
    }
    return false;
}
