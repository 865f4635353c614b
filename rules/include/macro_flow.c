// macro-undef-lost, macro-conflict and macro-not-exported, for header imports.
//
// The source is preprocessed with the import rules of [cpp.import], and compared with its pasted
// self. The first read that differs is blamed on the last import before it that touches the macro.
#include "rules/include/macro_flow.h"

#include "rewrite/pp/unit.h"

static const Macro *last_write(const Translation *translation, const Symbol *name)
{
    for (size_t step = translation->steps.count; step-- > 0;) {
        const Macro *macro = passage_find_write(translation->steps.items[step], name);
        if (macro) {
            return macro;
        }
    }
    return NULL;
}

static const Macro *unit_write(const Unit *unit, const Symbol *name)
{
    const Macro *macro = last_write(&unit->translation, name);
    for (size_t index = unit->translation.imported.count; !macro && index-- > 0;) {
        macro = last_write(&unit->translation.imported.items[index]->translation, name);
    }
    return macro;
}

// The last suspect up to a step whose unit touches the macro, and in that unit the same again.
static const Site *find_toucher(const Translation *imported, Suspects suspects, const Symbol *name,
                                uint32_t step)
{
    for (size_t index = imported->sites.count; index-- > 0;) {
        const Site *site = &imported->sites.items[index];
        if (!site->unit || (site->step > step && !site->was_postponed) ||
            (name && !unit_write(site->unit, name))) {
            continue;
        }

        bool looks_inside =
            suspects == SUSPECT_CONVERSION && !(name && last_write(&site->unit->translation, name));
        const Site *inner = looks_inside
                                ? find_toucher(&site->unit->translation, suspects, name, UINT32_MAX)
                                : NULL;
        if (inner || (site->action->kind == ACTION_INCLUDE) == (suspects == SUSPECT_CONVERSION) ||
            (site->was_postponed && suspects == SUSPECT_CONVERSION)) {
            return inner ? inner : site;
        }
    }
    return NULL;
}

static const Site *find_suspect(const Translation *imported, Suspects suspects, const Symbol *name,
                                uint32_t step)
{
    const Site *site = find_toucher(imported, suspects, name, step);
    return site ? site : find_toucher(imported, suspects, NULL, step);
}

static Hazard *describe_departure(Arena *arena, const Difference *difference)
{
    Hazard *hazard = hazard_new(arena, RULE_GLOBAL_MODULE_FRAGMENT,
                                "what stays in the fragment reads %s, which comes from this header",
                                difference->name->name);
    hazard_remark_macro(hazard, difference->expected);
    hazard_remark(hazard, difference->file, difference->offset, "%s is read here",
                  difference->name->name);
    return hazard;
}

static Hazard *describe_read(Arena *arena, const Difference *difference, const Unit *unit)
{
    const char *name = difference->name->name;
    const char *header = file_label(arena, unit->file);
    const Macro *write = unit_write(unit, difference->name);
    const Macro *actual = difference->actual;
    Hazard *hazard = NULL;
    if (!macro_name_is_importable(difference->name) && macro_is_defined(write)) {
        hazard =
            hazard_new(arena, RULE_MACRO_NOT_EXPORTED,
                       "%s defines %s, and a macro named like a keyword does not cross an import",
                       header, name);
        hazard_set_remedy(hazard, "Define %s in the file that needs it, or keep the include.",
                          name);
    } else if (macro_is_defined(actual) && actual->rival) {
        hazard = hazard_new(
            arena, RULE_MACRO_CONFLICT,
            "importing %s leaves two different definitions of %s active where it is used", header,
            name);
        hazard_remark_macro(hazard, actual);
        write = NULL;
    } else if (write && !macro_is_defined(write)) {
        hazard =
            hazard_new(arena, RULE_MACRO_UNDEF_LOST,
                       "%s undefines %s, which does not reach a definition outside a header unit",
                       header, name);
        hazard_remark_macro(hazard, actual);
    } else {
        hazard = hazard_new(
            arena, RULE_MACRO_UNDEF_LOST,
            "importing %s brings back a definition of %s that had been undefined or replaced",
            header, name);
        hazard_remark_macro(hazard, difference->expected != write ? difference->expected : NULL);
    }
    hazard_remark_macro(hazard, write);
    hazard_remark(hazard, difference->file, difference->offset, "%s is read here", name);
    return hazard;
}

static bool has_redefinition(const Translation *translation, const Redefinition *wanted)
{
    vec_each (redefinition, &translation->redefinitions) {
        if (redefinition->definition == wanted->definition) {
            return true;
        }
    }
    return false;
}

static Blame check_redefinitions(Baseline *baseline, const Translation *imported)
{
    vec_each (redefinition, &imported->redefinitions) {
        const Macro *definition = redefinition->definition;
        const Site *site =
            find_suspect(imported, SUSPECT_CONVERSION, definition->name, redefinition->step);
        if (site && !has_redefinition(baseline->translation, redefinition)) {
            Hazard *hazard = hazard_new(
                baseline->arena, RULE_MACRO_CONFLICT,
                "%s is defined again, differently, while the definition from %s is active",
                definition->name->name, file_label(baseline->arena, site->unit->file));
            hazard_remark_macro(hazard, redefinition->imported);
            hazard_remark(hazard, definition->file, definition->offset, "and again here");
            hazard_set_cause(hazard, definition->file, definition->name->name);
            return (Blame){site, hazard};
        }
    }
    return (Blame){0};
}

// A unit that undefines what it has imported is written for the rules of imports, not of pasting.
static bool is_undefined_by_design(const Translation *imported, const Symbol *name)
{
    vec_each (unit, &imported->imported) {
        vec_each (undefinition, &(*unit)->undefinitions) {
            if (undefinition->slot == name->macro_slot) {
                return true;
            }
        }
    }
    return false;
}

Blame check_macro_flow(Baseline *baseline, const Translation *imported, Suspects suspects)
{
    Difference difference = compare_readings(baseline, imported, 0, UINT32_MAX);
    bool reads_differently =
        difference.kind == DIFFERENCE_READ || (difference.kind == DIFFERENCE_SYSTEM);
    if (reads_differently && suspects == SUSPECT_FAULTY_IMPORT &&
        is_undefined_by_design(imported, difference.name)) {
        return (Blame){0};
    }

    const Site *site = reads_differently
                           ? find_suspect(imported, suspects, difference.name, difference.step)
                           : NULL;
    if (!site) {
        return suspects == SUSPECT_CONVERSION ? check_redefinitions(baseline, imported)
                                              : (Blame){0};
    }

    if (site->was_postponed && difference.step < site->step) {
        return (Blame){site, describe_departure(baseline->arena, &difference)};
    }

    Hazard *hazard = describe_read(baseline->arena, &difference, site->unit);
    hazard_set_cause(hazard, site->unit->file, difference.name->name);
    hazard->is_contagious = true;
    return (Blame){site, hazard};
}
