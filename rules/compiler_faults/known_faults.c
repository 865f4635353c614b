// compiler-fault: what a compiler is known to get wrong in a header unit, as far as tokens show it.
#include "rewrite/command/warnings.h"
#include "rewrite/toolchain/family.h"
#include "rules/include_checks/checks.h"

#include <limits.h>

// Something in a passage that draws the fault. Its name is NULL where there is none.
typedef Cause Finder(const Passage *passage, const Setup *setup);

typedef bool PragmaTest(const Pragma *pragma, const Setup *setup);

static Cause find_pragma(const Passage *passage, const Setup *setup, PragmaTest *test)
{
    const Pragma **pragma =
        passage->extras ? vec_find(each, &passage->extras->pragmas, test(*each, setup)) : NULL;
    return pragma ? (Cause){(*pragma)->text, passage->file, (*pragma)->offset} : (Cause){0};
}

static Cause find_option_attribute(const Passage *passage, const Setup *setup)
{
    (void)setup;
    const Extras *extras = passage->extras;
    return extras && extras->option_attribute
               ? (Cause){extras->option_attribute->name, passage->file,
                         extras->option_attribute_offset}
               : (Cause){0};
}

static bool sets_options(const Pragma *pragma, const Setup *setup)
{
    (void)setup;
    return pragma->family == FAMILY_OPTIONS && pragma->sets &&
           string_starts_with(pragma->text, "GCC ");
}

static Cause find_option_pragma(const Passage *passage, const Setup *setup)
{
    return find_pragma(passage, setup, sets_options);
}

static bool declares_for_openmp(const Pragma *pragma, const Setup *setup)
{
    return pragma_is_openmp_declaration(pragma) &&
           text_contains(setup->toolchain->predefined, " _OPENMP ");
}

static Cause find_openmp_declaration(const Passage *passage, const Setup *setup)
{
    return find_pragma(passage, setup, declares_for_openmp);
}

static bool silences(const Pragma *pragma, const Setup *setup)
{
    return pragma->family == FAMILY_DIAGNOSTICS && pragma->sets &&
           warning_is_on(&setup->warning_flags, pragma->warning);
}

// Only a template draws its warnings in the importer.
static Cause find_silenced_template(const Passage *passage, const Setup *setup)
{
    Cause cause = passage->in_tree ? find_pragma(passage, setup, silences) : (Cause){0};
    return cause.name && vec_any(each, &passage->declarations,
                                 each->is_template && each->offset > cause.offset)
               ? cause
               : (Cause){0};
}

// libstdc++ 16 has such twins, and its units build.
static Cause find_twin_specializations(const Passage *passage, const Setup *setup)
{
    (void)setup;
    const Declaration *member = passage_twin_specialization(passage);
    return member && file_is_user_code(passage->file)
               ? (Cause){member->name->name, passage->file, member->offset}
               : (Cause){0};
}

static const struct {
    const Family *family;
    unsigned mended_in; // the first version without it
    Finder *find;
    const char *what; // comes before the cause's name
} FAULTS[] = {
    {&FAMILY_GCC, UINT_MAX, find_option_attribute, "the attribute"},
    {&FAMILY_GCC, UINT_MAX, find_option_pragma, "#pragma"},
    {&FAMILY_GCC, UINT_MAX, find_openmp_declaration, "#pragma"},
    {&FAMILY_GCC, 16, find_silenced_template, "a template under #pragma"},
    {&FAMILY_CLANG, UINT_MAX, find_twin_specializations, "a second specialisation of its member"},
};

// The result must build with Clang, whatever the project's compiler.
static bool has_fault(const Toolchain *toolchain, size_t row)
{
    return toolchain->family == FAULTS[row].family
               ? toolchain->major_version < FAULTS[row].mended_in &&
                     (toolchain->is_named || toolchain->family == &FAMILY_CLANG)
               : FAULTS[row].family == &FAMILY_CLANG;
}

typedef struct {
    Cause cause; // its name is NULL if the unit draws no fault
    size_t row;
} DrawnFault;

static DrawnFault find_fault(const Translation *alone)
{
    for (size_t row = 0; row < COUNT_OF(FAULTS); row++) {
        bool applies = has_fault(alone->setup->toolchain, row);
        for (size_t step = 0; applies && step < alone->steps.count; step++) {
            const Passage *passage = alone->steps.items[step];
            Cause cause = passage->extras || passage->has_member_specializations
                              ? FAULTS[row].find(passage, alone->setup)
                              : (Cause){0};
            if (cause.name) {
                return (DrawnFault){cause, row};
            }
        }
    }
    return (DrawnFault){0};
}

Hazard *check_compiler_faults(const CheckedInclude *include)
{
    Worker *worker = include->context->worker;
    const Unit *unit = include->unit;
    const DrawnFault *fault = unit_recall(worker, unit, FAULTS);
    if (!fault) {
        DrawnFault found = find_fault(&unit->translation);
        fault = unit_remember(worker, unit, FAULTS,
                              arena_copy(unit_arena(worker, unit), &found, sizeof(found)));
    }
    if (!fault->cause.name || include->is_vouched) {
        return NULL;
    }

    Hazard *hazard = hazard_from(include->context->arena, RULE_COMPILER_FAULT, fault->cause,
                                 "{file} has %s {name}, which %s loses in a unit",
                                 FAULTS[fault->row].what, FAULTS[fault->row].family->name);
    hazard_remark_cause(hazard, "it is here");
    return hazard;
}
