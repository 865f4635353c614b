// not-global-scope, import-is-macro and language-mode: places where no import can stand.
#include "rules/include_checks/checks.h"

Hazard *check_scope(const CheckedInclude *include)
{
    const Scope *scope = include->site->scope;
    if (!scope || include->is_import) {
        return NULL;
    }

    Hazard *hazard = hazard_new(include->arena, RULE_NOT_GLOBAL_SCOPE, "%s is included inside %s",
                                include->spelled, scope_describe(include->arena, scope));
    hazard_remark_chain(hazard, include->source, include->site->inclusion, NULL);
    return hazard;
}

Hazard *scope_difference(const CheckedInclude *include, const Difference *difference)
{
    Arena *arena = include->arena;
    const Translation *textual = include->source;
    const Inclusion *first = &textual->inclusions.items[difference->inclusion];
    const Inclusion *outer = first;
    while (outer->parent > 0 && textual->inclusions.items[outer->parent].scope == first->scope) {
        outer = &textual->inclusions.items[outer->parent];
    }

    Cause cause = {outer->file->name, textual->inclusions.items[MAX(outer->parent, 0)].file,
                   outer->offset};
    Hazard *hazard =
        hazard_from(arena, RULE_NOT_GLOBAL_SCOPE, cause,
                    "%s was first included in %s, and the header unit would have it in %s",
                    difference->file->name, scope_describe(arena, first->scope),
                    scope_describe(arena, difference->other_inclusion->scope));
    if (first->scope) {
        hazard_set_remedy(hazard, "In {file}, include {name} outside %s.",
                          scope_describe(arena, first->scope));
    }
    hazard_remark_chain(hazard, textual, difference->inclusion, include->site);
    return hazard;
}

Hazard *check_import_is_macro(const CheckedInclude *include)
{
    const Macro *macro = include->site->import_macro;
    if (!macro || include->is_import) {
        return NULL;
    }

    Hazard *hazard = hazard_from(
        include->arena, RULE_IMPORT_IS_MACRO, (Cause){"import", macro->file, macro->offset},
        "{name} is an object-like macro here%s", macro->file ? "" : ", from the command line");
    hazard_remark_macro(hazard, macro);
    return hazard;
}

Hazard *describe_c_source(Arena *arena, const char *subject)
{
    Hazard *hazard = hazard_from(arena, RULE_LANGUAGE_MODE, (Cause){"C"},
                                 "%s is {name}, which has no import", subject);
    hazard->is_permanent = true;
    return hazard_set_remedy(hazard, "Keep the include.");
}

Hazard *check_language(Arena *arena, const File *source, const Setup *setup)
{
    bool has_modules = toolchain_has_modules(setup->toolchain);
    if (!has_modules && setup->toolchain->language == LANGUAGE_C) {
        return describe_c_source(arena, source->name);
    }
    if (!has_modules) {
        long year = setup->toolchain->cplusplus / 100;
        return hazard_from(arena, RULE_LANGUAGE_MODE, (Cause){"older than C++20"},
                           "%s is compiled as C++%02ld, and imports need C++20", source->name,
                           year < 2000 ? 98 : year % 100);
    }
    if (!setup->doubt) {
        return NULL;
    }
    Hazard *hazard = hazard_from(arena, RULE_TOOLCHAIN, (Cause){setup->doubt},
                                 "the command for %s cannot be followed: {name}", source->name);
    return hazard_set_remedy(hazard, "Export a database without that, and name it with -p.");
}
