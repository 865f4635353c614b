#include "rules/include/checks.h"

#include "rules/form/mark.h"
#include "rules/judge/rulings.h"

typedef Hazard *Check(const Case *include);

static Hazard *check_refused(const Case *include)
{
    const Policy *policy = include->judge->policy;
    if (include->is_import || !lock_has_imports(policy->lock)) {
        return NULL;
    }
    const LockEntry *refusal = find_ruling(policy, entry_of_refusal(policy, NULL, include->unit));
    refusal =
        refusal ? refusal
                : find_ruling(policy, entry_of_refusal(policy, include->site->file, include->unit));
    return refusal ? hazard_of_refusal(include->judge->arena, refusal) : NULL;
}

// Reasons that lie in the include's own line come first, then those of the header. A hazard that
// would go unnoticed comes before one that a compiler reports.
static Check *const CHECKS_OF_THE_SITE[] = {
    check_suppressed, check_generator_name, check_missing_header,  check_system_header,
    check_computed,   check_scope,          check_import_is_macro, check_extension,
};
static Check *const CHECKS_OF_THE_UNIT[] = {
    check_textual,        check_unreadable,     check_cycle,
    check_pragmas,        check_inherited,      check_third_party_order,
    check_end_scope,      check_stateful,       check_fails_alone,
    check_initialization, check_self_contained, check_premature,
    check_definitions,    check_main_file,      check_compiler_faults,
    check_uninstantiated, check_friends,        check_moc,
    check_configure,      check_refused,
};

// An import in a header serves includers too that no database has, and no compiler would see.
bool is_left_to_compiler(const Judge *judge, const Site *site, const Hazard *hazard)
{
    Appeal appeal = rule_of(hazard->rule)->appeal;
    bool is_clang = judge->textual->setup->toolchain->family == &FAMILY_CLANG;
    return judge->policy->tries_doubts && file_kind_is_source(site->file->kind) &&
           (appeal == APPEAL_ANY_COMPILER || (appeal == APPEAL_CLANG && is_clang));
}

static bool is_dismissed(const Case *include, const Hazard *hazard)
{
    return hazard_is_fault_of(hazard, include->site, include->judge->policy->mended) ||
           (include->is_verified && rule_of(hazard->rule)->appeal != APPEAL_NONE);
}

// What does not stand in the way must not hide what does.
static bool is_mild(const Case *include, const Hazard *hazard)
{
    return is_left_to_compiler(include->judge, include->site, hazard) ||
           (include->is_import &&
            (rule_of(hazard->rule)->is_accepted_at_import || hazard->is_guess));
}

// `mild` takes the first hazard that leaves the later checks to run.
static Hazard *run_checks(Hazard **mild, const Case *include, Check *const *checks, size_t count)
{
    for (size_t index = 0; index < count; index++) {
        Hazard *hazard = checks[index](include);
        if (!hazard || is_dismissed(include, hazard)) {
            continue;
        }
        if (!is_mild(include, hazard)) {
            return hazard;
        }
        if (!*mild) {
            *mild = hazard;
        }
    }
    return NULL;
}

static bool is_verified(Judge *judge, const Site *import)
{
    const Policy *policy = judge->policy;
    return has_verified_mark(judge->arena, import->file, import->action) ||
           (lock_has_imports(policy->lock) && import->found->file &&
            find_ruling(policy, entry_of_import(policy, import->file, import->found->file,
                                                source_digest(judge->textual))));
}

static Case case_of(Judge *judge, const Site *site)
{
    bool is_import = site->action->kind != ACTION_INCLUDE;
    return (Case){
        .judge = judge,
        .site = site,
        .header = site->found->file,
        .spelled = request_spell(judge->arena, site->action->header),
        .is_vouched = is_vouched_for(judge->policy, site),
        .is_import = is_import,
        .is_verified = is_import && is_verified(judge, site),
    };
}

// The user cannot mend another library's header.
static Hazard *spare_third_party(const Case *include, Hazard *hazard)
{
    const File *culprit = hazard->cause.culprit ? hazard->cause.culprit : hazard->cause.file;
    if (include->judge->policy->judges_third_party && culprit && culprit->is_third_party) {
        hazard_edits_file(hazard, culprit);
    }
    return hazard;
}

Hazard *judge_site(Judge *judge, const Site *site)
{
    Case include = case_of(judge, site);
    Hazard *mild = NULL;
    Hazard *hazard = run_checks(&mild, &include, CHECKS_OF_THE_SITE, COUNT_OF(CHECKS_OF_THE_SITE));
    if (!hazard) {
        include.unit =
            unit_for(judge->worker, include.site->found, judge->textual->setup, WORLD_TEXTUAL);
        hazard = run_checks(&mild, &include, CHECKS_OF_THE_UNIT, COUNT_OF(CHECKS_OF_THE_UNIT));
    }
    hazard = hazard ? hazard : mild;
    return hazard ? spare_third_party(&include, hazard) : NULL;
}
