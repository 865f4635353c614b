// GCC cannot call an object whose class comes from a partial specialisation, if a unit has named
// that class without instantiating it:
//
//     using Callback = std::function<void(int)>;    // in the unit
//     void run(const Callback &call) { call(1); }   // "no match for call"
//
// It can once anything has needed the class to be complete, or has spelled it out again.
#include "rules/include/checks.h"

// The templates that have a specialisation and a call operator.
static NameSet find_callable_templates(Arena *arena, const Translation *unit)
{
    NameSet specialized = name_set_new(arena);
    NameSet callable = name_set_new(arena);
    vec_each (step, &unit->steps) {
        vec_each (each, &(*step)->declarations) {
            if (each->kind == DECLARES_SPECIALIZATION && each->is_template) {
                name_set_add(&specialized, each->name);
            } else if (each->is_member && name_set_has(&specialized, each->owner) &&
                       string_equal(each->name->name, "operator(")) {
                name_set_add(&callable, each->owner);
            }
        }
    }
    return callable;
}

static bool is_completed(const Translation *unit, const Symbol *alias)
{
    return vec_any(step, &unit->steps,
                   vec_any(use, &(*step)->uses,
                           use->name == alias && use->needs_definition && !use->in_template));
}

// Whether a declaration gives a name to its type, or to an object of it, and needs no definition.
static bool leaves_incomplete(const Translation *unit, const Passage *passage,
                              const Referrer *referrer)
{
    if (referrer->kind == REFERRER_ALIAS) {
        return !is_completed(unit, referrer->name);
    }
    return referrer->is_indirect ||
           (referrer->kind == REFERRER_PROTOTYPE &&
            vec_any(each, &passage->declarations,
                    each->offset == referrer->offset && each->kind == DECLARES_VARIABLE));
}

typedef struct {
    const Referrer *referrer;
    File *file;
} Handle;

typedef VEC(Handle) HandleList;

// The declarations through which an importer can get at such a class.
static const HandleList *find_handles(Worker *worker, const Unit *unit)
{
    static const char TOPIC[] = "uninstantiated";
    const HandleList *known = unit_recall(worker, unit, TOPIC);
    if (known) {
        return known;
    }

    Arena *arena = unit_arena(worker, unit);
    HandleList *handles = arena_new(arena, HandleList);
    const Translation *alone = &unit->translation;
    NameSet types = find_callable_templates(&worker->job, alone);
    vec_each (step, &alone->steps) {
        vec_each (referrer, &(*step)->referrers) {
            bool has_type =
                referrer->name && !referrer->is_template &&
                vec_any(each, &referrer->mentions,
                        each->is_in_type && !each->holder && name_set_has(&types, each->name));
            if (!has_type || !leaves_incomplete(alone, *step, referrer)) {
                continue;
            }
            vec_push(arena, handles, (Handle){referrer, (*step)->file});
            if (referrer->kind == REFERRER_ALIAS) {
                name_set_add(&types, referrer->name);
            }
        }
    }
    return unit_remember(worker, unit, TOPIC, handles);
}

// In a file of the source that the unit does not have.
static const Use *find_use(File **user, const Case *include, const Handle *handle)
{
    const Referrer *referrer = handle->referrer;
    vec_each (step, &judge_with_uses(include->judge)->steps) {
        const Use *use =
            vec_find(each, &(*step)->uses,
                     each->name == referrer->name &&
                         !(referrer->kind == REFERRER_ALIAS && each->needs_definition));
        if (use && !translation_reads_file(&include->unit->translation, (*step)->file)) {
            *user = (*step)->file;
            return use;
        }
    }
    return NULL;
}

Hazard *check_uninstantiated(const Case *include)
{
    Judge *judge = include->judge;
    const Toolchain *toolchain = judge->textual->setup->toolchain;
    if (!toolchain_merges_badly(toolchain) || !include->header->in_tree || include->is_vouched) {
        return NULL;
    }

    vec_each (handle, find_handles(judge->worker, include->unit)) {
        File *user = NULL;
        const Use *use = find_use(&user, include, handle);
        if (!use) {
            continue;
        }
        Cause cause = {use->name->name, handle->file, handle->referrer->offset};
        Hazard *hazard = hazard_from(judge->arena, RULE_COMPILER_FAULT, cause,
                                     "%s could not call an object through {name}, because the unit "
                                     "names its class and does not instantiate it",
                                     toolchain_name(judge->arena, toolchain));
        hazard_remark_cause(hazard, "{name} is declared here");
        hazard_remark(hazard, user, use->offset, "it is used here");
        hazard_set_remedy(hazard, "Keep the include.");
        return hazard;
    }
    return NULL;
}
