#include "rules/module_units/placement.h"

const char *module_name(Arena *arena, const Action *action, const Action *declaration)
{
    const Symbol *module = action->module || !declaration ? action->module : declaration->module;
    return string_format(arena, "%s%s%s", module ? module->name : "", action->partition ? ":" : "",
                         action->partition ? action->partition->name : "");
}

bool site_is_in_fragment(const Translation *translation, const Site *site)
{
    return site->inclusion == 0 && translation->declaration &&
           site->action->offset < translation->declaration->action->offset &&
           translation->declaration->inclusion == 0;
}

static const char *check_module_name(Arena *arena, const Site *site, const Action *declaration)
{
    const Action *action = site->action;
    if (action->partition && action->module) {
        return string_format(arena,
                             "a partition is imported as `import :%s;`, and only inside its module",
                             action->partition->name);
    }
    if (action->partition && !site_is_in_purview(site)) {
        return string_format(arena,
                             "the partition :%s can be imported only by a unit of its module",
                             action->partition->name);
    }

    bool is_own = declaration && action->partition == declaration->partition &&
                  (action->partition || action->module == declaration->module);
    return is_own
               ? string_format(arena, "%s imports itself%s", module_name(arena, declaration, NULL),
                               action_provides_module(declaration)
                                   ? ""
                                   : "; its implementation units have the interface already")
               : NULL;
}

static const char *find_fault(Arena *arena, const Translation *written, const Site *site)
{
    const Action *declaration = translation_declaration(written);
    if (site->scope) {
        return string_format(arena, "this import stands inside %s, and not at global scope",
                             scope_describe(arena, site->scope));
    }
    if (site_is_in_purview(site) && site->follows_declaration) {
        return "in a module unit, imports come before all other declarations";
    }
    if (site->action->is_exported &&
        (site->part != PART_PURVIEW || !declaration || !declaration->is_exported)) {
        return "`export import` belongs in the purview of a module interface unit";
    }
    if (site->unit && site->unit->translation.declaration) {
        return string_format(arena, "%s has a module declaration, so it cannot be a header unit",
                             site->unit->file->name);
    }
    return site->action->kind == ACTION_IMPORT_MODULE ? check_module_name(arena, site, declaration)
                                                      : NULL;
}

PlacedHazard check_placement(Arena *arena, const Translation *written, const Site *site)
{
    const Inclusion *inclusion = &written->inclusions.items[site->inclusion];
    if (site_is_in_purview(site) && site->inclusion > 0) {
        inclusion = translation_outermost(written, inclusion);
        Hazard *hazard = hazard_new(
            arena, RULE_IMPORT_PLACEMENT,
            "including %s produces an import, which a module unit's purview does not allow",
            inclusion->file->name);
        hazard_remark(hazard, site->file, site->action->offset, "the import is here");
        hazard_set_remedy(hazard, "Write the import in the module unit itself, or move the include "
                                  "to the global module fragment.");
        return (PlacedHazard){hazard, written->main_file, inclusion->offset};
    }

    const char *fault = find_fault(arena, written, site);
    if (!fault) {
        return (PlacedHazard){0};
    }
    Hazard *hazard = hazard_new(arena, RULE_IMPORT_PLACEMENT, "%s", fault);
    hazard_remark_chain(hazard, written, site->inclusion, NULL);
    return (PlacedHazard){hazard, site->file, site->action->offset};
}
