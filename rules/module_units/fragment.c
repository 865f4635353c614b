#include "rules/module_units/placement.h"

#include "rules/dependency/facts.h"
#include "rules/import_form/configurations.h"

Hazard *check_can_leave(Arena *arena, const Translation *translation, const Site *site)
{
    const File *file = site->file;
    const Site *declaration = translation->declaration;
    if (site->part != PART_GLOBAL_FRAGMENT) {
        Hazard *hazard =
            hazard_new(arena, RULE_GLOBAL_MODULE_FRAGMENT,
                       "it precedes the module declaration, and no `module;` precedes it");
        return hazard_set_remedy(hazard, "Start the file with `module;`.");
    }
    if (branch_at(file, declaration->action->offset) != NO_DIRECTIVE) {
        Hazard *hazard = hazard_new(arena, RULE_GLOBAL_MODULE_FRAGMENT,
                                    "the module declaration is conditional, and another "
                                    "configuration needs the header here");
        return hazard_set_remedy(hazard, "Keep the include.");
    }

    Configurations configurations = {translation, arena};
    Spot destination = {0, declaration->action->end};
    for (int32_t branch = branch_at(file, site->action->offset); branch != NO_DIRECTIVE;
         branch = file_directive(file, branch)->branch) {
        BranchChoice choice = {0, file_directive(file, branch)->opening, branch};
        const Symbol *changed =
            configurations_moved_condition(&configurations, choice, destination);
        if (changed) {
            Hazard *hazard =
                hazard_new(arena, RULE_GLOBAL_MODULE_FRAGMENT,
                           "its condition reads %s, which changes before the module declaration",
                           changed->name);
            return hazard_set_remedy(hazard, "Settle %s before the condition.", changed->name);
        }
    }
    return NULL;
}

Blame check_fragment_needs(RuleContext *written, const Translation *planned)
{
    UnitFacts facts = {0};
    names_load(&written->memory->unit_names, planned);
    find_unresolved_uses(&facts, written->arena, &written->memory->unit_names);
    vec_each (need, &facts.needs) {
        bool is_in_fragment =
            names_step(&written->memory->unit_names, need->passage) < planned->declaration->step;
        const NameEntry *supplier = is_in_fragment ? find_supplier(written, &facts, need) : NULL;
        const Site *site =
            vec_find(each, &planned->sites,
                     supplier && each->was_moved && each->unit &&
                         translation_reads_file(&each->unit->translation, supplier->passage->file));
        if (site) {
            const char *name = need->use->name->name;
            Hazard *hazard =
                hazard_new(written->arena, RULE_GLOBAL_MODULE_FRAGMENT,
                           "%s, which stays in the fragment, needs %s from this header",
                           need->passage->file->name, name);
            hazard_remark(hazard, need->passage->file, need->use->offset, "%s is used here", name);
            return (Blame){site, hazard};
        }
    }
    return (Blame){0};
}
