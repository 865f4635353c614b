// macro-undef-lost, macro-conflict and macro-not-exported, for header imports.
//
// The source is preprocessed with the import rules of [cpp.import], and compared with its textual
// self. The first read that differs is blamed on the last import before it that touches the macro.
#include "rules/include_checks/macro_lost.h"

#include "rewrite/pp/unit.h"

// The last #define or #undef of the name in the unit, or else in the units that it imports.
static const Macro *unit_write(const Unit *unit, const Symbol *name)
{
    const Macro *macro = translation_last_write(&unit->translation, name, NO_STEP);
    for (size_t index = unit->translation.imported.count; !macro && index-- > 0;) {
        macro = translation_last_write(&unit->translation.imported.items[index]->translation, name,
                                       NO_STEP);
    }
    return macro;
}

// Whether the unit leaves the macro to its imports, or has a definition that one of theirs rivals.
static bool is_up_to_inner_import(const Unit *unit, const Symbol *name)
{
    const Macro *own = name ? translation_last_write(&unit->translation, name, NO_STEP) : NULL;
    return !own ||
           (macro_is_defined(own) && vec_any(inner, &unit->translation.imported,
                                             macro_is_defined(unit_write(*inner, name)) &&
                                                 unit_write(*inner, name)->hash != own->hash));
}

// The last suspect up to a step whose unit writes the macro, or the last of all if `name` is NULL.
// A suspect inside that unit is preferred.
static const Site *find_last_writer(const Translation *imported, Suspects suspects,
                                    const Symbol *name, uint32_t step)
{
    for (size_t index = imported->sites.count; index-- > 0;) {
        const Site *site = &imported->sites.items[index];
        if (!site->unit || (site->step > step && !site->was_moved) ||
            (name && !unit_write(site->unit, name))) {
            continue;
        }

        bool looks_inside =
            suspects == SUSPECT_CONVERSION && is_up_to_inner_import(site->unit, name);
        const Site *inner =
            looks_inside ? find_last_writer(&site->unit->translation, suspects, name, NO_STEP)
                         : NULL;
        if (inner || site_is_include(site) == (suspects == SUSPECT_CONVERSION) ||
            (site->was_moved && suspects == SUSPECT_CONVERSION)) {
            return inner ? inner : site;
        }
    }
    return NULL;
}

static const Site *find_suspect(const Translation *imported, Suspects suspects, const Symbol *name,
                                uint32_t step)
{
    const Site *site = find_last_writer(imported, suspects, name, step);
    return site ? site : find_last_writer(imported, suspects, NULL, step);
}

static Hazard *describe_move(Arena *arena, const Difference *difference)
{
    Hazard *hazard = hazard_new(arena, RULE_GLOBAL_MODULE_FRAGMENT,
                                "what stays in the fragment reads %s, which comes from this header",
                                difference->name->name);
    hazard_remark_macro(hazard, difference->expected);
    return hazard_remark(hazard, difference->file, difference->offset, "%s is read here",
                         difference->name->name);
}

static Hazard *describe_read(Arena *arena, const Difference *difference, const Unit *unit)
{
    const Macro *write = unit_write(unit, difference->name);
    const Macro *actual = difference->actual;
    Cause cause = {difference->name->name, unit->file,
                   write && write->file == unit->file ? write->offset : 0};
    Hazard *hazard = NULL;
    if (!macro_name_is_importable(difference->name) && macro_is_defined(write)) {
        hazard = hazard_from(
            arena, RULE_MACRO_NOT_EXPORTED, cause,
            "{file} defines {name}, and a macro named like a keyword does not cross an import");
        hazard_set_remedy(hazard, "Define {name} in the file that needs it, or keep the include.");
    } else if (macro_is_defined(actual) && actual->earlier) {
        hazard = hazard_from(
            arena, RULE_MACRO_CONFLICT, cause,
            "importing {file} leaves two different definitions of {name} active where it is used");
        hazard_remark_macro(hazard, actual);
        write = NULL;
    } else if (write && !macro_is_defined(write)) {
        hazard = hazard_from(
            arena, RULE_MACRO_UNDEF_LOST, cause,
            "{file} undefines {name}, which does not reach a definition outside a header unit");
        hazard_remark_macro(hazard, actual);
    } else {
        hazard = hazard_from(arena, RULE_MACRO_UNDEF_LOST, cause,
                             "importing {file} brings back a definition of {name} that had been "
                             "undefined or replaced");
        hazard_remark_macro(hazard, difference->expected != write ? difference->expected : NULL);
    }
    hazard_remark_macro(hazard, write);
    return hazard_remark(hazard, difference->file, difference->offset, "{name} is read here");
}

static Blame check_redefinitions(Reference *reference, const Translation *imported)
{
    vec_each (redefinition, &imported->redefinitions) {
        const Macro *definition = redefinition->definition;
        const Site *site =
            find_suspect(imported, SUSPECT_CONVERSION, definition->name, redefinition->step);
        if (site &&
            !vec_any(old, &reference->translation->redefinitions, old->definition == definition)) {
            Cause cause = {definition->name->name, definition->file, definition->offset};
            Hazard *hazard = hazard_from(
                reference->arena, RULE_MACRO_CONFLICT, cause,
                "{name} is defined again, differently, while the definition from %s is active",
                file_label(reference->arena, site->unit->file));
            hazard_remark_macro(hazard, redefinition->imported);
            hazard_remark_cause(hazard, "and again here");
            hazard->is_local = true;
            return (Blame){site, hazard};
        }
    }
    return (Blame){0};
}

Blame check_macro_flow(Reference *reference, const Translation *imported, Suspects suspects)
{
    Difference difference = compare_readings(reference, imported, 0, NO_STEP);
    bool reads_differently =
        difference.kind == DIFFERENCE_READ || difference.kind == DIFFERENCE_SYSTEM ||
        (difference.kind == DIFFERENCE_SKIPPED && suspects == SUSPECT_CONVERSION &&
         difference.actual && difference.actual->earlier);

    // A unit that undefines what it has imported is written for the rules of imports.
    if (reads_differently && suspects == SUSPECT_FAULTY_IMPORT &&
        vec_any(
            unit, &imported->imported,
            vec_any(each, &(*unit)->undefinitions, each->slot == difference.name->macro_slot))) {
        return (Blame){0};
    }

    const Site *site = reads_differently
                           ? find_suspect(imported, suspects, difference.name, difference.step)
                           : NULL;
    if (!site) {
        return suspects == SUSPECT_CONVERSION ? check_redefinitions(reference, imported)
                                              : (Blame){0};
    }

    if (site->was_moved && difference.step < site->step) {
        return (Blame){site, describe_move(reference->arena, &difference)};
    }
    return (Blame){site, describe_read(reference->arena, &difference, site->unit)};
}
