// The text report of a rewrite or a check. Its summary says what was converted, what was kept and
// why, and what to do next.
#include "cli/reports/report.h"

// Returns the rule with the highest count, and clears that count; RULE_COUNT if all are 0.
static RuleId take_commonest(size_t *counts)
{
    size_t best = 0;
    for (size_t rule = 1; rule < RULE_COUNT; rule++) {
        if (counts[rule] > counts[best]) {
            best = rule;
        }
    }
    bool found = counts[best] > 0;
    counts[best] = 0;
    return found ? (RuleId)best : RULE_COUNT;
}

// Lists the kept includes by rule, without those that the run was never asked about. Returns their
// number.
static size_t print_kept(const Terminal *terminal, const Totals *totals)
{
    Totals left = *totals;
    left.kept -= left.kept_by_rule[RULE_IN_HEADER] + left.kept_by_rule[RULE_NOT_IN_DATABASE];
    left.kept_by_rule[RULE_IN_HEADER] = left.kept_by_rule[RULE_NOT_IN_DATABASE] = 0;
    if (left.kept > 0) {
        terminal_print(terminal, "Kept %zu include%s:\n", left.kept, plural(left.kept));
    }
    for (RuleId rule = take_commonest(left.kept_by_rule); rule != RULE_COUNT;
         rule = take_commonest(left.kept_by_rule)) {
        terminal_print(terminal, "%7zu  %-23s %s\n", totals->kept_by_rule[rule], rule_of(rule)->id,
                       rule_of(rule)->summary);
    }
    return left.kept;
}

static void explain_no_change(const Project *project, const Totals *totals)
{
    const Terminal *terminal = &project->terminal;
    Totals left = *totals;
    for (size_t rule = 0; rule < RULE_COUNT; rule++) {
        if (rule_of((RuleId)rule)->obstacle == OBSTACLE_NONE) {
            left.kept_by_rule[rule] = 0;
        }
    }
    RuleId rule = take_commonest(left.kept_by_rule);
    if (totals->files == 0) {
        terminal_print(terminal,
                       "No C or C++ file was found. Ignored files, submodules and build folders "
                       "count only when named.\n");
    } else if (project->options->to_include) {
        terminal_print(terminal, "No import that a known source reaches is left to turn back.\n");
    } else if (rule == RULE_COUNT) {
        terminal_print(terminal, "No source has an include left that could become an import.\n");
    } else {
        terminal_print(terminal, "The main reason is %s. %s\n", rule_of(rule)->id,
                       rule_of(rule)->remedy);
    }
}

static void offer_option(const Terminal *terminal, const char *claim, size_t count,
                         const char *which)
{
    if (count > 0) {
        terminal_print(terminal, "%s %zu of them, %s.\n", claim, count, which);
    }
}

// An exact count takes several analyses, which are left to `humigrate plan`.
static void offer_options(const Project *project, const FindingList *findings)
{
    const Terminal *terminal = &project->terminal;
    size_t resolvable = 0;
    size_t repairable = 0;
    size_t contagious = 0;
    size_t third_party = 0;
    vec_each (finding, findings) {
        repairable += finding->is_repairable && !project->config.policy.repairs;
        resolvable += finding->is_resolvable && !project->has_resolved;
        contagious += finding->is_contagion;
        third_party += finding->is_third_party;
    }
    offer_option(terminal, "--resolve would free up to", resolvable, "which the scan only doubts");
    offer_option(terminal, "--third-party would free up to", third_party,
                 "which name other libraries' C++ headers");
    offer_option(terminal, "--repair would free about", repairable,
                 "whose headers lack an include or a guard");
    offer_option(terminal, "--per-source would free about", contagious,
                 "which stay for another source's sake");
    if (repairable + contagious > 0) {
        terminal_print(terminal, "To count exactly: humigrate plan\n");
    }
}

static void offer_verify(const Terminal *terminal, const Totals *totals)
{
    size_t doubted = 0;
    for (size_t rule = 0; rule < RULE_COUNT; rule++) {
        doubted += rule_of((RuleId)rule)->appeal != APPEAL_NONE ? totals->kept_by_rule[rule] : 0;
    }
    const char *offer = "No compiler has checked this. --verify compares the programs";
    if (doubted > 0) {
        terminal_print(terminal, "%s, and may free up to %zu include%s.\n", offer, doubted,
                       plural(doubted));
    } else if (totals->converted > 0) {
        terminal_print(terminal, "%s.\n", offer);
    }
}

