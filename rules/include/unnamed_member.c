// pasted-and-imported, for a class with a member whose type is `typedef struct { ... } Name;`.
//
// If Name came from one unit, and the class comes as text while a later unit has it too, Clang
// takes the later unit's class. Its member has that unit's copy of the type, which is not yet
// imported: "definition of 'Name' must be imported from module". Reaching into the member fails
// until then.
#include "rules/include/compilers.h"

// Text that needs the type of such a member complete.
typedef struct {
    Known member;
    const Use *use;
    uint32_t step;
} Access;

typedef VEC(Access) AccessList;

static bool has_imported_unnamed_type(const Names *names, const Translation *planned,
                                      const Declaration *member)
{
    if (member->kind != DECLARES_VARIABLE || !member->is_member || !member->type) {
        return false;
    }
    names_each (known, names, member->type) {
        if (known->declaration->names_that_type) {
            return !translation_reads_file(planned, known->passage->file);
        }
    }
    return false;
}

// The member that a use names, or that it may initialize by naming the class.
static const Declaration *find_member(const Names *names, const Translation *planned,
                                      const Use *use, const Known *known)
{
    if (use->is_member) {
        bool is_such = has_imported_unnamed_type(names, planned, known->declaration);
        return is_such ? known->declaration : NULL;
    }
    if (known->declaration->kind != DECLARES_TYPE) {
        return NULL;
    }
    return vec_find(member, &known->passage->declarations,
                    member->owner == use->name &&
                        has_imported_unnamed_type(names, planned, member));
}

static void add_accesses(AccessList *accesses, Judge *written, const Translation *planned,
                         uint32_t step)
{
    vec_each (use, &planned->steps.items[step]->uses) {
        if (!(use->is_member || use->is_brace_initialized) || use->in_template) {
            continue;
        }
        const Names *names = judge_source_names(written);
        names_each (known, names, use->name) {
            const Declaration *member = find_member(names, planned, use, known);
            if (member && translation_reads_file(planned, known->passage->file)) {
                vec_push(written->arena, accesses, (Access){{member, known->passage}, use, step});
            }
        }
    }
}

static Hazard *describe(Arena *arena, const Translation *planned, const Access *access)
{
    const Declaration *member = access->member.declaration;
    Cause cause = {member->type->name, access->member.passage->file, member->offset};
    Hazard *hazard = hazard_from(arena, RULE_PASTED_AND_IMPORTED, cause,
                                 "{file} would arrive as text and again in this unit; Clang would "
                                 "then take {name} for incomplete until the import");
    hazard_remark_cause(hazard, "%s has that type", member->name->name);
    hazard_remark(hazard, planned->steps.items[access->step]->file, access->use->offset,
                  "it must be complete here");
    hazard_set_remedy(hazard, "Put this include first.");
    return hazard;
}

BlameList check_unnamed_members(Judge *written, const Translation *planned)
{
    AccessList accesses = {0};
    BlameList blames = {0};
    uint32_t step = NO_STEP;
    vec_each (site, &planned->sites) {
        if (!site->unit) {
            continue;
        }
        for (; step < site->step; step++) {
            add_accesses(&accesses, written, planned, step);
        }
        step = site->step;

        if (site->action->kind != ACTION_INCLUDE || is_vouched_for(written->policy, site)) {
            continue;
        }
        vec_each (access, &accesses) {
            if (translation_reads_file(&site->unit->translation, access->member.passage->file)) {
                vec_push(written->arena, &blames,
                         (Blame){site, describe(written->arena, planned, access)});
                break;
            }
        }
    }
    return blames;
}
