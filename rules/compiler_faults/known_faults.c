// compiler-fault: what a compiler is known to get wrong in a header unit, as far as tokens show it.
#include "rules/compiler_faults/faults.h"

#include <limits.h>

// What a compiler loses in a unit. Of several, the one that comes first in FAULTS is reported.
typedef enum {
    LOSES_OPTION_ATTRIBUTE,
    LOSES_OPTION_PRAGMA,
    LOSES_OPENMP_DECLARATION,
    LOSES_SILENCED_WARNING,
    LOSES_TWIN_SPECIALIZATION,
} KnownFault;

static const struct {
    const Family *family;
    unsigned fixed_in; // the first version without the fault
    const char *what;  // comes before the cause's name
} FAULTS[] = {
    [LOSES_OPTION_ATTRIBUTE] = {&FAMILY_GCC, UINT_MAX, "the attribute"},
    [LOSES_OPTION_PRAGMA] = {&FAMILY_GCC, UINT_MAX, "#pragma"},
    [LOSES_OPENMP_DECLARATION] = {&FAMILY_GCC, UINT_MAX, "#pragma"},
    [LOSES_SILENCED_WARNING] = {&FAMILY_GCC, 16, "a template under #pragma"},
    [LOSES_TWIN_SPECIALIZATION] = {&FAMILY_CLANG, UINT_MAX,
                                   "a second specialisation of its member"},
};

static bool is_lost_pragma(KnownFault fault, const Pragma *pragma, const Passage *passage,
                           const Setup *setup)
{
    if (fault == LOSES_OPTION_PRAGMA) {
        return pragma->family == FAMILY_OPTIONS && pragma->sets &&
               string_starts_with(pragma->text, "GCC ");
    }
    if (fault == LOSES_OPENMP_DECLARATION) {
        return pragma_is_openmp_declaration(pragma) &&
               text_contains(setup->toolchain->predefined, " _OPENMP ");
    }

    // Only a template draws its warnings in the importer.
    return fault == LOSES_SILENCED_WARNING && passage->in_tree &&
           pragma->family == FAMILY_DIAGNOSTICS && pragma->sets &&
           warning_is_on(&setup->warning_flags, pragma->warning) &&
           vec_any(each, &passage->declarations,
                   each->is_template && each->offset > pragma->offset);
}

static Cause find_trigger(KnownFault fault, const Passage *passage, const Setup *setup)
{
    // libstdc++ 16 has twin specializations too, and its units build.
    if (fault == LOSES_TWIN_SPECIALIZATION) {
        const Declaration *member = passage_twin_specialization(passage);
        return member && file_is_user_code(passage->file) ? declaration_cause(passage, member)
                                                          : (Cause){0};
    }
    const Extras *extras = passage->extras;
    if (extras && fault == LOSES_OPTION_ATTRIBUTE && extras->option_attribute) {
        return (Cause){extras->option_attribute->name, passage->file,
                       extras->option_attribute_offset};
    }
    const Pragma **pragma =
        extras ? vec_find(each, &extras->pragmas, is_lost_pragma(fault, *each, passage, setup))
               : NULL;
    return pragma ? (Cause){(*pragma)->text, passage->file, (*pragma)->offset} : (Cause){0};
}

// The result must build with Clang, whatever the project's compiler.
static bool has_fault(const Toolchain *toolchain, KnownFault fault)
{
    return toolchain->family == FAULTS[fault].family
               ? toolchain->major_version < FAULTS[fault].fixed_in &&
                     (toolchain->is_named || toolchain->family == &FAMILY_CLANG)
               : FAULTS[fault].family == &FAMILY_CLANG;
}

// The hazard has no message if the unit triggers no fault.
static const Hazard *find_fault(Arena *arena, const Translation *alone)
{
    static const Hazard NONE = {0};
    for (KnownFault fault = 0; fault < COUNT_OF(FAULTS); fault++) {
        bool applies = has_fault(alone->setup->toolchain, fault);
        for (size_t step = 0; applies && step < alone->steps.count; step++) {
            Cause cause = find_trigger(fault, alone->steps.items[step], alone->setup);
            if (cause.name) {
                Hazard *hazard = hazard_from(arena, RULE_COMPILER_FAULT, cause,
                                             "{file} has %s {name}, which %s loses in a unit",
                                             FAULTS[fault].what, FAULTS[fault].family->name);
                return hazard_remark_cause(hazard, "it is here");
            }
        }
    }
    return &NONE;
}

Hazard *check_compiler_faults(const CheckedInclude *include)
{
    Worker *worker = include->context->worker;
    const Unit *unit = include->unit;
    const Hazard *known = unit_recall(worker, unit, FAULTS);
    if (!known) {
        known = find_fault(unit_arena(worker, unit), include->alone);
        unit_remember(worker, unit, FAULTS, known);
    }
    return known->message && !include->is_vouched ? hazard_copy(include->arena, known) : NULL;
}
