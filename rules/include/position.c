// not-global-scope, import-is-macro and language-mode: places where no import can stand.
#include "rules/include/judge.h"

Hazard *check_scope(const Case *include)
{
    const Scope *scope = include->site->scope;
    Arena *arena = include->judge->arena;
    if (!scope || include->site->action->kind != ACTION_INCLUDE) {
        return NULL;
    }

    Hazard *hazard = hazard_new(arena, RULE_NOT_GLOBAL_SCOPE, "%s is included inside %s",
                                include->spelled, scope_describe(arena, scope));
    hazard_remark_chain(hazard, include->judge->pasted, include->site->entry, NULL);
    return hazard;
}

Hazard *scope_difference(const Case *include, const Difference *difference)
{
    Arena *arena = include->judge->arena;
    const Translation *pasted = include->judge->pasted;
    Hazard *hazard =
        hazard_new(arena, RULE_NOT_GLOBAL_SCOPE,
                   "%s was first included in %s, and the header unit would have it in %s",
                   difference->file->name,
                   scope_describe(arena, pasted->entries.items[difference->entry].scope),
                   scope_describe(arena, difference->other_entry->scope));
    hazard_remark_chain(hazard, pasted, difference->entry, include->site);
    return hazard;
}

Hazard *check_import_is_macro(const Case *include)
{
    const Macro *macro = include->site->import_macro;
    if (!macro || include->site->action->kind != ACTION_INCLUDE) {
        return NULL;
    }

    Hazard *hazard = hazard_new(include->judge->arena, RULE_IMPORT_IS_MACRO,
                                "import is an object-like macro here%s",
                                macro->file ? "" : ", from the command line");
    hazard_remark_macro(hazard, macro);
    hazard->cause = macro->file ? macro->file->name : "command line";
    return hazard;
}

static Hazard *doubt_command(Arena *arena, const File *source, const Setup *setup)
{
    Hazard *hazard = hazard_new(arena, RULE_TOOLCHAIN, "the command for %s cannot be followed: %s",
                                source->name, setup->doubt);
    hazard_set_remedy(hazard, "Export a database without that, and name it with -p.");
    hazard->cause = setup->doubt;
    return hazard;
}

Hazard *check_language(Arena *arena, const File *source, const Setup *setup)
{
    if (toolchain_has_modules(setup->toolchain)) {
        return setup->doubt ? doubt_command(arena, source, setup) : NULL;
    }
    if (setup->toolchain->language == LANGUAGE_C) {
        Hazard *hazard =
            hazard_new(arena, RULE_LANGUAGE_MODE, "%s is C, which has no import", source->name);
        hazard_set_remedy(hazard, "Keep the include.");
        hazard->cause = "C";
        return hazard;
    }

    long year = setup->toolchain->cplusplus / 100;
    Hazard *hazard =
        hazard_new(arena, RULE_LANGUAGE_MODE, "%s is compiled as C++%02ld, and imports need C++20",
                   source->name, year < 2000 ? 98 : year % 100);
    hazard->cause = "older than C++20";
    return hazard;
}
