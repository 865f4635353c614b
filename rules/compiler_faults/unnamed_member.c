// pasted-and-imported, for a class with a member whose type is `typedef struct { ... } Name;`.
//
// If Name came from one unit, and the class comes as text while a later unit has it too, Clang
// takes the later unit's class. Its member has that unit's copy of the type, which is not yet
// imported: "definition of 'Name' must be imported from module". Reaching into the member fails
// until then.
#include "rules/compiler_faults/faults.h"

// Text that needs the type of such a member complete.
typedef struct {
    NameEntry member;
    const Use *use;
    uint32_t step;
} Access;

typedef VEC(Access) AccessList;

static bool has_imported_unnamed_type(const NameTable *names, const Translation *planned,
                                      const Declaration *member)
{
    if (member->kind != DECLARES_VARIABLE || !member->is_member || !member->type) {
        return false;
    }
    const NameEntry *type =
        names_find(each, names, member->type, each->declaration->names_that_type);
    return type && !translation_reads_file(planned, type->passage->file);
}

// The member that a use names, or that it may initialize by naming the class.
static const Declaration *find_member(const NameTable *names, const Translation *planned,
                                      const Use *use, const NameEntry *entry)
{
    const Declaration *meant = entry->declaration;
    if (use->is_member) {
        return has_imported_unnamed_type(names, planned, meant) ? meant : NULL;
    }
    if (meant->kind != DECLARES_TYPE) {
        return NULL;
    }
    return vec_find(member, &entry->passage->declarations,
                    member->owner == use->name &&
                        has_imported_unnamed_type(names, planned, member));
}

static void add_accesses(AccessList *accesses, RuleContext *written, const Translation *planned,
                         uint32_t step)
{
    vec_each (use, &planned->steps.items[step]->uses) {
        if (!(use->is_member || use->is_brace_initialized) || use->in_template) {
            continue;
        }
        const NameTable *names = context_source_names(written);
        names_each (entry, names, use->name) {
            const Declaration *member = find_member(names, planned, use, entry);
            if (member && translation_reads_file(planned, entry->passage->file)) {
                vec_push(written->arena, accesses, (Access){{member, entry->passage}, use, step});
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
    return hazard_set_remedy(hazard, "Put this include first.");
}

void check_unnamed_members(BlameList *blames, RuleContext *written, const Translation *planned)
{
    AccessList accesses = {0};
    uint32_t step = NO_STEP; // the text before the first import does not count
    vec_each (site, &planned->sites) {
        if (!site->unit) {
            continue;
        }
        for (; step < site->step; step++) {
            add_accesses(&accesses, written, planned, step);
        }
        step = site->step;

        const Access *access =
            vec_find(each, &accesses,
                     translation_reads_file(&site->unit->translation, each->member.passage->file));
        if (access && may_stay_include(written, site)) {
            vec_push(written->arena, blames,
                     (Blame){site, describe(written->arena, planned, access)});
        }
    }
}
