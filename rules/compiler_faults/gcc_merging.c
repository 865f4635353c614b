// GCC merges what a unit declares with what it has already, from text or from another unit. Where
// it is known to fail at that, the import stays an include. Late overloads have their own file.
#include "rules/compiler_faults/faults.h"

typedef struct {
    Arena *arena;
    const Toolchain *toolchain;
    PointerMap risks;   // from a file that was read as text to the Hazard of a unit that has it too
    PointerMap forward; // from a global class that a unit forward-declares to the unit's import
    BlameList *blames;
} MergeSearch;

// libstdc++ does not put all of its functions back into extern "C++".
static Hazard *check_linkage(const MergeSearch *search, const Passage *passage)
{
    if (passage->in_tree || !passage->scope || passage->scope->kind != SCOPE_EXTERN_C ||
        !strstr(passage->file->path, "/c++/")) {
        return NULL;
    }
    const Declaration *function =
        vec_find(each, &passage->declarations,
                 each->kind == DECLARES_FUNCTION && scope_is_library(each->space));
    if (!function) {
        return NULL;
    }
    Hazard *hazard =
        hazard_from(search->arena, RULE_COMPILER_FAULT,
                    (Cause){"extern \"C\"", passage->file, function->offset},
                    "%s cannot merge the library's {file} where that is included inside {name}",
                    toolchain_name(search->arena, search->toolchain));
    hazard_remark_cause(hazard, "it is here");
    return hazard_set_remedy(hazard, "Include the library's headers before the {name} block.");
}

// A constructor template of a class template can conflict with itself once both sides have
// instantiated it, as in GoogleTest's matchers. The standard library's have not been seen to.
static Hazard *check_constructors(const MergeSearch *search, const Passage *passage)
{
    vec_each (member, &passage->declarations) {
        if (member->is_template && member->is_member && member->name == member->owner &&
            vec_any(type, &passage->declarations,
                    type->kind == DECLARES_TYPE && type->is_template &&
                        type->name == member->owner)) {
            Hazard *hazard =
                hazard_from(search->arena, RULE_COMPILER_FAULT, declaration_cause(passage, member),
                            "%s may not merge the constructor template of {name} with the one "
                            "that an earlier include has brought",
                            toolchain_name(search->arena, search->toolchain));
            return hazard_remark_cause(hazard, "it is here");
        }
    }
    return NULL;
}

static void read_text(MergeSearch *search, const Passage *passage)
{
    Hazard *risk = check_linkage(search, passage);
    if (!risk && file_is_user_code(passage->file)) {
        risk = check_constructors(search, passage);
    }
    if (risk) {
        pointer_map_add(&search->risks, search->arena, passage->file)->pointer = risk;
    }

    if (search->forward.count == 0) {
        return;
    }

    // After a unit's `struct stat;`, every call of a stat() that comes as text is ambiguous.
    const Declaration *function =
        vec_find(each, &passage->declarations,
                 each->kind == DECLARES_FUNCTION && !each->space && declaration_is_free(each) &&
                     pointer_map_has(&search->forward, each->name));
    if (function) {
        Hazard *hazard =
            hazard_from(search->arena, RULE_COMPILER_FAULT, declaration_cause(passage, function),
                        "%s would take this unit's class {name} for a rival of the "
                        "function that a later include declares",
                        toolchain_name(search->arena, search->toolchain));
        hazard_remark_cause(hazard, "it is here");
        const Site *import = pointer_map_find(&search->forward, function->name)->pointer;
        vec_push(search->arena, search->blames, (Blame){import, hazard});
    }
}

static void read_import(MergeSearch *search, const Site *import)
{
    vec_each_of (unit, unit_with_imports(search->arena, import->unit)) {
        vec_each (step, &(*unit)->translation.steps) {
            const Passage *passage = *step;
            Hazard *hazard = pointer_map_find(&search->risks, passage->file)->pointer;
            hazard = hazard ? hazard : check_linkage(search, passage);
            if (hazard) {
                vec_push(search->arena, search->blames, (Blame){import, hazard});
                return;
            }
            vec_each (each, project_declarations(passage)) {
                if (each->kind == DECLARES_INCOMPLETE_TYPE && !each->space && !each->is_member) {
                    pointer_map_add(&search->forward, search->arena, each->name)->pointer =
                        (void *)import;
                }
            }
        }
    }
}

void check_merging(BlameList *blames, RuleContext *written, const Translation *planned)
{
    MergeSearch search = {written->arena, planned->setup->toolchain, .blames = blames};
    if (!toolchain_merges_badly(search.toolchain)) {
        return;
    }

    uint32_t step = 0;
    vec_each (site, &planned->sites) {
        for (; blames->count == 0 && step < site->step; step++) {
            read_text(&search, planned->steps.items[step]);
        }
        if (blames->count == 0 && may_stay_include(written, site)) {
            read_import(&search, site);
        }
    }
    for (; blames->count == 0 && step < planned->steps.count; step++) {
        read_text(&search, planned->steps.items[step]);
    }
}
