// compiler-fault: what a compiler is known to get wrong in a header unit, as far as tokens show it.
#include "rewrite/project/family.h"
#include "rules/include/judge.h"

// Something in a passage that draws the fault. Its name is NULL where there is none.
typedef Cause Finder(const Passage *passage);

static Cause find_option_attribute(const Passage *passage)
{
    const Extras *extras = passage->extras;
    return extras && extras->option_attribute
               ? (Cause){extras->option_attribute->name, passage->file,
                         extras->option_attribute_offset}
               : (Cause){0};
}

static Cause find_option_pragma(const Passage *passage)
{
    const Pragma **pragma = passage->extras
                                ? vec_find(each, &passage->extras->pragmas,
                                           (*each)->family == FAMILY_OPTIONS && (*each)->sets &&
                                               string_starts_with((*each)->text, "GCC "))
                                : NULL;
    return pragma ? (Cause){(*pragma)->text, passage->file, (*pragma)->offset} : (Cause){0};
}

// Each was seen in every version that is tested.
static const struct {
    const Family *family;
    Finder *find;
    const char *what; // comes before the cause's name
} FAULTS[] = {
    {&FAMILY_GCC, find_option_attribute, "the attribute"},
    {&FAMILY_GCC, find_option_pragma, "#pragma"},
};

Hazard *check_compiler_faults(const Case *include)
{
    Arena *arena = include->judge->arena;
    const Translation *alone = &include->unit->translation;
    const Toolchain *toolchain = alone->setup->toolchain;
    for (size_t row = 0; row < COUNT_OF(FAULTS) && !include->is_vouched; row++) {
        bool applies = toolchain->is_named && toolchain->family == FAULTS[row].family;
        for (size_t step = 0; applies && step < alone->steps.count; step++) {
            Cause cause = FAULTS[row].find(alone->steps.items[step]);
            if (cause.name) {
                Hazard *hazard = hazard_from(arena, RULE_COMPILER_FAULT, cause,
                                             "{file} has %s {name}, which %s loses in a unit",
                                             FAULTS[row].what, toolchain_name(arena, toolchain));
                hazard_remark_cause(hazard, "it is here");
                return hazard;
            }
        }
    }
    return NULL;
}