static void print_changes(const Project *project, const Outcome *outcome)
{
    const Terminal *terminal = &project->terminal;
    const Totals *totals = &outcome->totals;
    bool was_written = options_write_files(project->options);
    if (outcome->changes.count > 0) {
        terminal_styled(terminal, STYLE_GOOD, "%s %zu %s%s, and %s %u of %zu file%s.\n",
                        was_written ? "Converted" : "Would convert", totals->converted,
                        project->options->to_include ? "import" : "include",
                        plural(totals->converted), was_written ? "changed" : "change",
                        outcome->changes.count, totals->files, plural(totals->files));
    } else {
        terminal_styled(terminal, STYLE_BOLD, "Nothing to convert in %zu file%s.\n", totals->files,
                        plural(totals->files));
    }
    if (totals->repairs > 0) {
        size_t freed = project->repairs.freed;
        bool needs_cxx20 =
            freed > totals->converted && totals->kept_by_rule[RULE_LANGUAGE_MODE] > 0;
        terminal_print(terminal, "%s %zu repair%s in %u header%s, to free %zu include%s%s.\n",
                       was_written ? "Made" : "Would make", totals->repairs,
                       plural(totals->repairs), outcome->repairs.count,
                       plural(outcome->repairs.count), freed, plural(freed),
                       needs_cxx20 ? " under C++20" : "");
    }
    if (project->commits > 0) {
        terminal_print(terminal, "Made %zu commit%s.\n", project->commits,
                       plural(project->commits));
    }
}

static void print_resolution(const Project *project)
{
    const Terminal *terminal = &project->terminal;
    const Resolution *resolution = &project->resolution;
    if (resolution->parses > 0) {
        terminal_print(terminal, "Asked Clang about %zu doubt%s, in %zu parses.\n",
                       resolution->doubts, plural(resolution->doubts), resolution->parses);
    }
    if (resolution->failure) {
        terminal_styled(terminal, STYLE_WARNING,
                        "Some doubts are left, because libclang fails on %s\n",
                        resolution->failure);
    }
    if (project->lock_changes.count > 0 && !options_write_files(project->options)) {
        terminal_print(terminal, "Only a run that writes files records this in " LOCK_NAME ".\n");
    } else if (project->lock_changes.count > 0 && project->commits == 0) {
        terminal_print(terminal, "Wrote " LOCK_NAME "; commit it with the imports.\n");
    }
}

static void advise_on_building(Project *project, const Outcome *outcome)
{
    const Terminal *terminal = &project->terminal;
    const char *guard = project->config.policy.guard;
    terminal_print(terminal, "To build: %s\n", build_hint(project, outcome->changes.items));
    if (superbuild_hint(project)) {
        terminal_print(terminal, "In a superbuild: %s\n", superbuild_hint(project));
    }
    if (guard) {
        terminal_print(terminal, "To use the imports: add -D%s to the compiler's flags\n", guard);
    } else if (fallback_hint(project)) {
        terminal_print(terminal, "For those without humigrate: %s\n", fallback_hint(project));
    }
    terminal_print(terminal, "In your editor: %s\n", editor_hint(&project->arena));
}

static void print_summary(Project *project, const Outcome *outcome)
{
    const Options *options = project->options;
    const Terminal *terminal = &project->terminal;
    const Totals *totals = &outcome->totals;
    print_changes(project, outcome);
    report_database(project);
    print_resolution(project);
    size_t kept = print_kept(terminal, totals);
    if (kept > 0) {
        offer_options(project, &outcome->findings);
    }
    if (totals->errors + totals->warnings > 0) {
        terminal_styled(terminal, totals->errors > 0 ? STYLE_ERROR : STYLE_WARNING,
                        "%zu error%s, %zu warning%s.\n", totals->errors, plural(totals->errors),
                        totals->warnings, plural(totals->warnings));
    }

    // The warning about MSVC has said what there is in place of --verify and the launcher.
    bool is_msvc = first_cxx_flags(project).is_msvc;
    if (!options->verify && !options->to_include && !is_msvc) {
        offer_verify(terminal, totals);
    }
    if (outcome->changes.count == 0) {
        explain_no_change(project, totals);
    } else if (!options_write_files(options)) {
        terminal_print(terminal, "To apply: %s\n", apply_hint(project, outcome));
    } else if (!options->to_include && !is_msvc &&
               vec_any(finding, &outcome->findings,
                       finding->converts_include && finding->rule != RULE_IMPORT_MODULE)) {
        advise_on_building(project, outcome);
    }
    if (kept > 0) {
        terminal_print(terminal, "To see why an include stays: humigrate explain FILE[:LINE]\n");
    }
}

void report_migration(Project *project, const Outcome *outcome)
{
    const Options *options = project->options;
    FindingFilter filter = {.warnings = !options->quiet,
                            .fixes = options->check && !options->quiet};
    FindingFilter everything = {true, true, true, true};
    report_findings(&project->terminal, &outcome->findings, options->verbose ? everything : filter);

    // A hook that has nothing to say says nothing.
    bool checks_change = options->staged || options->since;
    if (checks_change && outcome->changes.count > 0) {
        terminal_print(&project->terminal, "To fix: %s\n", apply_hint(project, outcome));
    } else if (!checks_change && !options->quiet) {
        print_summary(project, outcome);
    }
}

const char *spell_amount(Arena *arena, size_t amount)
{
    enum { THOUSAND = 1000, MILLION = THOUSAND * THOUSAND };
    if (amount >= MILLION) {
        return string_format(arena, "%.1fM", (double)amount / (double)MILLION);
    }
    return amount >= THOUSAND ? string_format(arena, "%zuk", amount / THOUSAND)
                              : string_format(arena, "%zu", amount);
}
