// The order of the checks, and which of their hazards is reported.
#include "rules/include_checks/checks.h"

#include "rules/context/rulings.h"
#include "rules/import_form/comments.h"

typedef Hazard *IncludeCheck(const CheckedInclude *include);

static Hazard *check_refused(const CheckedInclude *include)
{
    const Policy *policy = include->context->policy;
    if (include->is_import || !lock_has_imports(policy->lock)) {
        return NULL;
    }
    const LockEntry *refusal = find_ruling(policy, entry_of_refusal(policy, NULL, include->unit));
    if (!refusal) {
        refusal = find_ruling(policy, entry_of_refusal(policy, include->site->file, include->unit));
    }
    return refusal ? hazard_of_refusal(include->arena, refusal) : NULL;
}

// Reasons that lie in the include's own line come first, then those of the header. A hazard that
// would go unnoticed comes before one that a compiler reports.
static IncludeCheck *const CHECKS_OF_THE_SITE[] = {
    check_suppressed, check_generator_name, check_missing_header,  check_system_header,
    check_computed,   check_scope,          check_import_is_macro, check_extension,
};
static IncludeCheck *const CHECKS_OF_THE_UNIT[] = {
    check_textual,        check_unreadable,     check_cycle,
    check_pragmas,        check_inherited,      check_third_party_order,
    check_end_scope,      check_stateful,       check_fails_alone,
    check_initialization, check_self_contained, check_premature,
    check_definitions,    check_main_file,      check_compiler_faults,
    check_uninstantiated, check_friends,        check_moc,
    check_lupdate,        check_configure,      check_refused,
    check_other_platform,
};
static IncludeCheck *const CHECKS_FOR_OTHERS[] = {check_moc, check_lupdate, check_configure,
                                                  check_other_platform};

// An import in a header is never tried: it also serves includers that no database lists.
bool is_left_to_compiler(const RuleContext *context, const Site *site, const Hazard *hazard)
{
    Appeal appeal = rule_of(hazard->rule)->appeal;
    bool is_clang = context->textual->setup->toolchain->family == &FAMILY_CLANG;
    return context->policy->tries_doubts && file_kind_is_source(site->file->kind) &&
           (appeal == APPEAL_ANY_COMPILER || (appeal == APPEAL_CLANG && is_clang));
}

// `mild` takes the first hazard that leaves the later checks to run.
static Hazard *run_checks(Hazard **mild, const CheckedInclude *include, IncludeCheck *const *checks,
                          size_t count)
{
    for (size_t index = 0; index < count; index++) {
        Hazard *hazard = checks[index](include);
        if (!hazard ||
            hazard_is_fault_of(hazard, include->site, include->context->policy->mended) ||
            (include->is_verified && rule_of(hazard->rule)->appeal != APPEAL_NONE)) {
            continue;
        }

        // A hazard in spite of which the import could stand must not hide a graver one.
        bool is_tolerated = include->is_import &&
                            (rule_of(hazard->rule)->is_accepted_at_import || hazard->is_guess);
        if (!is_tolerated && !is_left_to_compiler(include->context, include->site, hazard)) {
            return hazard;
        }
        *mild = *mild ? *mild : hazard;
    }
    return NULL;
}

static bool is_verified(RuleContext *context, const Site *import)
{
    const Policy *policy = context->policy;
    return verified_mark(context->arena, import->file, import->action->end) ||
           (lock_has_imports(policy->lock) && import->found->file &&
            find_ruling(policy, entry_of_import(policy, import->file, import->found->file,
                                                source_digest(context->textual))));
}

static CheckedInclude start_check(RuleContext *context, const Site *site)
{
    return (CheckedInclude){
        .context = context,
        .arena = context->arena,
        .source = context->textual,
        .site = site,
        .header = site->found->file,
        .spelled = request_spell(context->arena, site->action->header),
        .is_vouched = is_vouched_for(context->policy, site),
        .is_import = !site_is_include(site),
        .is_verified = !site_is_include(site) && is_verified(context, site),
    };
}

Hazard *check_site_for_others(RuleContext *context, const Site *site)
{
    CheckedInclude include = start_check(context, site);
    include.unit = unit_for(context->worker, site->found, include.source->setup, MODE_TEXTUAL);
    include.alone = &include.unit->translation;
    return run_checks(&(Hazard *){NULL}, &include, CHECKS_FOR_OTHERS, COUNT_OF(CHECKS_FOR_OTHERS));
}

Hazard *check_include_site(RuleContext *context, const Site *site)
{
    CheckedInclude include = start_check(context, site);
    Hazard *mild = NULL;
    Hazard *hazard = run_checks(&mild, &include, CHECKS_OF_THE_SITE, COUNT_OF(CHECKS_OF_THE_SITE));
    if (!hazard) {
        include.unit = unit_for(context->worker, site->found, include.source->setup, MODE_TEXTUAL);
        include.alone = &include.unit->translation;
        hazard = run_checks(&mild, &include, CHECKS_OF_THE_UNIT, COUNT_OF(CHECKS_OF_THE_UNIT));
    }
    hazard = hazard ? hazard : mild;

    // The user cannot change another library's header.
    if (hazard && context->policy->judges_third_party) {
        const File *culprit = hazard->cause.culprit ? hazard->cause.culprit : hazard->cause.file;
        if (culprit && culprit->is_third_party) {
            hazard_edits_file(hazard, culprit);
        }
    }
    return hazard;
}
