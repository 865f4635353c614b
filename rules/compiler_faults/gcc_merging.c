// GCC merges what a unit declares with what it has already, from text or from another unit. Where
// it is known to fail at that, the import stays an include. Late overloads have their own file.
#include "rules/compiler_faults/faults.h"

#include <string.h>

typedef struct {
    Arena *arena;
    const Translation *planned;
    PointerMap risks;     // a file that has been read as text, to the Hazard of a unit that has it
    PointerMap announced; // the name of a global class that a unit only declares, to its import
} Merging;

static Hazard *describe(const Merging *merging, Cause cause, const char *what)
{
    Hazard *hazard =
        hazard_from(merging->arena, RULE_COMPILER_FAULT, cause, "%s %s",
                    toolchain_name(merging->arena, merging->planned->setup->toolchain), what);
    hazard_remark_cause(hazard, "it is here");
    return hazard;
}

// libstdc++ does not put all of its functions back into extern "C++".
static Hazard *check_linkage(const Merging *merging, const Passage *passage)
{
    const Declaration *function =
        !passage->in_tree && passage->scope && passage->scope->kind == SCOPE_EXTERN_C &&
                strstr(passage->file->path, "/c++/")
            ? vec_find(each, &passage->declarations,
                       each->kind == DECLARES_FUNCTION && scope_is_library(each->space))
            : NULL;
    if (!function) {
        return NULL;
    }
    Hazard *hazard =
        describe(merging, (Cause){"extern \"C\"", passage->file, function->offset},
                 "cannot merge the library's {file} where that is included inside {name}");
    return hazard_set_remedy(hazard, "Include the library's headers before the {name} block.");
}

static bool is_constructor_template(const Passage *passage, const Declaration *member)
{
    return member->is_template && member->is_member && member->name == member->owner &&
           vec_any(type, &passage->declarations,
                   type->kind == DECLARES_TYPE && type->is_template && type->name == member->owner);
}

// One of a class template can conflict with itself once both sides have instantiated it, as in
// GoogleTest's matchers. The library's have not been seen to.
static Hazard *check_constructor(const Merging *merging, const Passage *passage)
{
    const Declaration *member =
        file_is_user_code(passage->file)
            ? vec_find(each, &passage->declarations, is_constructor_template(passage, each))
            : NULL;
    return member ? describe(merging, (Cause){member->name->name, passage->file, member->offset},
                             "may not merge the constructor template of {name} with the one "
                             "that an earlier include has brought")
                  : NULL;
}

// As with `struct stat` and stat(), whose every call is then ambiguous.
static Blame check_hidden_class(const Merging *merging, const Passage *passage)
{
    vec_each (function, &passage->declarations) {
        const Site *import = function->kind == DECLARES_FUNCTION && !function->space &&
                                     !function->is_member && !function->owner
                                 ? pointer_map_find(&merging->announced, function->name)->pointer
                                 : NULL;
        if (import) {
            return (Blame){import,
                           describe(merging,
                                    (Cause){function->name->name, passage->file, function->offset},
                                    "would take this unit's class {name} for a rival of the "
                                    "function that a later include declares")};
        }
    }
    return (Blame){0};
}

static Blame read_text(Merging *merging, const Passage *passage)
{
    Hazard *risk = check_linkage(merging, passage);
    risk = risk ? risk : check_constructor(merging, passage);
    if (risk) {
        pointer_map_add(&merging->risks, merging->arena, passage->file)->pointer = risk;
    }
    return merging->announced.count > 0 ? check_hidden_class(merging, passage) : (Blame){0};
}

static Hazard *read_unit(Merging *merging, const Site *import, const Unit *unit)
{
    vec_each (step, &unit->translation.steps) {
        const Passage *passage = *step;
        Hazard *hazard = pointer_map_find(&merging->risks, passage->file)->pointer;
        hazard = hazard ? hazard : check_linkage(merging, passage);
        if (hazard) {
            return hazard;
        }
        for (size_t index = 0; passage->in_tree && index < passage->declarations.count; index++) {
            const Declaration *each = &passage->declarations.items[index];
            if (each->kind == DECLARES_INCOMPLETE_TYPE && !each->space && !each->is_member) {
                pointer_map_add(&merging->announced, merging->arena, each->name)->pointer =
                    (void *)import;
            }
        }
    }
    return NULL;
}

static Hazard *read_import(Merging *merging, const Site *import)
{
    Hazard *hazard = read_unit(merging, import, import->unit);
    vec_each (inner, &import->unit->translation.imported) {
        hazard = hazard ? hazard : read_unit(merging, import, *inner);
    }
    return hazard;
}

BlameList check_merging(RuleContext *written, const Translation *planned)
{
    BlameList blames = {0};
    if (!toolchain_merges_badly(planned->setup->toolchain)) {
        return blames;
    }

    Arena *arena = written->arena;
    Merging merging = {arena, planned, pointer_map_new(arena, 0), pointer_map_new(arena, 0)};
    const Site *site = planned->sites.items;
    for (uint32_t step = 0; step <= planned->steps.count && blames.count == 0; step++) {
        for (; site < planned->sites.items + planned->sites.count && site->step <= step; site++) {
            bool may_stay =
                site->unit && site_is_include(site) && !is_vouched_for(written->policy, site);
            Hazard *hazard = may_stay ? read_import(&merging, site) : NULL;
            if (hazard) {
                vec_push(arena, &blames, (Blame){site, hazard});
                return blames;
            }
        }
        Blame blame = step < planned->steps.count ? read_text(&merging, planned->steps.items[step])
                                                  : (Blame){0};
        if (blame.site) {
            vec_push(arena, &blames, blame);
        }
    }
    return blames;
}
