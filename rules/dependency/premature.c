// The opposite of a dependency: a specialization or a deduction guide in a unit, which code before
// the import did not see. Clang loads every unit at the start, and finds these from then on. Code
// that is in a unit itself was compiled without them.
#include "rules/dependency/implicit_use.h"

// The step at which the innermost include starts that leads to `step` and could be converted.
static uint32_t start_of_include(const RuleContext *context, uint32_t step)
{
    uint32_t start = 0;
    vec_each (inclusion, &context->textual->inclusions) {
        if ((inclusion->parent == 0 || context->policy->rewrites_headers) &&
            inclusion->first_step <= step && step < inclusion->end_step) {
            start = inclusion->first_step;
        }
    }
    return start;
}

static bool is_imported(const Translation *source, const Inclusion *inclusion, const Plan *plan)
{
    const File *includer = source->inclusions.items[inclusion->parent].file;
    if (plan && plan_import_at(plan, includer, inclusion->offset)) {
        return true;
    }
    return source->has_header_imports &&
           vec_any(site, &source->sites,
                   site->action->kind == ACTION_IMPORT_HEADER && site->file == includer &&
                       site->action->offset == inclusion->offset);
}

// The project's files that the source reads as text, behind no written or planned import.
static PointerMap find_pasted(const RuleContext *context, const Plan *plan)
{
    const Translation *source = context->textual;
    bool *is_pasted = arena_array(context->arena, bool, source->inclusions.count);
    PointerMap pasted = {0};
    for (size_t index = 0; index < source->inclusions.count; index++) {
        const Inclusion *inclusion = &source->inclusions.items[index];
        is_pasted[index] = inclusion->parent == NO_INCLUSION ||
                           (is_pasted[inclusion->parent] && !is_imported(source, inclusion, plan));
        if (is_pasted[index]) {
            pointer_map_add(&pasted, context->arena, inclusion->file);
        }
    }
    return pasted;
}

// The pasted files before a step whose code could use the candidate.
static PointerMap find_possible_users(RuleContext *context, const PointerMap *pasted,
                                      const Candidate *candidate, uint32_t end)
{
    const Translation *source = context->textual;
    const PassageList before = {source->steps.items, end};
    PointerMap users = {0};
    vec_each (part, &source->inclusions) {
        if (part->first_step >= end || !pointer_map_has(pasted, part->file)) {
            continue;
        }
        const Inclusion *whole = whole_header_at(source, part);
        if (whole->parent == NO_INCLUSION
                ? vec_any(step, &before,
                          (*step)->file == part->file && (*step)->referrers.count > 0)
                : header_may_use(context, whole->file, candidate)) {
            pointer_map_add(&users, context->arena, part->file);
        }
    }
    return users;
}

static PrematureUseList find_uses(RuleContext *context)
{
    PrematureUseList found = {0};
    PointerMap pasted = find_pasted(context, NULL);
    UnitText earlier = {0};
    SCOPED_ARENA scratch = {0};
    vec_each (candidate, &context_candidates(context)->all) {
        const Declaration *declaration = candidate->entry.declaration;
        if (!candidate->entry.passage->in_tree || !declaration_refines_template(declaration)) {
            continue;
        }

        uint32_t end = start_of_include(context, candidate->step);
        SearchedFiles searched = {context, &earlier,
                                  find_possible_users(context, &pasted, candidate, end)};
        if (searched.files.count == 0) {
            continue;
        }
        if (!earlier.alone || earlier.alone->steps.count != end) {
            arena_reset(&scratch);

            // What the source has read before the include is searched as a translation of its own.
            Translation *before = arena_copy(&scratch, context->textual, sizeof(Translation));
            before->steps.count = end;
            while (before->inclusions.count > 1 &&
                   vec_last(&before->inclusions).first_step >= end) {
                before->inclusions.count--;
            }
            earlier = unit_text_of(&scratch, context_source_names(context), before);
        }
        ImplicitUseList uses = uses_of_candidate(&searched, candidate);
        if (uses.count > 0 && !unit_redeclares(&earlier, declaration)) {
            vec_append_each(context->arena, &found, use, &uses,
                            (PrematureUse){candidate->entry, use->passage->file, use->offset});
        }
    }
    return found;
}

// The uses are remembered, because every round of the simulation asks again.
const PrematureUseList *premature_uses_of(RuleContext *context)
{
    const Translation *textual = context->textual;
    uint64_t source = textual->inclusions.items[0].closure;
    uint64_t topic =
        hash_combine((uintptr_t)textual->setup->toolchain + context->policy->rewrites_headers,
                     textual->forced_steps);
    const PrematureUseList *known = context_recall(context, source, topic);
    if (known) {
        return known;
    }
    PrematureUseList uses = find_uses(context);
    PrematureUseList *kept = arena_new(&context->worker->arena, PrematureUseList);
    vec_copy(&context->worker->arena, kept, &uses);
    return context_remember(context, source, topic, kept);
}

static Hazard *check_header(RuleContext *context, const PrematureUseList *uses, const Site *site)
{
    if (uses->count == 0 || !site->found->file->in_tree || is_vouched_for(context->policy, site)) {
        return NULL;
    }
    const Unit *unit =
        unit_for(context->worker, site->found, context->textual->setup, MODE_TEXTUAL);
    const PrematureUse *use =
        vec_find(each, uses, translation_reads_file(&unit->translation, each->later.passage->file));
    if (!use) {
        return NULL;
    }

    const NameEntry *entry = &use->later;
    const char *kind = is_specialization(entry->declaration) ? "specialisation" : "deduction guide";
    Cause cause = declaration_cause(entry->passage, entry->declaration);
    Hazard *hazard = hazard_from(context->arena, RULE_NOT_SELF_CONTAINED, cause,
                                 "%s uses {name} before the %s in {file}, and with an import "
                                 "Clang would find that already",
                                 use->file->name, kind);
    hazard_remark(hazard, use->file, use->offset, "{name} is used here");
    hazard_remark_cause(hazard, "the %s is here", kind);
    hazard->is_guess = true;
    return hazard_set_remedy(hazard, "Include {file} before the first use of {name}.");
}

// This checks a written import. For an include the answer depends on which others stay, so it waits
// for the plan.
Hazard *check_premature(const CheckedInclude *include)
{
    if (!include->header->in_tree || !include->is_import ||
        include->context->policy->wants_only_proof) {
        return NULL;
    }
    return check_header(include->context, premature_uses_of(include->context), include->site);
}

void check_premature_imports(BlameList *blames, RuleContext *written, const Translation *planned)
{
    PrematureUseList uses = vec_clone(written->arena, premature_uses_of(written));
    PointerMap pasted = uses.count > 0 ? find_pasted(written, planned->mode.plan) : (PointerMap){0};
    vec_keep(use, &uses, pointer_map_has(&pasted, use->file));
    vec_each (site, &planned->sites) {
        Hazard *hazard = site_is_converted(site) ? check_header(written, &uses, site) : NULL;
        if (hazard) {
            vec_push(written->arena, blames, (Blame){site, hazard});
        }
    }
}
