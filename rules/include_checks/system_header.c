// system-header: a header outside the tree stays, unless it is an importable one of the standard
// library. With --third-party, another library's C++ header is judged by the rules for the
// project's own. What its files declare for each other is trusted, but not that they read the same
// in any order.
#include "rewrite/project/third_party.h"
#include "rewrite/toolchain/standard_library.h"
#include "rules/include_checks/checks.h"

// Whether the header brings C++ declarations, itself or through the headers that it includes.
static bool is_cxx_of_third_party(const CheckedInclude *include)
{
    if (!include->header->is_third_party) {
        return false;
    }
    const Unit *unit = unit_for(include->context->worker, include->site->found,
                                include->source->setup, MODE_TEXTUAL);
    return vec_any(step, &unit->translation.steps,
                   (*step)->has_text && (*step)->file->is_third_party);
}

Hazard *check_system_header(const CheckedInclude *include)
{
    Arena *arena = include->arena;
    const Symbol *name = include->site->action->header.name;
    if (include->header->in_tree || library_is_importable(symbol_text(name))) {
        return NULL;
    }
    if (symbol_is_one_of(name, "cassert assert.h")) {
        Hazard *hazard = hazard_new(arena, RULE_SYSTEM_HEADER,
                                    "%s reads NDEBUG anew at every include", include->spelled);
        return hazard_set_remedy(hazard, "Keep the include.");
    }
    if (include->is_vouched) {
        return NULL;
    }

    Cause cause = {include->spelled};
    if (library_is_standard(symbol_text(name))) {
        return hazard_from(arena, RULE_SYSTEM_HEADER, cause, "{name} is a C or POSIX header");
    }
    if (!is_cxx_of_third_party(include)) {
        return hazard_from(arena, RULE_SYSTEM_HEADER, cause,
                           "{name} is a system or third-party header that declares no C++");
    }
    if (header_is_private(name->name)) {
        Hazard *hazard = hazard_from(arena, RULE_SYSTEM_HEADER, cause,
                                     "{name} is a private header of another library");
        return hazard_set_remedy(hazard,
                                 "Include the library's public header, or keep the include.");
    }
    if (include->context->policy->judges_third_party) {
        return NULL;
    }
    Hazard *hazard =
        hazard_from(arena, RULE_SYSTEM_HEADER, cause, "{name} is a third-party header");
    hazard->is_third_party = true;
    return hazard_set_remedy(hazard, "Pass --third-party to have it judged.");
}

// The sum of the outcomes of each third-party file that is read once. It is the same however the
// file's includes cut it, as long as the same text comes out.
static PointerMap sum_outcomes(Arena *arena, const Translation *translation)
{
    PointerMap sums = {0};
    steps_each (step, passage, translation) {
        if (passage->file->is_third_party &&
            (passage->file->outline.guard || passage->has_pragma_once ||
             pointer_map_has(&sums, passage->file))) {
            pointer_map_add(&sums, arena, passage->file)->number +=
                (uint32_t)(passage->outcome >> 32);
        }
    }
    return sums;
}

Hazard *check_third_party_order(const CheckedInclude *include)
{
    if (include->header->in_tree || !is_judged_header(include) || include->is_vouched) {
        return NULL;
    }

    PointerMap in_source = sum_outcomes(include->arena, include->source);
    PointerMap in_unit = sum_outcomes(include->arena, include->alone);
    vec_each (step, &include->alone->steps) {
        File *file = (*step)->file;
        const PointerCell *expected = pointer_map_find(&in_source, file);
        if (expected->key && expected->number != pointer_map_find(&in_unit, file)->number) {
            Hazard *hazard = hazard_from(include->arena, RULE_MACRO_NOT_INHERITED,
                                         (Cause){"an earlier header's macro", file},
                                         "{file} reads {name}, which a header unit would not see");
            hazard->is_local = true;
            return hazard;
        }
    }
    return NULL;
}
