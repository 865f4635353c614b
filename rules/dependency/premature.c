// The opposite of a dependency: a specialization or a deduction guide in a unit, which code before
// the import did not see. Clang loads every unit at the start, and finds these from then on. Code
// that is in a unit itself was compiled without them.
#include "rules/dependency/contacts.h"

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

// What the source has read before a step, as a translation of its own.
static const Translation *prefix_of(Arena *arena, const Translation *source, uint32_t end)
{
    Translation *prefix = arena_copy(arena, source, sizeof(Translation));
    prefix->steps.count = end;
    while (prefix->inclusions.count > 1 && vec_last(&prefix->inclusions).first_step >= end) {
        prefix->inclusions.count--;
    }
    return prefix;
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

// The project's files that the source reads behind no import, of its own or of the plan's.
static PointerMap find_pasted(const RuleContext *context, const Plan *plan)
{
    const Translation *source = context->textual;
    bool *is_pasted = arena_array(context->arena, bool, source->inclusions.count);
    PointerMap pasted = pointer_map_new(context->arena, 0);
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

static bool has_code_before(const Translation *source, const File *file, uint32_t end)
{
    const PassageList before = {source->steps.items, end};
    return vec_any(step, &before, (*step)->file == file && (*step)->referrers.count > 0);
}

// The pasted files before a step whose code could meet the candidate.
static PointerMap find_suspects(Arena *arena, RuleContext *context, const PointerMap *pasted,
                                const Candidate *candidate, uint32_t end)
{
    const Translation *source = context->textual;
    PointerMap suspects = pointer_map_new(arena, 0);
    vec_each (part, &source->inclusions) {
        if (part->first_step >= end || !pointer_map_has(pasted, part->file)) {
            continue;
        }
        const Inclusion *whole = whole_header_at(source, part);
        if (whole->parent == NO_INCLUSION ? has_code_before(source, part->file, end)
                                          : header_may_meet(context, whole->file, candidate)) {
            pointer_map_add(&suspects, arena, part->file);
        }
    }
    return suspects;
}

// For each declaration, the first in each file.
static PrematureUseList find_uses(RuleContext *context)
{
    PrematureUseList uses = {0};
    PointerMap pasted = find_pasted(context, NULL);
    UnitText earlier = {0};
    Arena scratch = {0};
    vec_each (candidate, &context_candidates(context)->candidates) {
        const Declaration *declaration = candidate->known.declaration;
        if (!candidate->known.passage->in_tree || !declaration_refines_template(declaration)) {
            continue;
        }

        uint32_t end = start_of_include(context, candidate->step);
        PointerMap suspects = find_suspects(context->arena, context, &pasted, candidate, end);
        if (suspects.count == 0) {
            continue;
        }
        if (!earlier.alone || earlier.alone->steps.count != end) {
            arena_reset(&scratch);
            earlier = unit_text_of(&scratch, context->indexes, context_source_names(context),
                                   prefix_of(&scratch, context->textual, end));
        }
        Region region = region_of(context, &earlier, &suspects);
        ContactList contacts = contacts_with_candidate(&region, candidate);
        if (contacts.count == 0 || text_redeclares(&earlier, declaration)) {
            continue;
        }
        PointerMap files = pointer_map_new(&scratch, contacts.count);
        vec_each (contact, &contacts) {
            File *file = contact->passage->file;
            if (pointer_map_add(&files, &scratch, file)->number++ == 0) {
                vec_push(context->arena, &uses,
                         (PrematureUse){candidate->known, file, contact->offset});
            }
        }
    }
    arena_free(&scratch);
    return uses;
}

// They are remembered, because every round of the simulation asks again.
const PrematureUseList *premature_uses_of(RuleContext *context)
{
    const Translation *textual = context->textual;
    Region whole = {context, .identity = textual->inclusions.items[0].closure};
    uint64_t topic =
        hash_combine((uintptr_t)textual->setup->toolchain + context->policy->rewrites_headers,
                     textual->forced_steps);
    const PrematureUseList *known = region_recall(&whole, topic);
    if (known) {
        return known;
    }
    PrematureUseList uses = find_uses(context);
    PrematureUseList *kept = arena_new(&context->worker->arena, PrematureUseList);
    vec_copy(&context->worker->arena, kept, &uses);
    return region_remember(&whole, topic, kept);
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
    Cause cause = {entry->declaration->name->name, entry->passage->file,
                   entry->declaration->offset};
    Hazard *hazard = hazard_from(context->arena, RULE_NOT_SELF_CONTAINED, cause,
                                 "%s uses {name} before the %s in {file}, and with an import "
                                 "Clang would find that already",
                                 use->file->name, kind);
    hazard_remark(hazard, use->file, use->offset, "{name} is used here");
    hazard_remark_cause(hazard, "the %s is here", kind);
    hazard->is_guess = true;
    return hazard_set_remedy(hazard, "Include {file} before the first use of {name}.");
}

// For an include it depends on which others stay, and so waits for the plan.
Hazard *check_premature(const CheckedInclude *include)
{
    if (!include->header->in_tree || site_is_include(include->site) ||
        include->context->policy->wants_only_proof) {
        return NULL;
    }
    return check_header(include->context, premature_uses_of(include->context), include->site);
}

BlameList check_premature_imports(RuleContext *written, const Translation *planned)
{
    BlameList blames = {0};
    PrematureUseList uses;
    vec_copy(written->arena, &uses, premature_uses_of(written));
    PointerMap pasted = uses.count > 0 ? find_pasted(written, planned->mode.plan) : (PointerMap){0};
    vec_keep(use, &uses, pointer_map_has(&pasted, use->file));
    vec_each (site, &planned->sites) {
        Hazard *hazard =
            site->unit && site_is_include(site) ? check_header(written, &uses, site) : NULL;
        if (hazard) {
            vec_push(written->arena, &blames, (Blame){site, hazard});
        }
    }
    return blames;
}
