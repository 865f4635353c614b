// GCC takes a friend declaration for a function's previous one. In a unit it finds that only once
// something has made it load the class. Else the definition draws -Wmissing-declarations.
#include "rules/compiler_faults/faults.h"

// The function's definition, if the source has that and only friend declarations besides.
static const NameEntry *find_lone_definition(const NameTable *names, const Declaration *friend)
{
    const NameEntry *definition = NULL;
    names_each (entry, names, friend->name) {
        const Declaration *other = entry->declaration;
        if (other->kind != DECLARES_FUNCTION || !declaration_is_free(other) || other->is_friend ||
            other->space != friend->space) {
            continue;
        }
        if (!other->is_definition && other->shape == friend->shape) {
            return NULL;
        }
        if (other->is_definition && !other->is_inline && !other->is_static) {
            definition = entry;
        }
    }
    return definition;
}

// Whether it declares a friend function whose definition would not load the class, as a parameter
// of the class's type does.
static bool is_unloaded_friend(const Passage *passage, const Declaration *friend)
{
    return friend->is_friend && friend->kind == DECLARES_FUNCTION && !friend->is_definition &&
           friend->signature &&
           !vec_any(type, &friend->signature->types,
                    vec_any(each, &passage->declarations,
                            each->kind == DECLARES_TYPE && each->name == type->name));
}

static Hazard *describe(const CheckedInclude *include, Cause cause, const NameEntry *definition)
{
    Hazard *hazard = hazard_from(
        include->arena, RULE_COMPILER_FAULT, cause,
        "%s would warn that {name} has no previous declaration, because {file} declares it "
        "only as a friend",
        toolchain_name(include->arena, include->source->setup->toolchain));
    hazard_remark_cause(hazard, "it is declared here");
    hazard_remark(hazard, definition->passage->file, definition->declaration->offset,
                  "it is defined here");
    return hazard_set_remedy(hazard, "Declare {name} outside the class too.");
}

Hazard *check_friends(const CheckedInclude *include)
{
    const Setup *setup = include->source->setup;
    if (!toolchain_merges_badly(setup->toolchain) || include->is_vouched ||
        !vec_any(flag, &setup->warning_flags,
                 text_ends_with(text_of(*flag), "missing-declarations")) ||
        !warning_is_on(&setup->warning_flags, "missing-declarations")) {
        return NULL;
    }

    vec_each (step, &include->alone->steps) {
        vec_each (friend, project_declarations(*step)) {
            const NameEntry *definition =
                is_unloaded_friend(*step, friend)
                    ? find_lone_definition(context_source_names(include->context), friend)
                    : NULL;
            if (definition) {
                return describe(include, declaration_cause(*step, friend), definition);
            }
        }
    }
    return NULL;
}
