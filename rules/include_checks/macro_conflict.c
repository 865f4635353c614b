// macro-conflict and import-is-macro, in code that has its imports already. These are faults by
// [cpp.import] itself, and need no second reading to compare with.
#include "rules/context/rule_context.h"
#include "rules/include_checks/macro_lost.h"

static void remark_import(Hazard *hazard, const Translation *written, const Macro *macro)
{
    vec_each (site, &written->sites) {
        UnitList units = site->unit ? unit_with_imports(hazard->arena, site->unit) : (UnitList){0};
        if (vec_any(unit, &units, unit_definition(*unit, macro->slot) == macro)) {
            hazard_remark(hazard, site->file, site->action->offset,
                          "the definition in %s is imported here",
                          file_label(hazard->arena, macro->file));
            return;
        }
    }
}

PlacedHazardList check_written_macros(Arena *arena, const Translation *written)
{
    PlacedHazardList found = {0};
    vec_each (visit, &written->conflicts) {
        vec_each (read, &visit->passage->reads) {
            const Macro *macro = read->value;
            if (read->kind == READ_REPLACED && macro->earlier) {
                Hazard *hazard =
                    hazard_from(arena, RULE_MACRO_CONFLICT,
                                (Cause){read->name->name, macro->file, macro->offset},
                                "{name} is used while two different definitions of it are active");
                hazard_remark_macro(hazard, macro);
                remark_import(hazard, written, macro->earlier);
                remark_import(hazard, written, macro->later);
                vec_push(arena, &found, (PlacedHazard){hazard, visit->passage->file, read->offset});
            }
        }
    }

    vec_each (redefinition, &written->redefinitions) {
        const Macro *definition = redefinition->definition;
        Hazard *hazard =
            hazard_new(arena, RULE_MACRO_CONFLICT,
                       "%s is defined again, differently, while an imported definition is active",
                       definition->name->name);
        hazard_remark_macro(hazard, redefinition->imported);
        remark_import(hazard, written, redefinition->imported);
        hazard_set_remedy(hazard, "Put #undef %s before this definition.", definition->name->name);
        vec_push(arena, &found, (PlacedHazard){hazard, definition->file, definition->offset});
    }

    vec_each (visit, &written->unusual) {
        const Extras *extras = visit->passage->extras;
        if (extras->hidden_import) {
            Hazard *hazard =
                hazard_new(arena, RULE_IMPORT_IS_MACRO,
                           "%s is an object-like macro here, so this line is no import",
                           extras->hidden_import->name->name);
            hazard_remark_macro(hazard, extras->hidden_import);
            vec_push(arena, &found,
                     (PlacedHazard){hazard, visit->passage->file, extras->hidden_import_offset});
        }
    }
    return found;
}
